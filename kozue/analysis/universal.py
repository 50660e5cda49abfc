"""Universal Dependencies' parts of speech and relations, as its Japanese treebanks use them."""

from typing import NamedTuple

from kozue.analysis.analyser import Analysis, Arc
from kozue.analysis.frames import ACTIVE
from kozue.analysis.heads import NOUN_PHRASES
from kozue.analysis.tags import ADNOMINALS, AUXILIARIES, NOUNS, PREDICATES, PUNCTUATION, spaced

_UPOS = (
    dict.fromkeys(AUXILIARIES, "AUX")
    | dict.fromkeys(PUNCTUATION, "PUNCT")
    | dict.fromkeys(("N", "Q", "QN", "CL"), "NOUN")
    | dict.fromkeys(("ADJI", "ADJN", "PNL"), "ADJ")
    | dict.fromkeys(("PRO", "WPRO"), "PRON")
    | dict.fromkeys(("NUM", "WNUM", "LS"), "NUM")
    | dict.fromkeys(("ADV", "WADV"), "ADV")
    | dict.fromkeys(("D", "WD"), "DET")
    | {"VB": "VERB", "NPR": "PROPN", "P": "ADP", "FN": "SCONJ", "CONJ": "CCONJ"}
    | {"INTJ": "INTJ", "SYM": "SYM", "FW": "X"}
)
_BY_UPOS = {"PUNCT": "punct", "SYM": "dep", "CCONJ": "cc", "INTJ": "discourse", "DET": "det"}
_FUNCTIONS = {"AUX": "aux", "ADP": "case", "SCONJ": "mark", "PART": "mark"}
_FINAL_PARTICLES = frozenset(spaced("か ね よ な わ ぞ ぜ さ ねえ なあ かしら っけ の"))
_CASE_PARTICLES = frozenset(spaced("を に は も へ や まで より など だけ"))
_COPULAS = ("だ", "です")


class Word(NamedTuple):
    upos: str
    head: int  # the governor's index, or -1
    relation: str


def universal_words(analysis: Analysis, words: list[str]) -> list[Word]:
    tags = analysis.tags
    upos = [_UPOS[tag] for tag in tags]
    predicates = {predicate.head: predicate for predicate in analysis.predicates}
    first_particles: dict[int, str] = {}
    for word, governor, _, kind in analysis.arcs:
        if tags[word] == "P":
            first_particles.setdefault(governor, words[word])
            if kind in ("IP", "CP") or (governor in predicates and tags[governor] in PREDICATES):
                upos[word] = _clause_particle(words[word], kind)
    roles = {
        (filler.head, predicate.head): filler.role
        for predicate in analysis.predicates
        for filler in predicate.fillers
    }
    found = [Word(part_of_speech, -1, "root") for part_of_speech in upos]
    for arc in analysis.arcs:
        word, governor, _, kind = arc
        is_clause = word in predicates and arc[2].category not in NOUN_PHRASES
        if upos[word] == "AUX" and analysis.lemmas[word] in _COPULAS and tags[governor] in NOUNS:
            relation = "cop"
        elif not _is_phrase(arc, tags[word]) and upos[word] in _FUNCTIONS:
            relation = _FUNCTIONS[upos[word]]
        elif upos[word] in _BY_UPOS:
            relation = _BY_UPOS[upos[word]]
        elif kind in NOUN_PHRASES:
            relation = _in_noun_phrase(arc, tags[word], is_clause)
        else:
            role = roles.get((word, governor), "")
            is_active = not role or predicates[governor].voice == ACTIVE
            particle = first_particles.get(word, "")
            relation = _in_clause(arc, tags[word], is_clause, role, is_active, particle)
        found[word] = Word(upos[word], governor, relation)
    return found


def _is_phrase(arc: Arc, tag: str) -> bool:
    return arc[2].category != tag


def _clause_particle(word: str, kind: str) -> str:
    if kind == "CP" and word in _FINAL_PARTICLES:
        return "PART"
    return "ADP" if word in _CASE_PARTICLES or (word, kind) == ("と", "CP") else "SCONJ"


def _in_noun_phrase(arc: Arc, tag: str, is_clause: bool) -> str:
    word, governor, label, _ = arc
    if word > governor:
        return "appos"
    if is_clause or label.category in ("IP", "CP"):
        return "acl"
    if tag in ADNOMINALS or tag in PREDICATES:
        return "amod"
    if _UPOS[tag] == "ADV" and label.category != "PP":
        return "advmod"
    if label.category in ("PP", "CONJP", "NP", "PRN", "PRO"):
        return "nmod"
    return "nummod" if _UPOS[tag] == "NUM" else "compound"


def _in_clause(
    arc: Arc, tag: str, is_clause: bool, role: str, is_active: bool, particle: str
) -> str:
    """Relations follow the surface: the subject of a passive is nsubj, and its agent obl."""
    _, _, label, kind = arc
    if role:
        if particle == "を" or (is_active and role == "object" and particle not in ("と", "に")):
            return "ccomp" if is_clause else "obj"
        if (is_active and role == "agent") or (not is_active and not _is_oblique(particle)):
            return "csubj" if is_clause else "nsubj"
        return "obl"
    if "SBJ2" in label.marks or "SBJ" in label.marks:
        return "nsubj"
    if "VOC" in label.marks:
        return "vocative"
    if kind in ("FRAG", "ROOT", "multi") or label.category in ("PRN", "LST"):
        return "parataxis" if is_clause else "dep"
    if label.category == "CP":
        return "ccomp"
    if is_clause or label.category == "IP" or tag in PREDICATES:
        return "advcl"
    return "advmod" if _UPOS[tag] == "ADV" else "obl"


def _is_oblique(particle: str) -> bool:
    return particle.startswith(("に", "から", "へ", "で", "と", "より"))
