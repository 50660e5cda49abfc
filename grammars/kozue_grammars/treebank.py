"""Bracketed trees, plain or as the Keyaki Treebank's .psd files hold them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from kozue_grammars.errors import SourceError
from kozue_grammars.tree import NULL_ELEMENTS, ROOT, Null, Tree, category, unescape

MAX_DEPTH = 200

# Only ASCII white space separates: U+3000 occurs inside Keyaki's labels.
_TOKEN = re.compile(r"[()\n]|[^() \t\r\n\f\v]+")
_LINE_END = re.compile(r"\r\n?")
_LABEL_NOTES = re.compile(r"[;{].*")
_INDEX = re.compile(r"-\d+$")
_NULL = re.compile(r"\*(?:(?:T|ICH|pro|arb|exp|ind|arg)\*|speaker|hearer)")
_FIRST_PART = re.compile(r"\*[A-Za-z]+")
_CLAUSE_LINKS = ("CONJ", "SCON", "CND")


@dataclass(slots=True)
class _Open:
    """A node whose closing bracket is still to come."""

    line: int
    label: str | None = None
    words: list[str] = field(default_factory=list)
    children: list[Tree] = field(default_factory=list)


def read_trees(text: str, source: str = "<trees>") -> Iterator[Tree]:
    """Yield the surface trees of a treebank file, each under ROOT.

    In a tree with an ID, as Keyaki's have, a leaf that starts with * is annotation. In any other it
    is too, unless the tree already stands under ROOT as the parser prints it: there * is a word,
    and only null elements are annotation.
    """
    for tree in read_annotated(text, source):
        if (surface := surface_tree(tree)) is not None:
            yield surface


def read_full_trees(text: str, source: str = "<trees>") -> Iterator[Tree]:
    """Yield the same trees as `read_trees`, with their null elements as `Null` leaves."""
    for tree in read_annotated(text, source):
        if (full := surface_tree(tree, nulls=True)) is not None:
            yield full


def read_annotated(text: str, source: str = "<trees>") -> Iterator[Tree]:
    """Yield trees as written, with IDs, traces and role marks. A bare bracket's label is ''."""
    stack: list[_Open] = []
    line = 1
    for match in _TOKEN.finditer(_LINE_END.sub("\n", text)):
        token = match[0]
        if token == "\n":
            line += 1
        elif token == "(":
            if len(stack) == MAX_DEPTH:
                raise SourceError(source, line, f"the tree is more than {MAX_DEPTH} levels deep")
            if stack and stack[-1].label is None:
                stack[-1].label = ""
            stack.append(_Open(line))
        elif not stack:
            if token.isspace():
                continue
            cause = (
                "')' closes nothing" if token == ")" else f"expected '(' but found {token[:20]!r}"
            )
            raise SourceError(source, line, cause)
        elif token == ")":
            node = _close(stack.pop(), source)
            if stack:
                stack[-1].children.append(node)
            else:
                yield node
        elif stack[-1].label is None:
            stack[-1].label = token
        elif not token.isspace():
            stack[-1].words.append(token)
    if stack:
        raise SourceError(source, stack[0].line, "the tree that starts here lacks a closing ')'")


def _close(node: _Open, source: str) -> Tree:
    label = node.label or ""
    if node.children and not node.words:
        return Tree(label, tuple(node.children))
    if len(node.words) == 1 and not node.children:
        return Tree(label, word=unescape(node.words[0]))
    if node.children:
        cause = f"the word {node.words[0][:20]!r} in ({label} …) has no tag. Write it as (TAG word)"
    elif node.words:
        cause = (
            f"({label} …) holds {len(node.words)} words. Give each its own tag, or close a bracket"
        )
    else:
        cause = f"({label}) holds no word or phrase"
    raise SourceError(source, node.line, cause)


def is_printed(tree: Tree) -> bool:
    """Say whether a tree is laid out as the parser prints it, with or without null elements."""
    if tree.label != ROOT or tree.is_leaf or any(n.label in ("", "ID") for n in tree.nodes()):
        return False
    starred = [leaf for leaf in tree.leaves() if leaf.word.startswith("*")]
    nulls = [leaf for leaf in starred if _NULL.match(leaf.word)]
    if nulls and any(leaf.label != "CONJ" and marked_role(leaf) for leaf in starred):
        return False
    return all(leaf.word in NULL_ELEMENTS for leaf in nulls)


def is_annotation(leaf: Tree, in_printed_tree: bool) -> bool:
    """Say whether a leaf stands for no text."""
    if in_printed_tree:
        return leaf.word in NULL_ELEMENTS and category(leaf.label) in ("NP", "PP")
    return leaf.word.startswith("*") or plain_label(leaf.label) == "ID"


def plain_label(label: str) -> str:
    """Return a label without its notes and its final index."""
    return _INDEX.sub("", _LABEL_NOTES.sub("", label).rstrip()) or label


def marked_role(node: Tree) -> str | None:
    """Return the role that a leaf such as (NP-SBJ *が*) gives its left neighbour, if it is one."""
    if not node.word.startswith("*") or _NULL.match(node.word):
        return None
    label = plain_label(node.label)
    if label in _CLAUSE_LINKS:
        return label
    return label.removeprefix("NP-") if label.startswith("NP-") else None


def surface_tree(tree: Tree, nulls: bool = False) -> Tree | None:
    """Return an annotated tree as the parser would print it, or None if it has no words.

    With `nulls`, a phrase that has a word keeps its null elements. One such as *speaker+pro*
    counts as its first part.
    """
    if is_printed(tree):
        children = _printed_children(tree.children, nulls)
    else:
        is_wrapper = tree.label in ("", ROOT) and not tree.is_leaf
        children = _surface_children(tree.children if is_wrapper else (tree,), nulls)
    return Tree(ROOT, children) if children else None


def _printed_children(nodes: tuple[Tree, ...], nulls: bool) -> tuple[Tree, ...]:
    kept: list[Tree] = []
    for node in nodes:
        if node.children:
            if children := _printed_children(node.children, nulls):
                kept.append(Tree(node.label, children))
        elif not is_annotation(node, in_printed_tree=True):
            kept.append(node)
        elif nulls:
            kept.append(Null(plain_label(node.label), word=node.word))
    return _if_spoken(kept)


def _surface_children(nodes: tuple[Tree, ...], nulls: bool) -> tuple[Tree, ...]:
    kept: list[Tree] = []
    after_phrase = False
    for node in nodes:
        label = plain_label(node.label)
        if node.children:
            children = _surface_children(node.children, nulls)
            if children:
                kept.append(Tree(label or "X", children))
            after_phrase = bool(children)
            continue
        role = marked_role(node)
        if role and after_phrase and f"-{role}-" not in f"{kept[-1].label}-":
            kept[-1] = Tree(f"{kept[-1].label}-{role}", kept[-1].children)
        if label != "ID" and not node.word.startswith("*"):
            kept.append(Tree(label, word=node.word))
        elif nulls and (part := _FIRST_PART.match(node.word)) and f"{part[0]}*" in NULL_ELEMENTS:
            kept.append(Null(label, word=f"{part[0]}*"))
        after_phrase = False
    return _if_spoken(kept)


def _if_spoken(nodes: list[Tree]) -> tuple[Tree, ...]:
    return () if all(node.is_null for node in nodes) else tuple(nodes)
