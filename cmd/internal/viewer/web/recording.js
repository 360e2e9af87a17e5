// The types of a recording, as the Go package viewer writes it.

/**
 * @template Frame
 * @typedef {object} RecordingOf
 * @property {{title: string, files: SourceFile[], machine?: Figure}} header
 * @property {Frame[]} frames
 * @property {{status: string, message: string}} end
 */
/** @typedef {RecordingOf<StepsFrame> | RecordingOf<TraceFrame>} Recording a trace, if its header has a machine */

/** @typedef {{name: string, text: string}} SourceFile */
/** @typedef {{file: number, start: number, end: number}} Span */

/**
 * @typedef {object} StepsFrame a term of a derivation
 * @property {string[]} pieces its text, cut at both ends of the redex, of its function and of its argument
 * @property {boolean} [cut]
 * @property {string} rule that gave it
 * @property {string} next
 * @property {number} beta steps so far
 * @property {string} [note]
 * @property {Span} [source]
 */

/**
 * @typedef {object} Figure a machine
 * @property {"local" | "global" | ""} environment
 * @property {boolean} arrays whether its work is counted for arrays too
 * @property {Record<string, string | undefined>} rules by label
 * @property {string[]} [listing] of its bytecode; empty if that is too long
 */

/**
 * @typedef {object} TraceFrame a state, and the transition that leaves it
 * @property {string} rule empty in the last state of a run
 * @property {number} [address]
 * @property {Span} [source]
 * @property {string} code
 * @property {number} env environments are numbered as they appear, and 0 is the empty one
 * @property {List[]} lists
 * @property {Entry} [entry] defines env, if the last transition made it
 * @property {Update[]} [updates] by the last transition
 * @property {Cost[]} costs of the transitions so far, beta first
 * @property {string} [decoded] the term that the state stands for, if that was asked for
 */

/** @typedef {{id: number, code: string, env: number}} Closure its id is 0 on a machine that does not share closures */
/** @typedef {{name: string, items: Item[], length: number}} List */
/** @typedef {Closure & {kind: string, saved?: List[]}} Item */
/** @typedef {Closure & {variable: string, rest: number}} Entry */
/** @typedef {Closure & {variable?: string, sameAs?: number, rest?: number}} Update with a rest, it has put new entries behind its own */
/** @typedef {{kind: string, count: number, work: number, arrayWork?: number}} Cost */

/**
 * @typedef {object} View a way to show the frames of a recording
 * @property {HTMLElement} element
 * @property {HTMLElement} focus the panel that matters most, to be kept in sight
 * @property {boolean[]} betas for each frame, whether a beta step leaves it
 * @property {number[]} numbers for each frame, how many steps lead to it
 * @property {(step: number) => void} show
 */

export {};
