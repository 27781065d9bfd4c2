// « Résoudre »: the solution and its files.

import { choice, hasProblem, state, writeAddress } from "./address.js";
import { $, ask, bringIntoView, errorBox, h, say, send, worker } from "./common.js";
import { showOptionError } from "./problem.js";

let shown = null;
const run = worker($("solve"), (error) => {
  if (!showOptionError(error)) showError(error);
});

function showError(error) {
  $("solve-error").replaceChildren(errorBox(error));
  bringIntoView($("solve-error"));
}

/** The files of a solution that is no longer the problem's are not offered. */
function setStale(isStale) {
  $("solved").classList.toggle("stale", isStale);
  for (const button of document.querySelectorAll("[data-download]")) button.disabled = isStale;
}

export function solve(isReady, isAsked) {
  $("detail").value = state.detail || "normal";
  $("reminders").checked = Boolean(state.reminders);
  $("solve-error").replaceChildren();
  $("shared").textContent = "";
  setStale(true);
  const order = { ...choice(), detail: $("detail").value, reminders: $("reminders").checked };
  return run(async (signal) => {
    const reply = isReady && (await ask("solve", order, signal));
    shown = order;
    $("solved").hidden = !reply;
    $("solve-welcome").hidden = Boolean(reply);
    if (!reply) return;
    $("solution").innerHTML = reply.html;
    setStale(false);
    for (const button of document.querySelectorAll("[data-program]")) button.hidden = !reply.has_program;
    if (isAsked) bringIntoView($("solved"));
  });
}

async function download(format) {
  $("solve-error").replaceChildren();
  const response = await send("download", { ...shown, format });
  const name = response.headers.get("Content-Disposition").match(/filename=(.+)/)[1];
  const link = h("a", { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const runDownload = worker($("solve"), showError);
for (const button of document.querySelectorAll("[data-download]")) {
  button.onclick = () => runDownload(() => download(button.dataset.download));
}

$("detail").onchange = $("reminders").onchange = () => {
  Object.assign(state, { detail: $("detail").value, reminders: $("reminders").checked ? "oui" : "" });
  writeAddress();
  solve(hasProblem(), false);
};

// The clipboard is closed to a page that is neither local nor served over HTTPS.
$("share").onclick = async () => {
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  $("shared").textContent = say(isCopied ? "copied" : "copy_by_hand");
};

document.addEventListener("problem-edited", () => run(() => setStale(true)));
