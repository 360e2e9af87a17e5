// The controls that move through a recording.

import { button, count, fill, html, svg } from "./dom.js";

/** @import { View } from "./recording.js" */

const icons = {
  first: "M4 4h2v12H4zM16 4v12l-9-6z",
  back: "M13 3.5 14.5 5l-5 5 5 5-1.5 1.5L6.5 10z",
  play: "M6 3.5v13L17 10z",
  pause: "M5 4h3.5v12H5zM11.5 4H15v12h-3.5z",
  forward: "M7 3.5 5.5 5l5 5-5 5L7 16.5l6.5-6.5z",
  last: "M14 4h2v12h-2zM4 4v12l9-6z",
};

/** @param {keyof typeof icons} name */
function icon(name) {
  return svg("svg", { viewBox: "0 0 20 20", "aria-hidden": true }, svg("path", { d: icons[name] }));
}

/** A Player holds a position among some frames, and reports each move. */
export class Player {
  step = 0;
  #timer = 0;
  #last;
  #betas;
  #numbers;
  #moved;
  #slider;
  #number;
  #speed;
  #play;

  /**
   * @param {View} view
   * @param {(step: number) => void} moved
   */
  constructor({ betas, numbers }, moved) {
    this.#last = betas.length - 1;
    this.#betas = betas;
    this.#numbers = numbers;
    this.#moved = moved;
    this.#slider = html("input", { type: "range", min: 0, max: this.#last, "aria-label": "Position" });
    const steps = numbers[this.#last];
    this.#number = html("input", { type: "number", min: 0, max: steps, "aria-label": "Step" });
    this.#number.style.setProperty("--digits", String(String(steps).length));
    this.#slider.addEventListener("input", () => this.jump(this.#slider.valueAsNumber));
    this.#number.addEventListener("change", () => this.jump(this.#frameOf(this.#number.valueAsNumber || 0)));
    this.#number.addEventListener("keydown", ({ key }) => key === "Enter" && this.#slider.focus());
    this.#speed = html(
      "select",
      { "aria-label": "Steps a second" },
      ...[1, 2, 5, 20].map((rate) => html("option", { value: rate, selected: rate === 2 }, `${rate}/s`)),
    );
    this.#play = button({ class: "primary", "aria-label": "Play", title: "Play or pause (P)" }, icon("play"), () => this.#toggle());

    /** @type {(label: string, key: string, face: Node | string, to: () => number) => HTMLElement} */
    const move = (label, key, face, to) => button({ "aria-label": label, title: `${label} (${key})` }, face, () => this.jump(to()));
    this.element = html(
      "div",
      { class: "player", role: "group", "aria-label": "Steps" },
      html(
        "span",
        { class: "buttons" },
        move("First", "Home", icon("first"), () => 0),
        move("Back", "←", icon("back"), () => this.step - 1),
        this.#play,
        move("Forward", "→", icon("forward"), () => this.step + 1),
        move("Next beta step", "Shift+→", "β", () => this.#nextBeta()),
        move("Last", "End", icon("last"), () => this.#last),
      ),
      this.#speed,
      this.#slider,
      html("span", { class: "position" }, this.#number, ` of ${count(steps)}`),
    );
  }

  /**
   * Pauses, and goes to a step or as near as there is one.
   * @param {number} step
   */
  jump(step) {
    this.pause();
    this.#go(step);
  }

  pause() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    fill(this.#play, icon("play")).ariaLabel = "Play";
  }

  /**
   * Acts on a key, unless it belongs to the browser, to a text field, or to a menu of the page.
   * @param {KeyboardEvent} event
   */
  press(event) {
    const typing = event.target instanceof Element && event.target.matches("input:not([type=checkbox], [type=range]), textarea, select:not(.player *)");
    if (typing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowLeft: () => this.jump(event.shiftKey ? this.#previousBeta() : this.step - 1),
      ArrowRight: () => this.jump(event.shiftKey ? this.#nextBeta() : this.step + 1),
      Home: () => this.jump(0),
      End: () => this.jump(this.#last),
      p: () => this.#toggle(),
      P: () => this.#toggle(),
    };
    const action = actions[event.key];
    if (action) {
      event.preventDefault();
      action();
    }
  }

  /** @param {number} number of a step */
  #frameOf(number) {
    const frame = this.#numbers.findIndex((reached) => reached >= number);
    return frame < 0 ? this.#last : frame;
  }

  #nextBeta() {
    const step = this.#betas.indexOf(true, this.step + 1);
    return step < 0 ? this.#last : step;
  }

  #previousBeta() {
    return this.#betas.slice(0, this.step).lastIndexOf(true);
  }

  /** @param {number} step */
  #go(step) {
    this.step = Math.max(0, Math.min(Math.trunc(step), this.#last));
    this.#slider.valueAsNumber = this.step;
    this.#number.valueAsNumber = this.#numbers[this.step];
    this.#moved(this.step);
  }

  #toggle() {
    if (this.#timer) return this.pause();
    fill(this.#play, icon("pause")).ariaLabel = "Pause";
    this.#advance(this.step < this.#last ? this.step + 1 : 0);
  }

  /** @param {number} step */
  #advance(step) {
    this.#go(step);
    if (this.step === this.#last) return this.pause();
    this.#timer = setTimeout(() => this.#advance(this.step + 1), 1000 / Number(this.#speed.value));
  }
}
