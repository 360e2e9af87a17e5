// A worker runs the WebAssembly. Its first message is the compiled module, and each later one a job.
// The page puts wasm_exec.js, of the Go release, in front of this script.

/**
 * @typedef {object} Scope what wasm_exec.js and the Go program add to a worker
 * @property {new () => {importObject: WebAssembly.Imports, run(instance: WebAssembly.Instance): Promise<void>}} Go
 * @property {(job: string, reply: (json: string) => void) => void} lkvmServe
 */
const scope = /** @type {typeof globalThis & Scope} */ (globalThis);

const go = new scope.Go();
let exited = false;

addEventListener("message", (/** @type {MessageEvent<WebAssembly.Module | string>} */ { data }) => {
  if (typeof data !== "string") {
    Object.assign(go, { exit: () => (exited = true) });
    void go.run(new WebAssembly.Instance(data, go.importObject));
    return;
  }
  scope.lkvmServe(data, (json) => postMessage(json));
  if (exited) throw new Error("out of memory");
  postMessage(null);
});
