import json
import re

import pytest

from kozue.cli import main
from kozue.formats import FORMATS


@pytest.fixture
def run(tiny_model, tmp_path, capsys, monkeypatch):
    """Run a command on files with these contents, and return its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(command, *contents):
        names = [f"{index}.txt" for index in range(len(contents))]
        for name, content in zip(names, contents, strict=True):
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return main([*command.split(), *names, "--model", str(tiny_model)]), *capsys.readouterr()

    return run


def words(bracket):
    return re.findall(r"([^ ()]+)\)", bracket)


def records(output):
    return [json.loads(line) for line in output.splitlines()]


def test_it_prints_a_tree_a_line(run):
    status, out, errors = run("parse", "猫が寝た。犬が走った。\n\n")
    assert (status, errors) == (0, "")
    assert ["".join(words(line)) for line in out.splitlines()] == ["猫が寝た。", "犬が走った。"]


def test_offsets_count_the_input_as_given_and_restart_with_each_file(run):
    _, out, _ = run("parse --format json", "𠮷田だ。\r\n　犬だ。", "\ufeff鳥だ。")
    assert [(s["text"], s["start"], s["end"]) for s in records(out)] == [
        ("𠮷田だ。", 0, 4),
        ("犬だ。", 7, 10),
        ("鳥だ。", 0, 3),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932", "euc-jp", "iso-2022-jp"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends_give_the_same_trees(run, encoding, line_end):
    text = "猫が寝た\n\n犬が表を見た。\n"
    saved = text.replace("\n", line_end).encode(encoding)
    assert run("parse --lines", saved) == run("parse --lines", text)


def test_lines_gives_exactly_one_line_for_each(run):
    text = "猫が寝た。犬も寝た。\n\n \0\n鳥\u2028だ"
    _, out, _ = run("parse --lines", text)
    assert ["".join(words(line)) for line in out.split("\n")] == [
        *["猫が寝た。犬も寝た。", "", "", "鳥だ"],
        "",
    ]
    _, out, _ = run("parse --lines --format json", text)
    assert [bool(sentence["tokens"]) for sentence in records(out)] == [True, False, False, True]


def test_words_are_kept_as_given(run):
    _, out, _ = run("parse --words", "猫が  寝　た😀 。\n")
    assert words(out) == ["猫が", "寝", "た😀", "。"]


def test_n_best_prints_scores_and_trees_and_a_blank_line_after_each_sentence(run):
    _, out, _ = run("parse --n-best 3", "先生が魚を食べた猫を見た。犬が走った。")
    first, second, rest = out.split("\n\n")
    scores, trees = zip(*(line.split("\t") for line in first.split("\n")), strict=True)
    assert list(map(float, scores)) == sorted(map(float, scores), reverse=True)
    assert 1 < len(set(trees)) == len(trees) <= 3
    assert trees[0] + "\n" == run("parse", "先生が魚を食べた猫を見た。")[1]
    assert "犬" in second
    assert rest == ""


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_takes_several_sentences_and_blank_lines(run, format):
    status, out, _ = run(f"parse --lines --format {format}", "猫が寝た。\n\n犬が走った。\n")
    assert status == 0
    assert out.index("猫") < out.index("犬")
    assert out.endswith("\n")


def test_conllu_numbers_sentences_through_all_the_files(run):
    _, out, _ = run("parse --format conllu", "猫だ。", "猫だ。")
    assert re.findall("sent_id = (.*)", out) == ["1", "2"]


def test_a_listed_word_comes_out_whole_with_its_tag(run, tmp_path):
    (tmp_path / "words.csv").write_bytes("単語,品詞\r\n猫が好き,N\r\n".encode("cp932"))
    assert "(N 猫が好き)" in run("parse --user-dict words.csv", "猫が好きを見た。")[1]
    assert run("segment --user-dict words.csv", "猫が好きを見た。")[1].startswith("猫が好き ")


def test_segment_prints_a_sentence_a_line_with_spaces_between_its_words(run):
    assert run("segment", "猫が寝た。猫が　寝た。") == (0, "猫 が 寝 た 。\n" * 2, "")
    assert run("segment --lines", "猫が寝た。\n\n")[1] == "猫 が 寝 た 。\n\n"


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        ("parse nowhere.txt", "猫", "nowhere.txt: No such file"),
        ("parse .", "猫", "is a folder"),
        ("parse", bytes(range(256)), "0.txt: the input looks binary.*--encoding"),
        ("parse --encoding utf-8", "\n猫".encode("cp932"), "0.txt:2: .*not valid UTF-8"),
        ("parse --user-dict 0.txt", "\n猫,NOUN", "0.txt:2: 'NOUN' is not one of the model's tags"),
        ("parse --engine lark", "\n" + "猫が" * 99, "0.txt:2: the lark engine takes"),
    ],
)
def test_a_fault_is_one_line_with_its_place(run, command, content, message):
    status, out, errors = run(command, content)
    assert (status, out) == (1, "")
    assert re.fullmatch(f"kozue: .*{message}.*\n", errors)


@pytest.mark.parametrize("option", ["--n-best 0", "--n-best 51", "--encoding klingon"])
def test_a_bad_option_is_refused_before_any_reading(run, capsys, option):
    with pytest.raises(SystemExit, match="2"):
        run(f"parse {option}")
    assert option.split()[0] in capsys.readouterr().err.splitlines()[-1]
