from kozue.model.files import Files, installed_file
from kozue.storage.atomic import write_file


def test_an_installed_file_keeps_its_content_through_an_upgrade(tmp_path):
    old = b"old" * 1_000_000
    write_file(tmp_path / "guide", old)
    files = Files({"guide": installed_file(tmp_path / "guide")})
    write_file(tmp_path / "guide", b"new")
    assert files.changed({"other": b"1", "absent": None}) == {"guide": old, "other": b"1"}
    assert files.size == len(old)
