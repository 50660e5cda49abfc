"""Common nouns as technical writing has them. In the treebank, a rare loanword is mostly a name."""

from kozue.training.rewriting.edits import Dice, leaf
from kozue_grammars.tree import Tree

_SWAPPED = 0.3
_LOANWORDS = (
    "メソッド オプション ブラウザ エラー ジョブ スレッド インスタンス クライアント フィルタ ビュー "
    "パラメータ モジュール コンポーネント ライブラリ プラグイン キャッシュ リクエスト ハンドラ "
    "コンテナ クエリ スキーマ トークン バッファ ポインタ フレームワーク ディレクトリ リポジトリ "
    "デプロイ コミット ブランチ インターフェース コンストラクタ プロトコル ウィジェット センサー "
    "マイグレーション レンダリング ファームウェア アルゴリズム ダッシュボード サブスクリプション "
    "アカウント アプリ スマホ ログイン チャット スタンプ フォロワー コスメ スイーツ カフェラテ"
)
_IDENTIFIERS = (
    "index value count name path config update create fetch render parse self null true string "
    "async import main init user_id max_size getItem toString stdout timeout cookie token"
)
_KINDS = "関数 変数 属性 型 引数 演算子 ファイル コマンド クラス メソッド オプション ブロック"


def swap_nouns(label: str, children: list[Tree], dice: Dice) -> list[Tree]:
    """Replace the nouns that are written in kanji, which leaves こと and とき alone."""
    if not label.startswith("NP") or label == "NP-TMP":
        return children
    last = children[-1]
    if last.label != "N" or len(last.word) < 2 or last.word[0] < "一":
        return children
    return [*children[:-1], leaf("N", _term(dice))] if dice.chance(_SWAPPED) else children


def _term(dice: Dice) -> str:
    if dice.chance(0.4):
        return dice.pick(_IDENTIFIERS) + (dice.pick(_KINDS) if dice.chance(0.6) else "")
    return dice.pick(_LOANWORDS) + (dice.pick(_LOANWORDS) if dice.chance(0.4) else "")
