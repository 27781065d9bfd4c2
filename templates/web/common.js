// What the three activities share: the words, the server, and small helpers on the document.

export const menu = await (await fetch("api/menu")).json();
export const $ = (id) => document.getElementById(id);

export function say(key, details = {}) {
  const [section, name] = key.includes(".") ? key.split(".") : ["page", key];
  return menu.words[section][name].replace(/\{(\w+)\}/g, (_, blank) => details[blank]);
}

/** An element. Its children are nodes or text, never markup. */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

/** Rejects with the server's error: {message, field, line, column, excerpt}. */
export async function send(path, order, method = order ? "POST" : "GET") {
  const body = order && JSON.stringify(order);
  if (body && new Blob([body]).size > menu.largest_request) throw { message: say("too_large") };
  const headers = body ? { "Content-Type": "application/json" } : {};
  const response = await fetch(`api/${path}`, { method, headers, body }).catch(() => null);
  if (response?.ok) return response;
  throw (await response?.json().catch(() => null))?.error ?? { message: say("offline"), offline: true };
}

export const ask = async (...request) => (await send(...request)).json();

export function errorBox(error, ...extras) {
  if (error instanceof Error) console.error(error);
  const text = error.message.replace(/ ([:;?!»])/g, "\u00a0$1").replace(/« /g, "«\u00a0");
  return h("div", { class: "error" }, text[0].toUpperCase() + text.slice(1), extras);
}

export const warnings = (texts) => texts.map((text) => h("p", { class: "warning" }, text));

/** Runs one piece of work at a time for a section; `isCurrent` turns false once newer work has started. */
export function worker(section, onError) {
  let turn = 0;
  return async (work) => {
    const own = ++turn;
    const isCurrent = () => own === turn;
    section.setAttribute("aria-busy", "true");
    try {
      await work(isCurrent);
    } catch (error) {
      if (isCurrent()) onError(error);
    }
    if (isCurrent()) section.removeAttribute("aria-busy");
  };
}

export function fillWithExercises(select) {
  for (const group of menu.exercises) {
    const options = group.exercises.map(({ id, title }) => h("option", { value: id }, title));
    select.append(h("optgroup", { label: group.title }, options));
  }
}

/** On a phone the result is below the form. */
export function bringIntoView(element) {
  const { top } = element.getBoundingClientRect();
  if (top < 0 || top > innerHeight * 0.6) element.scrollIntoView();
}

// Storage may be full or forbidden; the page then works without it.
export function remember(key, value) {
  try {
    localStorage.setItem(`pasapas-1 ${key}`, JSON.stringify(value));
  } catch (error) {
    console.warn(error);
  }
}

export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`pasapas-1 ${key}`));
  } catch {
    return null;
  }
}
