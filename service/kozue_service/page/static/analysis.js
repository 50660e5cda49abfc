// The panel beside a tree: which bunsetsu depends on which, and who did what to whom.

import { drawArcs } from "./arcs.js";
import { html, japanese } from "./dom.js";
import { explainNull, explainRole } from "./glossary.js";

function section(english, inJapanese, ...content) {
  return html("section", {}, html("h3", {}, english, " ", japanese(inJapanese)), ...content);
}

// An unsaid argument has text only if it points to another phrase of the sentence.
function drawFiller({ text, null: unsaid }) {
  if (!unsaid) return japanese(text);
  const { en, ja } = explainNull(unsaid);
  const mark = html("i", { class: "quiet", title: `${en[1]}\n${ja[1]}` }, unsaid);
  return html("span", {}, text ? [japanese(text), " "] : [], mark);
}

function drawPredicate(predicate, pointable) {
  const rows = predicate.arguments.map((argument) => {
    const { en, ja } = explainRole(argument.role);
    const role = html(
      "span",
      { class: "role", title: `${en[1]}\n${ja[1]}` },
      en[0],
      " ",
      japanese(ja[0]),
    );
    return pointable(html("li", {}, role, " ", drawFiller(argument)), argument);
  });
  const voice = html("span", { class: "badge" }, predicate.voice);
  const heading = html("h4", {}, japanese(predicate.lemma), " ", voice);
  return html("div", { class: "predicate" }, pointable(heading, predicate), html("ul", {}, rows));
}

// `onPoint` gets the span being pointed at, or null.
export function drawAnalysis({ chunks, predicates }, onPoint) {
  const pointable = (element, span) => {
    element.addEventListener("pointerenter", () => onPoint(span));
    // A finger leaves as soon as it lifts.
    element.addEventListener(
      "pointerleave",
      (event) => event.pointerType === "touch" || onPoint(null),
    );
    return element;
  };
  const roles = predicates.length
    ? predicates.map((predicate) => drawPredicate(predicate, pointable))
    : html("p", { class: "quiet" }, "No predicate.");
  return [
    section("Dependencies", "係り受け", drawArcs(chunks, pointable)),
    section("Roles", "意味役割", roles),
  ];
}
