"""A grammar as the text of a .lark file. `kozue_grammars.lark_file.reader` is the inverse."""

from collections import defaultdict

from kozue_grammars.estimation import DECIMALS
from kozue_grammars.lark_file.reader import DEFAULT_LOG_PROB, FORMAT, WORD
from kozue_grammars.pcfg import Grammar, Rule, Terminal
from kozue_grammars.tree import escape

_PREAMBLE = f"""\
// kozue grammar, format {FORMAT}
//
// One rule a line, with its natural log-probability in the comment ({DEFAULT_LOG_PROB} if none).
// The comment above a symbol gives the label that it prints as, and how often it was seen.
//
//   np__in_pp            an NP whose mother is a PP
//   _ip_mat__to_vb       the first two or more daughters of an IP-MAT, the last of them a VB.
//                        Names that start with _ never reach the output
//   _ip_mat__to_other    the same, where the last is too rare to have a name of its own
//   P_GA                 the P spelt が. A plain P is one that no such terminal spells
//
// Stock Lark reads tagged words with this file: (N 猫) (P が) (VB 寝) (AXD た)
"""


def write_grammar(grammar: Grammar) -> str:
    alternatives: dict[str, list[Rule]] = defaultdict(list)
    for rule in grammar.rules:
        alternatives[rule.lhs].append(rule)
    lines = [_PREAMBLE]
    for name, (label, count) in grammar.nonterminals.items():
        notes = ([f"label: {label}"] if label else []) + _count(count)
        lines += ["// " + "  ".join(notes)] if notes else []
        for place, rule in enumerate(alternatives[name]):
            opening = "    |" if place else f"{name}:"
            lines.append(f"{opening} {' '.join(rule.rhs)}  // {_number(rule.log_prob)}")
        lines.append("")
    for name, terminal in grammar.terminals.items():
        lines.append("  // ".join([_terminal(name, terminal), *_count(terminal.count)]))
    return "\n".join([*lines, "", f"{WORD}: /[^()]+/", '%ignore " "', ""])


def _terminal(name: str, terminal: Terminal) -> str:
    if not terminal.spellings:
        return f'{name}: {_string(f"({terminal.tag} ")} {WORD} ")"'
    leaves = (_string(f"({terminal.tag} {escape(word)})") for word in terminal.spellings)
    return f"{name}.2: {' | '.join(leaves)}"


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _count(count: float | None) -> list[str]:
    return [] if count is None else [f"count: {_number(count)}"]


def _number(value: float) -> str:
    return f"{round(value, DECIMALS) + 0.0:.{DECIMALS}f}".rstrip("0").removesuffix(".")
