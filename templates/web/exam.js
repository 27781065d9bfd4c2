// « Examen »: the form, a preview, and the making of the archive.

import { choice, hasProblem, state } from "./address.js";
import { $, ask, bringIntoView, errorBox, fillWithExercises, h, recall, remember, say, send, warnings, worker } from "./common.js";

const FIELDS = ["title", "count", "seed", "students", "format"];
const POLL = 400;

const kept = recall("exam") ?? { exercises: [], token: null };
const field = (name) => $(`exam-${name}`);
const run = worker($("exam"), showError);

function showError(error) {
  const where = error.field === "students" && error.line && h("p", { class: "note" }, say("where", { line: error.line, column: 1 }));
  field("students").ariaInvalid = error.field === "students" ? "true" : null;
  field("error").replaceChildren(errorBox(error, where));
  bringIntoView(field("error"));
}

function save() {
  for (const name of FIELDS) kept[name] = field(name).value;
  field("count").disabled = Boolean(kept.students.trim());
  remember("exam", kept);
}

function order() {
  field("error").replaceChildren();
  field("students").ariaInvalid = null;
  const { title, students, format } = kept;
  return { exercises: kept.exercises, title, students, format, count: Number(kept.count), seed: Number(kept.seed) };
}

function listExercises() {
  const act = (label, sign, change, disabled = false) =>
    h("button", { type: "button", "aria-label": label, title: label, disabled, onclick: () => (change(), listExercises()) }, sign);
  field("exercises").replaceChildren(...kept.exercises.map(({ label }, i) => h("li", {}, h("div", {}, h("span", {}, label),
    act(say("move_up"), "↑", () => kept.exercises.splice(i - 1, 0, ...kept.exercises.splice(i, 1)), i === 0),
    act(say("remove"), "✕", () => kept.exercises.splice(i, 1))))));
  save();
}

async function preview(isCurrent) {
  const reply = await ask("preview", order());
  if (!isCurrent()) return;
  const cards = reply.copies.map(({ code, student, html, answers }) => {
    const lines = answers.map(([number, outcome, point, value]) =>
      h("li", {}, say("answer", { number, answer: [outcome, point, value && say("value", { value })].filter(Boolean).join(", ") })));
    return h("div", { class: "card copy" },
      h("h2", {}, say("copy", { code }), student && ` : ${student}`),
      Object.assign(h("article", { class: "pasapas" }), { innerHTML: html }),
      h("details", {}, h("summary", {}, say("answers")), h("ul", {}, lines)));
  });
  field("welcome").hidden = true;
  field("copies").replaceChildren(h("p", {}, say("previewed", { shown: cards.length, count: reply.count })), ...warnings(reply.warnings), ...cards);
  bringIntoView(field("copies"));
}

async function build() {
  const { token } = await ask("exams", order());
  forget();
  kept.token = token;
  save();
  follow(token);
  bringIntoView(field("job"));
}

/** An exam from an earlier visit may be gone, which is no error. */
async function follow(token, isQuiet = false) {
  let status = { ready: false };
  while (kept.token === token) {
    field("job").hidden = false;
    field("stage").textContent = status.ready ? say("ready") : status.label ? say("progress", status) : say("waiting");
    field("progress").value = status.ready ? 1 : status.share ?? 0;
    field("warnings").replaceChildren(...warnings(status.warnings ?? []));
    field("archive").href = `api/exams/${token}/archive`;
    [field("archive").hidden, field("cancel").hidden] = [!status.ready, status.ready];
    if (status.ready) return;
    await new Promise((resume) => setTimeout(resume, POLL));
    try {
      status = await ask(`exams/${token}`);
    } catch (error) {
      if (kept.token !== token || error.offline) continue;
      forget();
      if (!isQuiet) showError(error);
    }
  }
}

function forget() {
  if (kept.token) send(`exams/${kept.token}`, null, "DELETE").catch(console.warn);
  kept.token = null;
  field("job").hidden = true;
  save();
}

export function openExam() {
  field("add-typed").hidden = !hasProblem();
}

field("add").onchange = ({ target }) => {
  if (target.value) kept.exercises.push({ id: target.value, label: target.selectedOptions[0].text });
  target.value = "";
  listExercises();
};

field("add-typed").onclick = () => {
  const text = $("statement").value.trim().replace(/\s*\n\s*/g, " ; ");
  const label = state.id ? $("bundled").selectedOptions[0].text : say("typed_problem", { text: text.slice(0, 70) });
  kept.exercises.push({ ...choice(), label });
  listExercises();
};

field("import").onclick = () => field("file").click();
field("file").onchange = ({ target }) => run(async () => {
  const reader = new FileReader();
  await new Promise((done) => ((reader.onloadend = done), reader.readAsDataURL(target.files[0])));
  target.value = "";
  const { text, count } = await ask("class-list", { data: reader.result.split(",")[1] ?? "" });
  field("error").replaceChildren();
  field("students").value = text;
  field("listed").textContent = say(count > 1 ? "students" : "one_student", { count });
  save();
});

field("form").oninput = ({ target }) => {
  if (target === field("students")) field("listed").textContent = "";
  save();
};
field("form").onsubmit = (event) => {
  event.preventDefault();
  run(event.submitter?.value === "build" ? build : preview);
};
field("cancel").onclick = forget;

fillWithExercises(field("add"));
for (const name of FIELDS) field(name).value = kept[name] ?? field(name).value;
listExercises();
if (kept.token) follow(kept.token, true);
