"""Words as they are spoken: contracted, slurred and drawn out."""

from kozue.training.rewriting.edits import Dice, leaf
from kozue_grammars.tree import Tree

_CONTRACTED = 0.8
_REWORDED = 0.5

# What て and an auxiliary verb run together into. で voices the first kana.
_AFTER_TE = {
    "いる": "てる", "いれ": "てれ", "しまう": "ちゃう", "しまっ": "ちゃっ", "しまい": "ちゃい",
    "しまえ": "ちゃえ", "しまお": "ちゃお", "しまわ": "ちゃわ", "おく": "とく", "おい": "とい",
    "おき": "とき", "おこ": "とこ", "おけ": "とけ", "いく": "てく", "行く": "てく",
}  # fmt: skip
_VOICED = {"て": "で", "ち": "じ", "と": "ど"}

_VERY = "めっちゃ めちゃ めちゃくちゃ 超 すっごく すごーく まじで マジで ガチで めっさ 結構 わりと"
_MUST = "なきゃ なくちゃ なきゃいけない なくちゃいけない なきゃならない ないと ないといけない"
_SPOKEN = {
    ("ADV", "とても"): _VERY, ("ADV", "非常に"): _VERY, ("ADV", "かなり"): _VERY,
    ("ADV", "よく"): _VERY, ("ADV", "もっと"): _VERY, ("ADV", "大変"): _VERY,
    ("ADV", "やはり"): "やっぱ やっぱり やっぱし", ("ADV", "あまり"): "あんま あんまり",
    ("ADV", "ずっと"): "ずーっと", ("ADV", "ちょっと"): "ちょい ちょっとー ちと",
    ("ADV", "もう"): "もー もう", ("ADV", "そう"): "そー", ("WADV", "どう"): "どー",
    ("WADV", "なぜ"): "なんで", ("WADV", "どうして"): "なんで どーして",
    ("N", "本当"): "ほんと ホント マジ まじ", ("N", "もの"): "もん やつ", ("N", "ところ"): "とこ",
    ("PRO", "私"): "あたし うち 俺 オレ わたし ボク", ("PRO", "あなた"): "あんた お前 きみ",
    ("PRO", "彼"): "あいつ こいつ", ("PRO", "こちら"): "こっち", ("WPRO", "どちら"): "どっち",
    ("D", "そういう"): "そーいう そーゆー", ("D", "こういう"): "こーいう こーゆー",
    ("CONJ", "しかし"): "でも けど だけど てか", ("CONJ", "そして"): "で んで それで あと",
    ("CONJ", "また"): "あと てか ってか つーか", ("CONJ", "すると"): "そしたら",
    ("P", "という"): "っていう って ってゆう っつー", ("P", "など"): "とか なんか",
    ("P", "けれども"): "けど", ("P", "けれど"): "けど", ("P", "ので"): "んで から",
    ("P", "ばかり"): "ばっか ばっかり", ("P", "や"): "とか", ("P", "ね"): "ねー ねぇ ねえ",
    ("P", "よ"): "よー よぉ よっ", ("P", "な"): "なー なぁ なあ", ("P", "か"): "かー かな か っけ",
    ("MD", "なければならない"): _MUST, ("MD", "なければなりません"): _MUST,
    ("MD", "ねばならない"): _MUST, ("MD", "必要がある"): _MUST,
    ("MD", "かもしれない"): "かも かもしんない", ("MD", "かもしれません"): "かも",
    ("MD", "だろう"): "だろ でしょ っしょ かも", ("MD", "でしょう"): "でしょ でしょー",
    ("MD", "であろう"): "だろ でしょ かも", ("MD", "らしい"): "っぽい みたい",
    ("MD", "てはならない"): "ちゃいけない ちゃだめ",
    ("MD", "てはいけない"): "ちゃいけない ちゃダメ",
}  # fmt: skip
# These words are too common to replace half of the time. Each has its own share.
_IN_PHRASE = {
    ("CP-THT", "と"): ("って", 0.5),
    ("PP-CONJ", "が"): ("けど", 0.5),
    ("PP-SCON", "から"): ("んで", 0.3),
    ("PP-SBJ", "は"): ("って", 0.2),
    ("PP-OB1", "は"): ("って", 0.2),
    ("PP-SBJ", "も"): ("とか", 0.2),
    ("PP-OB1", "を"): ("とか", 0.05),
}
_NOW_AND_THEN = {
    ("AX", "です"): ("っす", 0.12),
    ("AX", "たい"): ("てー てえ たーい", 0.2),
    ("NEG", "ない"): ("ねー ねえ ねぇ なーい", 0.25),
    ("ADJI", "ない"): ("ねー ねえ ねぇ なーい", 0.25),
}

