// A long list of which one row is current. Its rows are made a group at a time, as they come near the eye.

import { fill, html, reveal } from "./dom.js";

const rowsInGroup = 50;

export class Rows {
  #length;
  #render;
  #groups;
  /** @type {Element | undefined} */
  #current;

  /**
   * @param {string} label
   * @param {number} length
   * @param {(index: number) => HTMLElement} render
   */
  constructor(label, length, render) {
    this.#length = length;
    this.#render = render;
    this.#groups = Array.from({ length: Math.ceil(length / rowsInGroup) }, () => html("div"));
    this.element = html("div", { class: "scroll rows", tabindex: 0, role: "group", "aria-label": label }, ...this.#groups);
    this.element.style.setProperty("--rows-in-group", String(rowsInGroup));
    const observer = new IntersectionObserver(
      (entries) => {
        for (const { target, isIntersecting } of entries) {
          if (isIntersecting) this.#make(this.#groups.findIndex((group) => group === target));
        }
      },
      { root: this.element, rootMargin: "100% 0px" },
    );
    for (const group of this.#groups) observer.observe(group);
  }

  /** @param {number} current */
  show(current) {
    const group = Math.floor(current / rowsInGroup);
    // If its neighbours were made later, they would push the row away.
    for (const near of [group - 1, group, group + 1]) this.#make(near);
    this.#current?.removeAttribute("aria-current");
    this.#current = this.#groups[group].children[current % rowsInGroup];
    this.#current.ariaCurrent = "step";
    reveal(this.element, this.#current);
  }

  /** @param {number} group */
  #make(group) {
    if (this.#groups[group]?.childElementCount !== 0) return;
    const first = group * rowsInGroup;
    fill(this.#groups[group], ...Array.from({ length: Math.min(rowsInGroup, this.#length - first) }, (_, i) => this.#render(first + i)));
  }
}
