// The page's controls, each of which has the name of its setting.

import { fill, html } from "./dom.js";
import { page } from "./page.js";
import { choicesOf, defaults, keys, runKeys } from "./settings.js";

/** @import { Catalog, Key, Settings } from "./settings.js" */

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement | HTMLButtonElement} Control */

/** @type {Record<string, string | undefined>} */
const targets = { whnf: "weak head normal form", hnf: "head normal form", nf: "normal form" };

/** @param {Key} key */
function controlsOf(key) {
  return /** @type {NodeListOf<Control>} */ (document.getElementsByName(key));
}

/**
 * Fills the menus, and reports each change that the user makes.
 * @param {Catalog} catalog
 * @param {(key: Key, value: string) => void} changed
 */
export function watchControls(catalog, changed) {
  const choices = choicesOf(catalog);
  for (const key of keys) {
    for (const control of controlsOf(key)) {
      if (control instanceof HTMLSelectElement) {
        fill(control, ...(choices[key] ?? []).map((value) => html("option", { value }, value || "no")));
      }
      control.addEventListener(control instanceof HTMLButtonElement ? "click" : "input", () => {
        changed(key, control.matches("[type=checkbox]:not(:checked)") ? "" : control.value);
      });
    }
  }
  page.changed.addEventListener("click", ({ target }) => {
    const key = runKeys.find((each) => target instanceof HTMLButtonElement && target.value === each);
    if (key) changed(key, defaults[key]);
  });
}

/**
 * @param {Catalog} catalog
 * @param {Settings} settings
 */
export function showSettings(catalog, settings) {
  const offered = choicesOf(catalog, settings.io);
  for (const key of keys) {
    for (const control of controlsOf(key)) showControl(control, settings[key], offered[key]);
  }
  const changed = runKeys.filter((key) => settings[key] !== defaults[key]);
  for (const key of runKeys) labelOf(key).classList.toggle("changed", changed.includes(key));
  // Those under More settings may be out of sight, so they are listed.
  fill(page.changed, ...changed.filter((key) => page.more.contains(labelOf(key))).map((key) => chip(key, settings[key])));
  page.reset.hidden = changed.length === 0;
  page.way.textContent = `${settings.machine}: ${catalog.summaries[settings.machine]}. It stops at ${targets[settings.to]}.`;
  page.input.hidden = settings.io === "";
  page.diagramSettings.hidden = settings.view !== "diagram";
}

/**
 * @param {Control} control
 * @param {string} value
 * @param {string[]} [offered] the values that it may be given
 */
function showControl(control, value, offered = []) {
  if (control instanceof HTMLButtonElement) {
    control.ariaPressed = String(control.value === value);
  } else if (control instanceof HTMLInputElement && control.type === "checkbox") {
    control.checked = value !== "";
    control.disabled = !offered.includes("on");
  } else if (control.value !== value) {
    control.value = value;
  }
  for (const option of control.querySelectorAll("option")) option.disabled = !offered.includes(option.value);
}

/** @param {Key} key of a run */
function labelOf(key) {
  return /** @type {HTMLLabelElement} */ (controlsOf(key)[0].closest("label"));
}

/**
 * Makes a button that names a setting and its value, and puts back the default.
 * @param {Key} key
 * @param {string} value
 */
function chip(key, value) {
  const name = [...labelOf(key).childNodes].find((node) => node instanceof Text)?.textContent?.trim();
  return html("button", { type: "button", value: key, title: "Put back the default" }, value === "on" ? name : `${name}: ${value}`);
}
