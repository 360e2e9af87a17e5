// The menu of lessons and examples.

import { html } from "./dom.js";
import { lessons } from "./lessons.js";
import { page } from "./page.js";
import { defaults, runKeys } from "./settings.js";

/** @import { Catalog, Example, Settings, Wish } from "./settings.js" */

export class Examples {
  #all;
  /** @type {Example | undefined} the one that the text in the editor began as */
  #origin;

  /**
   * @param {Catalog} catalog
   * @param {(settings: Settings) => void} picked
   */
  constructor(catalog, picked) {
    this.#all = [...lessons, ...catalog.examples];
    for (const [label, examples] of Object.entries({ Lessons: lessons, Programs: catalog.examples })) {
      page.examples.append(html("optgroup", { label }, ...examples.map(({ title }) => html("option", {}, title))));
    }
    page.examples.addEventListener("change", () => {
      const example = this.#all.find(({ title }) => title === page.examples.value);
      if (example) picked({ ...defaults, ...example.settings });
    });
  }

  /** Returns the settings that a new visitor sees. */
  first() {
    return { ...defaults, ...this.#all[0].settings };
  }

  /**
   * Notes what the editor now holds, which may be an example.
   * @param {Settings} settings
   */
  open({ term }) {
    this.#origin = this.#all.find(({ settings }) => settings.term === term);
    page.examples.value = this.#origin?.title ?? "";
  }

  /**
   * Notes that nothing is left of the text, and returns the settings that came with it.
   * @returns {Wish[]}
   */
  leave() {
    const given = { ...defaults, ...this.#origin?.settings };
    this.#origin = undefined;
    return [...runKeys, /** @type {const} */ ("input")].map((key) => [key, given[key]]);
  }
}
