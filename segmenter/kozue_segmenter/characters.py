"""Gaps, line breaks and grapheme clusters."""

from kozue_segmenter.patterns import lazy

# For use inside a character class. The first is str.isspace, category Cc and U+FEFF.
GAPS = r"\p{White_Space}\p{Cc}\ufeff"
LINE_BREAKS = r"\n\r\v\f\x1c-\x1e\x85\u2028\u2029"

# \X alone counts back to the start of a row of flags for each flag in it.
CLUSTER = lazy(r"\p{Regional_Indicator}{2}(?=\p{Regional_Indicator})|\X")
EMOJI = r"(?:\p{Emoji_Presentation}|\p{Emoji}[\ufe0f\u20e3\p{Emoji_Modifier}]|\p{ExtPict}\u200d)"
