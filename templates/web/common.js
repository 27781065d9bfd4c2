// What the three activities share: the words, the server, and small helpers on the document.

export const menu = await (await fetch("api/menu")).json();
export const $ = (id) => document.getElementById(id);

/** French apostrophes and unbreakable spaces. */
export const typeset = (text) => text.replace(/(?<=\p{L})'(?=\p{L})/gu, "’").replace(/ (?=[:;?!»])|(?<=«) /g, "\u00a0");

/** A variable or a Greek letter has another meaning as a capital. */
export const sentence = (text) => typeset(text).replace(/^(à|[a-zé](?=[\p{L}’]))/u, (letter) => letter.toUpperCase());

export function say(key, details = {}) {
  const [section, name] = key.includes(".") ? key.split(".") : ["page", key];
  return typeset(menu.words[section][name]).replace(/\{(\w+)\}/g, (_, blank) => details[blank]);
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

export const button = (label, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, label);

/** Rejects with the server's error: {message, field, line, column, excerpt}. */
export async function send(path, order, signal, method = order ? "POST" : "GET") {
  const body = order && JSON.stringify(order);
  if (body && new Blob([body]).size > menu.largest_request) throw { message: say("too_large") };
  const headers = body ? { "Content-Type": "application/json" } : {};
  const response = await fetch(`api/${path}`, { method, headers, body, signal }).catch(() => null);
  if (response?.ok) return response;
  throw (await response?.json().catch(() => null))?.error ?? { message: say("offline"), offline: true };
}

export const ask = async (...request) => (await send(...request)).json();

export function errorBox(error, ...extras) {
  if (error instanceof Error) console.error(error);
  return h("div", { class: "error" }, sentence(error.message), extras);
}

export const warnings = (texts) => texts.map((text) => h("p", { class: "warning" }, sentence(text)));

/** Runs one piece of work at a time for a section: newer work aborts the signal of the older. */
export function worker(section, onError) {
  let current;
  return async (work) => {
    current?.abort();
    const { signal } = (current = new AbortController());
    section.classList.add("busy");
    try {
      return await work(signal);
    } catch (error) {
      if (!signal.aborted) onError(error);
    } finally {
      if (!signal.aborted) section.classList.remove("busy");
    }
  };
}

/** Arrows and letters change a closed menu at each press, so its choice waits for Enter or for the focus to leave. */
export function onChosen(select, act) {
  let isBrowsing = false, isPending = false;
  const settle = () => isPending && ((isPending = false), select.value && act(select.selectedOptions[0]));
  select.onkeydown = ({ key }) => (key === "Enter" ? settle() : (isBrowsing = key !== " "));
  select.onkeyup = select.onpointerdown = () => (isBrowsing = false);
  select.onchange = () => ((isPending = true), isBrowsing || settle());
  select.onblur = settle;
}

export function fillWithExercises(select) {
  for (const group of menu.exercises) {
    const options = group.exercises.map(({ id, title }) => h("option", { value: id }, typeset(title)));
    select.append(h("optgroup", { label: typeset(group.title) }, options));
  }
}

/** On a phone the result is below the form. */
export function bringIntoView(element) {
  const { top } = element.getBoundingClientRect();
  if (top < 0 || top > innerHeight * 0.6) element.scrollIntoView();
}

export const storageKey = (key) => `pasapas-1 ${key}`;

// Storage may be full or forbidden; the page then works without it.
export function remember(key, value) {
  try {
    localStorage.setItem(storageKey(key), JSON.stringify(value));
  } catch (error) {
    console.warn(error);
  }
}

export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(storageKey(key)));
  } catch {
    return null;
  }
}
