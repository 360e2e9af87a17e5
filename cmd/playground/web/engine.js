// The page's side of the worker. The types are those of the Go package engine.

import { isBlank } from "./settings.js";

/** @import { Recording } from "./recording.js" */
/** @import { Settings } from "./settings.js" */

/** @typedef {"holds" | "undecided" | "fails" | "error"} Verdict */
/** @typedef {{kind: "warning" | "note" | Verdict, line: number, column: number, message: string}} Remark with no message, it is only a mark */
/** @typedef {{claims: number, exercise: boolean}} Outline */
/** @typedef {{verdict: Verdict, line: number, column: number, message?: string, help?: string[]}} Finding */
/** @typedef {Finding & {claim: string, steps: Finding[], end?: Finding}} Claim */
/** @typedef {{beta: number, output: string, advice: string}} Progress */
/** @typedef {{line: number, text: string, reducible: boolean, beta: number, stats: string, note: string, failure: string}} Result */
/** @typedef {{remark?: Remark, progress?: Progress, result?: Result, outline?: Outline, claim?: Claim, recording?: Recording, svg?: string, failure?: string}} Reply */

/** @param {string} name a file of the site */
export async function download(name) {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  return response;
}

/** @typedef {{script: string, module: WebAssembly.Module}} WorkerCode the address of a script in memory, and what it runs */

/**
 * Fetches all that a worker needs, so that one can be started with no network.
 * @returns {Promise<WorkerCode>}
 */
export async function loadWorkerCode() {
  const [glue, script, wasm] = await Promise.all(["wasm_exec.js", "worker.js", "lkvm.wasm"].map(async (name) => (await download(name)).arrayBuffer()));
  // Not every host gives the file the type that streaming compilation asks for.
  return { script: URL.createObjectURL(new Blob([glue, ";\n", script], { type: "text/javascript" })), module: await WebAssembly.compile(wasm) };
}

/** An Engine does one job at a time, in a worker. To stop a job is to end its worker, so it takes no time. */
export class Engine {
  #code;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {((end: End) => void) | undefined} */
  #finish;

  /** @typedef {"done" | "stopped" | "replaced"} End */

  /** @param {WorkerCode} code */
  constructor(code) {
    this.#code = code;
  }

  get busy() {
    return this.#finish !== undefined;
  }

  /**
   * Does a job in place of the one under way, and tells how it ended. With no text there is nothing to do.
   * @param {string} task
   * @param {Settings} settings
   * @param {(reply: Reply) => void} replied
   * @returns {Promise<End>}
   */
  do(task, settings, replied) {
    this.stop("replaced");
    if (isBlank(settings)) return Promise.resolve("done");
    const worker = (this.#worker ??= this.#start());
    worker.onmessage = (/** @type {MessageEvent<string | null>} */ { data }) => {
      if (data === null) this.#end("done");
      else replied(JSON.parse(data));
    };
    worker.onerror = (event) => {
      event.preventDefault();
      // A worker that was never started gives no message.
      const failure = event.message
        ? `the browser gave up (${event.message}); the term may be too deep or too large for it, and the lkvm command can do more`
        : "the browser did not start the worker that runs terms; this site's security policy must allow workers from blob: addresses";
      replied({ failure });
      this.stop("done");
    };
    worker.postMessage(JSON.stringify({ task, ...settings }));
    return new Promise((resolve) => (this.#finish = resolve));
  }

  /** @param {End} end what the job under way, if any, is told */
  stop(end) {
    if (!this.busy || !this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#end(end);
  }

  /** @param {End} end */
  #end(end) {
    this.#finish?.(end);
    this.#finish = undefined;
  }

  #start() {
    const worker = new Worker(this.#code.script);
    worker.postMessage(this.#code.module);
    return worker;
  }
}
