// The panels that mark a place in the program: its source, and its bytecode.

import { fill, html, longestText, panel, reveal, shortened } from "./dom.js";
import { Rows } from "./rows.js";

/** @import { SourceFile, Span } from "./recording.js" */

export class SourcePanel {
  #files;
  #name = html("span", { class: "quiet" });
  #text = html("pre", { class: "scroll", tabindex: 0, role: "group", "aria-label": "Source text" });

  /** @param {SourceFile[]} files */
  constructor(files) {
    this.#files = files;
    this.element = panel("source", "Source", this.#text);
    this.element.firstElementChild?.append(" ", this.#name);
    this.element.hidden = files.length === 0;
  }

  /** @param {Span | undefined} span */
  show(span) {
    if (this.#files.length === 0) return;
    const { name, text } = this.#files[span?.file ?? 0];
    this.#name.textContent = span?.file ? name : "";
    if (!span) {
      fill(this.#text, shortened(text) || "The text is too long to show.");
      return;
    }
    const from = Math.max(span.start - longestText, 0);
    const mark = html("mark", {}, shortened(text.slice(span.start, span.end)));
    reveal(fill(this.#text, from > 0 && "…", text.slice(from, span.start), mark, shortened(text.slice(span.end))), mark);
  }
}

export class BytecodePanel {
  #rows;
  /** By address, the number of its line. */
  #lines;

  /** @param {string[]} listing */
  constructor(listing) {
    /** @param {string} line */
    const isDefinition = (line) => line.startsWith(".def");
    this.#lines = listing.flatMap((line, i) => (isDefinition(line) ? [] : [i]));
    this.#rows = new Rows("Instructions", listing.length, (i) => {
      if (isDefinition(listing[i])) return html("div", { class: "definition" }, listing[i]);
      const [, label, instruction, comment] = /^(\w+:)?\s*(\S+ \S+)\s*(.*)$/.exec(listing[i]) ?? [];
      return html("div", { class: "instruction" }, html("span", {}, label), html("code", {}, instruction), html("span", {}, comment));
    });
    this.element = panel("bytecode", "Bytecode", listing.length ? this.#rows.element : html("p", { class: "cut" }, "It is too long to show."));
  }

  /** @param {number | undefined} address */
  show(address) {
    if (address !== undefined && this.#lines.length > 0) this.#rows.show(this.#lines[address]);
  }
}

/** A RulePanel says what happens next, and a screen reader announces it. */
export class RulePanel {
  #body = html("div", { role: "status" });
  subtitle = html("span", { class: "quiet" });

  /** @param {string} title */
  constructor(title) {
    this.element = panel("rule", title, this.#body);
    this.element.firstElementChild?.append(" ", this.subtitle);
  }

  /**
   * @param {string} label
   * @param {string} text a formula with an arrow and then its conditions, or only words
   * @param {string} spoken for screen readers alone
   */
  show(label, text, spoken) {
    const [, formula = "", words = text] = /^(.*?→.*?)(?:, (?=where|and|at|once)(.*))?$/.exec(text) ?? [];
    const parts = [formula && html("code", {}, formula), words !== formula && html("span", { class: "quiet" }, words)];
    fill(this.#body, html("b", { class: "badge" }, label), html("p", {}, ...parts), html("span", { class: "spoken" }, spoken));
  }
}
