import stat
import struct
import zipfile

import pytest

from kozue.errors import LimitError, ModelError
from kozue_service.hot_swap.archive import read_archive
from tests.service.uploads import zipped

LINK = zipfile.ZipInfo("grammar.lark")
LINK.external_attr = (stat.S_IFLNK | 0o777) << 16


@pytest.fixture
def read(tmp_path):
    def read(data):
        (path := tmp_path / "upload").write_bytes(data)
        return read_archive(path, limit=1000)

    return read


@pytest.mark.parametrize("folder", ["", "./", "my-model/", "models/モデル/", "my-model\\"])
def test_the_files_may_be_in_a_folder_and_among_others(read, folder):
    files = {f"{folder}grammar.lark": b"rules", f"{folder}.DS_Store": b"", "__MACOSX/._x": b""}
    assert read(zipped(files)) == {"grammar.lark": b"rules"}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a readable zip"),
        (zipped({"grammar.lark": b"rules"})[:-30], "not a readable zip"),
        (zipped({"grammar.lark": b"rules"}, zipfile.ZIP_STORED).replace(b"rules", b"ruled"), "CRC"),
        (zipped({"../grammar.lark": b""}), "leads out of its folder"),
        (zipped({"/grammar.lark": b""}), "leads out of its folder"),
        (zipped({"..\\other": b""}), "leads out of its folder"),
        (zipped({LINK: b"elsewhere"}), "is a link"),
        (zipped({"a/grammar.lark": b"", "b/grammar.lark": b""}), "second model"),
        (zipped({"grammar.lark": b""}, zipfile.ZIP_BZIP2), "not stored or deflated"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_archive_is_refused(read, data, cause):
    with pytest.raises(ModelError, match=cause):
        read(data)


def test_nothing_unpacks_past_the_limit_even_if_the_archive_lies_about_its_size(read):
    data = zipped({"grammar.lark": bytes(100_000)})
    with pytest.raises(LimitError, match="100,000 bytes, past the limit of 1,000"):
        read(data)
    with pytest.raises(ModelError, match="CRC"):
        read(data.replace(struct.pack("<I", 100_000), struct.pack("<I", 10)))
