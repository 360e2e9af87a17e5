// The playground: it holds the settings, and brings the page and the address up to date with them.

import { keep, publish, recall, recallAfterReload } from "./address.js";
import { Choices } from "./choices.js";
import { clearClaims, showClaims } from "./claims.js";
import { showSettings, watchControls } from "./controls.js";
import { button, fill, themeButton } from "./dom.js";
import { showText, watchEditor } from "./editor.js";
import { download, Engine, loadWorkerCode } from "./engine.js";
import { Examples } from "./examples.js";
import { page } from "./page.js";
import { Programs } from "./programs.js";
import { showRun } from "./results.js";
import { defaults, runDefaults } from "./settings.js";
import { Stage } from "./stage.js";

/** @import { Child } from "./dom.js" */
/** @import { WorkerCode } from "./engine.js" */
/** @import { Catalog, Key, Settings } from "./settings.js" */

/** How long typing or stepping must rest, in milliseconds, before the view and the address follow. */
const rest = 250;

class Playground {
  #catalog;
  #choices;
  #examples;
  #programs;
  /** The view and the claims have workers of their own, so that a run that never ends holds up neither. */
  #engines;
  #stage;
  /** @type {Map<string, string>} by view, the step at which it was left */
  #steps = new Map();
  #typingTimer = 0;
  #addressTimer = 0;

  /**
   * @param {Catalog} catalog
   * @param {WorkerCode} code
   */
  constructor(catalog, code) {
    this.#catalog = catalog;
    this.#choices = new Choices(catalog, defaults);
    this.#examples = new Examples(catalog, (settings) => this.#pick(settings));
    this.#programs = new Programs(catalog, (settings) => this.#pick(settings));
    this.#engines = { run: new Engine(code), view: new Engine(code), claims: new Engine(code) };
    this.#stage = new Stage(
      this.#engines.view,
      ({ step, env }) => this.#move(step, env),
      (rows) => this.#change("rows", rows),
    );
    watchControls(catalog, (key, value) => this.#change(key, value));
    watchEditor(() => this.#beginAnother());
    page.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#run();
    });
    for (const stop of [page.stop, page.viewStop]) stop.addEventListener("click", () => this.#stop());
    page.share.addEventListener("click", () => this.#share());
    page.new.addEventListener("click", () => {
      this.#pick(defaults);
      page.term.focus();
    });
    page.delete.addEventListener("click", () => this.#delete());
    page.reset.addEventListener("click", () => this.#resetSettings());
    addEventListener("hashchange", ({ newURL }) => {
      history.replaceState(null, "", newURL); // the old settings may have been published since
      this.#follow();
    });
    addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.#stop();
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) this.#run();
    });
  }

