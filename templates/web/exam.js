// « Examen »: the form, a preview, and the making of the archive.

import { choice, hasProblem, state } from "./address.js";
import { $, ask, bringIntoView, button, errorBox, fillWithExercises, h, onChosen, recall, remember, say, send, warnings, worker } from "./common.js";

const FIELDS = ["title", "count", "seed", "students", "format"];
const POLL = 400;

const kept = recall("exam") ?? { exercises: [], token: null };
const field = (name) => $(`exam-${name}`);
const run = worker($("exam"), showError);

function showError(error) {
  const where = error.field === "students" && error.line && h("p", { class: "note" }, say("line", error));
  field("students").ariaInvalid = error.field === "students" ? "true" : null;
  field("error").replaceChildren(errorBox(error, where));
  bringIntoView(field("error"));
}

function save() {
  for (const name of FIELDS) kept[name] = field(name).value;
  field("count").disabled = Boolean(kept.students.trim());
  field("outdated").hidden = kept.made === JSON.stringify(settings());
  remember("exam", kept);
}

function order() {
  field("error").replaceChildren();
  field("students").ariaInvalid = null;
  return settings();
}

function settings() {
  const { title, students, format } = kept;
  return { exercises: kept.exercises, title, students, format, count: Number(kept.count), seed: Number(kept.seed) };
}

function listExercises() {
  const act = (words, sign, i, change, disabled = false) => button(sign, () => {
    change();
    listExercises();
    (field("exercises").children[i - 1]?.querySelector("button:enabled") ?? field("add")).focus();
  }, { "aria-label": say(words, { number: i + 1 }), title: say(words, { number: i + 1 }), disabled });
  field("exercises").replaceChildren(...kept.exercises.map(({ label }, i) => h("li", {}, h("div", {}, h("span", {}, label),
    act("move_up", "↑", i, () => kept.exercises.splice(i - 1, 0, ...kept.exercises.splice(i, 1)), i === 0),
    act("remove_exercise", "✕", i, () => kept.exercises.splice(i, 1))))));
  changed();
}

/** What was previewed no longer matches the form. */
function changed() {
  field("copies").classList.add("stale");
  save();
}

async function preview(signal) {
  const reply = await ask("preview", order(), signal);
  field("copies").classList.remove("stale");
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
  const made = JSON.stringify(settings());
  const { token } = await ask("exams", order());
  forget();
  Object.assign(kept, { token, made });
  save();
  follow(token);
  bringIntoView(field("job"));
}

/** An exam from an earlier visit may be gone, which is no error. */
async function follow(token, isQuiet = false) {
  let status = { ready: false };
  while (kept.token === token) {
    field("job").hidden = false;
    const stage = say(status.offline ? "unreachable" : status.ready ? "ready" : status.label ? "progress" : "waiting", status);
    if (field("stage").textContent !== stage) field("stage").textContent = stage;
    field("progress").value = status.ready ? 1 : status.share ?? 0;
    field("warnings").replaceChildren(...warnings(status.warnings ?? []));
    field("archive").href = `api/exams/${token}/archive`;
    [field("archive").hidden, field("cancel").hidden] = [!status.ready, status.ready];
    if (status.ready) return;
    await new Promise((resume) => setTimeout(resume, POLL));
    try {
      status = await ask(`exams/${token}`);
      isQuiet = false;
    } catch (error) {
      status = { ...status, offline: error.offline };
      if (kept.token !== token || error.offline) continue;
      forget();
      if (!isQuiet) showError(error);
    }
  }
}

function forget() {
  if (kept.token) send(`exams/${kept.token}`, null, null, "DELETE").catch(console.warn);
  kept.token = null;
  field("job").hidden = true;
  save();
}

export function openExam() {
  field("add-typed").hidden = !hasProblem();
}

onChosen(field("add"), ({ value, text }) => {
  kept.exercises.push({ id: value, label: text });
  field("add").value = "";
  listExercises();
});

field("add-typed").onclick = () => {
  const text = $("statement").value.trim().replace(/\s*\n\s*/g, " ; ");
  const label = state.id && $("bundled").value ? $("bundled").selectedOptions[0].text : say("typed_problem", { text: text.slice(0, 70) });
  kept.exercises.push({ ...choice(), label });
  listExercises();
};

field("import").onclick = () => field("file").click();
field("file").onchange = ({ target }) => run(async () => {
  const reader = new FileReader();
  await new Promise((done) => ((reader.onloadend = done), reader.readAsDataURL(target.files[0])));
  target.value = "";
  field("students").value = await counted({ data: reader.result.split(",")[1] ?? "" });
  field("error").replaceChildren();
  changed();
});

async function counted(list) {
  const { text, count } = await ask("class-list", list);
  field("listed").textContent = say(count > 1 ? "students" : "one_student", { count });
  return text;
}

// A list that cannot be read is reported when it is used.
field("students").onchange = ({ target }) => target.value.trim() && counted({ text: target.value }).catch(() => {});

field("form").oninput = ({ target }) => {
  if (target === field("students")) field("listed").textContent = "";
  if (target !== field("add")) changed();
};
field("form").onsubmit = (event) => {
  event.preventDefault();
  run(event.submitter?.value === "build" ? build : preview);
};
field("cancel").onclick = () => (forget(), field("build").focus());

fillWithExercises(field("add"));
for (const name of FIELDS) field(name).value = kept[name] ?? field(name).value;
listExercises();
if (kept.token) follow(kept.token, true);
