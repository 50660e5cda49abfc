import pickle
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings

import kozue
import kozue.spacy
from kozue.formats import render
from tests.segmenter.hostile import texts

spacy = pytest.importorskip("spacy", reason="needs the spacy extra")
Doc, DocBin = spacy.tokens.Doc, spacy.tokens.DocBin

TEXT = " 猫が魚を食べた。\n\n魚が猫に食べられた。  犬も 寝た。\n"
FIRST = (
    "(IP-MAT (PP-SBJ (NP (N 猫)) (P が)) (PP-OB1 (NP (N 魚)) (P を)) (VB 食べ) (AXD た) (PU 。))"
)


@pytest.fixture(scope="module")
def nlp():
    return kozue.spacy.load()


def strings(spans):
    return [span.text for span in spans]


def everything(doc):
    return (
        [(t.text, t.whitespace_, t.lemma_, t.tag_, t.pos_, t.dep_, t.head.i) for t in doc],
        [sentence._.parse_string for sentence in doc.sents],
        strings(doc.noun_chunks),
        [(chunk.text, str(chunk._.bunsetsu_head)) for chunk in doc._.bunsetsu],
        [(p.span.text, p.lemma, p.voice, str(p.arguments)) for p in doc._.predicates],
    )


def test_words_have_what_conllu_gives_them(nlp):
    text = "この猫は魚を食べなかった。"
    rows = [line.split("\t") for line in render(kozue.parse(text)[0], "conllu").splitlines()[2:]]
    assert [
        [t.text, t.lemma_, t.pos_, t.tag_, str(0 if t.head == t else t.head.i + 1), t.dep_.lower()]
        for t in nlp(text)
    ] == [[*row[1:5], *row[6:8]] for row in rows]


def test_white_space_is_kept_and_belongs_to_no_phrase(nlp):
    doc = nlp(TEXT)
    assert doc.text == TEXT
    assert strings(doc.sents) == [
        " 猫が魚を食べた。\n\n",
        "魚が猫に食べられた。  ",
        "犬も 寝た。\n",
    ]
    assert next(doc.sents)._.parse_string == FIRST
    assert (doc[0].pos_, doc[0]._.labels, doc[0]._.bunsetsu) == ("SPACE", (), None)


@pytest.fixture(scope="module")
def tiny_nlp(tiny_model):
    return kozue.spacy.load(tiny_model)


@settings(max_examples=60)
@given(text=texts.map(lambda text: text.encode(errors="replace").decode()))
def test_any_text_is_unchanged_and_has_the_librarys_trees(tiny_nlp, text):
    doc = tiny_nlp(text)
    assert doc.text == text
    wanted = [s.bracket for s in tiny_nlp.get_pipe("kozue").parser.parse(text) if s.tokens]
    assert [f"(ROOT {s._.parse_string})" for s in doc.sents if s._.parse_string] == wanted


def test_a_surrogate_is_refused_with_its_place(nlp):
    with pytest.raises(kozue.InputError, match="surrogate at offset 1"):
        nlp("猫\ud800")


def test_phrases_have_benepars_attributes(nlp):
    doc = nlp("猫が魚を食べた。")
    sentence = doc[:]
    assert (sentence._.labels, sentence._.parent) == (("IP-MAT",), None)
    assert strings(sentence._.children) == ["猫が", "魚を", "食べ", "た", "。"]
    assert [(c.text, c._.labels) for c in doc[2:4]._.constituents] == [
        ("魚を", ("PP-OB1",)),
        ("魚", ("NP",)),
        ("を", ()),
    ]
    assert (doc[0]._.parse_string, doc[1]._.parse_string) == ("(NP (N 猫))", "(P が)")
    assert doc[0]._.parent == doc[:2]
    with pytest.raises(kozue.InputError, match="'が魚' is not a constituent"):
        _ = doc[1:3]._.labels


def test_bunsetsu_and_roles_are_spans(nlp):
    sentence = list(nlp(TEXT).sents)[1]
    assert strings(sentence._.bunsetsu) == ["魚が", "猫に", "食べられた。"]
    assert sentence[1]._.bunsetsu._.bunsetsu_head.text == "食べられた。"
    assert sentence[4]._.bunsetsu_head is None
    ((span, lemma, voice, arguments),) = sentence._.predicates
    assert (span.text, lemma, voice) == ("食べられた", "食べる", "passive")
    assert {role: (filler.text, filler.start_char) for role, filler in arguments.items()} == {
        "object": ("魚", 11),
        "agent": ("猫", 13),
    }


def test_noun_chunks_hold_objects_and_no_clause(nlp):
    doc = nlp("この白い猫は母が焼いた魚を食べた。")
    assert strings(doc.noun_chunks) == ["この白い猫", "母", "魚"]


def test_the_tree_survives_merged_tokens(nlp):
    doc = nlp("猫が魚を食べた。犬が寝た。")
    second = list(doc.sents)[1]._.parse_string
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[4:6], attrs={"TAG": "VB"})
    assert [sentence._.parse_string for sentence in doc.sents] == [
        FIRST.replace("(VB 食べ) (AXD た)", "(VB 食べた)"),
        second,
    ]
    assert [p.arguments["agent"].text for p in doc._.predicates] == ["猫", "犬"]
    assert everything(Doc(nlp.vocab).from_bytes(doc.to_bytes())) == everything(doc)


