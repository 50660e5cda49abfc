// The form, and the list of sentences that it yields.

import { parse } from "./api.js";
import { Card } from "./card.js";
import { onEnter } from "./dom.js";

const CARDS_AT_ONCE = 20;

const [form, text, nBest, examples, status, problem, results, more] = [
  "ask",
  "text",
  "n-best",
  "examples",
  "status",
  "problem",
  "results",
  "more",
].map((id) => document.getElementById(id));

let cards = [];
let waiting = { sentences: [], nBest: 1 };
let request = null;

const hasUnsavedEdits = () => cards.some((card) => card.hasUnsavedEdits);

async function submit() {
  if (hasUnsavedEdits() && !confirm("Discard the correction that you have not saved?")) return;
  request?.abort();
  const { signal } = (request = new AbortController());
  const n_best = Number(nBest.value);
  problem.textContent = "";
  status.textContent = "Parsing…";
  results.setAttribute("aria-busy", true);
  try {
    const answer = await parse({ text: text.value, n_best }, signal);
    show(
      answer.sentences.filter((sentence) => sentence.tokens.length),
      n_best,
    );
  } catch (error) {
    if (signal.aborted) return;
    status.textContent = "";
    problem.textContent = error.message;
  }
  results.removeAttribute("aria-busy");
}

function show(sentences, nBest) {
  const { length } = sentences;
  status.textContent = length
    ? `${length} sentence${length > 1 ? "s" : ""}`
    : "Type or paste some Japanese, or try an example.";
  cards = [];
  waiting = { sentences, nBest };
  results.replaceChildren();
  showMore();
}

function showMore() {
  for (const sentence of waiting.sentences.splice(0, CARDS_AT_ONCE)) {
    cards.push(new Card(sentence, cards.length + 1, waiting.nBest));
    results.append(cards.at(-1).element);
  }
  more.hidden = !waiting.sentences.length;
  more.textContent = `Show more (${waiting.sentences.length} left)`;
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
onEnter(text, submit);
nBest.addEventListener("change", () => cards.length && submit());
more.addEventListener("click", showMore);
for (const example of examples.querySelectorAll("button")) {
  example.addEventListener("click", () => {
    text.value = example.value;
    submit();
  });
}
addEventListener("beforeunload", (event) => hasUnsavedEdits() && event.preventDefault());
document.getElementById("parse").disabled = false;
