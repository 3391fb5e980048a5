"""Programs and pickles of the first release keep working. That release made the samples, from `grammar-1`."""

import gzip
import json
import pickle
import re
import shutil
from pathlib import Path

import pytest
import spacy

import spacy_hybrid

SAMPLES = Path(__file__).parent / "samples"


def unpickled(name):
    return pickle.loads(gzip.decompress((SAMPLES / f"{name}.pickle.gz").read_bytes()))


def assert_whole(doc):
    assert [(t.pos_, t.dep_, t._.field) for t in doc] == [("NOUN", "nsubj", "PRE"), ("VERB", "ROOT", "VERB")]
    assert (doc[:]._.status, doc[:]._.fstructure["SUBJ"]["PRED"]) == ("full", "cat")
    assert [chunk.text for chunk in doc.noun_chunks] == ["cats"]
    assert [change.action for change in doc[1]._.trace] == ["SELECT", "MAP"]


def test_a_pickled_pipeline_runs_and_can_be_pickled_again():
    nlp = unpickled("pipeline-1")
    assert_whole(nlp("cats run"))
    assert_whole(pickle.loads(pickle.dumps(nlp))("cats run"))


def test_a_saved_pipeline_runs_without_its_grammar_folder(tmp_path):
    shutil.unpack_archive(SAMPLES / "pipeline-1.zip", tmp_path)
    assert_whole(spacy.load(tmp_path)("cats run"))


def test_a_pickled_doc_finds_the_parser_of_its_pipeline():
    unpickled("pipeline-1")("cats")
    doc = unpickled("doc-1")
    assert_whole(doc)
    assert [parse.status for parse in doc[:]._.parses(3)] == ["full"]


def test_pickled_results():
    results = unpickled("results-1")
    parse, [word], [problem] = results["parse"], results["words"], results["problems"]
    assert (parse.status, parse.tree.label, parse.fstructure["SUBJ"]["PRED"]) == ("full", "ROOT", "cat")
    assert "subject" in str(parse.tree)
    assert (word.lemma, word.dep, word.readings[0].pos) == ("cat", "nsubj", "NOUN")
    assert (problem.constraint, problem.words[0].form) == ("no_derivation", "run")
    assert str(results["trace"][0]).startswith("SELECT:verb at grammar-1/rules.cg3:2")
    assert results["cohorts"][1].readings[0].tags == ("n", "sg")
    assert results["analyses"][0].lemma == "cat"
    assert (type(results["error"]), results["error"].line) == (spacy_hybrid.GrammarError, 1)
    assert results["functions"] == [spacy_hybrid.load, spacy_hybrid.chunk_function]


def test_a_config():
    config = spacy.util.load_config(SAMPLES / "config-1.cfg", overrides={"nlp.lang": "ca"})
    doc = spacy.util.load_model_from_config(config, auto_fill=True)("La Maria compra pomes.")
    assert [chunk.text for chunk in doc.noun_chunks] == ["La Maria", "pomes"]


def test_public_names_flags_and_json_keys_remain(command):
    """Each line of the sample is a name of the package, a command with a flag, or `jsonl` with a key."""
    released = set((SAMPLES / "interface-1.txt").read_text().splitlines())
    present = {name for name in spacy_hybrid.__all__ if hasattr(spacy_hybrid, name)}
    for name in {line.split()[0] for line in released if " --" in line}:
        present |= {f"{name} {flag}" for flag in re.findall(r"--[a-z][a-z-]+", command(name, "--help").out)}
    sentence = json.loads(command("parse", "ca", "--to", "jsonl", stdin="La Maria compra pomes.").out)
    for part in (sentence, sentence["words"][0], sentence["frames"][0]):
        present |= {f"jsonl {key}" for key in part}
    assert released - present == set()


@pytest.mark.parametrize("name", ["deep.nothing", "ranking.nothing", "nothing"])
def test_a_path_that_never_was_is_not_found(name):
    with pytest.raises(ModuleNotFoundError):
        __import__(f"spacy_hybrid.{name}")
