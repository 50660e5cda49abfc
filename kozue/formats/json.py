"""JSON Lines: one object a sentence."""

import json
import re
from typing import Any

from kozue.sentence import Sentence

# JSON allows these as they are, but some readers take them for line ends or cannot encode them.
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")


def render(sentence: Sentence) -> str:
    return json_line(sentence.to_dict())


def json_line(value: Any) -> str:
    return _UNSAFE.sub(
        lambda found: f"\\u{ord(found[0]):04x}", json.dumps(value, ensure_ascii=False)
    )
