import csv
import re
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "tutorial.md"


def test_the_tutorial_prints_and_writes_what_it_shows(tmp_path, monkeypatch, capsys):
    page = PAGE.read_text(encoding="utf-8")
    story, *shown = re.findall(r"^```text\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    monkeypatch.chdir(tmp_path)
    Path("story.txt").write_text(story, encoding="utf-8")

    exec("\n".join(re.findall(r"^```python\n(.*?)^```", page, re.DOTALL | re.MULTILINE)), {})

    assert capsys.readouterr().out == "".join(shown)
    heading, _, *rows = page.partition("now holds:\n\n")[2].partition("\n\n")[0].split("\n")
    with open("events.csv", encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            [cell.strip() for cell in row.split("|")[1:-1]] for row in (heading, *rows)
        ]
