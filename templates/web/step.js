// The card of one step: its fields, its trials and its buttons.

import { button, h, say } from "./common.js";
import { blankCells, fieldElement } from "./fields.js";

/** `on` holds what the page does: edit, check, reveal, takeBack, retry, and remove where that is allowed. */
export function stepView(step, fields, on) {
  const view = { fields: [], summary: h("p", { class: "summary", role: "status" }) };
  const count = (kind) => step.trials[kind] ?? 1;
  const entry = (field, trial) => {
    const key = `${field.name} ${trial}`;
    if (step.isRevealed && !step.values[key]) return null;
    const isSameShape = step.values[key]?.length === field.rows.length && step.values[key][0].length === field.columns.length;
    const cells = (step.values[key] = isSameShape ? step.values[key] : blankCells(field));
    const element = fieldElement(field, cells, step.isRevealed ? null : on.edit);
    element.addEventListener("input", ({ target }) => (target.closest("td") ? unmark(target, element) : element.show()));
    view.fields.push({ element, cells, name: field.name, trial: count(field.trials) > 1 ? trial : null });
    return element;
  };
  const trials = (kind) => h("div", { class: "trials", "data-trials": kind },
    Array.from({ length: count(kind) }, (_, i) => h("div", { class: "trial" },
      count(kind) > 1 && h("h3", {}, say(`${kind}_trial`, { number: i + 1 })),
      fields.filter((field) => field.trials === kind).map((field) => entry(field, i + 1)))),
    !step.isRevealed && h("div", { class: "tools" },
      button(say(`add_${kind}_trial`), () => on.retry(kind, count(kind) + 1)),
      count(kind) > 1
        ? button(say("remove_trial"), () => on.retry(kind, count(kind) - 1))
        : kind === "step" && fields.some(({ name, trials }) => name === "step" && trials) && h("span", { class: "note" }, say("one_trial"))));
  const opensTrials = (field) => field === fields.find((other) => other.trials === field.trials);
  const onsubmit = (event) => {
    event.preventDefault();
    if (!step.isRevealed) on.check();
  };
  view.element = h("form", { class: step.isRevealed ? "card step revealed" : "card step", "aria-label": titleOf(step), onsubmit },
    h("header", {}, h("h2", { tabindex: -1 }, titleOf(step)), step.isRevealed && h("span", { class: "note" }, say("revealed")),
      on.remove && button(say("remove"), on.remove)),
    fields.map((field) => (field.trials ? opensTrials(field) && trials(field.trials) : entry(field, 1))),
    h("div", { class: "tools" }, step.isRevealed
      ? button(say("take_back"), on.takeBack)
      : [h("button", { class: "primary" }, say("check")), button(say("show"), on.reveal)], view.summary));
  return view;
}

/** A corrected cell loses its sign, and the grid its verdict; the other cells keep theirs, to be worked through. */
function unmark(input, field) {
  input.parentElement.removeAttribute("data-verdict");
  input.parentElement.querySelector(".sign")?.remove();
  input.ariaInvalid = null;
  field.querySelector(".verdict").textContent = "";
}

function titleOf({ phase, iteration }) {
  const title = iteration ? say("section.iteration", { number: iteration }) : say(iteration === 0 ? "section.start" : "section.result");
  return phase ? `${say("section.phase", { number: phase })}, ${title.toLowerCase()}` : title;
}

export function summaryOf(marks) {
  const verdicts = marks.flatMap((found) => (found.cells.length ? found.cells : [found])).map(({ verdict }) => verdict);
  const count = verdicts.filter((verdict) => verdict === "wrong").length;
  if (count) return say(count > 1 ? "many_wrong" : "one_wrong", { count });
  const other = ["carried", "missing", "needless"].find((verdict) => verdicts.includes(verdict));
  return say(other ? `some_${other}` : "all_right");
}
