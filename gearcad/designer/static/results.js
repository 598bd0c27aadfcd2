// Puts each stage of analysis.py on the page.

import { find } from "./dom.js";
import { clearPattern, showComparison, showFilms, showPattern, showPlain } from "./flanks.js";
import { clearSections, showSections, turnSections } from "./sections.js";
import { Verdict } from "./verdict.js";

// Stands in for the viewer where the installed trimesh has no three.js.
const NO_VIEWER = { show() {}, forget() {}, hidePaint() {}, setRunning() {} };

export class Results {
  #error = null;
  #hasGears = false;

  // `waysOut()` gives the actions that an error offers beside its cures.
  constructor(form, sliders, onCure, waysOut) {
    Object.assign(this, { form, sliders, waysOut });
    this.verdict = new Verdict(form, onCure);
    this.viewer = window.gearViewer?.(find("#view")) ?? NO_VIEWER;
    this.viewer.onTurn = turnSections;
    this.viewer.setRunning(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  // Takes away all that belongs to the design as it was. Only the bare gears stay.
  clear() {
    this.verdict.clear();
    this.verdict.showProgress();
    this.form.showSolved({});
    this.viewer.hidePaint();
    clearPattern();
    clearSections();
  }

  // Takes the gears away too, as another design is coming.
  forget() {
    this.viewer.forget();
    this.#hasGears = false;
    find("#outdated").hidden = true;
    find("#figures").replaceChildren();
    showSections([]);
    showComparison({});
  }

  show(event) {
    const showStage = {
      gears: () => (this.#showVerdict(event), this.showScene(event.scene)),
      pattern: () => (showPattern(event), this.showScene(event.scene)),
      plain: () => showPlain(event),
      verdict: () => (this.#showVerdict(event), showFilms(event)),
      comparison: () => showComparison(event),
      sections: () => showSections(event.sections),
      error: () => this.#showError(event.error),
      cures: () => this.verdict.showError(this.#error, event.cures, this.waysOut()),
    };
    this.verdict.showProgress(event.stage);
    showStage[event.stage]();
  }

  #showVerdict({ headline, notes = [], is_load_pending: isLoadPending, solved, turns = true }) {
    this.verdict.show(headline, notes, isLoadPending);
    this.form.showSolved(solved);
    this.sliders.show(this.form.rows, solved);
    find("#cannot-turn").hidden = turns;
  }

  showScene(scene) {
    if (!scene) return;
    const { data, remarks } = scene;
    this.#hasGears = Boolean(data);
    if (data) this.viewer.show(data);
    else this.viewer.forget();
    find("#view-remarks").textContent = remarks.join(" ");
    find("#outdated").hidden = true;
  }

  #showError(error) {
    this.#error = error;
    this.clear();
    this.verdict.showError(error, [], this.waysOut());
    find("#outdated").hidden = !this.#hasGears;
  }

  finish() {
    this.verdict.endProgress();
  }
}
