import pytest

from kozue.model import Model
from kozue.teaching.corrected_model import Teacher, unaided
from kozue.teaching.proofread import read_proof
from kozue.teaching.revisions import with_corrections


@pytest.fixture(scope="session")
def tiny(tiny_model):
    model = Model.load(tiny_model)
    model.check()
    return model


@pytest.fixture(scope="session")
def default():
    model = Model.load()
    model.check()
    return model


@pytest.fixture(scope="session")
def teach():
    """teach(model, *brackets) is the model with those corrections."""

    def taught(model, *brackets):
        proofs = [read_proof(bracket, "test") for bracket in brackets]
        return Teacher(model).holding(with_corrections(model.notebook, proofs, unaided(model)))

    return taught
