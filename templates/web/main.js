// Moves between the three activities.

import { hasProblem, readAddress, state, writeAddress } from "./address.js";
import { $ } from "./common.js";
import { openExam } from "./exam.js";
import { practise } from "./practice.js";
import { understand } from "./problem.js";
import { solve } from "./solve.js";

const ACTIVITIES = { resoudre: solve, entrainement: practise, examen: openExam };

async function show(isAsked) {
  document.body.dataset.mode = state.mode;
  for (const tab of document.querySelectorAll("nav [data-go]")) tab.ariaCurrent = String(tab.dataset.go === state.mode);
  if (state.mode === "resoudre") $("problem-panel").open = true;
  const isReady = await understand();
  if (isReady !== undefined || state.mode === "examen") await ACTIVITIES[state.mode](isReady, isAsked);
}

for (const button of document.querySelectorAll("[data-go]")) {
  button.onclick = () => {
    state.mode = button.dataset.go;
    writeAddress(true);
    show(false);
  };
}
document.addEventListener("problem-chosen", () => show(true));
addEventListener("popstate", () => {
  readAddress();
  show(true);
});
readAddress();
if (!hasProblem()) state.text = $("statement").value; // typed while the page was loading
show(true);
