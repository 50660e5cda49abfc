import pytest

from kozue_grammars.lark_file.splicing import open_terminal, splice


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_lines_go_after_a_symbols_own_in_the_files_line_ends(newline):
    text = "\ufeffstart: np  // np: mine\n\n  | N\nnp: N".replace("\n", newline)
    spliced = splice(text, {"start": ["    | P"], "np": ["    | N P"]}, [[open_terminal("P", "P")]])
    assert spliced.split(newline) == [
        "\ufeffstart: np  // np: mine",
        "",
        "  | N",
        "    | P",
        "np: N",
        "    | N P",
        "",
        'P: "(P " _WORD ")"',
        "",
    ]
