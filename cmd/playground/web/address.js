// Where the settings are kept: in the address for a link, in the tab's storage for a
// reload, and in the browser's storage for a later visit. programs.js keeps the user's own.

import { decode, encode } from "./link.js";

/** @import { Catalog, Settings } from "./settings.js" */

/** @typedef {"sessionStorage" | "localStorage"} Store */

const storageKeys = { sessionStorage: "lkvm-playground", localStorage: "lkvm-playground-last" };

/** Browsers refuse much longer addresses. */
const longestLink = 500_000;

/**
 * Returns the settings in the address, or else those that were changed last. The complaint is about a damaged link.
 * @param {Catalog} catalog
 * @returns {{settings?: Settings, complaint?: string}}
 */
export function recall(catalog) {
  let complaint;
  try {
    if (location.hash) return { settings: decode(location.hash, catalog) };
  } catch (error) {
    complaint = `This link is damaged, and was not opened: ${/** @type {Error} */ (error).message}. Ask for it again, and copy all of it.`;
  }
  return { settings: kept("localStorage", catalog), complaint };
}

/**
 * Returns the tab's settings if it was reloaded. Its address may be older, as browsers limit how often that changes.
 * @param {Catalog} catalog
 */
export function recallAfterReload(catalog) {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  return navigation?.type === "reload" ? kept("sessionStorage", catalog) : undefined;
}

/**
 * Puts the settings in the address, and reports whether they fit.
 * @param {Settings} settings
 * @param {"replaceState" | "pushState"} how the second lets Back return to the present settings
 */
export function publish(settings, how) {
  const fragment = encode(settings);
  const fits = fragment.length <= longestLink;
  history[how](null, "", fits ? fragment : location.pathname + location.search);
  return fits;
}

/**
 * Keeps the settings, and reports whether it could.
 * @param {Store} store
 * @param {Settings} settings
 */
export function keep(store, settings) {
  try {
    window[store].removeItem(storageKeys[store]); // older settings must not pass for these
    window[store].setItem(storageKeys[store], encode(settings));
    return true;
  } catch {
    return false; // storage is switched off, or full
  }
}

/**
 * @param {Store} store
 * @param {Catalog} catalog
 */
function kept(store, catalog) {
  try {
    const fragment = window[store].getItem(storageKeys[store]);
    return fragment ? decode(fragment, catalog) : undefined;
  } catch {
    return undefined; // storage is switched off, or holds another version's settings
  }
}
