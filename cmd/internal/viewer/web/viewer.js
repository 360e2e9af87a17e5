// The viewer: a player above a view of its recording.

import { DerivationView } from "./derivation.js";
import { fill, html, message, themeButton } from "./dom.js";
import { MachineView } from "./machine.js";
import { Player } from "./player.js";

/** @import { Recording, RecordingOf, StepsFrame, TraceFrame, View } from "./recording.js" */

/** @typedef {{step: number, arrays: boolean}} Position */

export class Viewer {
  /** @type {Player | undefined} */
  #player;

  /**
   * @param {Recording} recording
   * @param {Position} start
   * @param {(position: Position) => void} moved
   */
  constructor(recording, start, moved) {
    const { header, frames, end } = recording;
    /** Says why the recording ends, unless the run is done. */
    this.ending = message("warning", end.message);
    this.ending.hidden = end.status === "done";
    this.element = html("div", { class: "viewer" }, this.ending);
    if (frames.length === 0) return;

    const position = { ...start, step: Math.min(start.step, frames.length - 1) };
    /** @param {Partial<Position>} change */
    const move = (change) => {
      const { step, arrays } = position;
      Object.assign(position, change);
      if (position.step !== step || position.arrays !== arrays) moved(position);
      view.show(position.step);
      if (position.step !== step) keepAbove(player.element, view.focus);
    };
    /** @type {View} */
    const view = header.machine
      ? new MachineView(/** @type {RecordingOf<TraceFrame>} */ (recording), header.machine, start.arrays, (arrays) => move({ arrays }))
      : new DerivationView(/** @type {RecordingOf<StepsFrame>} */ (recording), (step) => player.jump(step));
    const player = (this.#player = new Player(view, (step) => move({ step })));
    fill(this.element, player.element, this.ending, view.element);
  }

  /**
   * Shows a step. The viewer must be in the document, for it measures its parts.
   * @param {number} step
   */
  jump(step) {
    this.#player?.jump(step);
  }

  pause() {
    this.#player?.pause();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (this.element.isConnected) this.#player?.press(event);
  }
}

/**
 * Scrolls the page down to a panel, on a screen so narrow that the player stays at its foot.
 * Elsewhere that would move the player's buttons from under the pointer.
 * @param {HTMLElement} player
 * @param {HTMLElement} panel
 */
function keepAbove(player, panel) {
  if (getComputedStyle(player).bottom === "auto") return;
  scrollBy(0, Math.max(panel.getBoundingClientRect().bottom + player.offsetHeight - innerHeight, 0));
}

/** Fills a page that the Go package has saved. */
export function showSavedPage() {
  /** @type {Recording} */
  const recording = JSON.parse(document.getElementById("recording")?.textContent ?? "");
  const { title, files } = recording.header;
  document.title = [files[0]?.name, title].filter(Boolean).join(": ");
  const viewer = new Viewer(recording, { step: 0, arrays: false }, () => {});
  document.body.append(
    html(
      "header",
      {},
      html("h1", {}, html("span", { class: "logo", "aria-hidden": true }, "λ"), " lkvm ", html("span", { class: "quiet" }, files[0]?.name)),
      html("span", { class: "actions" }, themeButton()),
    ),
    html("main", {}, viewer.element),
  );
  viewer.jump(0);
  addEventListener("keydown", (event) => viewer.press(event));
}
