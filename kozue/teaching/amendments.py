"""Learnt rules in the text of a grammar file. Every line that was there stays as it was."""

from __future__ import annotations

import hashlib
import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from kozue.teaching.derivations import NewRule, Symbol
from kozue_grammars.errors import SourceError
from kozue_grammars.estimation import estimate
from kozue_grammars.lark_file.names import Names, rule_name, terminal_name
from kozue_grammars.lark_file.reader import DEFAULT_LOG_PROB, WORD, read_grammar
from kozue_grammars.lark_file.writer import write_grammar
from kozue_grammars.pcfg import START, Grammar, Nonterminal, Rule, Terminal
from kozue_grammars.tree import ROOT, Tree

# A rule's mark repeats its weight. Once a person changes the weight, the line is theirs.
_MARKED = r"  // (\S+)  \(learnt: \1\)\r?\n"
_ALTERNATIVE = re.compile(rf"^    \|[\w ]+{_MARKED}", re.MULTILINE)
_SYMBOL = re.compile(
    rf"^\r?\n// label: \S+  count: \d+  \(learnt\)\r?\n\w+:[\w ]+{_MARKED}(?!(\s|//.*)*\|)"
    r"|^\r?\n\w+: .*  // count: \d+  \(learnt\)\r?\n",
    re.MULTILINE,
)
_DEFINITION = re.compile(r"^[ \t]*(\w+)[ \t]*:.*\n(?:[ \t]*\|.*\n)*", re.MULTILINE)
_SEAL = "// Counted afresh from the corrections whenever they change, until it is edited: "
_NO_SENTENCE = Grammar(
    {START: Nonterminal(ROOT)}, {"X": Terminal("X")}, [Rule(START, (START, "X"), 0.0)]
)


def with_rules(text: str, grammar: Grammar, uses: Mapping[NewRule, int]) -> str:
    """Add rules to a grammar's text, each weighted by its share of its symbol's count."""
    if not uses:
        return text
    text = re.sub(r"\r(?!\n)", "\n", text)
    newline = "\r\n" if "\r\n" in text else "\n"
    names = Names(frozenset([*grammar.nonterminals, *grammar.terminals, WORD]))

    def name(symbol: Symbol) -> str:
        if isinstance(symbol, Terminal):
            return names.get(symbol, terminal_name(symbol.tag))
        return (
            symbol if isinstance(symbol, str) else names.get(symbol, rule_name(symbol.label or ""))
        )

    totals: Counter[Symbol] = Counter()
    for (lhs, rhs), count in uses.items():
        for symbol in (lhs, *[symbol for symbol in rhs if isinstance(symbol, Terminal)]):
            totals[symbol] += count
    lines: dict[Symbol, list[str]] = defaultdict(list)
    for (lhs, rhs), count in uses.items():
        before = 0.0
        if isinstance(lhs, str):
            before = grammar.nonterminals[lhs].count or math.exp(-DEFAULT_LOG_PROB)
        weight = f"{math.log(count / (before + totals[lhs])):.4f}"
        opening = "    |" if before or lines[lhs] else f"{name(lhs)}:"
        body = " ".join(map(name, rhs))
        lines[lhs].append(f"{opening} {body}  // {weight}  (learnt: {weight}){newline}")
    text += "" if text.endswith("\n") else newline
    parts = [_DEFINITION.sub(lambda old: old[0] + "".join(lines.get(old[1], ())), text)]
    for symbol, total in totals.items():
        note = f"count: {total}  (learnt){newline}"
        if isinstance(symbol, Terminal):
            opening = json.dumps(f"({symbol.tag} ", ensure_ascii=False)
            parts += [newline, f'{name(symbol)}: {opening} {WORD} ")"  // {note}']
        elif isinstance(symbol, Nonterminal):
            parts += [newline, f"// label: {symbol.label}  {note}", *lines[symbol]]
    return "".join(parts)


def without_learnt_rules(text: str) -> tuple[str, Grammar]:
    """Learnt symbols go too, unless a rule that a person wrote needs one."""
    text = _ALTERNATIVE.sub("", text)
    try:
        return (bare := _SYMBOL.sub("", text)), read_grammar(bare)
    except SourceError:
        return text, read_grammar(text)


def counted_grammar(trees: Sequence[Tree]) -> str:
    """Return the text of a grammar that is learnt whole from these trees, or from none."""
    text = write_grammar(estimate(trees) if trees else _NO_SENTENCE)
    return text + _seal(text)


def is_counted(text: str) -> bool:
    """Say whether a text is just as `counted_grammar` wrote it."""
    body = text.rpartition(_SEAL)[0]
    return text == body + _seal(body)


def _seal(text: str) -> str:
    return f"{_SEAL}{hashlib.sha256(text.encode()).hexdigest()[:12]}\n"
