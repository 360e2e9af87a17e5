// Building the page. Strings become text nodes and attribute values, never markup.

/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */
/** @typedef {Node | string | false | undefined} Child */

/**
 * Makes an HTML element. Attributes and children that are false or undefined are left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...Child} children
 */
export function html(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * Makes an SVG element, as html does.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...Child} children
 */
export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, String(value));
  }
  return fill(element, ...children);
}

/**
 * Replaces an element's children.
 * @template {Element} E
 * @param {E} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
  return element;
}

/**
 * @param {Attributes} attributes
 * @param {Child} label
 * @param {() => void} press
 */
export function button(attributes, label, press) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", press);
  return element;
}

/**
 * Makes a titled part of a view.
 * @param {string} name its class
 * @param {string} title
 * @param {...Child} children
 */
export function panel(name, title, ...children) {
  return html("section", { class: `panel ${name}`, "aria-label": title }, html("h3", {}, title), ...children);
}

/**
 * Scrolls a box, and not the page, if an element in it is out of sight. Of a box that the window cuts, only the part in sight counts.
 * @param {Element} box
 * @param {Element} element
 */
export function reveal(box, element) {
  const inner = element.getBoundingClientRect();
  let { top, bottom } = box.getBoundingClientRect();
  if (Math.min(bottom, innerHeight) - Math.max(top, 0) > inner.height) [top, bottom] = [Math.max(top, 0), Math.min(bottom, innerHeight)];
  if (inner.top < top || inner.bottom > bottom) box.scrollTop += inner.top - top - Math.max(bottom - top - inner.height, 0) / 3;
}

/** A browser takes seconds to lay out a much longer paragraph of Greek and Latin letters. */
export const longestText = 5000;

/**
 * Returns a text, or its start and an ellipsis if it is too long to lay out.
 * @param {string} text
 */
export function shortened(text) {
  return text.length > longestText ? `${text.slice(0, longestText)}…` : text;
}

/** @param {number} n */
export function count(n) {
  return n.toLocaleString("en-US");
}

/**
 * @param {number} n
 * @param {string} thing
 */
export function plural(n, thing) {
  return `${count(n)} ${thing}${n === 1 ? "" : "s"}`;
}

/**
 * @param {"error" | "warning" | "note" | "holds"} kind
 * @param {string} text
 */
export function message(kind, text) {
  return html("p", { class: `message ${kind}` }, text);
}

/**
 * Makes a link that saves a text as a file.
 * @param {string} label
 * @param {string} name
 * @param {string} type
 * @param {string} text
 */
export function saveLink(label, name, type, text) {
  return html("a", { href: `data:${type};charset=utf-8,${encodeURIComponent(text)}`, download: name }, label);
}

/** Makes a button that switches between light and dark, whichever the system prefers. */
export function themeButton() {
  return button({ "aria-label": "Switch between light and dark", title: "Light or dark" }, "◐", () => {
    const { style } = document.documentElement;
    const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    style.colorScheme = dark ? "light" : "dark";
  });
}
