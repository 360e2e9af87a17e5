// Checking the text's claims: a mark on each step in the editor, and a panel that says what is wrong.

import { count, fill, html, message, plural } from "./dom.js";
import { editorHolds, linkTo, showRemarks } from "./editor.js";
import { page } from "./page.js";

/** @import { Claim, Engine, Finding, Outline, Remark } from "./engine.js" */
/** @import { Settings } from "./settings.js" */

/**
 * @param {Engine} engine
 * @param {Settings} settings
 * @param {boolean} typing then an exercise keeps its layout, since half a line of it can pass for a term to run
 */
export async function showClaims(engine, settings, typing) {
  // Most texts have neither keyword, and need no worker for this.
  if (settings.lines || !/\b(?:eval|conf)\s/.test(settings.term)) {
    engine.stop("replaced");
    showRemarks("claims", []);
    return layOut({ claims: 0, exercise: false });
  }
  /** @type {Remark[]} */
  const remarks = [];
  /** @type {Claim[]} */
  const claims = [];
  let total = 0;
  let drawing = 0;
  /** @param {string} rest what is to be said of the claims that have no verdict */
  const draw = (rest) => {
    cancelAnimationFrame(drawing);
    if (!editorHolds(settings.term)) return;
    showRemarks("claims", [...remarks, ...claims.flatMap(marksOf)]);
    if (total === 0) return;
    fill(page.verdicts, summary(claims, total, rest), ...claims.flatMap(describe)).classList.remove("stale");
  };
  page.verdicts.classList.add("stale");
  const end = await engine.do("check", settings, ({ remark, outline, claim, failure }) => {
    if (remark) remarks.push(remark);
    if (failure) remarks.push({ kind: "error", line: 0, column: 0, message: failure });
    if (claim) claims.push(claim);
    if (outline) {
      total = outline.claims;
      layOut({ ...outline, exercise: outline.exercise || (typing && page.main.matches(".exercise")) });
    }
    cancelAnimationFrame(drawing);
    drawing = requestAnimationFrame(() => draw("being checked…"));
  });
  if (end === "replaced") cancelAnimationFrame(drawing);
  else draw("not checked");
}

/** Removes the panel, which belongs to another program. */
export function clearClaims() {
  layOut({ claims: 0, exercise: false });
  fill(page.verdicts);
}

/** @param {Outline} outline */
function layOut({ claims, exercise }) {
  page.claims.hidden = claims === 0;
  page.main.classList.toggle("exercise", claims > 0 && exercise);
}

/**
 * Returns a mark for a claim's keyword, and one for each of its steps.
 * @param {Claim} claim
 * @returns {Remark[]}
 */
function marksOf(claim) {
  return [claim, ...claim.steps].map(({ verdict, line, column }) => ({ kind: verdict, line, column, message: "" }));
}

/**
 * @param {Claim[]} claims those that have a verdict
 * @param {number} total
 * @param {string} rest
 */
function summary(claims, total, rest) {
  const held = claims.filter(({ verdict }) => verdict === "holds").length;
  const left = claims.length < total ? `; ${count(total - claims.length)} ${rest}` : "";
  return message(held === total ? "holds" : "note", `${count(held)} of ${plural(total, "claim")} ${held === 1 ? "holds" : "hold"}${left}`);
}

/**
 * Says what is wrong with a claim. As for the command, its last term matters only once all its steps hold.
 * @param {Claim} claim
 */
function describe({ claim: name, steps, end }) {
  /** @param {Finding} finding */
  const isWrong = ({ verdict }) => verdict !== "holds";
  return (steps.some(isWrong) || !end ? steps : [end]).filter(isWrong).map(({ verdict, line, column, message: text, help }) =>
    html(
      "div",
      { class: `message ${verdict}` },
      linkTo(name, line, column),
      " ",
      html("b", {}, name),
      verdict === "undecided" ? ` is undecided: ${text}` : `: ${text}`,
      help && html("pre", { class: "scroll" }, help.join("\n")),
    ),
  );
}
