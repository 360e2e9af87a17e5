// A machine's state as boxes: its code and lists on the left, and its environments on the right.

import { Arrows } from "./arrows.js";
import { count, fill, html, panel, reveal } from "./dom.js";
import { Heap } from "./heap.js";
import { Openable } from "./openable.js";

/** @import { Cell } from "./heap.js" */
/** @import { Closure, Figure, Item, List, TraceFrame } from "./recording.js" */

/** The most entries, and the most slots of an array, that are drawn. */
const mostCells = 14;
const mostSlots = 8;

export class StatePanel {
  #frames;
  #environment;
  #heap;
  #arrays = false;
  #registers = html("div", { class: "registers" });
  #cells = html("div", { class: "cells" });
  #arrows = new Arrows(html("div", { class: "board" }, this.#registers, this.#cells));
  #scroller = html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": "Boxes" }, this.#arrows.board);
  #codes = new Openable(this.#scroller, ".box > code", () => this.#arrows.draw());

  /**
   * @param {TraceFrame[]} frames
   * @param {Figure["environment"]} environment
   */
  constructor(frames, environment) {
    this.#frames = frames;
    this.#environment = environment;
    this.#heap = new Heap(frames);
    this.#cells.hidden = environment === "";
    const key = Object.entries({ current: "current", new: "new", sought: "looked up", updated: "updated" }).map(([state, meaning]) =>
      html("li", { class: state }, html("span", { class: "box" }), meaning),
    );
    this.element = panel("state", "State", this.#scroller, html("ul", { class: "key", "aria-hidden": true, hidden: environment === "" }, ...key));
  }

  /**
   * @param {number} step
   * @param {boolean} arrays whether each closure has a copy of its environment
   */
  show(step, arrays) {
    const frame = this.#frames[step];
    this.#heap.step = step;
    this.#arrays = arrays;
    const code = html("div", { class: "current" }, this.#box({ id: 0, code: frame.code || "environment", env: frame.env, kind: "" }, true));
    const lists = frame.lists.flatMap((list, i) => this.#list(list, list.length > (this.#frames[step - 1]?.lists[i].length ?? Infinity)));
    fill(this.#registers, html("h4", {}, frame.code ? "Code" : "Current"), code, ...lists);
    if (frame.decoded) this.#registers.append(html("h4", {}, "Stands for"), html("code", {}, frame.decoded));
    if (this.#environment !== "") this.#showCells(frame);
    this.#codes.update();
    this.#scroller.scrollTop = 0;
    const touched = this.#cells.querySelector(".sought, .updated");
    if (touched) reveal(this.#scroller, touched);
  }

  /**
   * @param {List} list
   * @param {boolean} grown by the last transition
   */
  #list({ name, items, length }, grown) {
    const boxes = items.map((item, i) => html("li", { class: i === 0 && grown && "new" }, this.#box(item, name !== "Control")));
    const cut = length > items.length && html("p", { class: "cut" }, `… ${count(length - items.length)} more, not shown`);
    return [html("h4", {}, name), length ? html("ol", { "aria-label": name }, ...boxes) : emptyNote(), cut];
  }

  /**
   * @param {Item} item
   * @param {boolean} closed whether its list holds closures
   */
  #box(item, closed) {
    const { kind, code, saved } = item;
    const waits = kind === "update";
    const bare = !closed || kind === "binder" || kind === "head";
    return html(
      "div",
      { class: waits ? "box waits" : "box" },
      kind !== "" && html("span", { class: "tag" }, kind),
      waits ? html("code", {}, this.#heap.cell(this.#heap.holder(item))?.variable ?? code) : codeCell([code, ...(saved ?? []).map(spell)]),
      waits ? this.#updatePointer(item) : !bare && this.#environmentOf(item),
    );
  }

  /** @param {Closure} closure */
  #updatePointer(closure) {
    const holder = this.#heap.holder(closure);
    return html("span", { class: "pointer", "data-to": holder }, this.#arrays || !holder ? `c${closure.id}` : `e${holder}`);
  }

  /**
   * Shows a closure's environment: as a pointer to a list, or as an array of its own.
   * @param {Closure} closure
   */
  #environmentOf({ env }) {
    if (this.#environment !== "local") return false;
    if (!this.#arrays || env === 0) return html("span", { class: "pointer", "data-to": env }, env ? `e${env}` : "ε");
    const cells = [...this.#heap.chain(env)];
    const slots = cells.slice(0, mostSlots).map(({ variable, id }) => html("span", {}, variable, html("small", {}, ` c${id}`)));
    return html("span", { class: "slots" }, ...slots, cells.length > mostSlots && html("span", {}, `+${cells.length - mostSlots}`));
  }

  /** @param {TraceFrame} frame */
  #showCells(frame) {
    const heap = this.#heap;
    const local = this.#environment === "local";
    const chain = [...heap.chain(frame.env)];
    const sought = frame.rule === "var" ? chain.find(({ variable }) => variable === headOf(frame)) : undefined;
    const items = frame.lists.flatMap((list) => list.items);
    const roots = [
      ...(frame.updates ?? []).map((update) => heap.holder(update)),
      sought?.name ?? 0,
      frame.env,
      ...items.map((item) => (item.kind === "update" ? heap.holder(item) : item.env)),
    ];
    const { cells, cut } = heap.reach(roots, mostCells);
    if (!local) {
      // An update can put newer entries behind an older one.
      const places = new Map(chain.map(({ name }, place) => [name, place]));
      cells.sort((a, b) => (places.get(a.name) ?? -1) - (places.get(b.name) ?? -1));
    }
    const live = new Set(local ? chain.map(({ name }) => name) : []);
    const rows = cells.map((cell) => {
      const born = frame.entry && cell.name === frame.env;
      return this.#cell(cell, [born && "new", live.has(cell.name) && "live", cell.name === sought?.name && "sought"]);
    });
    const title = !local ? "Environment" : this.#arrays ? "Closures" : "Environments";
    fill(
      this.#cells,
      html("h4", {}, title),
      rows.length ? html("ol", { "aria-label": title }, ...rows) : emptyNote(),
      cut && html("p", { class: "cut" }, `… only the nearest ${mostCells} are shown`),
    );
  }

  /**
   * @param {Cell} cell
   * @param {(string | false | undefined)[]} states its classes
   */
  #cell(cell, states) {
    const { name, rest, id, variable, code, before } = cell;
    const linked = this.#environment === "local" && !this.#arrays;
    const updated = before !== undefined;
    return html(
      "li",
      { "data-cell": name, "data-rest": linked && rest, class: [...states, updated && "updated"].filter(Boolean).join(" ") },
      this.#environment === "local" && html("span", { class: "lanes" }, html("span", { class: "knob" }, linked ? `e${name}` : `c${id}`)),
      html(
        "div",
        { class: "box" },
        !this.#arrays && html("span", { class: "tag" }, `${variable} ←`),
        codeCell([code]),
        this.#environmentOf(cell),
        updated && html("small", { class: "before" }, "updated from ", html("del", {}, before)),
      ),
      linked && html("span", { class: "spoken" }, rest ? `then e${rest}` : "and no more"),
    );
  }
}

function emptyNote() {
  return html("p", { class: "empty" }, "empty");
}

/** @param {string[]} parts */
function codeCell(parts) {
  const text = parts.filter(Boolean).join(", ");
  return html("code", { title: text }, text);
}

/** @param {List} list */
function spell({ items, length }) {
  return [...items.map(({ code, kind }) => code || kind), items.length < length ? "…" : "ε"].join("::");
}

/**
 * Returns the variable that a var transition looks up.
 * @param {TraceFrame} frame
 */
function headOf({ code, lists }) {
  return (code || lists[0].items[0].code).split(" ")[0];
}
