import io

from hypothesis import given
from hypothesis import strategies as st

from kozue.text.lines import lines_in, sentences_in
from kozue_segmenter.sentences import split

chunk_lists = st.lists(st.text("猫。 \r\n\f", max_size=6), max_size=6)


def test_lines_keep_their_spaces_and_blank_ones_count():
    assert list(lines_in([" 猫\r", "\n\n犬\u2028鳥"])) == [
        (1, 0, " 猫"),
        (2, 4, ""),
        (3, 5, "犬\u2028鳥"),
    ]


@given(chunk_lists)
def test_lines_are_those_of_a_text_file_wherever_chunks_end(chunks):
    text = "".join(chunks)
    lines = list(lines_in(chunks))
    assert [line.text for line in lines] == [
        line.removesuffix("\n") for line in io.StringIO(text, newline=None)
    ]
    assert all(text.startswith(line.text, line.start) for line in lines)


@given(chunk_lists)
def test_a_sentence_knows_its_line(chunks):
    text = "".join(chunks)
    found = list(sentences_in(chunks))
    assert [sentence.start for sentence in found] == [start for start, _ in split(text)]
    for line, start, _ in found:
        assert line == 1 + io.StringIO(text[:start], newline=None).read().count("\n")
