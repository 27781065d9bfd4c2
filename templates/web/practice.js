// « S'entraîner ». The student adds each step, so the page never knows how many there are.
// A step is {phase, iteration, trials, values, isChecked, isRevealed}; the result has no iteration.

import { choice, state, writeAddress } from "./address.js";
import { $, ask, bringIntoView, errorBox, h, recall, remember, say, worker } from "./common.js";
import { blankCells, fieldElement } from "./fields.js";
import { showOptionError } from "./problem.js";

let exercise, questions, work;
const views = new Map();
const run = worker($("practice"), (error) => {
  if (showOptionError(error)) return;
  $("practice-error").replaceChildren(errorBox(error));
  bringIntoView($("practice-error"));
});

const form = () => questions[work.question] ?? questions[0];
const steps = () => (work.steps[work.question] ??= [opening(form().phases[0])]);
const save = () => remember(`copy ${JSON.stringify(exercise)}`, work);
const newStep = (phase, iteration) => ({ phase, iteration, trials: 1, values: {} });
const opening = (phase) => (phase ? newStep(phase.number, phase.start.length ? 0 : 1) : newStep(null, null));
const isResult = (step) => step.iteration === null;
const button = (label, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, label);

function fieldsOf(step) {
  const phase = form().phases.find(({ number }) => number === step.phase);
  return isResult(step) ? form().result : phase?.[step.iteration ? "iteration" : "start"] ?? [];
}

export function practise(isReady, isAsked) {
  $("practice-error").replaceChildren();
  const order = choice();
  return run(async (isCurrent) => {
    const reply = isReady && (await ask("form", order));
    if (!isCurrent()) return;
    $("exercise").hidden = !reply;
    $("practice-welcome").hidden = Boolean(reply);
    if (!reply) return;
    [exercise, questions] = [order, reply.questions];
    work = recall(`copy ${JSON.stringify(exercise)}`) ?? { question: 0, steps: {} };
    $("subject").innerHTML = reply.html;
    $("exercise").classList.remove("stale");
    $("problem-panel").open = !matchMedia("(max-width: 60rem)").matches;
    if (isAsked) bringIntoView($("exercise"));
    await draw();
  });
}

/** Also brings back the verdicts of the steps that were checked. */
async function draw() {
  save();
  views.clear();
  const pick = (question) => () => run(() => ((work.question = question), draw()));
  $("questions").replaceChildren(...(questions.length > 1 ? questions : []).map(({ number }, i) =>
    button(say("section.question", { number }), pick(i), { "aria-pressed": String(i === work.question) })));
  $("steps").replaceChildren(...steps().map(stepElement));
  $("onward").replaceChildren(...onward(steps().at(-1)));
  if (steps().some((step) => step.isChecked)) await mark();
}

function onward(last) {
  if (isResult(last)) return [];
  const add = (step) => () => run(async () => {
    steps().push(step);
    const drawn = draw();
    views.get(step).element.querySelector("input, select")?.focus();
    await drawn;
  });
  const phase = form().phases[form().phases.findIndex(({ number }) => number === last.phase) + 1];
  const next = newStep(last.phase, last.iteration + 1);
  return [
    fieldsOf(next).length && button(say(last.iteration ? "next_iteration" : "first_iteration"), add(next)),
    phase && button(say("next_phase", phase), add(opening(phase))),
    button(say("conclude"), add(newStep(null, null))),
    button(say("show_next"), () => reveal(steps().length)),
  ].filter(Boolean);
}

function stepElement(step, position) {
  const view = { fields: [], summary: h("p", { class: "summary", role: "status" }) };
  const edited = () => {
    // What follows a changed value has to be checked again.
    for (const later of steps().slice(position)) {
      later.isChecked = false;
      views.get(later).summary.textContent = "";
    }
    for (const later of steps().slice(position + 1)) views.get(later).fields.forEach(({ element }) => element.show());
    save();
  };
  const entry = (field, trial) => {
    const key = `${field.name} ${trial}`;
    const isSameShape = step.values[key]?.length === field.rows && step.values[key][0].length === field.columns.length;
    const cells = (step.values[key] = isSameShape ? step.values[key] : blankCells(field));
    const element = fieldElement(field, cells, edited);
    element.addEventListener("input", ({ target }) => (target.closest("td") ? unmark(target) : element.show()));
    view.fields.push({ element, cells, name: field.name, trial: field.in_trial && step.trials > 1 ? trial : null });
    return element;
  };
  const fields = fieldsOf(step);
  const tried = fields.filter((field) => field.in_trial);
  const trials = () => [
    Array.from({ length: step.trials }, (_, i) => [
      step.trials > 1 && h("h3", {}, say("section.trial", { number: i + 1 })), tried.map((field) => entry(field, i + 1))]),
    h("div", { class: "tools" }, button(say("add_trial"), () => run(() => (step.trials++, draw())))),
  ];
  const onsubmit = (event) => {
    event.preventDefault();
    for (const earlier of steps().slice(0, position + 1)) earlier.isChecked = true;
    save();
    run(() => mark(step));
  };
  const isRemovable = position > 0 && position === steps().length - 1;
  view.element = h("form", { class: step.isRevealed ? "card step revealed" : "card step", onsubmit },
    h("header", {}, h("h2", {}, titleOf(step)), step.isRevealed && h("span", { class: "note" }, say("revealed")),
      isRemovable && button(say("remove"), () => run(() => (steps().pop(), draw())))),
    fields.map((field) => (field.in_trial ? field === tried[0] && trials() : entry(field, 1))),
    h("div", { class: "tools" }, h("button", { class: "primary" }, say("check")), button(say("show"), () => reveal(position)), view.summary));
  views.set(step, view);
  return view.element;
}

