// The environments of a trace. Each frame holds only what changed, and a Heap gives them as they are at any step.

/** @import { Closure, Entry, TraceFrame, Update } from "./recording.js" */

/**
 * @typedef {Entry & {name: number, before?: string}} Cell the first entry of the environment with that name.
 * If the last transition updated it, before is the code that it had.
 */

export class Heap {
  /** @type {Map<number, Entry>} by environment */
  #entries = new Map();
  /** @type {Map<number | string, number>} by closure or global variable: the first environment whose entry it is */
  #holders = new Map();
  /** @type {Map<number | string, (Update & {step: number})[]>} likewise, oldest first */
  #updates = new Map();
  /** The step whose state is asked for. */
  step = 0;

  /** @param {TraceFrame[]} frames */
  constructor(frames) {
    frames.forEach(({ env, entry, updates }, step) => {
      if (entry) {
        this.#entries.set(env, entry);
        if (!this.#holders.has(identity(entry))) this.#holders.set(identity(entry), env);
      }
      for (const update of updates ?? []) {
        this.#updates.set(identity(update), [...(this.#updates.get(identity(update)) ?? []), { ...update, step }]);
      }
    });
  }

  /**
   * @param {number} name of an environment
   * @returns {Cell | undefined}
   */
  cell(name) {
    const entry = this.#entries.get(name);
    if (!entry) return undefined;
    const now = this.#contents(entry, this.step);
    const then = this.#contents(entry, this.step - 1);
    const { rest } = this.#updates.get(identity(entry))?.findLast((update) => update.rest && update.step <= this.step) ?? entry;
    return { ...entry, code: now.code, env: now.env, rest: rest ?? 0, name, before: now === then ? undefined : then.code };
  }

  /**
   * Returns the environment whose entry is a closure, or that of a global variable; 0 if there is none.
   * @param {{id: number, variable?: string}} what
   */
  holder(what) {
    return this.#holders.get(identity(what)) ?? 0;
  }

  /**
   * Yields the cells of an environment, from its first.
   * @param {number} name
   */
  *chain(name) {
    for (let cell = this.cell(name); cell; cell = this.cell(cell.rest)) yield cell;
  }

  /**
   * Returns the cells that are nearest to some roots, newest first, and whether more can be reached.
   * @param {number[]} roots
   * @param {number} most
   */
  reach(roots, most) {
    const found = new Set(roots);
    /** @type {Cell[]} */
    const cells = [];
    let cut = false;
    for (const name of found) {
      const cell = this.cell(name);
      if (!cell) continue;
      if ((cut = cells.length === most)) break;
      cells.push(cell);
      found.add(cell.rest).add(cell.env);
    }
    return { cells: cells.sort((a, b) => b.name - a.name), cut };
  }

  /**
   * Returns what an entry holds at a step. A closure that stands for another takes part in that one's later updates.
   * @param {Entry} entry
   * @param {number} step
   * @returns {Closure}
   */
  #contents(entry, step) {
    /** @param {number | string} key */
    const latest = (key) => this.#updates.get(key)?.findLast((update) => update.step <= step);
    let update = latest(identity(entry));
    while (update?.sameAs) {
      const other = latest(update.sameAs);
      if (!other || other.step <= update.step) break;
      update = other;
    }
    return update ?? entry;
  }
}

/** @param {{id: number, variable?: string}} closure */
function identity({ id, variable }) {
  return id || (variable ?? "");
}
