import pytest

from kozue import progress


@pytest.mark.parametrize("is_terminal", [False, True])
def test_the_bar_shows_only_on_a_terminal(monkeypatch, capsys, is_terminal):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: is_terminal)
    assert list(progress.progress(range(3), unit="cats")) == [0, 1, 2]
    assert bool(capsys.readouterr().err) == is_terminal
