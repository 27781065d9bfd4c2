// All that the student has typed for one exercise, kept in the browser.
// A step is {phase, iteration, trials, values, isChecked, isRevealed}; the result has no iteration.

import { recall, remember, storageKey } from "./common.js";

export const newStep = (phase, iteration) => ({ phase, iteration, trials: {}, values: {} });
export const opening = (phase) => (phase ? newStep(phase.number, phase.start.length ? 0 : 1) : newStep(null, null));
export const isResult = (step) => step.iteration === null;
export const placeOf = (step) => `${step.phase} ${step.iteration}`;

export class Copy {
  constructor(exercise, questions) {
    Object.assign(this, { exercise, questions, key: `copy ${JSON.stringify(exercise)}` });
    this.load();
  }

  load() {
    this.kept = recall(this.key) ?? { question: 0, sheets: {} };
    if (!this.form) this.kept.question = 0;
  }

  save() {
    remember(this.key, this.kept);
  }

  isStoredAs(key) {
    return key === storageKey(this.key);
  }

  get form() {
    return this.questions[this.kept.question];
  }

  /** `aside` holds the student's steps that were removed or replaced by an answer, until they are wanted again. */
  get sheet() {
    return (this.kept.sheets[this.kept.question] ??= { steps: [opening(this.form.phases[0])], aside: {}, isHelped: false });
  }

  get steps() {
    return this.sheet.steps;
  }

  fieldsOf(step) {
    const phase = this.form.phases.find(({ number }) => number === step.phase);
    return isResult(step) ? this.form.result : phase?.[step.iteration ? "iteration" : "start"] ?? [];
  }

  /** The student's own step at the same place, if one was set aside. */
  own(step) {
    return this.sheet.aside[placeOf(step)] ?? newStep(step.phase, step.iteration);
  }

  replace(position, count, ...steps) {
    for (const step of this.steps.splice(position, count, ...steps)) {
      if (!step.isRevealed) this.sheet.aside[placeOf(step)] = step;
    }
  }

  restart() {
    delete this.kept.sheets[this.kept.question];
  }
}
