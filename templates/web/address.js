// The exercise lives in the address, after the #, so a link shares it and a reload keeps it.

const NAMES = { mode: "mode", id: "exercice", file: "fichier", text: "enonce", method: "methode", detail: "detail", reminders: "rappels" };
const MODES = ["resoudre", "entrainement", "examen"];
const OPTION = "option.";

export const state = {};

export function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  for (const [key, name] of Object.entries(NAMES)) state[key] = address.get(name) ?? "";
  if (!MODES.includes(state.mode)) state.mode = MODES[0];
  const options = [...address].filter(([name]) => name.startsWith(OPTION));
  state.options = Object.fromEntries(options.map(([name, value]) => [name.slice(OPTION.length), value]));
}

/** With `isNewPage`, the browser's Back button returns to what was there. */
export function writeAddress(isNewPage = false) {
  const entries = Object.entries(NAMES).map(([key, name]) => [name, state[key]]);
  const options = Object.entries(state.options).map(([name, value]) => [OPTION + name, value]);
  const address = `#${new URLSearchParams([...entries, ...options].filter(([, value]) => value))}`;
  if (address !== location.hash) history[isNewPage ? "pushState" : "replaceState"](null, "", address);
}

export const hasProblem = () => Boolean(state.id || state.file || state.text.trim());

/** The exercise as the server takes it. */
export function choice() {
  const options = Object.fromEntries(Object.entries(state.options).filter(([, value]) => value).sort());
  return { id: state.id, text: state.file || state.text, method: state.method, options };
}
