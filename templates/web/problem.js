// The panel on the left: the statement, how it was understood, the method and its options.

import { choice, hasProblem, noChoices, open, state, writeAddress } from "./address.js";
import { $, ask, button, errorBox, fillWithExercises, h, onChosen, say, typeset, warnings, worker } from "./common.js";

const USUAL_OPTIONS = ["start", "iterations", "step", "rule", "methods"];
const TYPING_PAUSE = 250;
const EXERCISE_FILE = /^\s*problem\s*=/m;

let reading = null;
let timer;
const announce = (name) => document.dispatchEvent(new Event(name));
const run = worker($("problem-panel"), (error) => {
  $("statement-error").replaceChildren(errorBox(error, " ", button(say("retry"), () => announce("problem-chosen"))));
  $("problem-panel").open = true;
  announce("problem-edited");
});
const methodName = () => state.method || reading?.method;

/** Whether the problem is understood and has a method; undefined if the server did not say. */
export function understand() {
  clearTimeout(timer);
  $("bundled").value = state.id;
  if (!state.id && !state.file && $("statement").value !== state.text) $("statement").value = state.text;
  return run(async (signal) => {
    try {
      show(hasProblem() ? await ask("understand", choice(), signal) : null);
    } catch (error) {
      if (error.offline || signal.aborted) throw error;
      showStatementError(error);
    }
    return Boolean(reading && (methodName() || reading.in_parts));
  });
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
  // While a statement is being typed, its method may cease to apply for a moment.
  const wanted = state.method || state.aside.method;
  [state.method, state.aside.method] = reply.methods.some(({ name }) => name === wanted) ? [wanted, ""] : ["", wanted];
  if (state.aside.method) $("understood").append(...warnings([say("method_set_aside")]));
  showMethods();
  showOptions(reply.in_parts && !state.method);
}

function showStatementError(error) {
  show(null);
  const box = $("statement");
  if (state.id || state.file) box.value = state.file;
  box.setAttribute("aria-invalid", "true");
  $("problem-panel").open = true;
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
  const where = error.line && h("p", { class: "note" }, say(error.column ? "where" : "line", error), " ", button(say("go_to_error"), select));
  $("statement-error").replaceChildren(errorBox(error, excerpt && h("pre", {}, excerpt), where));
}

function showMethods() {
  const families = [...new Set(reading.methods.map(({ family }) => family))];
  const groups = families.map((label) => h("optgroup", { label },
    reading.methods.filter(({ family }) => family === label).map(({ name, title }) => h("option", { value: name }, title))));
  const own = reading.method ? [] : [h("option", { value: "" }, say(reading.in_parts ? "own_questions" : "choose_method"))];
  $("method").replaceChildren(...own, ...groups);
  $("method").required = !reading.in_parts;
  $("method").value = methodName() ?? "";
}

const optionsOffered = () => reading.methods.find(({ name }) => name === methodName())?.options ?? [];

/** An exercise in parts shows no option, yet a link may give it some. */
function showOptions(keepsAll = false) {
  const options = optionsOffered();
  // A step with a default is only the first trial of a line search.
  const isUsual = (option) => USUAL_OPTIONS.includes(option.name) && !(option.name === "step" && option.default);
  const rank = ({ name }) => USUAL_OPTIONS.indexOf(name);
  if (!keepsAll) {
    state.aside.options = { ...state.aside.options, ...state.options };
    state.options = Object.fromEntries(options.map(({ name }) => [name, state.aside.options[name] ?? ""]));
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
    ? h("select", { name, oninput }, [["", unset], ...words].map(([value, text]) => h("option", { value }, typeset(text))))
    : h("input", { name, oninput, autocapitalize: "off", autocomplete: "off", placeholder: inherited || (example && say("such_as", { value: example })) });
  field.value = state.options[name] ?? "";
  return h("label", {}, typeset(label), field);
}

/** Puts an error beside its option; false if it concerns none. */
export function showOptionError(error) {
  const field = [...$("choices").elements].find(({ name }) => name && name === error.field);
  if (!field) return false;
  clearOptionErrors();
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-describedby", "option-error");
  const message = error.message.replaceAll(`« ${field.name} »`, `« ${field.labels[0].firstChild.data} »`);
  field.closest(".pairs").append(Object.assign(errorBox({ message }), { id: "option-error", role: "alert" }));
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
  if (!target.value.trim() || (EXERCISE_FILE.test(target.value) && !EXERCISE_FILE.test(state.text))) {
    Object.assign(state, noChoices());
  } else if ((state.id || state.file) && reading && !reading.in_parts) {
    // The new data is solved as the exercise was.
    const own = Object.entries(reading.options).filter(([key]) => optionsOffered().some(({ name }) => name === key));
    Object.assign(state, { method: methodName() ?? "", options: { ...Object.fromEntries(own), ...choice().options } });
  }
  const leavesAnExercise = Boolean(state.id || state.file);
  Object.assign(state, { id: "", file: "", text: target.value });
  writeAddress(leavesAnExercise);
  edited();
  clearTimeout(timer);
  timer = setTimeout(understand, TYPING_PAUSE);
};

$("statement").onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) announce("problem-chosen");
};

onChosen($("bundled"), ({ value }) => open({ id: value }));

$("method").onchange = ({ target }) => {
  state.method = target.value === reading.method ? "" : target.value;
  state.aside.method = "";
  showOptions();
  edited();
};

$("choices").onsubmit = (event) => {
  event.preventDefault();
  announce("problem-chosen");
};

fillWithExercises($("bundled"));
