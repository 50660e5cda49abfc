# ruff: noqa: F811
import pytest

from kozue.text.documents import INPUTS
from tests.service.page.browser import (  # noqa: F401
    browser,
    button,
    expect,
    node,
    parse,
    visit,
    words,
)
from tests.service.processes import TOKEN

RELATIVE = "母が焼いたパンを食べた。"


@pytest.fixture(scope="module")
def site(start_module_server):
    return start_module_server(model=None, workers=1)


def walk(tree):
    yield tree
    for child in tree.get("children", ()):
        yield from walk(child)


def test_every_kind_of_input_is_offered_and_records_have_a_field(visit):
    page = visit()
    offered = [option.get_attribute("value") for option in page.locator("#input option").all()]
    assert offered == list(INPUTS)
    expect(page.locator("#field")).to_be_hidden()
    page.select_option("#input", "csv")
    page.fill("#field", "感想")
    parse(page, "名前,感想\n田中,猫が寝た。\n鈴木,犬が走った。")
    expect(page.locator(".card h2")).to_have_text(["猫が寝た。", "犬が走った。"])
    expect(page.locator(".card").last).to_contain_text("record 2")


def test_in_a_document_marks_fall_on_the_words_and_not_on_their_markup(visit):
    page = visit()
    page.select_option("#input", "html")
    parse(page, "<h1>😀<p><b>&#x732B;</b>が<ruby>魚<rt>さかな</rt></ruby>を食<i>べ</i>た。")
    card = page.locator(".card").last
    assert card.locator("h2").text_content() == "猫が魚を食べた。"
    for word in card.locator(".word").all():
        word.hover()
        assert card.locator("mark").text_content() == word.text_content()
    card.locator(".predicate li").last.hover()
    assert [card.locator("mark").text_content(), *words(page, ".marked")] == ["魚", "魚"]


def test_doubtful_phrases_are_shaded_and_say_how_sure_they_are(visit):
    page = visit()
    [sentence] = parse(page, "警官はがでもそこ自転車とに逃げたいもの泥棒と母でを昨日のは聞いてへ。")
    doubts = [n["confidence"] for n in walk(sentence["tree"]) if n.get("confidence", 1) < 0.8]
    expect(page.locator(".node.doubtful")).to_have_count(len(doubts))
    page.locator(".doubtful .pill").first.hover()
    shown = [page.locator(name).last.text_content() for name in (".legend dt", ".sure")]
    numbers = [int(text.partition("%")[0]) / 100 for text in shown]
    assert numbers == pytest.approx([doubts[0], sentence["confidence"]], abs=0.0051)
    page.uncheck("#confidence")
    expect(page.locator(".sure")).to_be_hidden()
    expect(page.locator(".doubtful")).to_have_count(0)


def test_readings_stand_over_the_kanji_alone(visit):
    pytest.importorskip("sudachipy")
    page = visit()
    page.check("#morphemes")
    parse(page, "東京で食べ物とパンを買った。")
    expect(page.locator("h2 ruby")).to_have_text(["東京とうきょう", "食た", "物もの", "買か"])
    page.locator(".word").first.hover()
    expect(page.locator("mark rt")).to_have_text("とうきょう")


def test_null_elements_are_drawn_explained_and_accepted_in_a_correction(visit, site):
    page = visit()
    page.check("#nulls")
    [sentence] = parse(page, RELATIVE)
    nulls = [leaf["null"] for leaf in walk(sentence["tree"]) if "null" in leaf]
    expect(page.locator(".node .null")).to_have_text(nulls)
    assert "".join(words(page)) == RELATIVE
    page.locator(".node .null", has_text="*T*").hover()
    expect(page.locator(".legend b").first).to_have_text("trace")
    expect(page.locator(".predicate li i").first).to_be_visible()

    button(page, "Correct").click()
    page.locator(".node .null").first.click()
    for name in ("Split", "Join next"):
        expect(button(page, name)).to_be_disabled()
    page.get_by_label("Admin token").fill(TOKEN)
    button(page, "Save correction").click()
    expect(page.locator(".notice")).to_contain_text("Saved.")
    (saved,) = site.get("/v1/corrections", admin=True).json()["corrections"]
    assert saved["text"] == RELATIVE
    expect(page.locator(".node .null", has_text="*T*")).to_have_count(1)
