// The elements of index.html that the scripts use.

/**
 * @template {HTMLElement} E
 * @param {string} id
 * @param {new () => E} kind
 */
function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${id}`);
  return element;
}

export const page = {
  examples: find("examples", HTMLSelectElement),
  actions: find("actions", HTMLElement),
  share: find("share", HTMLButtonElement),
  present: find("present", HTMLButtonElement),
  notice: find("notice", HTMLElement),
  main: find("main", HTMLElement),
  form: find("settings", HTMLFormElement),
  programs: find("programs", HTMLSelectElement),
  new: find("new", HTMLButtonElement),
  delete: find("delete", HTMLButtonElement),
  editor: find("editor", HTMLElement),
  term: find("term", HTMLTextAreaElement),
  backdrop: find("backdrop", HTMLElement),
  remarks: find("remarks", HTMLElement),
  way: find("way", HTMLElement),
  more: find("more", HTMLElement),
  changed: find("changed", HTMLElement),
  reset: find("defaults", HTMLButtonElement),
  input: find("input", HTMLElement),
  run: find("run", HTMLButtonElement),
  stop: find("stop", HTMLButtonElement),
  progress: find("progress", HTMLElement),
  claims: find("claims", HTMLElement),
  verdicts: find("verdicts", HTMLElement),
  results: find("results", HTMLElement),
  diagramSettings: find("diagram-settings", HTMLElement),
  working: find("working", HTMLElement),
  viewProgress: find("view-progress", HTMLElement),
  viewStop: find("view-stop", HTMLButtonElement),
  view: find("view", HTMLElement),
};
