// Settings as the fragment of an address: #check=1k3x&machine=mam&term=…
//
// The check comes first and covers the term and the input, so that a link which
// was cut short or altered is not taken for another term. One written by hand may leave it out.

import { choicesOf, defaults, keys, pickWay } from "./settings.js";

/** @import { Catalog, Settings, Wish } from "./settings.js" */

/** @param {Settings} settings */
export function encode(settings) {
  // Mail and chat programs end a link before some characters that an address may hold.
  /** @param {string} text */
  const quote = (text) => encodeURIComponent(wellFormed(text)).replace(/[!'()*~]|\.$/g, (c) => `%${c.charCodeAt(0).toString(16)}`);
  const pairs = keys.filter((key) => settings[key] !== defaults[key]).map((key) => `${key}=${quote(settings[key])}`);
  return `#${[`check=${checksum(settings)}`, ...pairs].join("&")}`;
}

/**
 * Reads a fragment. If it is damaged, the error says how.
 * @param {string} fragment
 * @param {Catalog} catalog
 * @returns {Settings}
 */
export function decode(fragment, catalog) {
  const choices = choicesOf(catalog);
  /** @type {Partial<Settings>} */
  const given = {};
  let check;
  for (const pair of fragment.slice(1).split("&")) {
    const [, name, value] = /^([^=]*)=?(.*)$/s.exec(unquote(pair)) ?? [];
    const key = keys.find((known) => known === name);
    if (name === "check") check = value;
    else if (!key) throw new Error(`there is no setting “${name.slice(0, 40)}”`);
    else if (key in given) throw new Error(`it sets “${key}” twice`);
    else if (choices[key]?.includes(value) === false || (["step", "line"].includes(key) && !/^\d{1,9}$/.test(value))) {
      throw new Error(`“${key}” cannot be “${value.slice(0, 40)}”`);
    } else given[key] = value;
  }
  const wishes = /** @type {Wish[]} */ (Object.entries(given));
  const settings = { ...defaults, ...given, ...pickWay(catalog.ways, wishes) };
  if (wishes.some(([key, value]) => settings[key] !== value)) throw new Error("no run has that machine, strategy and target");
  if (check !== undefined && check !== checksum(settings)) throw new Error("its term was cut short or changed");
  return settings;
}

/** @param {string} text */
function unquote(text) {
  try {
    return decodeURIComponent(text);
  } catch (cause) {
    throw new Error("a character in it is cut short or wrongly encoded", { cause });
  }
}

/**
 * Replaces each half of a character that has lost its other half, as no address can hold one.
 * @param {string} text
 */
function wellFormed(text) {
  return text.replace(/\p{Surrogate}/gu, "\uFFFD");
}

/**
 * Returns the FNV-1a hash of the term and the input.
 * @param {Settings} settings
 */
function checksum({ term, input }) {
  const bytes = new TextEncoder().encode(`${term}\0${input}`);
  return (bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0).toString(36);
}
