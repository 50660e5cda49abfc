// Correcting a tree, by its buttons or its brackets, and saving it to the service.

import { correct } from "./api.js";
import { read, write, writeIndented } from "./brackets.js";
import { Controls } from "./controls.js";
import { button, enable, html, japanese, onEnter } from "./dom.js";
import { selected } from "./edits.js";
import { locate } from "./tree.js";

const MAX_DEPTH = 200; // as the service reads trees

let adminToken = ""; // for the next correction, and gone with the page

export class Editor {
  #draft;
  #history = [];
  #typing = false; // a run of keystrokes in the brackets is one step to undo
  #fault = "";
  #controls = new Controls((draft) => this.#apply(draft));
  #brackets = html("textarea", {
    lang: "ja",
    rows: 10,
    wrap: "off",
    spellcheck: false,
    autocapitalize: "off",
    "aria-label": "Brackets",
    input: () => this.#readBrackets(),
  });
  #token = html("input", {
    type: "password",
    placeholder: "Admin token",
    "aria-label": "Admin token",
    autocomplete: "off",
    input: () => (adminToken = this.#token.value),
  });
  #undo = button("Undo", () => this.#goBack());
  #save = button("Save correction", () => this.#send(), { class: "primary" });
  #problem = html("p", { class: "problem", role: "alert" });

  // `onTree` gets each new tree, and `onSelect` the selected nodes.
  constructor(tree, sentence, { onTree, onSelect, onSaved }) {
    Object.assign(this, { sentence, onTree, onSelect, onSaved });
    this.#token.value = adminToken;
    onEnter(this.#token, () => this.#save.click());
    this.element = html(
      "section",
      { class: "editor" },
      html(
        "div",
        { class: "title" },
        html("h3", {}, "Correct the tree ", japanese("木の修正")),
        this.#undo,
      ),
      html("p", { class: "quiet" }, "Select a node in the tree, or edit the brackets."),
      this.#controls.element,
      this.#brackets,
      this.#problem,
      html("div", { class: "row" }, this.#token, this.#save),
    );
    this.#show({ tree, path: [], count: 1 });
    this.#writeBrackets();
  }

  get isChanged() {
    return this.#history.length > 0;
  }

  pick(path, extend) {
    const { tree, path: old, count } = this.#draft;
    const above = path.slice(0, -1);
    if (!extend || !path.length || !old.length || String(above) !== String(old.slice(0, -1))) {
      return this.#show({ tree, path, count: 1 });
    }
    const first = Math.min(path.at(-1), old.at(-1));
    const last = Math.max(path.at(-1), old.at(-1) + count - 1);
    this.#show({ tree, path: [...above, first], count: last - first + 1 });
  }

  #apply(draft) {
    if (draft.tree === this.#draft.tree) return this.#show(draft);
    this.#history.push(this.#draft);
    this.#show(draft);
    this.#writeBrackets();
  }

  #goBack() {
    this.#show(this.#history.pop());
    this.#writeBrackets();
  }

  #show(draft) {
    if (draft.tree !== this.#draft?.tree) {
      locate(draft.tree, this.sentence);
      this.onTree(draft.tree);
    }
    this.#draft = draft;
    this.#controls.show(draft);
    this.onSelect(selected(draft));
  }

  #writeBrackets() {
    this.#brackets.value = writeIndented(this.#draft.tree);
    this.#typing = false;
    this.#check();
  }

  #readBrackets() {
    if (!this.#typing) this.#history.push(this.#draft);
    this.#typing = true;
    try {
      this.#show({ tree: read(this.#brackets.value, MAX_DEPTH), path: [], count: 1 });
      this.#check();
    } catch (error) {
      this.#report(error.message);
    }
  }

  #check() {
    const { tree } = this.#draft;
    if (tree.label !== "ROOT" || !tree.children)
      this.#report("The tree must stand under (ROOT …).");
    else if (locate(tree, this.sentence)) this.#report("");
    else this.#report("The words no longer spell the sentence. Change them back, or undo.");
  }

  #report(fault) {
    this.#problem.textContent = this.#fault = fault;
    enable(this.#save, !fault);
    enable(this.#undo, this.isChanged);
  }

  async #send() {
    let outcome = "Not saved";
    this.#problem.textContent = "";
    enable(this.#save, false);
    try {
      const receipt = await correct(write(this.#draft.tree), this.#token.value.trim());
      outcome = "Saved, but not parsed again";
      this.#history = [];
      await this.onSaved(receipt.model);
    } catch (error) {
      this.#report(this.#fault);
      this.#problem.textContent = `${outcome}: ${error.message}`;
    }
  }
}
