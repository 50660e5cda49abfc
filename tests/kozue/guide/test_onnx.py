import sys

import pytest

from kozue import KozueError, ModelError, Parser


def test_a_runtime_that_cannot_be_imported_is_not_blamed_on_the_model(tmp_path, monkeypatch):
    (tmp_path / "onnxruntime.py").write_text("raise AttributeError('_ARRAY_API not found')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "onnxruntime", raising=False)
    with pytest.raises(KozueError, match=r"cannot be imported \(_ARRAY_API not found") as caught:
        Parser().parse("猫が寝た。")
    assert not isinstance(caught.value, ModelError)
