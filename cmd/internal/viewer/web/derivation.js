// The view of a derivation: a term a line, with its redex marked.

import { html, panel, plural } from "./dom.js";
import { RulePanel, SourcePanel } from "./program.js";
import { Rows } from "./rows.js";

/** @import { RecordingOf, StepsFrame } from "./recording.js" */

/** @type {Record<string, {label: string, arrow: string, text: string} | undefined>} */
const derivationRules = {
  beta: { label: "β", arrow: "→β", text: "(λx. t) u  →  t{x←u}" },
  eta: { label: "η", arrow: "→η", text: "λx. t x  →  t, where t has no x" },
  unfold: { label: "unfold", arrow: "=", text: "a definition takes the place of its name" },
};

export class DerivationView {
  #recording;
  #rule;
  #rows;
  #source;

  /**
   * @param {RecordingOf<StepsFrame>} recording
   * @param {(step: number) => void} jump
   */
  constructor(recording, jump) {
    const { header, frames } = (this.#recording = recording);
    this.betas = frames.map(({ next }) => next === "beta");
    // As in the command's text, an unfolding is no step, and has no number.
    let steps = 0;
    this.numbers = frames.map(({ rule }) => (rule === "beta" || rule === "eta" ? ++steps : steps));
    this.#rule = new RulePanel(header.title);
    this.#source = new SourcePanel(header.files);
    this.#rows = new Rows("Terms", frames.length, (i) => {
      const row = termRow(frames[i], this.numbers[i]);
      row.addEventListener("click", () => getSelection()?.isCollapsed && jump(i));
      return row;
    });
    const cut = frames.some((frame) => frame.cut) && html("p", { class: "cut" }, "Long terms are cut around their redex, at each …");
    this.focus = panel("derivation", "Terms", this.#rows.element, cut);
    this.element = html(
      "div",
      { class: "columns" },
      html("div", {}, this.#rule.element, this.focus),
      html("div", {}, this.#source.element),
    );
  }

  /** @param {number} step */
  show(step) {
    const { next, beta, pieces, source } = this.#recording.frames[step];
    const { label, text } = derivationRules[next] ?? { label: "end", text: `after ${plural(beta, "beta step")}, ${this.#recording.end.message}` };
    this.#rule.show(label, text, pieces.join(""));
    this.#rows.show(step);
    this.#source.show(source);
  }
}

/**
 * @param {StepsFrame} frame
 * @param {number} number
 */
function termRow({ pieces, rule, note }, number) {
  const classes = [undefined, "function", undefined, "argument"];
  const redex = pieces.slice(1, -1).map((piece, i) => html("span", { class: classes[i] }, piece));
  return html(
    "div",
    { class: "term" },
    html("span", { class: "quiet" }, rule !== "unfold" && String(number)),
    html("span", { class: "quiet" }, derivationRules[rule]?.arrow),
    html(
      "span",
      {},
      html("code", {}, pieces[0], redex.length > 0 && html("mark", {}, ...redex), redex.length > 0 && pieces.at(-1)),
      note && html("small", {}, note),
    ),
  );
}
