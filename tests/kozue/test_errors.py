import pickle

import pytest

import kozue
from kozue import KozueError, Parser
from kozue.errors import explain, import_extra

FAILURES = {
    "missing dictionary": (FileNotFoundError, lambda p: Parser(p.model, user_dict="none.csv")),
    "folder as dictionary": (IsADirectoryError, lambda p: Parser(p.model, user_dict=".")),
    "list as dictionary": (TypeError, lambda p: Parser(p.model, user_dict=["猫"])),
    "missing model": (kozue.ModelError, lambda p: Parser("nowhere")),
    "number as model": (TypeError, lambda p: Parser(3)),
    "unknown size": (kozue.InputError, lambda p: Parser(p.model, guide="huge")),
    "absent size": (kozue.ModelError, lambda p: Parser(p.model, guide="small")),
    "broken grammar": (kozue.SourceError, lambda p: Parser(p.model.with_grammar("start: x"))),
    "saving under a file": (OSError, lambda p: p.model.save(f"{__file__}/model")),
    "bytes": (TypeError, lambda p: p.parse(b"cat")),
    "none for sentences": (TypeError, lambda p: p.parse_sentences(None)),
    "number as word": (TypeError, lambda p: p.parse_words([["猫", 1]])),
    "text for a pair": (TypeError, lambda p: list(p.parse_each(["猫が"]))),
    "unknown input": (kozue.InputError, lambda p: p.parse("猫", input="pdf")),
    "deadline": (TimeoutError, lambda p: p.parse_sentence("猫", deadline=0)),
    "extra": (ImportError, lambda p: import_extra("no_such_module", "large", "this")),
}


@pytest.mark.parametrize(("kind", "fail"), FAILURES.values(), ids=FAILURES)
def test_an_error_is_kozues_and_of_its_usual_class_even_when_pickled(kind, fail, tiny):
    with pytest.raises(KozueError) as caught:
        fail(Parser(tiny))
    copy = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(caught.value, kind)
    assert (type(copy), str(copy)) == (type(caught.value), str(caught.value))


def test_a_file_error_keeps_its_number_and_path(tiny):
    with pytest.raises(kozue.FileError) as caught:
        Parser(tiny, user_dict="none.csv")
    assert (caught.value.errno, str(caught.value.filename)) == (2, "none.csv")
    assert explain(caught.value) == "none.csv: No such file or directory"


def test_an_object_stores_bare_error_is_given_its_cause():
    assert explain(FileNotFoundError("bucket/key")) == "No such file or directory (bucket/key)"


def test_a_missing_extra_names_the_install_command():
    with pytest.raises(kozue.MissingExtraError, match=r'pip install "\.\[large\]"'):
        import_extra("no_such_module", "large", "this")
