import pkgutil
from importlib import import_module

import pytest
import regex

import kozue_segmenter
from kozue_segmenter.patterns import lazy


def test_a_pattern_is_compiled_with_its_flags_when_it_is_used():
    assert lazy("猫 が", regex.VERBOSE).findall("猫が猫 が") == ["猫が"]
    broken = lazy("(")
    with pytest.raises(regex.error):
        broken.search("")


def test_every_pattern_of_the_segmenter_compiles():
    names = [module.name for module in pkgutil.iter_modules(kozue_segmenter.__path__)]
    values = [v for name in names for v in vars(import_module(f"kozue_segmenter.{name}")).values()]
    patterns = [value for value in values if isinstance(value, type(lazy("")))]
    assert patterns
    assert all(pattern.flags & (regex.UNICODE | regex.ASCII) for pattern in patterns)
