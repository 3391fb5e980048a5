"""A training that was stopped goes on, and ends as if it never had been."""

import numpy as np
import pytest
from teachers import NOUNS, TINY_GRAMMAR, treebank

from spacy_hybrid.training import epochs


@pytest.fixture
def interrupted(command, monkeypatch):
    """Runs a command until it has finished two epochs, and then presses Ctrl-C."""

    def tell(message):
        if message.startswith("epoch 2 "):
            raise KeyboardInterrupt

    def run(*arguments):
        with monkeypatch.context() as patch:
            patch.setattr(epochs, "tell", tell)
            assert command(*arguments).error

    return run


@pytest.fixture
def trees(tmp_path):
    (tmp_path / "train.conllu").write_text(treebank("doer"))
    return tmp_path / "train.conllu"


def test_the_large_ranker_resumes(command, interrupted, encoder, trees, tmp_path, monkeypatch):
    arguments = "train-large", f"{TINY_GRAMMAR}={trees}", "--epochs", 4, "--output"
    command(*arguments, tmp_path / "whole")
    interrupted(*arguments, tmp_path / "resumed")
    encoder.read, told = 0, []
    monkeypatch.setattr(epochs, "tell", told.append)
    assert not command(*arguments, tmp_path / "resumed").error
    assert (encoder.read, len(told), told[0]) == (0, 3, "resuming after epoch 2 of 4")
    whole, resumed = (tmp_path / name / "large-ranker.msgpack" for name in ("whole", "resumed"))
    assert whole.read_bytes() == resumed.read_bytes()


@pytest.mark.parametrize(("first", "second", "epochs_left"), [(5, 6, 4), (6, 5, 5)])
def test_another_number_of_epochs_shares_what_it_can(
    command, encoder, trees, tmp_path, monkeypatch, first, second, epochs_left
):
    arguments = "train-large", f"{TINY_GRAMMAR}={trees}", "--output"
    command(*arguments, tmp_path / "whole", "--epochs", second)
    command(*arguments, tmp_path / "resumed", "--epochs", first)
    told = []
    monkeypatch.setattr(epochs, "tell", told.append)
    command(*arguments, tmp_path / "resumed", "--epochs", second)
    assert sum(line.startswith("epoch") for line in told) == epochs_left
    whole, resumed = (tmp_path / name / "large-ranker.msgpack" for name in ("whole", "resumed"))
    assert whole.read_bytes() == resumed.read_bytes()


def test_the_default_ranker_resumes(command, interrupted, trees, tmp_path):
    np.savez(tmp_path / "vectors.npz", words=NOUNS, vectors=np.eye(4))
    arguments = "train", TINY_GRAMMAR, trees, "--epochs", 4, "--vectors", tmp_path / "vectors.npz"
    command(*arguments, "--output", tmp_path / "whole")
    resumable = *arguments, "--output", tmp_path / "resumed", "--work", tmp_path / "work"
    interrupted(*resumable)
    assert not command(*resumable).error
    whole, resumed = (tmp_path / name / "ranker.msgpack" for name in ("whole", "resumed"))
    assert whole.read_bytes() == resumed.read_bytes()


def test_a_changed_treebank_starts_anew(command, interrupted, encoder, trees, tmp_path, monkeypatch):
    arguments = "train-large", f"{TINY_GRAMMAR}={trees}", "--epochs", 3, "--output", tmp_path / "mine"
    interrupted(*arguments)
    trees.write_text(treebank("agent"))
    told = []
    monkeypatch.setattr(epochs, "tell", told.append)
    command(*arguments)
    assert told[0].startswith("epoch 1 of 3")


def test_a_damaged_checkpoint_is_named(command, interrupted, encoder, trees, tmp_path):
    arguments = "train-large", f"{TINY_GRAMMAR}={trees}", "--epochs", 3, "--output", tmp_path / "mine"
    interrupted(*arguments)
    [checkpoint] = (tmp_path / "mine" / "work").glob("checkpoint-*")
    checkpoint.write_bytes(checkpoint.read_bytes()[:1000])
    assert f"{checkpoint.name}: this checkpoint is damaged" in command(*arguments).error
