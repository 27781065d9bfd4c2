// The panel on the left: the statement, how it was understood, the method and its options.

import { choice, hasProblem, state, writeAddress } from "./address.js";
import { $, ask, errorBox, fillWithExercises, h, say, warnings, worker } from "./common.js";

const USUAL_OPTIONS = ["start", "iterations", "step", "rule", "methods"];
const TYPING_PAUSE = 250;

let reading = null;
let timer;
const announce = (name) => document.dispatchEvent(new Event(name));
const run = worker($("problem-panel"), showStatementError);
const methodName = () => state.method || reading?.method;

/** True once the problem is understood and has a method. */
export async function understand() {
  clearTimeout(timer);
  let isReady = false;
  $("bundled").value = state.id;
  if (!state.id && !state.file && $("statement").value !== state.text) $("statement").value = state.text;
  await run(async (isCurrent) => {
    const reply = hasProblem() ? await ask("understand", choice()) : null;
    if (!isCurrent()) return;
    show(reply);
    isReady = Boolean(reply && (methodName() || reply.in_parts));
  });
  return isReady;
}

function show(reply) {
  reading = reply;
  $("statement-error").replaceChildren();
  $("statement").removeAttribute("aria-invalid");
  $("understood").innerHTML = reply?.html ?? "";
  $("choices").hidden = !reply?.methods.length;
  if (!reply) return;
  $("understood").append(...warnings(reply.warnings));
  if (state.id || state.file) $("statement").value = reply.text;
  if (state.method && !reply.methods.some(({ name }) => name === state.method)) state.method = "";
  showMethods();
  showOptions();
}

function showStatementError(error) {
  show(null);
  const box = $("statement");
  box.setAttribute("aria-invalid", "true");
  const select = () => {
    const start = box.value.split("\n").slice(0, error.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const offset = start + (error.column ?? 1) - 1;
    box.focus();
    box.setSelectionRange(offset, offset + 1);
  };
  const letters = [...(error.excerpt ?? "")];
  const at = error.column - 1;
  const excerpt = error.excerpt && error.column && [
    letters.slice(Math.max(0, at - 60), at).join(""), h("mark", {}, letters[at] ?? " "), letters.slice(at + 1, at + 60).join(""),
  ];
  const where = error.line && h("p", { class: "note" }, say("where", { line: error.line, column: error.column ?? 1 }), " ",
    h("button", { type: "button", onclick: select }, say("go_to_error")));
  $("statement-error").replaceChildren(errorBox(error, excerpt && h("pre", {}, excerpt), where));
}

function showMethods() {
  const families = [...new Set(reading.methods.map(({ family }) => family))];
  const groups = families.map((label) => h("optgroup", { label },
    reading.methods.filter(({ family }) => family === label).map(({ name, title }) => h("option", { value: name }, title))));
  const own = reading.method ? [] : [h("option", { value: "" }, say(reading.in_parts ? "own_questions" : "choose_method"))];
  $("method").replaceChildren(...own, ...groups);
  $("method").value = methodName() ?? "";
}

const optionsOffered = () => reading.methods.find(({ name }) => name === methodName())?.options ?? [];

function showOptions() {
  const options = optionsOffered();
  // A step with a default is only the first trial of a line search.
  const isUsual = (option) => USUAL_OPTIONS.includes(option.name) && !(option.name === "step" && option.default);
  const rank = ({ name }) => USUAL_OPTIONS.indexOf(name);
  if (options.length || !reading.in_parts) {
    state.options = Object.fromEntries(Object.entries(state.options).filter(([key]) => options.some(({ name }) => name === key)));
  }
  $("usual-options").replaceChildren(...options.filter(isUsual).sort((a, b) => rank(a) - rank(b)).map(optionField));
  $("other-options").replaceChildren(...options.filter((option) => !isUsual(option)).map(optionField));
  $("more-options").hidden = options.every(isUsual);
  $("more-options").open ||= options.some((option) => state.options[option.name] && !isUsual(option));
  writeAddress();
}

function optionField({ name, label, words, example, default: usual }) {
  const inherited = reading.options[name] ?? usual;
  const oninput = ({ target }) => {
    state.options[name] = target.value;
    edited();
  };
  const unset = inherited ? say("default_is", { value: Object.fromEntries(words)[inherited] ?? inherited }) : say("by_default");
  const field = words.length
    ? h("select", { name, oninput }, [["", unset], ...words].map(([value, text]) => h("option", { value }, text)))
    : h("input", { name, oninput, autocapitalize: "off", autocomplete: "off", placeholder: inherited || (example && say("such_as", { value: example })) });
  field.value = state.options[name] ?? "";
  return h("label", {}, label, field);
}

/** Puts an error beside its option; false if it concerns none. */
export function showOptionError(error) {
  const field = [...$("choices").elements].find(({ name }) => name && name === error.field);
  if (!field) return false;
  clearOptionErrors();
  field.setAttribute("aria-invalid", "true");
  field.closest(".pairs").append(errorBox(error));
  field.closest("details").open = $("problem-panel").open = true;
  field.focus();
  return true;
}

function clearOptionErrors() {
  for (const box of $("choices").querySelectorAll(".error")) box.remove();
  for (const field of $("choices").elements) field.removeAttribute("aria-invalid");
}

function edited() {
  clearOptionErrors();
  writeAddress();
  announce("problem-edited");
}

$("statement").oninput = ({ target }) => {
  if ((state.id || state.file) && reading && !reading.in_parts) {
    // The new data is solved as the exercise was.
    const own = Object.entries(reading.options).filter(([key]) => optionsOffered().some(({ name }) => name === key));
    Object.assign(state, { method: methodName() ?? "", options: { ...Object.fromEntries(own), ...choice().options } });
  }
  Object.assign(state, { id: "", file: "", text: target.value });
  edited();
  clearTimeout(timer);
  timer = setTimeout(understand, TYPING_PAUSE);
};

$("statement").onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) announce("problem-chosen");
};

$("bundled").onchange = ({ target }) => {
  if (!target.value) return;
  Object.assign(state, { id: target.value, file: "", text: "", method: "", options: {} });
  writeAddress(true);
  announce("problem-chosen");
};

$("method").onchange = ({ target }) => {
  state.method = target.value === reading.method ? "" : target.value;
  showOptions();
  edited();
};

$("choices").onsubmit = (event) => {
  event.preventDefault();
  announce("problem-chosen");
};

fillWithExercises($("bundled"));
