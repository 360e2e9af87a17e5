// What the user has chosen, and the settings that follow from it.
//
// One choice can rule out another, as a stream does a normal form. The other is not forgotten, and holds again when it can.

import { choicesOf, defaults, pickWay, waysOf } from "./settings.js";

/** @import { Catalog, Key, Settings, Wish } from "./settings.js" */

export class Choices {
  #catalog;
  #opened;
  /** @type {Map<Key, string>} since the settings were opened, the latest last */
  #chosen = new Map();
  settings = defaults;

  /**
   * @param {Catalog} catalog
   * @param {Settings} opened
   */
  constructor(catalog, opened) {
    this.#catalog = catalog;
    // A target was nobody's choice if its machine reaches no other.
    const forced = waysOf(catalog, opened.io).every(({ machine, to }) => machine !== opened.machine || to === opened.to);
    this.#opened = { ...opened, to: forced ? defaults.to : opened.to };
    this.#settle();
  }

  /**
   * @param {Key} key
   * @param {string} value
   */
  choose(key, value) {
    if (key === "machine" || key === "to") this.#note("strategy", this.settings.strategy);
    this.#note(key, value);
    this.#settle();
  }

  /**
   * Puts back the default of each setting that was opened with one of these values, and not chosen since.
   * @param {Wish[]} values
   */
  forget(values) {
    for (const [key, value] of values) {
      if (this.#opened[key] === value) this.#opened[key] = defaults[key];
    }
    this.#settle();
  }

  /**
   * @param {Key} key
   * @param {string} value
   */
  #note(key, value) {
    this.#chosen.delete(key);
    this.#chosen.set(key, value);
  }

  #settle() {
    const settings = { ...this.#opened, ...Object.fromEntries(this.#chosen) };
    const offered = choicesOf(this.#catalog, settings.io);
    for (const key of /** @type {const} */ (["print", "eta", "lines"])) {
      if (!offered[key]?.includes(settings[key])) settings[key] = defaults[key];
    }
    // To turn a stream on is to ask for call-by-need, as it is with exec.
    const wishes = [...this.#chosen].reverse().map(([key, value]) => /** @type {Wish} */ (key === "io" && value ? ["strategy", "need"] : [key, value]));
    const { strategy, machine, to } = this.#opened;
    const way = pickWay(waysOf(this.#catalog, settings.io), [...wishes, ["strategy", strategy], ["machine", machine], ["to", to]]);
    this.settings = { ...settings, ...way };
  }
}
