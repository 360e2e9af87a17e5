// Running the term, and showing what exec would.

import { button, fill, html, longestText, message, plural, saveLink, shortened } from "./dom.js";
import { page } from "./page.js";

/** @import { Engine, Progress, Result } from "./engine.js" */
/** @import { Key, Settings } from "./settings.js" */

/** @typedef {(key: Key, value: string) => void} Change asks for another value of a setting */

/** @type {Record<string, string | undefined>} by way to print, what a bare number counts */
const measures = { size: "the size of the result, in nodes", bits: "the size of the result, in bits of BLC" };

/**
 * @param {Engine} engine
 * @param {Settings} settings
 * @param {Change} change
 */
export async function showRun(engine, settings, change) {
  const output = html("pre", { "aria-hidden": true });
  fill(page.results, output).classList.remove("stale");
  /** @type {Progress | undefined} */
  let reached;
  const end = await engine.do("run", settings, ({ remark, progress, result, failure }) => {
    if (progress) {
      reached = progress;
      output.textContent = shortened(progress.output);
      page.progress.textContent = describeProgress(progress);
    } else if (result) {
      reached = undefined;
      fill(output).before(describe(result, settings, change));
    } else if (failure) {
      output.before(message("error", failure));
    } else if (remark?.kind === "error") {
      output.before(message("error", remark.line ? `line ${remark.line} has an error` : "the term has an error"));
    }
  });
  output.ariaHidden = null;
  if (end === "stopped") output.after(message("warning", reached ? `stopped after ${plural(reached.beta, "beta step")}` : "stopped"));
}

/** @param {Progress} progress */
export function describeProgress({ beta, advice }) {
  return plural(beta, "beta step") + (advice && `; ${advice}`);
}

/**
 * @param {Result} result
 * @param {Settings} settings
 * @param {Change} change
 */
function describe({ line, text, reducible, beta, stats, note, failure }, { lines, print }, change) {
  const goOn = button({ class: "link" }, "Go on to normal form", () => change("to", "nf"));
  return html(
    "div",
    { class: "result" },
    lines !== "" && button({ class: "link", title: "Show this term in the view" }, `line ${line}`, () => change("line", String(line))),
    text !== "" && html("pre", { class: "value", tabindex: 0 }, shortened(text)),
    text !== "" && measures[print] && html("p", { class: "measure quiet" }, measures[print]),
    reducible && html("p", { class: "message note" }, "The result can be reduced further. ", goOn),
    text.length > longestText && html("p", { class: "message note" }, "Only the start is shown. ", saveLink("Save it", "result.txt", "text/plain", text)),
    note !== "" && message("note", note),
    failure !== "" && message("warning", failure),
    html("details", {}, html("summary", {}, plural(beta, "beta step")), html("pre", { class: "stats" }, stats)),
  );
}
