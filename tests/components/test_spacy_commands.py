"""spaCy's own commands, on our configs."""

import json
import subprocess
import sys

import pytest
import spacy
from spacy.cli._util import app
from spacy.tokens import Doc, DocBin
from typer.testing import CliRunner

from spacy_hybrid.grammar_files.folders import shipped

CONFIGS = shipped("configs")


def run(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    doc = Doc(
        spacy.blank("ca").vocab,
        ["Uns", "gats", "corren"],
        pos=["DET", "NOUN", "VERB"],
        heads=[1, 2, 2],
        deps=["det", "nsubj", "ROOT"],
    )
    doc.spans["chunks"] = [spacy.tokens.Span(doc, 0, 2, "NP")]
    DocBin(docs=[doc] * 4).to_disk(path := tmp_path_factory.mktemp("corpus") / "corpus.spacy")
    return path


@pytest.fixture(scope="module")
def assembled(tmp_path_factory):
    run("assemble", CONFIGS / "ca.cfg", folder := tmp_path_factory.mktemp("pipelines") / "ca")
    return folder


# The large ranker's config needs an encoder, and is tested with that ranker.
@pytest.mark.parametrize(
    "config", sorted({path.name for path in CONFIGS.glob("*.cfg")} - {"large-ranker.cfg"})
)
def test_assemble_and_debug_config(config, tmp_path, corpus):
    run("assemble", CONFIGS / config, tmp_path / "out")
    assert spacy.load(tmp_path / "out")("Barcelona")[0].pos_ == "PROPN"
    run("debug", "config", CONFIGS / config, "--paths.train", corpus, "--paths.dev", corpus)


def test_evaluate(assembled, corpus, tmp_path):
    run("evaluate", assembled, corpus, "--output", tmp_path / "scores.json")
    scores = json.loads((tmp_path / "scores.json").read_text())
    assert [scores[name] for name in ("dep_las", "pos_acc", "full_parses", "spans_chunks_r")] == [1] * 4
    assert scores["spans_fields_f"] is None


def test_apply(assembled, tmp_path):
    (tmp_path / "in.txt").write_text("Uns gats corren.")
    run("apply", assembled, tmp_path / "in.txt", tmp_path / "out.spacy")
    [doc] = DocBin().from_disk(tmp_path / "out.spacy").get_docs(spacy.blank("ca").vocab)
    assert doc[:]._.status == "full"


def test_train(corpus, tmp_path):
    paths = "--paths.train", corpus, "--paths.dev", corpus
    run("train", CONFIGS / "ca.cfg", "-o", tmp_path, *paths, "--training.max_steps", 30)
    assert [token.dep_ for token in spacy.load(tmp_path / "model-last")("Uns gats corren")][1] == "nsubj"


def test_package(assembled, tmp_path):
    run("package", assembled, tmp_path, "--build", "none")
    [source] = tmp_path.iterdir()
    code = "import ca_pipeline; print(ca_pipeline.load()('Uns gats corren.')[:]._.status)"
    (source / "ca_pipeline" / "meta.json").write_bytes((source / "meta.json").read_bytes())
    assert (
        subprocess.run([sys.executable, "-c", code], cwd=source, capture_output=True).stdout.strip()
        == b"full"
    )


def test_after_an_existing_pipeline(tmp_path):
    base = spacy.blank("es")
    base.add_pipe("attribute_ruler").add([[{"ORTH": "Rosa"}]], {"POS": "NOUN"})
    base.get_pipe("attribute_ruler").add([[{"ORTH": "duermen"}]], {"POS": "ADJ"})
    base.to_disk(tmp_path / "base")
    options = "--paths.base", tmp_path / "base", "--nlp.lang", "es"
    run("assemble", CONFIGS / "after-pipeline.cfg", tmp_path / "out", *options)
    nlp = spacy.load(tmp_path / "out")
    # The other tagger tips a doubtful word, and the grammar overrules its mistake.
    assert nlp("Rosa roja para mi madre.")[0].pos_ == "NOUN"
    assert [(token.pos_, token.dep_) for token in nlp("Los gatos duermen.")[1:3]] == [
        ("NOUN", "nsubj"),
        ("VERB", "ROOT"),
    ]


def test_python_m_spacy_hybrid():
    command = [sys.executable, "-m", "spacy", "hybrid", "analyze", "ca"]
    assert '"gat" NOUN' in subprocess.run(command, input="gats", capture_output=True, text=True).stdout
