// The editor's buttons: each offers one edit of the selected nodes, where it applies.

import { button, enable, html, japanese, onEnter } from "./dom.js";
import { group, join, move, relabel, selected, split, splitPoints, ungroup } from "./edits.js";
import { suggestions } from "./glossary.js";
import { isNull, textOf } from "./tree.js";

let made = 0;

export class Controls {
  #draft;
  #offers = new Map();
  #selection = html("p", { class: "selection" });
  #labels = html("datalist", { id: `labels-${(made += 1)}` });
  #label = html("input", {
    list: this.#labels.id,
    "aria-label": "Label",
    autocapitalize: "characters",
    autocomplete: "off",
    spellcheck: false,
    input: () => this.#offer(),
  });
  #point = html("select", { lang: "ja", "aria-label": "Where to split" });

  // `onDraft` gets the draft that a button makes.
  constructor(onDraft) {
    const control = (text, title, edit) => {
      const element = button(text, () => onDraft(edit(this.#draft)), { title });
      this.#offers.set(element, edit);
      return element;
    };
    // An input method may have left the label full-width.
    const label = () => this.#label.value.normalize("NFKC").trim();
    const row = (name, ...parts) =>
      html("div", { class: "row" }, html("span", { class: "quiet" }, name), parts);
    const rename = control("Relabel", "Give the selected node this label", (draft) =>
      relabel(draft, label()),
    );
    const wrap = control(
      "Group",
      "Put the selected nodes under a new phrase with this label",
      (draft) => group(draft, label()),
    );
    onEnter(this.#label, () => (this.#draft.count === 1 ? rename : wrap).click());
    this.element = html(
      "div",
      { class: "controls" },
      row(
        "Selected",
        this.#selection,
        control("+ Next", "Select the next sister too (Shift and click, or Shift and →)", widen),
      ),
      row("Label", this.#label, this.#labels, rename, wrap),
      row(
        "Phrase",
        control("Move left", "Into the phrase on the left, or out of this one", (draft) =>
          move(draft, -1),
        ),
        control("Move right", "Into the phrase on the right, or out of this one", (draft) =>
          move(draft, 1),
        ),
        control("Ungroup", "Remove the phrase and keep what is in it", ungroup),
      ),
      row(
        "Word",
        this.#point,
        control("Split", "Split the word here", (draft) => split(draft, Number(this.#point.value))),
        control("Join next", "Join the next word to this one", join),
      ),
    );
  }

  show(draft) {
    this.#draft = draft;
    const nodes = selected(draft);
    const word = nodes.length === 1 && !isNull(nodes[0]) && nodes[0].word;
    const words = nodes.map(textOf).join("");
    const options = (pairs) => pairs.map(([value, text]) => html("option", { value }, text));
    const cut = (point) => [point, `${word.slice(0, point)}｜${word.slice(point)}`];
    this.#selection.replaceChildren(
      html("b", {}, nodes.map((node) => node.label).join(" ")),
      " ",
      japanese(words),
    );
    this.#label.value = nodes.length === 1 ? nodes[0].label : "";
    this.#labels.replaceChildren(...options(suggestions(Boolean(word))));
    this.#point.replaceChildren(...options(word ? splitPoints(word).map(cut) : []));
    this.#point.disabled = !this.#point.length;
    this.#offer();
  }

  #offer() {
    for (const [element, edit] of this.#offers) enable(element, Boolean(edit(this.#draft)));
  }
}

function widen(draft) {
  const wider = { ...draft, count: draft.count + 1 };
  return selected(wider).length === wider.count ? wider : null;
}
