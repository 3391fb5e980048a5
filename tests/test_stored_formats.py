"""What users have stored opens. `samples` keeps one of each format in each version, and they never change."""

import shutil
from pathlib import Path

import pytest
import spacy
import srsly
from spacy.tokens import DocBin
from teachers import labels, tiny_folder

import spacy_hybrid
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.grammar_files.parameters import read_parameters

SAMPLES = Path(__file__).parent / "samples"
TINY_MODEL = {"embed_width": 4, "hidden_width": 4, "encoder": {"width": 4, "depth": 1}}


@pytest.fixture
def stored_doc():
    spacy_hybrid.register_extensions()
    return next(DocBin().from_disk(SAMPLES / "doc-1.spacy").get_docs(spacy.blank("ca").vocab))


def test_a_stored_doc(stored_doc):
    first, second = stored_doc.sents
    assert (first._.status, first._.fstructure["XCOMP"]["SUBJ"]["PRED"]) == ("full", "Maria")
    assert (first[1]._.functions, first[1]._.field, first[:2]._.slots["head"]) == (["SUBJ"], "PRE", "Maria")
    assert [problem.constraint for problem in second._.diagnosis] == ["determiner_agreement"]
    assert second._.tree.label == "ROOT"


def test_a_stored_doc_of_the_second_version():
    spacy_hybrid.register_extensions()
    [doc] = DocBin().from_disk(SAMPLES / "doc-2.spacy").get_docs(spacy.blank("es").vocab)
    first, second, third = doc.sents
    assert first._.fstructure["XCOMP"]["SUBJ"]["PRED"] == second[0]._.antecedent.text == "Lucía"
    assert [argument.label for argument in doc._.frames[1].arguments] == ["ARG0", "ARG1"]
    assert [problem.constraint for problem in third._.diagnosis] == ["determiner_agreement"]


def test_a_record_from_a_newer_version_is_refused(stored_doc):
    for record in stored_doc.user_data.values():
        record["format"] = 99
    with pytest.raises(spacy_hybrid.HybridError, match="record format 99"):
        _ = stored_doc[0]._.words


@pytest.mark.parametrize("name", ["grammar-1", "grammar-2"])
def test_a_grammar_folder(name):
    doc = spacy_hybrid.load(SAMPLES / name, exclude=["hybrid_ranker"])("cats run")
    assert [(t.pos_, t.dep_, t._.field) for t in doc] == [("NOUN", "nsubj", "PRE"), ("VERB", "ROOT", "VERB")]
    assert (doc[:]._.status, [chunk.text for chunk in doc.noun_chunks]) == ("full", ["cats"])


def test_a_folder_that_extends_a_shipped_one_and_has_slips():
    with pytest.warns(spacy_hybrid.GrammarWarning) as caught:
        doc = spacy_hybrid.load(SAMPLES / "extension-1")("Els gats corren zorp.")
    assert [str(warning.message).split()[-1] for warning in caught] == ["'late_closure'?", "'null_subject'?"]
    assert (doc[:]._.status, doc[3].pos_) == ("full", "ADV")
    assert read_parameters(GrammarFolder.open(SAMPLES / "extension-1")).search.field_beam == 5


def test_a_grammar_folder_from_a_newer_version_is_refused(tmp_path):
    (tmp_path / "grammar.toml").write_text("format = 99\n")
    with pytest.raises(spacy_hybrid.GrammarError, match="grammar format 99"):
        spacy_hybrid.load(tmp_path)


@pytest.mark.parametrize("weights", ["ranker-1.msgpack", "ranker-2.msgpack"])
def test_saved_components(weights):
    nlp = spacy.blank("xx")
    nlp.add_pipe("hybrid_morphology").from_bytes((SAMPLES / "rules-1.msgpack").read_bytes())
    ranker = nlp.add_pipe("hybrid_ranker", config={"model": TINY_MODEL})
    ranker.from_bytes((SAMPLES / weights).read_bytes())
    assert [(token.lemma_, token.dep_) for token in nlp("cats run")] == [("cat", "learnt"), ("run", "ROOT")]


def test_large_weights(command, encoder, tmp_path):
    folder = tiny_folder(tmp_path / "mine", "en", SAMPLES / "large-ranker-1.msgpack")
    options = "--ranker", "large", "--until", "ranker", "--to", "conllu"
    assert labels(command("parse", folder, *options, stdin="cats run").out) == ["learnt"]


@pytest.mark.parametrize(
    ("data", "cause"), [(srsly.msgpack_dumps({"format": 99}), "format 99"), (b"\xc1", "damaged")]
)
def test_bad_weights_are_refused(grammar, command, data, cause):
    (grammar / "ranker.msgpack").write_bytes(data)
    assert cause in command("parse", grammar, stdin="Plou.").error


def test_a_stored_doc_with_anaphora():
    spacy_hybrid.register_extensions()
    [doc] = DocBin().from_disk(SAMPLES / "doc-1-anaphora.spacy").get_docs(spacy.blank("ca").vocab)
    assert doc[4]._.antecedent.text == doc._.frames[1].arguments[0].referent.text == "La Maria"


def test_the_progress_of_a_corpus(command, tmp_path):
    output = shutil.copytree(SAMPLES / "corpus-1", tmp_path / "out")
    (output / "000000.conllu").write_text("kept")
    source = SAMPLES / "corpus-1.jsonl"
    assert not command(
        "corpus", SAMPLES / "grammar-1", source, output, "--to", "conllu", "--until", "cg"
    ).error
    assert (output / "000000.conllu").read_text() == "kept"
