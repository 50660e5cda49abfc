"""What a tree says: lemmas, bunsetsu and who did what to whom."""

from kozue.analysis.analyser import Analyser, Analysis

__all__ = ["Analyser", "Analysis"]
