"""The numbers that a model's manifest holds. The defaults were chosen on Keyaki's dev split."""

from __future__ import annotations

from dataclasses import dataclass, fields


@dataclass(frozen=True, slots=True)
class Settings:
    smoothing: float = 0.01  # the k of the add-k bigrams
    boundary_weight: float = 4.0  # of the guide's scores, where the bigrams' weight is 1
    listed_word: float = 0.5  # added for a word of the word list
    tag_weight: float = 6.0  # of the guide's scores, where the grammar's weight is 1
    span_weight: float = 6.0
    label_weight: float = 6.0
    context_weight: float = 0.0  # of a label's probability between its neighbours' tags; 0 is off

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            least = 1e-9 if field.name == "smoothing" else 0
            if not (isinstance(value, int | float) and least <= value <= 1e6):
                raise ValueError(f"'{field.name}' must be a number from {least} to 1000000")