# Adjectives that are often written in kana, where the change of vowel shows.
_ADJECTIVES = (
    "すごい すごい やばい やばい うまい でかい たかい いたい こわい ひどい おそい はやい うるさい "
    "くさい あぶない おもしろい つよい よわい ながい みじかい あまい からい にがい おもい つらい "
    "だるい ねむい さむい あつい わるい かゆい ずるい きつい まずい やすい かるい きもい うざい "
    "えぐい しょぼい しんどい めんどい めんどくさい つまらない くだらない きたない せまい "
    "ちいさい かたい えらい ふとい ほそい くらい あったかい つめたい うれしい たのしい おいしい "
    "かわいい さびしい かなしい はずかしい むずかしい ほしい かっこいい エモい ヤバい ださい"
)
_SLURRED = dict(
    zip(
        "かがさざただなばまらわこごそとどのぼもよろくずつむゆる",
        "けげせぜてでねべめれえけげせてでねべめえれきじちみいり",
        strict=True,
    )
)
_GODAN_R = ("分から", "わから", "知ら", "しら", "なら", "やら", "入ら", "変わら", "いら", "要ら")


def contract(label: str, children: list[Tree], dice: Dice) -> list[Tree]:
    """Run pairs of words together: 見ている to 見てる, ではない to じゃない."""
    kept = children[:1]
    for child in children[1:]:
        pair = _contraction(kept[-1], child, dice) if child.is_leaf and kept[-1].is_leaf else None
        kept[-1:] = pair if pair and dice.chance(_CONTRACTED) else [kept[-1], child]
    return kept


def _contraction(first: Tree, second: Tree, dice: Dice) -> list[Tree] | None:
    match first.label, first.word, second.label, second.word:
        case "P", "て" | "で", "VB2", "い":
            return [leaf("VB2", first.word)]
        case "P", "て" | "で", "VB2", verb if verb in _AFTER_TE:
            word = _AFTER_TE[verb]
            return [leaf("VB2", word if first.word == "て" else _VOICED[word[0]] + word[1:])]
        case "AX", "で", "P", "は":
            return [leaf("AX", "じゃ")]
        case "AX", "で", "VB2", "ある":
            return [leaf("AX", dice.pick("だ です"))]
        case "AX", "で", "VB2", "あっ":
            return [leaf("AX", "だっ")]
        case "FN", "の", "AX", _:
            return [leaf("FN", "ん"), second]
        case "NEG", "なけれ", "P", "ば":
            return [leaf("NEG", "なきゃ")]
        case "VB", verb, "NEG", "ない" | "なかっ" | "なく" if verb in _GODAN_R:
            return [leaf("VB", verb[:-1] + "ん"), second]
        case "VB", _, "VB2", "られ" | "られる":
            return [first, leaf("VB2", second.word[1:])]
        case "VB2", verb, "FN", "の" | "ん" if verb in ("てる", "でる") and dice.chance(0.3):
            return [leaf("VB2", verb[0]), leaf("FN", "ん")]
    return None


def reword(label: str, children: list[Tree], dice: Dice) -> list[Tree]:
    following = [*(child.label for child in children[1:]), ""]
    return [
        leaf(child.label, _spoken(label, child, after, dice)) if child.is_leaf else child
        for child, after in zip(children, following, strict=True)
    ]


def _spoken(mother: str, node: Tree, following: str, dice: Dice) -> str:
    tag, word = node.label, node.word
    if (tag, word) in _SPOKEN:
        return dice.pick(_SPOKEN[tag, word]) if dice.chance(_REWORDED) else word
    if tag == "ADJI" and word.endswith("い") and word != "ない":
        return _adjective(word, following in ("", "PU") and mother == "IP-MAT", dice)
    spoken, share = _IN_PHRASE.get((mother, word)) or _NOW_AND_THEN.get((tag, word), ("", 0))
    if dice.chance(share):
        return dice.pick(spoken)
    if following == "PU" and tag in ("AX", "AXD", "P", "VB", "VB2", "MD") and dice.chance(0.12):
        return word[:-1] + "ーす" if word in ("です", "ます") and dice.chance(0.5) else word + "ー"
    return word


def _adjective(word: str, ends_sentence: bool, dice: Dice) -> str:
    """Return すげー, すげえ, すごーい or すごっ, for this adjective or another."""
    if dice.chance(0.35):
        return word
    stem = (dice.pick(_ADJECTIVES) if dice.chance(0.8) else word)[:-1]
    if ends_sentence and dice.chance(0.2):
        return stem + "っ"
    if stem[-1:] in _SLURRED and dice.chance(0.7):
        kana = _SLURRED[stem[-1]]
        return (
            stem[:-1] + kana + dice.pick("ー ー い ぃ" if kana in "きじちみいり" else "ー ー え ぇ")
        )
    return stem + dice.pick("ーい ーい いー い" if stem[-1:] < "一" else "ーい いー ぇ え")