  get #settings() {
    return this.#choices.settings;
  }

  start() {
    const settings = recallAfterReload(this.#catalog);
    if (!settings) return this.#follow();
    this.#open(settings);
    this.#publish();
  }

  /** Opens what the address holds. */
  #follow() {
    const { settings, complaint } = recall(this.#catalog);
    this.#open(settings ?? this.#programs.latest() ?? this.#examples.first());
    notify(complaint);
  }

  /**
   * Opens what the user has picked on the page. The browser's Back returns to what was there before.
   * @param {Settings} settings
   */
  #pick(settings) {
    this.#publish();
    this.#open(settings);
    publish(this.#settings, "pushState");
    keep("localStorage", this.#settings);
  }

  /** @param {Settings} settings */
  #open(settings) {
    clearTimeout(this.#addressTimer);
    this.#choices = new Choices(this.#catalog, settings);
    this.#steps.clear();
    this.#examples.open(settings);
    this.#programs.open(settings);
    keep("sessionStorage", this.#settings);
    notify();
    showSettings(this.#catalog, this.#settings);
    page.term.scrollTop = 0;
    showText();
    this.#stage.clear();
    clearClaims();
    this.#run();
  }

  /** To replace the whole text is to begin another program. The old one stays in the menu, and an example takes its settings along. */
  #beginAnother() {
    this.#programs.leave();
    this.#choices.forget(this.#examples.leave());
  }

  #delete() {
    const settings = this.#settings;
    this.#programs.delete();
    this.#pick(defaults);
    const undo = () => {
      this.#programs.save(settings);
      this.#pick(settings);
    };
    notify("The program is deleted. ", button({ class: "link" }, "Undo", undo));
  }

  #resetSettings() {
    this.#steps.clear();
    this.#choices = new Choices(this.#catalog, { ...this.#settings, ...runDefaults, step: "0" });
    this.#changed(false);
    this.#run();
    page.run.focus();
  }

  /**
   * @param {Key} key
   * @param {string} value
   */
  #change(key, value) {
    const ofView = ["view", "rows", "style", "of"].includes(key);
    if (ofView || key === "print") this.#steps.set(this.#settings.view, this.#settings.step);
    else this.#steps.clear();
    this.#choices.choose(key, value);
    this.#choices.choose("step", this.#steps.get(this.#settings.view) ?? "0");
    this.#changed(key === "term" || key === "input");
    if (["term", "input", "max-steps"].includes(key)) this.#typed();
    else if (ofView || key === "line") this.#view();
    else this.#run();
  }

  /**
   * Shows and keeps the settings.
   * @param {boolean} written whether the user has changed the text, which makes it a program of their own
   */
  #changed(written) {
    notify();
    if ((written || this.#programs.inEditor) && !this.#programs.save(this.#settings)) {
      notify("This browser cannot keep your program, as its storage is full or switched off. Copy the link to keep it.");
    }
    keep("localStorage", this.#settings);
    if (written) page.examples.value = "";
    showSettings(this.#catalog, this.#settings);
    this.#publishSoon();
  }

  /** The view and the claims follow what is typed. A run might not end, so it waits to be asked for. */
  #typed() {
    showText();
    page.results.classList.add("stale");
    clearTimeout(this.#typingTimer);
    this.#typingTimer = setTimeout(() => this.#read(true), rest);
  }

  /**
   * @param {string} step
   * @param {string} env
   */
  #move(step, env) {
    this.#choices.choose("step", step);
    this.#choices.choose("env", env);
    this.#publishSoon();
  }

  #publishSoon() {
    keep("sessionStorage", this.#settings);
    clearTimeout(this.#addressTimer);
    this.#addressTimer = setTimeout(() => this.#publish(), rest);
  }

  #publish() {
    clearTimeout(this.#addressTimer);
    const fits = publish(this.#settings, "replaceState");
    if (!fits) notify(`The term is too long for a link${keep("sessionStorage", this.#settings) ? "" : ", and this browser cannot keep it"}.`);
    return fits;
  }

  async #share() {
    if (!this.#publish()) return;
    try {
      await navigator.clipboard.writeText(location.href);
      page.share.textContent = "Copied";
      setTimeout(() => (page.share.textContent = "Copy link"), 1500);
    } catch {
      notify("This browser keeps its clipboard closed. Copy the link from the address bar.");
    }
  }

  #run() {
    void this.#await(showRun(this.#engines.run, this.#settings, (key, value) => this.#change(key, value)));
    this.#read(false);
  }

  /**
   * Shows all that follows from the text, but for its result.
   * @param {boolean} typing
   */
  #read(typing) {
    clearTimeout(this.#typingTimer);
    this.#programs.show();
    void this.#await(showClaims(this.#engines.claims, this.#settings, typing));
    this.#view();
  }

  #view() {
    void this.#await(this.#stage.show(this.#settings));
  }

  #stop() {
    for (const engine of Object.values(this.#engines)) engine.stop("stopped");
  }

  /**
   * Offers Stop until no job is left.
   * @param {Promise<void>} job
   */
  async #await(job) {
    page.stop.disabled = false;
    await job;
    if (Object.values(this.#engines).some(({ busy }) => busy)) return;
    if (document.activeElement === page.stop) page.run.focus();
    page.stop.disabled = true;
    page.progress.textContent = "";
  }
}

/** @param {...Child} parts */
function notify(...parts) {
  fill(page.notice, ...parts);
}

page.actions.append(themeButton());
page.present.addEventListener("click", () => {
  page.present.ariaPressed = String(page.form.toggleAttribute("hidden"));
});
notify();
page.progress.textContent = "Loading…";
try {
  const [catalog, code] = await Promise.all([download("catalog.json").then((response) => response.json()), loadWorkerCode()]);
  new Playground(catalog, code).start();
  page.form.inert = false;
} catch (error) {
  notify(`The playground could not start: ${error}`);
}
page.progress.textContent = "";
