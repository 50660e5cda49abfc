import gzip

import pytest

from kozue import InputError
from kozue.training.raw_text import raw_sentences, sample

CATS = [f"猫が{n}匹いる。" for n in range(100)]
DOGS = [f"犬が{n}匹いる。" for n in range(100)]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_file_is_read_as_sentences_however_it_was_saved(tmp_path, pack, encoding):
    (tmp_path / "text").write_bytes(
        pack("雨が降った。傘を差した。\r\n家に帰る\r\n".encode(encoding))
    )
    assert list(raw_sentences(tmp_path / "text")) == ["雨が降った。", "傘を差した。", "家に帰る"]


def test_a_gzip_file_that_is_cut_short_is_named(tmp_path):
    (tmp_path / "text.gz").write_bytes(gzip.compress("".join(CATS).encode())[:-30])
    with pytest.raises(InputError, match=r"text\.gz: the compressed data is damaged"):
        list(raw_sentences(tmp_path / "text.gz"))


def test_each_source_gets_its_share():
    drawn = sample([CATS, DOGS, ["鳥が鳴く。"]], 40, [3, 1, 0], b"")
    assert [sum(text[0] == animal for text in drawn) for animal in "猫犬鳥"] == [30, 10, 0]


def test_a_source_that_runs_out_leaves_its_place_to_the_others():
    assert len(sample([CATS[:2], DOGS], 50, [9, 1], b"")) == 50


def test_a_larger_sample_starts_with_the_smaller_and_another_seed_draws_afresh():
    drawn = sample([CATS, DOGS], 20, [2, 1], b"")
    assert sample([CATS, DOGS], 60, [2, 1], b"")[:20] == drawn
    assert len(set(sample([CATS, DOGS], 20, [2, 1], b"other")) & set(drawn)) < 10


def test_repeats_scraps_and_very_long_sentences_are_left_out():
    assert sample([["雨だ。", "。", "あ" * 151], ["雨だ。"]], 5, None, b"") == ["雨だ。"]
