// The editor. Behind its text lies a transparent copy, the backdrop, which has a block for
// each line. That gives the editor its height, its line numbers, and the marks of remarks.

import { button, fill, html, reveal } from "./dom.js";
import { page } from "./page.js";

/** @import { Remark } from "./engine.js" */

/** @type {string[]} what each block of the backdrop shows */
let drawn = [];

/** @type {Record<"view" | "claims", Remark[]>} */
const remarksBy = { view: [], claims: [] };

/**
 * Has the backdrop scroll with the text, and reports each edit that will leave nothing of the text, before it is made.
 * @param {() => void} replacing
 */
export function watchEditor(replacing) {
  page.term.addEventListener("scroll", followScroll);
  page.term.addEventListener("beforeinput", ({ inputType }) => {
    const { value, selectionStart, selectionEnd } = page.term;
    if (!inputType.startsWith("history") && (value.slice(0, selectionStart) + value.slice(selectionEnd)).trim() === "") replacing();
  });
}

function followScroll() {
  page.backdrop.scrollTop = page.term.scrollTop;
}

/**
 * Reports whether the editor holds a text. It ends every line with a line feed, whatever it was given.
 * @param {string} text
 */
export function editorHolds(text) {
  return page.term.value === text.replace(/\r\n?/g, "\n");
}

/** Brings the backdrop up to date with a text that has changed, and so has no remarks yet. */
export function showText() {
  remarksBy.claims = [];
  showRemarks("view", []);
}

/**
 * Marks and lists a job's remarks on the text, in place of its earlier ones.
 * @param {keyof typeof remarksBy} job
 * @param {Remark[]} itsRemarks
 */
export function showRemarks(job, itsRemarks) {
  remarksBy[job] = itsRemarks;
  // Both jobs read the text, and so find many of the same faults.
  const remarks = [...new Map(Object.values(remarksBy).flat().map((remark) => [JSON.stringify(remark), remark])).values()];
  const lines = page.term.value.split("\n");
  /** @type {Remark[][]} */
  const byLine = lines.map(() => []);
  for (const remark of remarks) byLine[remark.line - 1]?.push(remark);
  drawLines(lines, byLine);
  followScroll();
  fill(page.remarks, ...remarks.filter(({ message }) => message !== "").map(describe));
  page.term.ariaInvalid = String(remarks.some(({ kind }) => kind === "error"));
}

/**
 * Replaces the blocks from the first that has changed to the last, so that a key costs little in a long text.
 * @param {string[]} lines
 * @param {Remark[][]} byLine
 */
function drawLines(lines, byLine) {
  const wanted = lines.map((line, i) => [line, ...byLine[i].map(({ kind, column }) => kind + column)].join("\n"));
  let [start, drawnEnd, end] = [0, drawn.length, wanted.length];
  while (start < Math.min(drawnEnd, end) && drawn[start] === wanted[start]) start++;
  while (start < Math.min(drawnEnd, end) && drawn[drawnEnd - 1] === wanted[end - 1]) [drawnEnd, end] = [drawnEnd - 1, end - 1];
  const changed = new Range();
  changed.setStart(page.backdrop, start);
  changed.setEnd(page.backdrop, drawnEnd);
  changed.deleteContents();
  const blocks = new DocumentFragment();
  for (let i = start; i < end; i++) blocks.append(block(lines[i], byLine[i]));
  changed.insertNode(blocks);
  drawn = wanted;
  page.editor.style.setProperty("--digits", String(Math.max(String(lines.length).length, 2)));
}

/**
 * @param {string} line
 * @param {Remark[]} remarks on it
 */
function block(line, remarks) {
  const pieces = [];
  let done = 0;
  for (const { kind, column } of remarks.toSorted((a, b) => a.column - b.column)) {
    const { start, end } = wordAt(line, column);
    if (start < done) continue;
    pieces.push(line.slice(done, start), html("mark", { class: kind }, line.slice(start, end)));
    done = end;
  }
  return html("div", { class: remarks.map(({ kind }) => kind).join(" ") || undefined }, ...pieces, `${line.slice(done)}\n`);
}

/** @param {Remark} remark */
function describe({ kind, line, column, message }) {
  return html("li", { class: `message ${kind}` }, ...(line === 0 ? [] : [linkTo(kind, line, column), " "]), message);
}

/**
 * Makes a link to a place in the text.
 * @param {string} what is there, for screen readers
 * @param {number} line
 * @param {number} column
 */
export function linkTo(what, line, column) {
  return button({ class: "link", "aria-label": `${what} at line ${line}, column ${column}` }, `${line}:${column}`, () => goTo(line, column));
}

/**
 * Selects the word at a place, and scrolls to it.
 * @param {number} line
 * @param {number} column
 */
function goTo(line, column) {
  const lines = page.term.value.split("\n", line);
  const { start, end } = wordAt(lines.pop() ?? "", column);
  const offset = lines.reduce((sum, { length }) => sum + length + 1, 0);
  page.term.setSelectionRange(offset + start, offset + end);
  page.term.focus({ preventScroll: true });
  const place = page.backdrop.children[lines.length];
  page.editor.scrollIntoView({ block: "nearest" });
  followScroll();
  reveal(page.backdrop, place.querySelector("mark") ?? place);
  page.term.scrollTop = page.backdrop.scrollTop;
}

/**
 * Returns the offsets of the word, the step of a claim, or the character at a column. Columns count code points.
 * @param {string} line
 * @param {number} column
 */
function wordAt(line, column) {
  const start = [...line].slice(0, column - 1).join("").length;
  return { start, end: start + (/^(?:=[\w*~:]+>|<[\w*~:]+=|[\p{L}\p{N}_']+|.)/u.exec(line.slice(start))?.[0].length ?? 0) };
}
