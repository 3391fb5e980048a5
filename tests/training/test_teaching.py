"""The large ranker labels running text, and the default one learns from it."""

import pytest
from teachers import labels, treebank

from spacy_hybrid.analysis import ROOT, Arc, Reading
from spacy_hybrid.analysis.trees import best_tree
from spacy_hybrid.formats.assembly import SentenceBuilder
from spacy_hybrid.training import labelling


@pytest.fixture
def train(command, large_folder, encoder, tmp_path, monkeypatch):
    """Trains the folder `mine` on a treebank and on these lines. Each line is a shard."""
    monkeypatch.setattr(labelling, "_WORDS_PER_SHARD", 1)
    (tmp_path / "train.conllu").write_text(treebank("nsubj"))

    def run(lines, *options):
        (tmp_path / "text.txt").write_text("\n".join(lines))
        paths = tmp_path / "train.conllu", "--text", tmp_path / "text.txt", "--output", tmp_path / "mine"
        return command("train", large_folder, *paths, *options)

    return run


def labelled(tmp_path):
    return "".join(path.read_text() for path in (tmp_path / "mine" / "work" / "labelled").iterdir())


def test_the_default_ranker_learns_words_from_the_text(train, command, tmp_path):
    assert not train(["wombats sleep", "wombats run", "wombats sing"], "--epochs", 10).error
    assert b"word wombats" in (tmp_path / "mine" / "ranker.msgpack").read_bytes()
    options = "--until", "ranker", "--to", "conllu"
    assert labels(command("parse", tmp_path / "mine", *options, stdin="wombats run").out) == ["nsubj"]


def test_the_tree_that_the_grammar_derives_wins_where_the_teacher_is_in_doubt(train, tmp_path, monkeypatch):
    monkeypatch.setattr(labelling, "_needs_the_grammar", lambda sentence: True)
    assert not train(["cats run"], "--label-only").error
    assert "# tree = grammar" in labelled(tmp_path)
    assert labels(labelled(tmp_path)) == ["nsubj"]
    assert not (tmp_path / "mine" / "ranker.msgpack").exists()


def test_a_teacher_that_is_sure_is_not_second_guessed(train, tmp_path):
    train(["cats run"], "--label-only")
    assert ("# tree = teacher" in labelled(tmp_path), labels(labelled(tmp_path))) == (True, ["doer"])


def test_a_second_run_labels_only_what_is_new(train, encoder, tmp_path):
    lines = ["cats run", "dogs sleep", "birds sing"]
    train(lines, "--label-only", "--words", 4)
    assert encoder.read == 2
    train(lines, "--label-only")
    assert (encoder.read, len(labels(labelled(tmp_path)))) == (3, 3)


def test_a_line_without_letters_is_left_out(train, tmp_path):
    train(["* * *", "cats run"], "--label-only")
    assert labelled(tmp_path).count("# text") == 1


def test_an_empty_text_is_named(train):
    assert "text.txt: the file has no words" in train([" "]).error


def test_label_only_needs_a_text(command, tmp_path):
    assert "needs a --text" in command("train", "en", "train.conllu", "-o", tmp_path, "--label-only").error


def test_train_large_says_how_to_name_a_treebank(command, tmp_path):
    assert "expected LANG=TREEBANK" in command("train-large", "train.conllu", "-o", tmp_path).error


@pytest.mark.parametrize(
    ("favourites", "is_kept"), [([1, ROOT], True), ([1, 0], False), ([ROOT, ROOT], False)], ids=str
)
def test_without_a_derivation_the_teachers_heads_must_form_a_tree(favourites, is_kept):
    builder = SentenceBuilder()
    for form in ("cats", "run"):
        builder.open_token(form)
        builder.add_word(form, ())
    sentence = builder.finish()
    sentence.cohorts = [(Reading("cat", "NOUN"),), (Reading("run", "VERB"),)]
    sentence.arcs = [[Arc(head, 0.0, {"dep": 0.0})] for head in favourites]
    sentence.ranked_tree = best_tree(sentence.arcs)
    assert (labelling.as_lesson(sentence) is not None) == is_kept
