// One field of the answer form, and its verdict. Its value is always rows of cells.

import { errorBox, h, say } from "./common.js";

const SIGNS = { right: "✓", rounded: "≈", carried: "↪", wrong: "✗", missing: "?" };
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export const blankCells = (field) => Array.from({ length: field.rows }, () => field.columns.map(() => ""));
const verdictText = (verdict) => `${SIGNS[verdict]} ${say(`verdict.${verdict}`)}`;

function cellName(field, cells, row, column) {
  if (field.kind !== "tableau") return say("cell", { row: row + 1, column: column + 1 });
  return say("cell", { row: row ? cells[row][0] || row + 1 : say("cost_row"), column: field.columns[column] });
}

/** `cells` is changed in place as the student types. */
export function fieldElement(field, cells, onEdit) {
  const inputs = cells.map(() => []);
  const isGrid = field.kind === "tableau" || field.kind === "matrix";
  const input = (row, column, name) => {
    const attributes = { "aria-label": name, autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
    const element = field.kind === "select"
      ? h("select", attributes, [...new Set(["", ...field.options, cells[row][column]])].map((text) => h("option", {}, text)))
      : h("input", attributes);
    const fit = () => (element.style.minWidth = field.kind === "select" ? "" : `min(${element.value.length + 0.5}ch, 70vw)`);
    element.value = cells[row][column];
    element.oninput = () => {
      cells[row][column] = element.value;
      fit();
      onEdit();
    };
    fit();
    if (isGrid) element.onkeydown = (event) => move(event, inputs, row, column);
    if (isGrid) element.onpaste = (event) => paste(event, inputs, row, column);
    return (inputs[row][column] = element);
  };
  const verdict = h("span", { class: "verdict" });
  const hints = h("ul", { class: "hints" });
  const advice = field.kind === "tableau" ? say("tableau_note") : field.note;
  const note = advice && h("p", { class: "note" }, advice);
  const element = h("div", { class: isGrid ? "field grid" : "field", role: "group", "aria-label": field.label, "data-name": field.name },
    h("div", { class: "label" }, field.label, field.optional && h("small", {}, say("optional")), isGrid && [" ", verdict]),
    isGrid ? grid(field, input) : h("div", { class: `entry ${field.kind}` }, line(field, input), verdict, note),
    hints,
    isGrid && note);

  /** A mark, an error, or nothing to clear them. */
  element.show = (mark, error) => {
    for (const sign of element.querySelectorAll(".sign")) sign.remove();
    for (const marked of element.querySelectorAll("[data-verdict]")) marked.removeAttribute("data-verdict");
    for (const own of inputs.flat()) own.ariaInvalid = !isGrid && mark?.verdict === "wrong" ? "true" : null;
    verdict.textContent = mark ? (isGrid && mark.verdict === "missing" ? "" : verdictText(mark.verdict)) : "";
    if (mark) verdict.dataset.verdict = mark.verdict;
    const lines = (mark?.hints ?? []).map((hint) => h("li", {}, hint));
    for (const { at: [row, column], verdict: found, hint } of mark?.cells ?? []) {
      const own = inputs[row]?.[column];
      if (own) {
        own.parentElement.dataset.verdict = found;
        own.ariaInvalid = found === "wrong" ? "true" : null;
        own.after(h("span", { class: "sign", role: "img", "aria-label": say(`verdict.${found}`) }, SIGNS[found]));
      }
      if (hint || found === "wrong") {
        lines.push(h("li", {}, h("span", { "data-verdict": found }, `${SIGNS[found]} ${own ? cellName(field, cells, row, column) : ""}.`), " ", hint));
      }
    }
    const others = ["carried", "rounded", "missing"].filter((found) => mark?.cells.some((cell) => cell.verdict === found));
    hints.replaceChildren(...lines, ...others.map((found) => h("li", { class: "note" }, verdictText(found))), ...(error ? [h("li", {}, errorBox(error))] : []));
  };
  return element;
}

function line(field, input) {
  if (field.kind !== "vector") return input(0, 0, field.label);
  const entries = field.columns.map((_, j) => [j ? ";" : "", input(0, j, say("coordinate", { label: field.label, number: j + 1 }))]);
  return ["(", entries, ")"];
}

function grid(field, input) {
  const isTableau = field.kind === "tableau";
  const blank = blankCells(field);
  const heading = (name) => {
    const [, stem, index] = name.match(/^(\D+)(\d+)$/) ?? [null, name];
    return h("th", { scope: "col" }, stem, index && h("sub", {}, index));
  };
  const rows = blank.map((cells, i) => h("tr", {}, cells.map((_, j) =>
    isTableau && !i && !j ? h("th", { scope: "row" }, say("costs")) : h("td", {}, input(i, j, cellName(field, blank, i, j))))));
  return h("div", { class: "scroll" },
    h("table", { class: `cells ${field.kind}` }, isTableau && h("thead", {}, h("tr", {}, field.columns.map(heading))), h("tbody", {}, rows)));
}

/** Left and right leave a cell only from its ends. Enter goes on to the next cell, and checks the step from the last. */
function move(event, inputs, row, column) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
  const { selectionStart, selectionEnd, value } = event.target;
  const [down, right] = MOVES[event.key] ?? [];
  if ((right < 0 && selectionStart > 0) || (right > 0 && selectionEnd < value.length)) return;
  const all = inputs.flat();
  const target = event.key === "Enter" ? all[all.indexOf(event.target) + 1] : inputs[row + down]?.[column + right];
  if (!target) return;
  event.preventDefault();
  target.focus();
  target.select();
}

/** Cells copied from a spreadsheet. */
function paste(event, inputs, row, column) {
  const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  text.split(/\r?\n/).forEach((cells, i) => cells.split("\t").forEach((cell, j) => {
    const target = inputs[row + i]?.[column + j];
    if (!target) return;
    target.value = cell.trim();
    target.oninput();
  }));
}
