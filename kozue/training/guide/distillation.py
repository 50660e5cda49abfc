"""One round of distillation: a teacher labels raw text, and the faster guides learn from it."""

from __future__ import annotations

from collections.abc import Sequence

from kozue.guide.shape import BASE, FILES, LARGE, SMALL
from kozue.model import Model
from kozue.training.guide.training import Stages


def distil(
    model: Model,
    stages: Stages,
    texts: Sequence[str],
    teacher_epochs: int | None = None,
    student_epochs: int | None = None,
) -> Model:
    """Return a model that has a base guide with all three sizes.

    A large guide that the model has is the teacher, and trains further only for `teacher_epochs`.
    """
    small, base, large = (model.files.get(FILES[size]) for size in (SMALL, BASE, LARGE))
    assert base is not None
    if large is None or teacher_epochs:
        large = stages.teacher(large or base, teacher_epochs)
    labelled = stages.labelled(large, texts)
    students = {
        FILES[size]: stages.student(size, guide, labelled, student_epochs)
        for size, guide in ((BASE, base), (SMALL, small or stages.small(base)))
    }
    return model.with_files({**students, FILES[LARGE]: large})
