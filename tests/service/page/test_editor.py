# ruff: noqa: F811
import pytest

from kozue_grammars.treebank import read_trees
from tests.service.page.browser import (  # noqa: F401
    browser,
    button,
    expect,
    labels,
    node,
    parse,
    visit,
    words,
)
from tests.service.processes import TOKEN

TEXT = "白い猫が寝た"
START = "(ROOT (IP-MAT (ADJI 白い) (PP (NP (N 猫)) (P が)) (VB 寝) (AXD た)))"


@pytest.fixture(scope="module")
def site(start_module_server):
    return start_module_server()


def edit(page, text, bracket):
    parse(page, text)
    button(page, "Correct").click()
    page.fill(".editor textarea", bracket)
    return page


@pytest.fixture
def page(visit):
    return edit(visit(), TEXT, START)


def draft(page):
    """Return the brackets, having checked that the drawing agrees with them."""
    [tree] = read_trees(page.input_value(".editor textarea"))
    assert labels(page) == [part.label for part in tree.nodes()]
    assert words(page) == tree.words()
    return tree.bracket()


def set_label(page, label):
    page.get_by_label("Label", exact=True).fill(label)


def test_a_node_is_relabelled_even_from_full_width_letters(page):
    node(page, "PP", "猫が").click()
    set_label(page, "ＰＰ－ＳＢＪ")
    page.keyboard.press("Enter")
    assert draft(page) == START.replace("PP", "PP-SBJ")
    set_label(page, "a) (b")
    expect(button(page, "Relabel")).to_be_disabled()


def test_sisters_are_selected_by_mouse_key_or_button_then_grouped_and_ungrouped(page):
    node(page, "ADJI", "白い").click()
    node(page, "PP", "猫が").click(modifiers=["Shift"])
    page.keyboard.press("Shift+ArrowRight")
    button(page, "+ Next").click()
    expect(button(page, "+ Next")).to_be_disabled()
    set_label(page, "X")
    button(page, "Group").click()
    assert draft(page) == START.replace("(ADJI", "(X (ADJI") + ")"
    button(page, "Ungroup").click()
    assert draft(page) == START


def test_a_word_moves_into_phrases_and_out_again(page):
    node(page, "ADJI", "白い").click()
    button(page, "Move right").click(click_count=2)
    assert draft(page) == "(ROOT (IP-MAT (PP (NP (ADJI 白い) (N 猫)) (P が)) (VB 寝) (AXD た)))"
    expect(button(page, "Move right")).to_be_disabled()
    button(page, "Move left").click(click_count=2)
    assert draft(page) == START
    node(page, "P", "が").click()
    button(page, "Move right").click()
    assert draft(page) == START.replace("(N 猫)) (P が))", "(N 猫))) (P が)")
    button(page, "Move left").click()
    assert draft(page) == START


def test_words_are_joined_across_phrases_and_split_and_each_step_can_be_undone(page):
    node(page, "ADJI", "白い").click()
    button(page, "Join next").click()
    assert draft(page) == "(ROOT (IP-MAT (ADJI 白い猫) (PP (P が)) (VB 寝) (AXD た)))"
    page.get_by_label("Where to split").select_option(label="白｜い猫")
    button(page, "Split").click()
    assert draft(page) == "(ROOT (IP-MAT (ADJI 白) (ADJI い猫) (PP (P が)) (VB 寝) (AXD た)))"
    button(page, "Undo").click(click_count=2)
    assert draft(page) == START


def test_no_word_is_split_inside_a_cluster_or_joined_over_a_space(visit):
    page = edit(visit(), "𠮷か\u3099👍🏽 猫", "(ROOT (NP (N 𠮷か\u3099👍🏽) (N 猫)))")
    page.locator(".word").first.click()
    expect(page.locator(".editor select option")).to_have_text(
        ["𠮷｜か\u3099👍🏽", "𠮷か\u3099｜👍🏽"]
    )
    expect(button(page, "Join next")).to_be_disabled()


def test_faulty_brackets_are_explained_and_cannot_be_saved(page):
    for bracket, fault in [
        (START[:-1], "Line 1: a bracket opens here and lacks its “)”"),
        (START + "\n)", "Line 2: the tree has ended"),
        (START.replace("(P が)", "が"), "“が” has no tag"),
        (START.replace("(P が)", "(P)"), "(P) holds no word or phrase"),
        (START.replace("寝)", "寝"), "(VB 寝 …) holds more than its word"),
        ("(X" * 201, "more than 200 levels deep"),
        ("", "there is no tree"),
        (START.replace("猫", "犬"), "no longer spell the sentence"),
        (START.replace("(AXD た)", ""), "no longer spell the sentence"),
        (START.replace("ROOT", "TOP"), "must stand under (ROOT …)"),
    ]:
        page.fill(".editor textarea", bracket)
        expect(page.locator(".editor .problem")).to_contain_text(fault)
        expect(button(page, "Save correction")).to_be_disabled()
    page.fill(".editor textarea", START)
    expect(button(page, "Save correction")).to_be_enabled()


def test_a_label_is_explained_as_far_as_its_parts_are_known(page):
    unknown = "not in the glossary"
    for label, names in [
        ("IP-ADV-CND", ["adverbial clause", "condition"]),
        ("IP-NEW-SBJ", ["clause", unknown, "subject"]),
        ("multi-sentence", ["several sentences"]),
        ("-LRB-", ["opening bracket"]),
        ("constructor-TMP", [unknown, "time"]),
        ("<b>文</b>", [unknown]),
        ("-X-", [unknown]),
    ]:
        page.fill(".editor textarea", START.replace("IP-MAT", label))
        page.locator(".node").nth(1).focus()
        expect(page.locator(".legend dd:not([lang]) b")).to_have_text(names)


def test_a_draft_is_not_thrown_away_unasked(page):
    questions = []
    page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.dismiss()))
    button(page, "Parse").click()
    button(page, "Cancel").click()
    assert len(questions) == 2
    assert draft(page) == START


def test_a_refused_correction_shows_the_services_reason_and_keeps_the_draft(page):
    button(page, "Save correction").click()
    expect(page.locator(".editor .problem")).to_contain_text("Type the service's admin token")
    page.get_by_label("Admin token").fill("wrong")
    with page.expect_response("**/v1/corrections") as answer:
        button(page, "Save correction").click()
    assert answer.value.status == 401
    expect(page.locator(".editor .problem")).to_contain_text(answer.value.json()["detail"])
    assert draft(page) == START


def test_a_saved_correction_is_how_the_sentence_parses_and_the_token_is_not_stored(visit, site):
    corrected = "(ROOT (FRAG (NP (NPR 黒犬) (P と) (-LRB- -LRB-) (N 庭) (-RRB- -RRB-))))"
    page = edit(visit(), "黒犬と (庭)", corrected)
    page.get_by_label("Admin token").fill(TOKEN)
    page.keyboard.press("Enter")
    expect(page.locator(".notice")).to_contain_text("Saved")
    assert labels(page) == ["ROOT", "FRAG", "NP", "NPR", "P", "-LRB-", "N", "-RRB-"]
    assert corrected in site.get("/v1/corrections", admin=True).text
    assert page.context.storage_state() == {"cookies": [], "origins": []}
    assert page.evaluate("sessionStorage.length") == 0
    button(page, "Correct").click()
    expect(page.get_by_label("Admin token")).to_have_value(TOKEN)
