from pathlib import Path

import numpy as np
import pytest

from kozue import Model, Parser
from kozue.guide.brackets import marginals
from kozue.guide.network import Guide
from kozue.guide.weights import Weights, quantise
from kozue.model import DEFAULT_FOLDER, WORDLIST
from kozue.model.wordlist import decode_wordlist
from kozue.text.treebanks import load_treebank
from kozue.training.training import wordlist_file
from tests.kozue.commands.shell import kozue

NAIST_JDIC = Path("/usr/share/mecab/dic/naist-jdic-eucjp/naist-jdic.csv")
torch = pytest.importorskip("torch", reason="training a guide needs the train extra")

from kozue.training.guide import training  # noqa: E402
from kozue.training.guide.examples import Corpus, Example, stack  # noqa: E402
from kozue.training.guide.fitting import Fitting  # noqa: E402
from kozue.training.guide.network import Sizes  # noqa: E402


def test_the_command_trains_a_guide_that_learns_its_treebank(tiny_treebank, tmp_path):
    trained = kozue("train", tiny_treebank, "--out", tmp_path / "model", "--epochs", 150)
    assert trained.returncode == 0
    assert not list((tmp_path / "model").glob(".*"))
    parser, gold = Parser(tmp_path / "model"), load_treebank(tiny_treebank)
    assert parser.model.guide
    parsed = parser.parse_sentences("".join(tree.words()) for tree in gold)
    assert sum(s.syntax == tree for s, tree in zip(parsed, gold, strict=True)) >= 16


def test_an_interrupted_run_resumes_to_the_same_guide(
    tiny_model, tiny_treebank, tmp_path, monkeypatch
):
    model, trees = Model.load(tiny_model), load_treebank(tiny_treebank)
    unbroken = training.with_guide(model, trees, tmp_path / "a.pt", 4)
    run_epoch, epochs = Fitting.run_epoch, []

    def interrupted(fitting):
        epochs.append(fitting.epoch)
        if epochs == [0, 1, 2]:
            raise KeyboardInterrupt
        return run_epoch(fitting)

    monkeypatch.setattr(training, "_CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr(Fitting, "run_epoch", interrupted)
    with pytest.raises(KeyboardInterrupt):
        training.with_guide(model, trees, tmp_path / "b.pt", 4)
    assert training.with_guide(model, trees, tmp_path / "b.pt", 4).id == unbroken.id
    assert epochs == [0, 1, 2, 2, 3]


def test_the_served_network_computes_what_the_trained_one_does(tiny_treebank):
    trees, wordlist = load_treebank(tiny_treebank), Model.load().wordlist
    corpus = Corpus(trees, wordlist)
    fitting = Fitting(corpus, 25, Sizes(hidden=48, layers=2))
    for _ in range(25):
        list(fitting.run_epoch())
    tensors = quantise(fitting.weights())
    served = Guide(Weights(corpus.alphabet, corpus.tags, corpus.labels, [], tensors), wordlist)
    words = trees[9].words()
    characters = served.read_characters(served.featuriser.characters("".join(words)))
    reading = served.read_words(words, characters)

    gold = Example(*map(torch.from_numpy, stack([corpus.example(trees[9])]).arrays))
    with torch.no_grad():
        network = fitting.network.eval()
        states, boundaries = network.read_characters(
            gold.characters, gold.bigrams, gold.character_flags.float()
        )
        _, states = network.read_words(states, gold.words, gold.ends, gold.word_flags)
        tags = network.tags(states)[0].log_softmax(-1)
        brackets = marginals(*(table[0].numpy() for table in network.score_brackets(states)))[1]
        labels = network.score_labels(states, gold.spans[:, :3]).softmax(-1)
    assert characters.boundaries == pytest.approx(boundaries[0].numpy(), abs=0.01)
    assert reading.tags == pytest.approx(tags.numpy(), abs=0.08)
    assert reading.brackets == pytest.approx(brackets, abs=0.02)
    spans = served.read_spans(reading, *gold.spans[:, 1:3].numpy().T)
    assert spans == pytest.approx(labels.numpy(), abs=0.02)


@pytest.mark.skipif(not NAIST_JDIC.exists(), reason="needs Debian's mecab-naist-jdic-eucjp")
def test_the_shipped_word_list_is_what_naist_jdic_gives():
    built = decode_wordlist(wordlist_file(NAIST_JDIC))
    shipped = decode_wordlist((DEFAULT_FOLDER / WORDLIST).read_bytes())
    assert (built.entries, built.classes) == (shipped.entries, shipped.classes)
    assert np.array_equal(built.class_of, shipped.class_of)
