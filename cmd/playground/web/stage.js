// The view beside the editor: a derivation, a machine's transitions, or a diagram.

import { button, count, fill, html, message, saveLink } from "./dom.js";
import { editorHolds, showRemarks } from "./editor.js";
import { page } from "./page.js";
import { describeProgress } from "./results.js";
import { isBlank, rowCounts } from "./settings.js";
import { Viewer } from "./viewer.js";

/** @import { Engine, Remark, Reply } from "./engine.js" */
/** @import { Recording } from "./recording.js" */
/** @import { Settings } from "./settings.js" */

/** How long a view may take, in milliseconds, before its progress and Stop are shown. */
const patience = 400;

export class Stage {
  #engine;
  #moved;
  #recordMore;
  /** @type {Viewer | undefined} */
  #viewer;

  /**
   * @param {Engine} engine
   * @param {(position: {step: string, env: string}) => void} moved
   * @param {(rows: string) => void} recordMore
   */
  constructor(engine, moved, recordMore) {
    this.#engine = engine;
    this.#moved = moved;
    this.#recordMore = recordMore;
    addEventListener("keydown", (event) => this.#viewer?.press(event));
  }

  /** Removes the view, which belongs to another program. */
  clear() {
    fill(page.view);
  }

  /**
   * Compiles the term, and shows its remarks and its view. While it has an error, the last view stays, dimmed.
   * @param {Settings} settings
   */
  async show(settings) {
    this.#viewer?.pause();
    page.view.ariaBusy = "true";
    /** @type {Remark[]} */
    const remarks = [];
    /** @type {Reply} */
    const answer = {};
    page.viewProgress.textContent = "Working…";
    const timer = setTimeout(() => (page.working.hidden = false), patience);
    const end = await this.#engine.do(settings.view, settings, (reply) => {
      if (reply.remark) remarks.push(reply.remark);
      else if (reply.progress) page.viewProgress.textContent = describeProgress(reply.progress);
      else Object.assign(answer, reply);
    });
    clearTimeout(timer);
    if (end === "replaced") return;
    page.working.hidden = true;
    if (editorHolds(settings.term)) showRemarks("view", remarks);
    const content = end === "stopped" ? [message("warning", "stopped")] : this.#present(answer, settings);
    page.view.ariaBusy = null;
    page.view.classList.toggle("stale", !content);
    if (content) fill(page.view, ...content);
    if (answer.recording) this.#viewer?.jump(Number(settings.step));
  }

  /**
   * @param {Reply} answer
   * @param {Settings} settings
   */
  #present({ recording, svg, failure }, settings) {
    if (isBlank(settings)) return [html("p", { class: "quiet" }, "Type a term, or pick an example.")];
    const about = settings.lines ? "each line holds a term: choose which to see under Result" : settings.io && "this is the program alone, with no input";
    const caption = about !== "" && message("note", about);
    if (failure) return [message("warning", failure)];
    if (svg) return [caption, diagram(svg)];
    return recording && [caption, this.#view(recording, settings)];
  }

  /**
   * @param {Recording} recording
   * @param {Settings} settings
   */
  #view(recording, { step, env, rows }) {
    this.#viewer = new Viewer(recording, { step: Number(step), arrays: env === "array" }, (position) =>
      this.#moved({ step: String(position.step), env: position.arrays ? "array" : "list" }),
    );
    const more = rowCounts.find((next) => next > Number(rows));
    if (recording.end.status === "max-rows" && more) {
      this.#viewer.ending.append(". ", button({ class: "link" }, `Record ${count(more)} steps`, () => this.#recordMore(String(more))));
    }
    return this.#viewer.element;
  }
}

/** @param {string} text an SVG document */
function diagram(text) {
  const picture = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  // It shrinks to fit, but only while its names can be read.
  picture.style.minWidth = `${0.6 * Number(picture.getAttribute("width"))}px`;
  return html(
    "div",
    { class: "panel diagram" },
    html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": "Diagram" }, picture),
    saveLink("Save as SVG", "diagram.svg", "image/svg+xml", text),
  );
}
