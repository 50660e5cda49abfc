// A sentence's text, with a span marked and its readings as ruby.

import { html } from "./dom.js";

const KANJI = /([\p{sc=Han}〆ヶヵ]+)/u;
const KANA = /^[ぁ-ゖー]+$/;
const MOST_RUNS = 4; // of kanji in a word: matching more could take long

const hiragana = (text) =>
  text.replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));

// Returns a word's parts as {text, reading}. Kana that spell themselves get no ruby.
function rubyOf({ text, reading }) {
  const said = hiragana(reading ?? "");
  if (!KANJI.test(text) || !KANA.test(said)) return [{ text }];
  const runs = text.split(KANJI); // kanji at the odd places
  const pattern = runs.map((run, index) => (index % 2 ? "(.+?)" : hiragana(run)));
  const isPlain = pattern.every((run, index) => index % 2 || !run || KANA.test(run));
  const found = isPlain && runs.length < 2 * MOST_RUNS + 2 && said.match(`^${pattern.join("")}$`);
  if (!found) return [{ text, reading: said }];
  return runs.map((run, index) => ({ text: run, reading: index % 2 && found[(index + 1) / 2] }));
}

// Returns a function from the span to mark, or null, to the heading's content.
export function headingOf({ text, tokens }) {
  const letters = [...text];
  const slice = (from, to) => letters.slice(from, to).join("");
  const rubies = tokens.flatMap((token) => {
    let end = token.start;
    return rubyOf(token)
      .map(({ text, reading }) => ({ start: end, end: (end += [...text].length), reading }))
      .filter(({ reading }) => reading);
  });
  const draw = (from, to) => {
    const parts = [];
    for (const { start, end, reading } of rubies) {
      if (start < from || to < end) continue;
      parts.push(slice(from, start), html("ruby", {}, slice(start, end), html("rt", {}, reading)));
      from = end;
    }
    return [...parts, slice(from, to)];
  };
  return (span) => {
    if (!(span?.start < span?.end)) return draw(0, letters.length);
    const mark = html("mark", {}, draw(span.start, span.end));
    return [...draw(0, span.start), mark, ...draw(span.end, letters.length)];
  };
}
