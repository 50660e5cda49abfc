// The form, and the list of sentences that it yields.

import { parse } from "./api.js";
import { Card } from "./card.js";
import { onEnter } from "./dom.js";

const CARDS_AT_ONCE = 20;
const RECORDS = ["csv", "jsonl", "auto"]; // the kinds of input that can have a field
const SWITCHES = ["nulls", "confidence", "morphemes"];

const byId = (id) => document.getElementById(id);
const [form, text, input, field] = ["ask", "text", "input", "field"].map(byId);
const [status, problem, results, more] = ["status", "problem", "results", "more"].map(byId);

let cards = [];
let waiting = { sentences: [], options: {} };
let request = null;

const hasUnsavedEdits = () => cards.some((card) => card.hasUnsavedEdits);

function readOptions() {
  const chosen = SWITCHES.filter((name) => byId(name).checked).map((name) => [name, true]);
  return { n_best: Number(byId("n-best").value), ...Object.fromEntries(chosen) };
}

function readDocument() {
  const named = RECORDS.includes(input.value) && field.value.trim();
  return { text: text.value, input: input.value, field: named || null };
}

function offerField() {
  field.parentElement.hidden = !RECORDS.includes(input.value);
}

async function submit() {
  if (hasUnsavedEdits() && !confirm("Discard the correction that you have not saved?")) return;
  request?.abort();
  const { signal } = (request = new AbortController());
  const options = readOptions();
  problem.textContent = "";
  status.textContent = "Parsing…";
  results.setAttribute("aria-busy", true);
  try {
    const answer = await parse({ ...readDocument(), ...options }, signal);
    show(
      answer.sentences.filter((sentence) => sentence.tokens.length),
      options,
    );
  } catch (error) {
    if (signal.aborted) return;
    status.textContent = "";
    problem.textContent = error.message;
  }
  results.removeAttribute("aria-busy");
}

function show(sentences, options) {
  const { length } = sentences;
  status.textContent = length
    ? `${length} sentence${length > 1 ? "s" : ""}`
    : "Type or paste some Japanese, or try an example.";
  cards = [];
  waiting = { sentences, options };
  results.replaceChildren();
  showMore();
}

function showMore() {
  for (const sentence of waiting.sentences.splice(0, CARDS_AT_ONCE)) {
    cards.push(new Card(sentence, cards.length + 1, waiting.options));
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
input.addEventListener("change", offerField);
byId("options").addEventListener("change", () => request && submit());
more.addEventListener("click", showMore);
for (const example of byId("examples").querySelectorAll("button")) {
  example.addEventListener("click", () => {
    text.value = example.value;
    input.value = "plain";
    offerField();
    submit();
  });
}
addEventListener("beforeunload", (event) => hasUnsavedEdits() && event.preventDefault());
offerField(); // a browser may have restored the form
byId("parse").disabled = false;
