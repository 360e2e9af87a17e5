// The counted work of a run: a chart of all of it, and a table of what has been spent so far.

import { count, fill, html, panel, svg } from "./dom.js";

/** @import { Cost, TraceFrame } from "./recording.js" */

/** The chart is drawn in a square of this side, and stretched. It has at most that many points. */
const chartSide = 500;

export class WorkPanel {
  #frames;
  /** Which of a frame's costs this run has. */
  #kinds;
  #hasArrays;
  #hasWork;
  #most;
  #areas = svg("g");
  #cursor = svg("line", { class: "cursor", y1: 0, y2: chartSide });
  #other = html("span");
  #table = html("table");
  /** @type {boolean | undefined} */
  #drawn;

  /**
   * @param {TraceFrame[]} frames
   * @param {boolean} hasArrays
   */
  constructor(frames, hasArrays) {
    const { costs } = frames[frames.length - 1];
    this.#frames = frames;
    this.#kinds = costs.flatMap((cost, i) => (i === 0 || cost.count > 0 ? [i] : []));
    this.#hasArrays = hasArrays;
    this.#most = Math.max(totalWork(costs, false), totalWork(costs, true));
    this.#hasWork = this.#most > 0;
    const label = "The work so far, by kind of transition, at each step. The table has the figures.";
    const chart = html(
      "figure",
      {},
      html("figcaption", {}, html("span", {}, `work ${count(this.#most)}`), this.#other),
      svg("svg", { viewBox: `0 0 ${chartSide} ${chartSide}`, preserveAspectRatio: "none", role: "img", "aria-label": label }, this.#areas, this.#cursor),
      html("span", {}, `step ${count(frames.length - 1)}`),
    );
    this.element = panel("work", this.#hasWork ? "Counted work" : "Counts", html("div", {}, this.#hasWork && chart, this.#table));
  }

  /**
   * @param {number} step
   * @param {boolean} arrays
   */
  show(step, arrays) {
    if (this.#hasWork && this.#drawn !== arrays) this.#draw((this.#drawn = arrays));
    for (const end of ["x1", "x2"]) this.#cursor.setAttribute(end, String(this.#x(step)));

    /** @type {{title: string, of: (cost: Cost) => number, chosen?: boolean}[]} */
    const columns = [{ title: "made", of: (cost) => cost.count }];
    if (this.#hasWork) columns.push({ title: this.#hasArrays ? "lists" : "work", of: (cost) => workOf(cost, false), chosen: !arrays });
    if (this.#hasArrays) columns.push({ title: "arrays", of: (cost) => workOf(cost, true), chosen: arrays });
    /** @type {(kind: string, costs: Cost[]) => HTMLElement} */
    const row = (kind, costs) =>
      html(
        "tr",
        { "data-kind": kind },
        html("th", { scope: "row" }, kind === "app" ? "app (@l)" : kind),
        ...columns.map(({ of, chosen }) => html("td", { class: chosen && "chosen" }, count(costs.reduce((sum, cost) => sum + of(cost), 0)))),
      );
    const { costs } = this.#frames[step];
    fill(
      this.#table,
      html("tr", {}, html("td"), ...columns.map(({ title, chosen }) => html("th", { scope: "col", class: chosen && "chosen" }, title))),
      ...this.#kinds.toReversed().map((i) => row(costs[i].kind, [costs[i]])),
      row("total", costs),
    );
  }

  /** @param {number} step */
  #x(step) {
    return (chartSide * step) / Math.max(this.#frames.length - 1, 1);
  }

  /**
   * Draws a band for each kind of transition, and the other representation's total as a line.
   * @param {boolean} arrays
   */
  #draw(arrays) {
    const last = this.#frames.length - 1;
    const { costs } = this.#frames[last];
    const points = Math.min(last, chartSide);
    const steps = Array.from({ length: points + 1 }, (_, i) => Math.round((i * last) / points));
    /** @type {(kinds: number, ofArrays: boolean) => string} */
    const outline = (kinds, ofArrays) =>
      steps.map((step) => `${this.#x(step)},${chartSide * (1 - totalWork(this.#frames[step].costs.slice(0, kinds), ofArrays) / this.#most)}`).join(" ");
    fill(
      this.#areas,
      ...this.#kinds.toReversed().map((i) => svg("polygon", { "data-kind": costs[i].kind, points: `${outline(i + 1, arrays)} ${chartSide},${chartSide}` })),
      this.#hasArrays && svg("polyline", { points: outline(Infinity, !arrays) }),
    );
    fill(this.#other, this.#hasArrays && `dashed: with ${arrays ? "lists" : "arrays"}`);
  }
}

/**
 * @param {Cost} cost
 * @param {boolean} arrays
 */
function workOf(cost, arrays) {
  return arrays ? (cost.arrayWork ?? 0) : cost.work;
}

/**
 * @param {Cost[]} costs
 * @param {boolean} arrays
 */
function totalWork(costs, arrays) {
  return costs.reduce((sum, cost) => sum + workOf(cost, arrays), 0);
}
