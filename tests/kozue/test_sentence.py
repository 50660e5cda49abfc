import pickle
from dataclasses import replace

import kozue
from kozue.sentence import Sentence
from tests.kozue.analysis.trees import pp, sentence_of

TREE = f"(IP-MAT {pp('猫', 'が', 'SBJ')} (VB 待っ) (AXD た))"


def test_a_pickled_sentence_keeps_its_analyses_and_leaves_the_model_behind():
    sentence = sentence_of(TREE)
    pickled = pickle.dumps(sentence)
    assert len(pickled) < 2000
    assert pickle.loads(pickled) == sentence
    assert pickle.loads(pickled).to_dict() == sentence.to_dict()
    assert pickle.loads(pickled).predicates[0].lemma == "待つ"


def test_sentences_compare_and_hash_by_value():
    assert len({sentence_of(TREE), sentence_of(TREE, None)}) == 1
    assert sentence_of(TREE) != replace(sentence_of(TREE), log_prob=-1.0)


def test_a_sentence_shows_its_tree():
    sentence = sentence_of(TREE)
    assert repr(sentence) == f"<Sentence 0:5 complete (ROOT {TREE})>"
    assert sentence._repr_svg_().startswith("<svg")


def test_a_sentence_with_no_words_has_empty_analyses():
    fields = Sentence(" ", 0, 1, "complete", 0.0, None, ()).to_dict()
    assert (fields["tokens"], fields["chunks"], fields["predicates"]) == ([], [], [])


def test_chunks_and_arguments_point_into_the_whole_input():
    text = "雨だ。\n 猫が 魚を食べた。"
    sentence = kozue.parse(text)[1]
    (predicate,) = sentence.predicates
    parts = [*sentence.chunks, predicate, *predicate.arguments]
    assert [text[part.start : part.end] for part in parts] == [part.text for part in parts]
    assert [part.text for part in parts] == ["猫が", "魚を", "食べた。", "食べた", "猫", "魚"]
