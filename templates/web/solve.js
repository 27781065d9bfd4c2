// « Résoudre »: the solution and its files.

import { choice, state, writeAddress } from "./address.js";
import { $, ask, bringIntoView, errorBox, h, say, send, worker } from "./common.js";
import { showOptionError } from "./problem.js";

let shown = null;
const run = worker($("solve"), (error) => {
  if (!showOptionError(error)) $("solve-error").replaceChildren(errorBox(error));
});

export function solve(isReady, isAsked) {
  $("detail").value = state.detail || "normal";
  $("reminders").checked = Boolean(state.reminders);
  $("solve-error").replaceChildren();
  $("shared").textContent = "";
  $("solved").classList.add("stale");
  const order = { ...choice(), detail: $("detail").value, reminders: $("reminders").checked };
  return run(async (isCurrent) => {
    const reply = isReady && (await ask("solve", order));
    if (!isCurrent()) return;
    shown = order;
    $("solved").hidden = !reply;
    $("solve-welcome").hidden = Boolean(reply);
    if (!reply) return;
    $("solution").innerHTML = reply.html;
    $("solved").classList.remove("stale");
    for (const button of document.querySelectorAll("[data-program]")) button.hidden = !reply.has_program;
    if (isAsked) bringIntoView($("solved"));
  });
}

async function download(format) {
  const response = await send("download", { ...shown, format });
  const name = response.headers.get("Content-Disposition").match(/filename=(.+)/)[1];
  const link = h("a", { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const runDownload = worker($("solve"), (error) => $("solve-error").replaceChildren(errorBox(error)));
for (const button of document.querySelectorAll("[data-download]")) {
  button.onclick = () => runDownload(() => download(button.dataset.download));
}

$("detail").onchange = $("reminders").onchange = () => {
  Object.assign(state, { detail: $("detail").value, reminders: $("reminders").checked ? "oui" : "" });
  writeAddress();
  solve(true, false);
};

// The clipboard is closed to a page that is neither local nor served over HTTPS.
$("share").onclick = async () => {
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  $("shared").textContent = say(isCopied ? "copied" : "copy_by_hand");
};

document.addEventListener("problem-edited", () => $("solved").classList.add("stale"));
