// One sentence: its text, its n best trees in turn, its analyses, and the way to correct it.

import { drawAnalysis } from "./analysis.js";
import { parseWithModel } from "./api.js";
import { read, write } from "./brackets.js";
import { confidencesIn, percent } from "./confidence.js";
import { button, enable, html } from "./dom.js";
import { Editor } from "./editor.js";
import { copy, download } from "./export.js";
import { headingOf } from "./heading.js";
import { hint, legend } from "./legend.js";
import { localise } from "./offsets.js";
import { locate } from "./tree.js";
import { TreeView } from "./treeview.js";

export class Card {
  #sentence;
  #rank = 0;
  #tree;
  #editor = null;
  #heading;
  #confidenceOf;

  #text = html("h2", { lang: "ja" });
  #partial = html(
    "span",
    {
      class: "badge warning",
      title: "The grammar has no tree for the whole sentence, so its pieces stand under FRAG.",
    },
    "partial parse",
  );
  #previous = button("‹", () => this.#showRank(this.#rank - 1), { "aria-label": "Previous tree" });
  #next = button("›", () => this.#showRank(this.#rank + 1), { "aria-label": "Next tree" });
  #position = html("span", { class: "position", "aria-live": "polite" });
  #score = html("span", {
    class: "score quiet",
    title: "The score that ranks the trees: higher is likelier.",
  });
  #sure = html("span", { class: "badge sure", title: "The chance that this whole tree is right." });
  #correct = button("Correct", () => this.#toggleEditor());
  #notice = html("span", { class: "notice", role: "status" });
  #panel = html("div", { class: "panel" });
  #legend = html("div", { class: "legend" }, hint());
  #view = new TreeView({
    onPoint: (node) => {
      this.#markText(node);
      // The last explanation stays, or the page would shift under the next click.
      if (node) this.#legend.replaceChildren(legend(node, this.#confidenceOf(node)));
    },
    onPick: (path, extend) => this.#editor?.pick(path, extend),
  });

  // `options` are the request's, for parsing the sentence again.
  constructor(sentence, number, options) {
    this.options = options;
    const badges = [this.#sure, this.#partial];
    if (sentence.record) badges.push(html("span", { class: "badge" }, `record ${sentence.record}`));
    const stepper = html("span", { class: "stepper" }, this.#previous, this.#position, this.#next);
    const actions = html(
      "span",
      { class: "actions" },
      button("Copy brackets", () => this.#copy()),
      button("Download SVG", () => download(this.#tree, this.#sentence.text, `tree-${number}.svg`)),
      this.#correct,
    );
    this.element = html(
      "article",
      { class: "card sheet", "aria-label": `Sentence ${number}` },
      html(
        "header",
        {},
        this.#text,
        html("div", { class: "tools" }, stepper, this.#score, badges, this.#notice, actions),
      ),
      html("div", { class: "views" }, this.#view.element, this.#panel),
    );
    this.#view.element.append(this.#legend);
    this.#showSentence(sentence);
  }

  get hasUnsavedEdits() {
    return Boolean(this.#editor?.isChanged);
  }

  get #trees() {
    return this.#sentence.alternatives ?? [this.#sentence];
  }

  #showSentence(sentence) {
    this.#sentence = localise(sentence);
    this.#heading = headingOf(this.#sentence);
    this.#partial.hidden = sentence.status !== "partial";
    this.#showRank(0);
  }

  #showRank(rank) {
    const { bracket, log_prob } = this.#trees[rank];
    const tree = read(bracket);
    locate(tree, this.#sentence);
    this.#rank = rank;
    this.#position.textContent = `${rank + 1} / ${this.#trees.length}`;
    this.#score.textContent = `log prob ${log_prob.toFixed(2)}`;
    const { confidence, tree: best } = this.#sentence;
    // Another tree's most doubtful phrases are those that the best one lacks, and have no figure.
    this.#confidenceOf = rank ? () => undefined : confidencesIn(best);
    this.#sure.hidden = rank > 0 || confidence === undefined;
    this.#sure.textContent = `${percent(confidence ?? 0)} sure`;
    this.#showTree(tree);
    this.#setEditor(null);
  }

  #showTree(tree) {
    this.#tree = tree;
    this.#notice.textContent = "";
    this.#view.show(tree, this.#confidenceOf);
  }

  #setEditor(editor) {
    this.#editor = editor;
    this.element.classList.toggle("editing", Boolean(editor));
    this.#correct.textContent = editor ? "Cancel" : "Correct";
    enable(this.#previous, !editor && this.#rank > 0);
    enable(this.#next, !editor && this.#rank < this.#trees.length - 1);
    this.#panel.replaceChildren(...(editor ? [editor.element] : this.#analysis()));
  }

  #analysis() {
    if (this.#rank > 0) {
      return [
        html("p", { class: "quiet" }, "Dependencies and roles come with the best tree only."),
      ];
    }
    return drawAnalysis(this.#sentence, (span) => {
      this.#markText(span);
      this.#view.markSpan(span);
    });
  }

  #markText(span) {
    this.#text.replaceChildren(...this.#heading(span));
  }

  async #copy() {
    const bracket = this.#editor ? write(this.#tree) : this.#trees[this.#rank].bracket;
    this.#notice.textContent = await copy(bracket).then(
      () => "Copied.",
      () => "The browser refused the clipboard. “Correct” shows the brackets.",
    );
  }

  #toggleEditor() {
    if (this.#editor) {
      if (!this.hasUnsavedEdits || confirm("Discard this correction?")) this.#showRank(this.#rank);
      return;
    }
    const editor = new Editor(this.#tree, this.#sentence, {
      onTree: (tree) => this.#showTree(tree),
      onSelect: (nodes) => this.#view.select(nodes),
      onSaved: (model) => this.#parseAgain(model),
    });
    this.#setEditor(editor);
    this.#view.focus();
  }

  async #parseAgain(model) {
    const request = { sentences: [this.#sentence.text], ...this.options };
    const answer = await parseWithModel(request, model);
    this.#showSentence(answer.sentences[0]);
    this.#notice.textContent = "Saved. This is how it parses now.";
    this.#correct.focus();
  }
}
