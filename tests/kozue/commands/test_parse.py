import gzip
import io
import json
import re
import zipfile

import pytest

from kozue import Parser
from kozue.cli import main
from kozue.commands.options import GUIDES
from kozue.formats import FORMATS
from kozue.guide.shape import SIZES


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


@pytest.mark.parametrize("options", ["", "--input html", "--workers 2"])
def test_a_listed_word_with_a_full_stop_does_not_end_the_sentence(run, tmp_path, options):
    (tmp_path / "words.csv").write_text("猫娘。", "utf-8")
    assert run(f"segment --user-dict words.csv {options}", "猫娘。犬")[1] == "猫娘。 犬\n"


def test_an_empty_dictionary_gets_a_warning_of_one_line(run, tmp_path):
    (tmp_path / "words.csv").write_text("")
    status, _, errors = run("segment --user-dict words.csv", "猫")
    assert status == 0
    assert re.fullmatch("kozue: warning: .*words.csv.*\n", errors)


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
        ("parse --field a", "猫", "--field needs --input csv"),
        ("parse --input html --field a", "猫", "html input has no fields"),
        ("parse --input csv", "id,body", "0.txt:1: the table has no field 'text'"),
        ("parse --guide small", "猫", "small"),
        ("parse --workers 2 --guide small", "", "small"),
        ("parse --engine lark", "\n" + "猫が" * 99, "0.txt:2: the lark engine takes"),
    ],
)
def test_a_fault_is_one_line_with_its_place(run, command, content, message):
    status, out, errors = run(command, content)
    assert (status, out) == (1, "")
    assert re.fullmatch(f"kozue: .*{message}.*\n", errors)


@pytest.mark.parametrize(
    "option",
    [
        "--n-best 0",
        "--n-best 51",
        "--encoding klingon",
        "--input pdf",
        "--workers 0",
        "--guide huge",
        "--guide base --no-guide",
    ],
)
def test_a_bad_option_is_refused_before_any_reading(run, capsys, option):
    with pytest.raises(SystemExit, match="2"):
        run(f"parse {option}")
    assert option.split()[0] in capsys.readouterr().err.splitlines()[-1]


def test_the_guides_size_comes_from_the_option_and_then_the_environment(run, monkeypatch):
    assert GUIDES == SIZES
    monkeypatch.setenv("KOZUE_GUIDE", "huge")
    assert "KOZUE_GUIDE is 'huge'" in run("parse", "猫")[2]
    monkeypatch.setenv("KOZUE_GUIDE", "small")
    assert "small" in run("parse", "猫")[2]
    assert "large" in run("parse --guide large", "猫")[2]
    assert run("parse --no-guide", "猫")[0] == 0


@pytest.mark.parametrize("option", ["confidence", "morphemes"])
def test_an_option_adds_what_it_adds_in_the_library(tmp_path, capsys, default, option):
    if option == "morphemes":
        pytest.importorskip("sudachipy", reason="needs the morphemes extra")
    text = "昨日買った本を読んだ。"
    (tmp_path / "a.txt").write_text(text, "utf-8")
    assert main(["parse", str(tmp_path / "a.txt"), "--format", "json", f"--{option}"]) == 0
    plain, rich = (Parser(default).parse(text, **{option: on})[0].to_dict() for on in (False, True))
    assert records(capsys.readouterr().out) == [rich] != [plain]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_table_gives_each_sentence_its_record_and_its_place_in_the_file(run, encoding):
    table = '一覧\r\n番号;本文\r\n1;猫が寝た。犬が走った。\r\n2;"鳥だ。"\r\n'
    _, out, errors = run("parse --input csv --field 本文 --format json", table.encode(encoding))
    assert [(s["record"], s["text"], table[s["start"] : s["end"]]) for s in records(out)] == [
        (1, "猫が寝た。", "猫が寝た。"),
        (1, "犬が走った。", "犬が走った。"),
        (2, "鳥だ。", "鳥だ。"),
    ]
    assert errors == ""


def test_the_records_before_a_bad_one_are_printed(run):
    status, out, errors = run("segment --input jsonl", '{"text": "猫"}\n{\n{"text": "犬"}\n')
    assert (status, out) == (1, "猫\n")
    assert errors.startswith("kozue: 0.txt:2: the record is not JSON")


def test_auto_reads_each_file_as_its_own_kind_packed_or_not(run):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("neko.txt", "猫《ねこ》が寝た。\r\n".encode("cp932"))
    contents = archive.getvalue(), gzip.compress("<p>猫が<b>寝</b>た。</p>".encode()), "猫が寝た。"
    assert run("segment --input auto", *contents) == (0, "猫 が 寝 た 。\n" * 3, "")


def test_markup_read_as_plain_text_gets_one_hint(run):
    page = "<h1>猫</h1><p>犬</p>"
    status, out, errors = run("segment", page, page)
    assert (status, errors) == (
        0,
        "kozue: 0.txt looks like HTML. To read it so, add --input html\n",
    )
    assert run("segment --input plain", page, page) == (0, out, "")


def test_workers_print_what_one_process_prints_up_to_an_error(run):
    text = "".join(f"猫が{number}匹の魚を食べた。\n" for number in range(700))
    files = text, "犬が走った。", "鳥だ。\n".encode() * 9 + b"\xff"
    status, out, errors = alone = run("parse --format conllu --encoding utf-8", *files)
    assert (status, out.count("sent_id"), errors[:15]) == (1, 710, "kozue: 2.txt:10")
    assert run("parse --format conllu --encoding utf-8 --workers 2", *files) == alone


def test_a_workers_error_ends_the_output_at_its_sentence(run):
    status, out, errors = run("parse --engine lark --workers 2", f"猫\n{'猫が' * 99}\n犬", "鳥")
    assert (status, words(out)) == (1, ["猫"])
    assert errors.startswith("kozue: 0.txt:2: the lark engine takes")
