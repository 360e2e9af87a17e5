// Texts that are cut at the edge of their box, and that a tap, a click or a key opens.

export class Openable {
  #area;
  #selector;
  #drawn;
  /** @type {Set<string>} A text stays open from step to step, wherever it stands. */
  #opened = new Set();

  /**
   * @param {HTMLElement} area
   * @param {string} selector of the elements that hold the texts
   * @param {() => void} drawn is called when the boxes may have changed their sizes
   */
  constructor(area, selector, drawn) {
    this.#area = area;
    this.#selector = selector;
    this.#drawn = drawn;
    area.addEventListener("click", (event) => getSelection()?.isCollapsed && this.#toggle(event));
    area.addEventListener("keydown", (event) => (event.key === "Enter" || event.key === " ") && this.#toggle(event));
  }

  /** Opens the texts that were opened before, and makes a button of each that is cut. */
  update() {
    const elements = [...this.#area.querySelectorAll(this.#selector)];
    for (const element of elements) element.classList.toggle("open", this.#opened.has(element.textContent));
    this.#drawn();
    for (const element of elements.filter((each) => each.matches(".open") || each.scrollWidth > each.clientWidth)) {
      Object.assign(element, { role: "button", tabIndex: 0, ariaExpanded: String(element.matches(".open")) });
    }
  }

  /** @param {Event} event */
  #toggle(event) {
    const { target } = event;
    if (!(target instanceof Element && target.matches(this.#selector))) return;
    event.preventDefault();
    if (!this.#opened.delete(target.textContent)) this.#opened.add(target.textContent);
    this.update();
  }
}
