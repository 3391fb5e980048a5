"""The table of stages is true of the engines, and the runner keeps documents and batches apart."""

import pickle
from dataclasses import fields

import pytest
import spacy
from engines import sentence

from spacy_hybrid.analysis import Document, Sentence
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline.runner import Runner, Step
from spacy_hybrid.pipeline.stages import Chain, engine, step
from spacy_hybrid.pipeline.table import STAGES
from spacy_hybrid.pipeline.text import TextReader

CATALAN = GrammarFolder.open("ca")


@pytest.mark.parametrize("name", STAGES)
def test_a_stage_sees_every_file_that_its_engine_asks_for(name, monkeypatch):
    asked = set()
    for method in (GrammarFolder.sources, GrammarFolder.data):

        def spy(folder, file, *others, method=method, **options):
            if folder.name == f"for {name}" and folder.layers == CATALAN.layers:
                asked.add(file)
            return method(folder, file, *others, **options)

        monkeypatch.setattr(GrammarFolder, method.__name__, spy)
    # Under another name, so that nothing that engines share is compiled already.
    STAGES[name].make_engine(GrammarFolder(f"for {name}", CATALAN.layers))
    assert asked
    assert [file for file in asked if not STAGES[name].sees(file)] == []


def test_a_stage_needs_and_changes_only_the_layers_of_its_row():
    sentences = TextReader(CATALAN).sentences("La Maria compra pomes. Les menja demà.")
    layers = [field.name for field in fields(Sentence)]
    for name, stage in STAGES.items():
        before = [{layer: getattr(one, layer) for layer in layers} for one in sentences]
        bare = [Sentence(one["text"], **{layer: one[layer] for layer in stage.reads}) for one in before]
        Runner([step(name, CATALAN)]).run([sentences, bare])
        for old, new, from_bare in zip(before, sentences, bare, strict=True):
            assert {layer for layer in layers if getattr(new, layer) != old[layer]} <= set(stage.writes)
            assert all(getattr(new, layer) == getattr(from_bare, layer) for layer in stage.writes), name
    assert sentences[1].anaphors


@pytest.mark.parametrize(
    ("file", "readers"),
    [
        ("words.tsv", {"morphology"}),
        ("chunks.sug", {"chunker"}),
        ("parameters.toml", {"topology", "parser"}),
        ("large.marisa", set(STAGES) - {"ranker"}),
        ("included.txt", set(STAGES)),
    ],
)
def test_who_sees_a_file(file, readers):
    assert {name for name, stage in STAGES.items() if stage.sees(file)} == readers


def test_an_edit_compiles_only_the_stages_that_read_the_file():
    *family, (path, files) = CATALAN.layers
    edited = GrammarFolder("ca", (*family, (path, files | {"chunks.sug": b"% nothing new\n"})))
    assert [name for name in STAGES if engine(name, edited) is not engine(name, CATALAN)] == ["chunker"]
    [document] = Chain(edited, STAGES).annotate([Document("", TextReader(edited).sentences("Plou."))])
    assert document.sentences[0].grammar == ("ca", edited.fingerprint) != ("ca", CATALAN.fingerprint)


def test_a_process_holds_each_file_once(nlp):
    saved = nlp.get_pipe("hybrid_chunker").to_bytes()
    restored = spacy.blank("ca").add_pipe("hybrid_chunker").from_bytes(saved)
    folders = [GrammarFolder.open("ca"), pickle.loads(pickle.dumps(CATALAN)), restored._folder]
    assert len({id(folder.data("induced-words.tsv")) for folder in folders}) == 1


def test_a_step_remembers_a_document_until_it_is_finished():
    memories = []

    def count(sentences, memory):
        memories.append(memory)
        return (memory or 0) + len(sentences)

    long = [sentence([()] * 1500)]
    parts = [Document("", long, unfinished) for unfinished in (True, True, False, False)]
    assert list(Runner([Step(count, takes_documents=True)]).annotate(parts)) == parts
    assert memories == [None, 1, 2, None]