def test_a_docs_own_words_and_sentences_are_kept(nlp):
    words = ["New York", "\n", "に", "行っ", "た", "猫", "が", "寝", "た"]
    starts = [i in (0, 5) for i in range(len(words))]
    doc = nlp(Doc(nlp.vocab, words, [False] * len(words), sent_starts=starts))
    assert strings(doc) == words
    assert [s.root.lemma_ for s in doc.sents] == ["行く", "寝る"]
    assert doc[0].lemma_ == "New York"
    unsplit = nlp(Doc(nlp.vocab, ["寝", "た", "。", "見", "た", "。"], [False] * 6))
    assert strings(unsplit.sents) == ["寝た。", "見た。"]


@pytest.mark.parametrize("n_process", [1, 2])
def test_pipe_gives_what_single_calls_do(nlp, n_process):
    batch = [TEXT, "", "\n", "兄は窓を開けて、空を見た。"] * 2
    piped = nlp.pipe(batch, n_process=n_process, batch_size=3)
    assert [everything(doc) for doc in piped] == [everything(nlp(text)) for text in batch]


def test_docbin_keeps_everything_for_a_new_vocabulary(nlp):
    doc = nlp(TEXT)
    stored = DocBin().from_bytes(DocBin(docs=[doc]).to_bytes())
    (read,) = stored.get_docs(kozue.spacy.load().vocab)
    assert everything(read) == everything(doc)


def test_a_copy_has_the_parse_and_a_joined_doc_says_that_it_has_none(nlp):
    doc = nlp("猫が魚を食べた。")
    assert everything(doc.copy()) == everything(pickle.loads(pickle.dumps(doc))) == everything(doc)
    joined = Doc.from_docs([nlp("犬が寝た。"), doc])
    with pytest.raises(kozue.InputError, match="no parse"):
        _ = joined._.predicates
    assert list(nlp(joined).sents)[1]._.parse_string == FIRST


def test_dependency_matcher_and_displacy_read_the_doc(nlp):
    doc = nlp("猫が魚を食べた。")
    matcher = spacy.matcher.DependencyMatcher(nlp.vocab)
    verb = {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"LEMMA": "食べる"}}
    eaten = {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "eaten", "RIGHT_ATTRS": {"DEP": "obj"}}
    matcher.add("eating", [[verb, eaten]])
    assert [[doc[i].text for i in tokens] for _, tokens in matcher(doc)] == [["食べ", "魚"]]
    assert ">nsubj<" in spacy.displacy.render(doc, style="dep")


def test_readings_are_where_ginza_has_them():
    pytest.importorskip("sudachipy", reason="needs the morphemes extra")
    token = kozue.spacy.load(morphemes=True)("附属図書館へ行く。")[0]
    assert (token.morph.get("Reading"), token.norm_) == (["フゾクトショカン"], "付属図書館")


def test_a_wrong_setting_fails_at_load(tmp_path):
    with pytest.raises(kozue.ModelError, match="no such folder"):
        kozue.spacy.load(tmp_path / "none")
    (tmp_path / "words.csv").write_text("猫,NOPE\n")
    with pytest.raises(kozue.SourceError, match=r"words\.csv:1"):
        kozue.spacy.load(user_dict=tmp_path / "words.csv")


@pytest.fixture
def own_nlp(tmp_path, tiny_model):
    """A pipeline whose model and dictionary are no longer where they were read from."""
    shutil.copytree(tiny_model, tmp_path / "own" / "model")
    (tmp_path / "own" / "words.txt").write_text("猫が魚\tN\n")
    nlp = kozue.spacy.load(tmp_path / "own" / "model", user_dict=tmp_path / "own" / "words.txt")
    shutil.rmtree(tmp_path / "own")
    return nlp


def test_bytes_and_pickles_bring_the_model_and_the_dictionary(own_nlp):
    doc = own_nlp("猫が魚を食べた。")
    assert doc[0].text == "猫が魚"
    from_bytes = kozue.spacy.load().from_bytes(own_nlp.to_bytes())
    for copy in (from_bytes, pickle.loads(pickle.dumps(own_nlp))):
        assert everything(copy(doc.text)) == everything(doc)


def test_spacy_loads_a_saved_pipeline_by_entry_point(own_nlp, tmp_path):
    own_nlp.to_disk(tmp_path / "saved")
    # As an installer would write them, for the tests also run where kozue is not installed.
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text())["project"]
    record = tmp_path / "entry_points-0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Name: entry-points\nVersion: 0\n")
    (record / "entry_points.txt").write_text(
        "".join(
            f"[{group}]\n" + "".join(f"{name} = {target}\n" for name, target in points.items())
            for group, points in project["entry-points"].items()
        )
    )
    program = """if True:
        import sys, spacy
        spacy.blank("en")
        assert "numba" not in sys.modules and not spacy.tokens.Span.has_extension("labels")
        print(spacy.load("saved")("猫が魚を食べた。")[:]._.parse_string)
    """
    command = [sys.executable, "-X", "utf8", "-c", program]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.stdout.strip() == own_nlp("猫が魚を食べた。")[:]._.parse_string, done.stderr


def test_a_damaged_or_newer_saved_component_is_refused(nlp):
    component = nlp.get_pipe("kozue")
    with pytest.raises(kozue.ModelError, match="damaged"):
        component.from_bytes(b"\x01")
    with pytest.raises(kozue.ModelError, match="newer"):
        component.from_bytes(component.to_bytes().replace(b"version\x01", b"version\x02"))