/** A corrected cell loses its sign; the others keep theirs, to be worked through. */
function unmark(input) {
  input.parentElement.removeAttribute("data-verdict");
  input.parentElement.querySelector(".sign")?.remove();
  input.ariaInvalid = null;
}

function titleOf({ phase, iteration }) {
  const title = iteration ? say("section.iteration", { number: iteration }) : say(iteration === 0 ? "section.start" : "section.result");
  return phase ? `${say("section.phase", { number: phase })}, ${title.toLowerCase()}` : title;
}

/** Sends the filled fields of some steps. An answer that cannot be read is pointed out in its field. */
async function sendAnswers(route, sent, extras = {}) {
  const filled = sent.flatMap((step) => views.get(step).fields.map((field) => ({ step, ...field })))
    .filter(({ cells }) => cells.flat().some((cell) => cell.trim()));
  const answers = filled.map(({ step: { phase, iteration }, name, trial, cells }) => ({ phase, iteration, name, trial, cells }));
  $("practice-error").replaceChildren();
  try {
    return { filled, ...(await ask(route, { ...exercise, question: form().number, answers, ...extras })) };
  } catch (error) {
    const culprit = !error.field && filled[error.line - 1];
    if (!culprit) throw error;
    culprit.element.show(null, error);
    bringIntoView(culprit.element);
    return null;
  }
}

async function mark(asked) {
  const checked = steps().filter((step) => step.isChecked || step.isRevealed);
  const reply = await sendAnswers("check", checked);
  if (!reply) return;
  for (const step of checked.filter((step) => step.isChecked && views.has(step))) {
    const view = views.get(step);
    const marks = view.fields.map(({ element }) => {
      const found = reply.marks[reply.filled.findIndex((field) => field.element === element)];
      element.show(found);
      return found;
    });
    const score = isResult(step) && reply.score && !steps().some((other) => other.isRevealed) ? ` ${say("score", reply.score)}` : "";
    view.summary.textContent = marks.some(Boolean) ? summaryOf(marks.filter(Boolean)) + score : step === asked ? say("nothing_typed") : "";
  }
}

function summaryOf(marks) {
  const verdicts = marks.flatMap((found) => (found.cells.length ? found.cells : [found])).map(({ verdict }) => verdict);
  const count = verdicts.filter((verdict) => verdict === "wrong").length;
  if (count) return say(count > 1 ? "many_wrong" : "one_wrong", { count });
  return say(verdicts.includes("carried") ? "some_carried" : verdicts.includes("missing") ? "some_missing" : "all_right");
}

/** Shows the step at `position`, or the one that the method takes in its place. */
function reveal(position) {
  return run(async (isCurrent) => {
    const [before, wanted] = [steps().slice(0, position), steps()[position]];
    const section = (step) => step && { phase: step.phase, iteration: step.iteration };
    const reply = await sendAnswers("reveal", before, { wanted: section(wanted), after: section(before.at(-1)) });
    if (!reply || !isCurrent()) return;
    const step = { ...newStep(reply.phase, reply.iteration), isRevealed: true };
    for (const { name, trial, cells } of reply.answers) {
      step.values[`${name} ${trial ?? 1}`] = cells;
      step.trials = Math.max(step.trials, trial ?? 1);
    }
    const isSame = wanted?.phase === step.phase && wanted?.iteration === step.iteration;
    steps().splice(position, isSame ? 1 : Infinity, step);
    await draw();
    bringIntoView(views.get(step).element);
  });
}

$("restart").onclick = () => {
  if (!confirm(say("restart"))) return;
  delete work.steps[work.question];
  run(draw);
};

$("another").onclick = () => run(async (isCurrent) => {
  const { file } = await ask("another", { ...exercise, seed: Math.floor(Math.random() * 1e9) });
  if (!isCurrent()) return;
  Object.assign(state, { id: "", text: "", file, method: "", options: {} });
  writeAddress(true);
  document.dispatchEvent(new Event("problem-chosen"));
});

document.addEventListener("problem-edited", () => $("exercise").classList.add("stale"));
