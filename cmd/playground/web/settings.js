// The settings of the page: all that a link holds. Each is text, and a switch is "on" or empty.

/** @typedef {{machine: string, strategy: string, to: string}} Way */
/** @typedef {{title: string, settings: Partial<Settings>}} Example */
/** @typedef {{ways: Way[], prints: string[]}} Offer */
/** @typedef {Offer & {streams: Offer, summaries: Record<string, string>, syntaxes: string[], examples: Example[]}} Catalog */
/** @typedef {typeof defaults} Settings */
/** @typedef {keyof Settings} Key */
/** @typedef {[Key, string]} Wish a value for a setting */

/** The settings of a run, which are named after the flags of exec. */
export const runDefaults = {
  syntax: "auto",
  prelude: "",
  lines: "",
  machine: "kam",
  strategy: "name",
  to: "nf",
  eta: "",
  print: "auto",
  io: "",
  "max-steps": "",
  "max-memory": "256MiB",
};

export const defaults = {
  ...runDefaults,

  view: "trace",
  line: "0", // of the term in view, where each line holds one
  rows: "1000",
  step: "0",
  env: "list",
  style: "tree",
  of: "term",

  input: "",
  term: "",
};

export const keys = /** @type {Key[]} */ (Object.keys(defaults));
export const runKeys = /** @type {Key[]} */ (Object.keys(runDefaults));

/** @param {Settings} settings */
export function isBlank({ term }) {
  return term.trim() === "";
}

/** How many steps the page records at first, and each time that it is asked for more. */
export const rowCounts = [1000, 5000, 25000];

/**
 * Returns the values of each setting that has a list of them.
 * @param {Catalog} catalog
 * @param {string} [io] if it names a stream, the values are only those that go with one
 * @returns {Partial<Record<Key, string[]>>}
 */
export function choicesOf(catalog, io) {
  const { ways, prints } = io ? catalog.streams : catalog;
  const unlessStreaming = io ? [""] : ["", "on"];
  /** @param {keyof Way} key */
  const among = (key) => [...new Set(ways.map((way) => way[key]))];
  return {
    syntax: catalog.syntaxes,
    prelude: ["", "on"],
    lines: unlessStreaming,
    machine: among("machine"),
    strategy: among("strategy"),
    to: among("to"),
    eta: unlessStreaming,
    print: prints,
    io: ["", "bits", "bytes"],
    "max-memory": ["16MiB", "64MiB", "256MiB", "512MiB"],
    view: ["steps", "trace", "diagram"],
    rows: rowCounts.map(String),
    env: ["list", "array"],
    style: ["tree", "tromp"],
    of: ["term", "result"],
  };
}

/**
 * @param {Catalog} catalog
 * @param {string} io
 */
export function waysOf(catalog, io) {
  return io ? catalog.streams.ways : catalog.ways;
}

/**
 * Returns the way that grants the first wish, and then each next one that it still can.
 * @param {Way[]} ways
 * @param {Wish[]} wishes those for other settings are passed over
 */
export function pickWay(ways, wishes) {
  /** @type {(wish: Wish) => (way: Partial<Settings>) => boolean} */
  const grants = ([key, value]) => (way) => way[key] === value;
  const tests = [
    ...wishes.map(grants),
    grants(["strategy", defaults.strategy]),
    grants(["machine", defaults.machine]),
    // A machine has more to show than substitution, so it is worth stopping earlier for.
    (/** @type {Way} */ way) => way.machine !== "substitution",
    grants(["to", defaults.to]),
  ];
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), ways)[0];
}
