// The user's own programs, in the browser's storage and in a menu.
//
// Each is an item that holds a link's fragment. No item is ever overwritten: a change
// makes a new one, and then removes the old. So two tabs cannot spoil each other's work.

import { fill, html } from "./dom.js";
import { decode, encode } from "./link.js";
import { page } from "./page.js";
import { isBlank } from "./settings.js";

/** @import { Catalog, Settings } from "./settings.js" */

/** @typedef {{key: string, time: number, fragment: string, settings: Settings}} Program */

/** An item's key has the time of its change. The first playground kept one program, under a key with no time. */
const programKey = /^lkvm-playground(?:\/(\d+)\/\w*)?$/;

/** The menu has so many until it is asked for all. */
const shortList = 10;

export class Programs {
  #catalog;
  /** @type {Program | undefined} the one in the editor */
  #current;
  #listed = shortList;

  /**
   * @param {Catalog} catalog
   * @param {(settings: Settings) => void} picked
   */
  constructor(catalog, picked) {
    this.#catalog = catalog;
    page.programs.addEventListener("change", () => {
      const program = this.#all().find(({ key }) => key === page.programs.value);
      if (program) return picked(program.settings);
      this.#listed = Infinity;
      this.show();
    });
    addEventListener("storage", ({ key }) => {
      // Another tab has gone on from the program that this one shows. Both versions stay.
      if (this.#current && key === this.#current.key) this.#store(this.#current.settings, this.#current.time);
      this.show();
    });
  }

  /** Whether the editor holds one of the programs, and not an example or a link as it came. */
  get inEditor() {
    return this.#current !== undefined;
  }

  /** Returns the settings of the one that was changed last. */
  latest() {
    return this.#all().at(0)?.settings;
  }

  /**
   * Notes what the editor now holds, which may be one of the programs.
   * @param {Settings} settings
   */
  open(settings) {
    const [all, fragment] = [this.#all(), encode(settings)];
    this.#current =
      all.find((program) => program.fragment === fragment) ??
      all.find(({ settings: { term, input } }) => term === settings.term && input === settings.input);
    this.show();
  }

  /** Leaves the program in the editor as it is, so that what is saved next is another. */
  leave() {
    this.#current = undefined;
  }

  /**
   * Saves a new version of the program in the editor, and reports whether it could.
   * @param {Settings} settings
   */
  save(settings) {
    const old = this.#current;
    if (isBlank(settings)) this.leave();
    else if (!this.#store({ ...settings, step: "0" }, Date.now())) return false;
    if (old) localStorage.removeItem(old.key);
    return true;
  }

  /** Deletes the program in the editor, with any copies of it. */
  delete() {
    for (const { key, fragment } of this.#all()) {
      if (fragment === this.#current?.fragment) localStorage.removeItem(key);
    }
    this.leave();
  }

  /** Brings the menu up to date. */
  show() {
    const current = this.#current?.fragment;
    const all = [...new Map(this.#all().map((program) => [program.fragment, program])).values()];
    const listed = all.filter(({ fragment }, i) => i < this.#listed || fragment === current);
    fill(
      page.programs,
      html("option", { value: "", disabled: true, selected: current === undefined }, `My programs (${all.length})`),
      ...listed.map((program) => html("option", { value: program.key, selected: program.fragment === current }, titleOf(program))),
      listed.length < all.length && html("option", {}, `List all ${all.length}…`),
    );
    page.delete.disabled = current === undefined;
  }

  /**
   * @param {Settings} settings
   * @param {number} time
   */
  #store(settings, time) {
    const program = { key: `lkvm-playground/${time}/${Math.random().toString(36).slice(2)}`, time, fragment: encode(settings), settings };
    try {
      localStorage.setItem(program.key, program.fragment);
    } catch {
      return false; // storage is switched off, or full
    }
    this.#current = program;
    return true;
  }

  /** Returns the programs, the latest first. */
  #all() {
    try {
      return Object.keys(localStorage).flatMap((key) => this.#read(key) ?? []).sort((a, b) => b.time - a.time);
    } catch {
      return []; // storage is switched off
    }
  }

  /**
   * @param {string} key
   * @returns {Program | undefined}
   */
  #read(key) {
    const match = programKey.exec(key);
    const fragment = match && localStorage.getItem(key);
    try {
      return fragment ? { key, time: Number(match[1] ?? 0), fragment, settings: decode(fragment, this.#catalog) } : undefined;
    } catch {
      return undefined; // it has a later version's settings, and is left for that version
    }
  }
}

/**
 * Names a program by its first line and its time.
 * @param {Program} program
 */
function titleOf({ settings, time }) {
  const letters = [...settings.term.replace(/^(?:\s|--|#|\/\/)+/, "").slice(0, 100).split("\n")[0]];
  const title = letters.length > 40 ? `${letters.slice(0, 39).join("")}…` : letters.join("");
  return time ? `${title} · ${new Date(time).toLocaleString([], { month: "short", day: "numeric", hour: "numeric", minute: "numeric" })}` : title;
}
