// The view of a trace: the rule that fires, the state, its place in the program, and the work.

import { button, count, html } from "./dom.js";
import { BytecodePanel, RulePanel, SourcePanel } from "./program.js";
import { StatePanel } from "./state.js";
import { WorkPanel } from "./work.js";

/** @import { Figure, RecordingOf, TraceFrame } from "./recording.js" */

export class MachineView {
  #recording;
  #figure;
  #arrays;
  #rule;
  #state;
  #work;
  #source;
  #bytecode;

  /**
   * @param {RecordingOf<TraceFrame>} recording
   * @param {Figure} figure
   * @param {boolean} arrays whether to start with array environments
   * @param {(arrays: boolean) => void} switched must show the step again
   */
  constructor(recording, figure, arrays, switched) {
    const { header, frames } = (this.#recording = recording);
    this.#figure = figure;
    this.#arrays = arrays && figure.arrays;
    this.betas = frames.map(({ costs }, step) => costs[0].count < (frames[step + 1]?.costs[0].count ?? 0));
    this.numbers = frames.map((_, step) => step);
    this.#rule = new RulePanel(header.title);
    this.#state = new StatePanel(frames, figure.environment);
    this.#work = new WorkPanel(frames, figure.arrays);
    this.#source = new SourcePanel(header.files);
    this.#bytecode = figure.listing && new BytecodePanel(figure.listing);
    if (figure.arrays) this.#state.element.firstElementChild?.after(this.#environmentSwitch(switched));
    this.focus = this.#state.element;
    this.element = html(
      "div",
      { class: "columns" },
      html("div", {}, this.#rule.element, this.#state.element),
      html("div", {}, this.#work.element, this.#source.element, this.#bytecode?.element),
    );
  }

  /** @param {number} step */
  show(step) {
    const { rule, code, source, address } = this.#recording.frames[step];
    this.#rule.show(rule || "end", rule ? (this.#figure.rules[rule] ?? "") : this.#recording.end.message, `Step ${step}. ${code}`);
    this.#rule.subtitle.textContent = rule && `transition ${count(step + 1)}`; // the number of the command's row
    this.#state.show(step, this.#arrays);
    this.#work.show(step, this.#arrays);
    this.#source.show(source);
    this.#bytecode?.show(address);
  }

  /** @param {(arrays: boolean) => void} switched */
  #environmentSwitch(switched) {
    const buttons = ["Lists", "Arrays"].map((label, i) =>
      button({ value: label, "aria-pressed": String(Number(this.#arrays) === i) }, label, () => {
        buttons.forEach((other, j) => (other.ariaPressed = String(i === j)));
        switched((this.#arrays = i === 1));
      }),
    );
    return html("span", { class: "choice", role: "group", "aria-label": "Environments" }, ...buttons);
  }
}
