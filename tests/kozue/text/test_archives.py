import bz2
import gzip
import io
import lzma
import zipfile

import pytest

from kozue import InputError, LimitError
from kozue.text import archives


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def read(data, input="plain"):
    texts = archives.texts_in(io.BytesIO(data), "file", input)
    return {member: "".join(chunks) for member, chunks in texts}


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_a_compressed_file_is_one_text(pack):
    assert read(pack("猫が寝た。".encode("cp932"))) == {"": "猫が寝た。"}


def test_a_zip_gives_its_files_of_the_kind_asked_for():
    data = zipped({"a/1.TXT": "猫", "2.html": "犬", "fig.png": b"\0", "__MACOSX/._1.txt": b"\0"})
    assert read(data, "aozora") == {"/a/1.TXT": "猫"}
    assert read(data, "auto") == {"/a/1.TXT": "猫", "/2.html": "犬"}
    with pytest.raises(InputError, match=r"holds no file that ends in \.srt or \.vtt"):
        read(data, "subtitles")


def test_a_name_that_windows_wrote_is_readable():
    assert read(zipped({"xx.txt": "a"}).replace(b"xx", "猫".encode("cp932"))) == {"/猫.txt": "a"}


def test_a_huge_member_is_refused_unread(monkeypatch):
    monkeypatch.setattr(archives, "LARGEST_MEMBER", 1 << 20)
    with pytest.raises(LimitError, match=r"file/a\.txt: this is over 1 MiB"):
        read(zipped({"a.txt": "a" * (2 << 20)}))


@pytest.mark.parametrize("flip", [0x01, 0x0C, 0xFF])
def test_any_damaged_byte_of_a_zip_gives_the_text_or_a_clear_error(flip):
    text = "猫が寝た。犬が走った。"
    data = zipped({"a.txt": text})
    for at in range(4, len(data)):
        try:
            assert list(read(data[:at] + bytes([data[at] ^ flip]) + data[at + 1 :]).values()) == [
                text
            ]
        except (InputError, LimitError) as error:
            assert str(error).startswith("file")
