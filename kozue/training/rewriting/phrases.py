"""Phrases as chat has them: short, with particles left out and marks put in."""

from itertools import pairwise

from kozue.training.rewriting.edits import Dice, leaf, phrase
from kozue_grammars.tree import Tree

_DROPPED = 0.5
_BARE_LABELS = {"PP-SBJ": "NP-SBJ", "PP-OB1": "NP-OB1"}
# The noun phrases that the treebank has with no particle, by their daughters.
_BARE_SHAPES = {("N",), ("NPR",), ("PRO",), ("D", "N"), ("PP", "N"), ("IP-REL", "N")}
_ARRIVALS = (*"行来入帰着乗寄戻泊通出座住", "いっ", "いく", "向か")
_BODILY = "お腹 おなか 腹 のど 喉 頭 足 目 肩 腰 お金 時間 電車 雨 ご飯 お風呂 お茶 宿題 仕事 気"

_GROUPS = (
    "営業部 総務部 人事部 開発部 広報部 企画課 総務課 経理課 庶務課 秘書室 編集部 事務局 法務部 "
    "本社 支店 弊社 御社 当社 取引先 市役所 病院 大学 銀行 研究室 受付 隣 近所 会社 クラス "
    "サークル 野球部 営業 人事 開発チーム 三階 工場 本部 製造部 技術部 販売課 サポート窓口"
)
_PLACES = "東京 大阪 福岡 名古屋支店 横浜営業所 山田商事 東京本社 北海道 京都大学 中央病院"
_SURNAMES = (
    "鈴木 高橋 田中 伊藤 渡辺 山本 中村 小林 加藤 吉田 山田 佐々木 山口 松本 井上 木村 林 清水 "
    "斎藤 森 池田 橋本 阿部 石川 前田 藤田 岡田 後藤 長谷川 村上 近藤 坂本 遠藤 青木 西村 スミス"
)
_TITLES = "さん さん さん さん 様 さま 君 くん ちゃん 先生 部長 課長 氏 先輩"
_CRIES = "あ あー あっ え えー えっ お おー おお わー うわ うわー へー うーん いや いやー まあ ねえ"
_FINAL_PARTICLES = "よ よ ね ね な わ ぞ じゃん じゃん もん し かな っけ さ よね よね"


def shorten(tree: Tree, dice: Dice) -> Tree:
    """Leave out the first phrases of the main clause, as a speaker leaves out what is known."""
    clause = tree.children[0] if len(tree.children) == 1 else tree
    if clause.label != "IP-MAT" or any(c.label in ("-LRB-", "-RRB-") for c in clause.children):
        return tree
    children = clause.children
    starts = [i for i, child in enumerate(children) if i and child.label.startswith("PP")]
    if not starts or children[starts[-1]].label == "PP-PRD" or dice.chance(0.6):
        return tree
    return phrase(tree.label, Tree(clause.label, children[starts[-1] :]))


def end_casually(tree: Tree, dice: Dice) -> Tree:
    """Give a statement a final particle, a cry before it, or another end mark or none."""
    clause = tree.children[0] if len(tree.children) == 1 else tree
    if clause.label != "IP-MAT" or len(clause.children) < 2:
        return tree
    *body, stop = clause.children
    if stop.word not in ("。", "．") or any(c.label in ("-LRB-", "-RRB-") for c in body):
        return tree
    end = [leaf("PU", dice.pick("。 。 ！ ！ ！ …"))] if dice.chance(0.75) else []
    if body[0].label.startswith("PP") and dice.chance(0.08):
        body = [leaf("INTJ", dice.pick(_CRIES)), leaf("PU", "、"), *body]
    elif body[0].label.startswith(("PP", "ADVP", "INTJ")) and dice.chance(0.05):
        body = [leaf("PU", "…"), *body]  # as a bullet or an emoji is looked up there
    if body[-1].label in ("VB", "VB2", "ADJI", "AX", "AXD", "NEG") and dice.chance(0.4):
        particle = dice.pick(_FINAL_PARTICLES)
        particles = [leaf("P", word) for word in (particle if particle == "よね" else [particle])]
        return phrase(tree.label, phrase("CP-FINAL", phrase("IP-SUB", *body), *particles, *end))
    return phrase(tree.label, phrase(clause.label, *body, *end))


def name_people(label: str, children: list[Tree], dice: Dice) -> list[Tree]:
    """Name a person by their group, as in 営業部の田中さん, where の is no copula."""
    if label != "NP" or len(children) > 1 or not _is_person(children[0]) or dice.chance(0.65):
        return children
    group = leaf("N", dice.pick(_GROUPS)) if dice.chance(0.8) else leaf("NPR", dice.pick(_PLACES))
    name = leaf("NPR", dice.pick(_SURNAMES) + dice.pick(_TITLES))
    return [phrase("PP", phrase("NP", group), leaf("P", "の")), name]


def _is_person(node: Tree) -> bool:
    if node.label == "PRO":
        return node.word in ("彼", "彼女")
    return node.label == "NPR" and node.word.endswith(("さん", "君", "氏", "先生"))


def drop_particles(label: str, children: list[Tree], dice: Dice) -> list[Tree]:
    """Drop が, を, は, and the に or へ of a verb of arriving. The label keeps the role."""
    if label not in ("IP-MAT", "IP-SUB", "IP-ADV", "IP-ADV-CONJ", "IP-IMP", "IP-REL", "IP-EMB"):
        return children
    kept = children.copy()
    for place, (child, following) in enumerate(pairwise(children)):
        if len(child.children) != 2 or child.children[0].label != "NP":
            continue
        noun, particle = child.children
        shape, bare = tuple(part.label for part in noun.children), None
        if particle.word in ("が", "を", "は") and shape in _BARE_SHAPES:
            bare = _BARE_LABELS.get(child.label)
        elif particle.word in ("に", "へ") and shape in (("N",), ("NPR",)):
            is_arrival = following.label == "VB" and following.word.startswith(_ARRIVALS)
            bare = "NP-LOC" if is_arrival and child.label == "PP" else None
        is_last = following.label in ("VB", "ADJI", "ADJN")
        if bare and dice.chance(1.5 * _DROPPED if is_last else _DROPPED / 2):
            is_swapped = is_last and shape == ("N",) and bare == "NP-SBJ" and dice.chance(0.1)
            words = (leaf("N", dice.pick(_BODILY)),) if is_swapped else noun.children
            kept[place] = Tree(bare, words)
    return kept


def decorate(label: str, children: list[Tree], dice: Dice) -> list[Tree]:
    """Put in what an emoji or a symbol is looked up as between a noun and its particle."""
    is_plain = len(children) == 2 and (children[0].label, children[1].label) == ("NP", "P")
    if is_plain and label in ("PP", "PP-SBJ", "PP-OB1") and dice.chance(0.02):
        return [children[0], leaf("PU", "…"), children[1]]
    return children
