"""The large ranker in the default one's place. A stand-in for the encoder lets these run without PyTorch."""

import pickle
import shutil
import sys

import numpy as np
import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.training import Example
from teachers import labels, tiny_folder

import spacy_hybrid
from spacy_hybrid import HybridError
from spacy_hybrid.grammar_files.folders import languages, shipped
from spacy_hybrid.ranker import large
from spacy_hybrid.ranker.large_network import Sizes, Words, build_large_network
from spacy_hybrid.ranker.outputs import Inventory
from spacy_hybrid.ranker.weights import parameters, read_stored

RANKED = "--ranker", "large", "--until", "ranker", "--to", "conllu"
NO_PARSER = ["hybrid_chunker", "hybrid_topology", "hybrid_parser", "hybrid_anaphora"]


@pytest.fixture
def ranked(large_folder, encoder):
    return spacy_hybrid.load(large_folder, ranker="large", exclude=NO_PARSER)


def test_each_language_gets_the_labels_of_its_own_treebank(command, large_folder, encoder, tmp_path):
    catalan = tiny_folder(tmp_path / "catalan", "ca", large_folder / "large-ranker.msgpack")
    assert labels(command("parse", large_folder, *RANKED, stdin="cats run").out) == ["doer"]
    assert labels(command("parse", catalan, *RANKED, stdin="cats run").out) == ["agent"]


def test_the_default_ranker_stays_the_default(command, large_folder):
    assert "has no ranker.msgpack" in command("parse", large_folder, stdin="cats run").error


def test_the_grammar_still_derives_the_tree(large_folder, encoder):
    doc = spacy_hybrid.load(large_folder, ranker="large", exclude=["hybrid_anaphora"])("cats run")
    assert (doc[:]._.status, doc[:]._.fstructure["SUBJ"]["PRED"]) == ("full", "cat")


def test_a_saved_or_pickled_pipeline_brings_its_weights(large_folder, encoder, tmp_path):
    copy = tiny_folder(tmp_path / "copy", "en", large_folder / "large-ranker.msgpack")
    nlp = spacy_hybrid.load(copy, ranker="large", exclude=NO_PARSER)
    nlp.to_disk(tmp_path / "saved")
    pickled = pickle.dumps(nlp)
    shutil.rmtree(copy)
    assert spacy.load(tmp_path / "saved")("cats run")[0].dep_ == "doer"
    assert pickle.loads(pickled)("cats run")[0].dep_ == "doer"


def test_the_config(large_folder, encoder):
    parts = "nlp.tokenizer", *(f"components.hybrid_{name}" for name in ("morphology", "cg", "ranker"))
    overrides = {f"{part}.grammar": str(large_folder) for part in parts}
    config = spacy.util.load_config(shipped("configs") / "large-ranker.cfg", overrides=overrides)
    nlp = spacy.util.load_model_from_config(config, auto_fill=True, exclude=NO_PARSER)
    assert nlp("cats run")[0].dep_ == "doer"


def test_spacy_does_not_train_it(ranked):
    example = Example.from_dict(ranked.make_doc("cats run"), {"heads": [1, 1], "deps": ["other", "ROOT"]})
    ranked.update([example], sgd=ranked.initialize(lambda: [example]))
    assert ranked("cats run")[0].dep_ == "doer"


def test_sentences_without_words_or_beyond_the_limits_never_reach_the_encoder(ranked, encoder):
    docs = list(ranked.pipe(["", "x" * 3000, "cats run"]))
    assert (encoder.read, docs[2][0].dep_) == (1, "doer")


def test_the_shipped_weights_know_every_language():
    stored = read_stored((shipped("grammars") / "core" / "large-ranker.msgpack").read_bytes(), "")
    assert sorted(large.LargeModel.from_stored(stored, "").inventories) == languages()


def test_without_the_extra_a_message_says_what_to_install(command, large_folder, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    monkeypatch.delitem(sys.modules, "spacy_hybrid.ranker.encoder", raising=False)
    large._shared_encoder.cache_clear()
    folder = tiny_folder(tmp_path / "mine", "en", large_folder / "large-ranker.msgpack")
    assert "pip install '.[large]'" in command("parse", folder, *RANKED, stdin="cats run").error
    with pytest.raises(HybridError, match="the large ranker needs torch"):
        spacy_hybrid.load(folder, ranker="large", exclude=NO_PARSER)


def test_a_language_that_it_never_saw_is_refused(command, large_folder, encoder, tmp_path):
    italian = tiny_folder(tmp_path / "italian", "it", large_folder / "large-ranker.msgpack")
    assert "knows ca, en, but not 'it'" in command("parse", italian, *RANKED).error


def test_another_encoder_is_refused(large_folder, encoder):
    encoder.width = 9
    with pytest.raises(HybridError, match="vectors of another width"):
        spacy_hybrid.load(large_folder, ranker="large", exclude=NO_PARSER)


def test_the_weights_of_the_default_ranker_are_refused(command, tmp_path):
    folder = tiny_folder(tmp_path / "mine", "ca", shipped("grammars") / "ca" / "ranker.msgpack")
    assert "large-ranker.msgpack: these are not" in command("parse", folder, *RANKED).error


def test_an_unknown_ranker_is_refused():
    with pytest.raises(HybridError, match="no ranker 'huge'; choose default or large"):
        spacy_hybrid.load("ca", ranker="huge")


NAMES = st.lists(st.sampled_from("abcde"), min_size=1, unique=True)


@settings(max_examples=25)
@given(st.lists(st.builds(Inventory, NAMES, NAMES, NAMES, NAMES), min_size=1, max_size=3))
def test_a_language_reads_the_same_scores_as_the_union_has_for_its_names(inventories):
    own, union = inventories[0], Inventory.union(inventories)
    output = np.random.default_rng(0).normal(size=(3, union.width))

    def named_scores(inventory, output):
        parts = inventory.split(output)
        rows = parts.pos[1], parts.features[1], parts.functions[1], parts.label_scores([1], [2])[0]
        scores = {"arcs": parts.arc_scores().sum()}
        for kind, row in zip(("pos", "features", "functions", "labels"), rows, strict=True):
            scores |= {(kind, name): score for name, score in zip(getattr(inventory, kind), row, strict=True)}
        return scores

    ours, all_scores = named_scores(own, output[:, union.columns_of(own)]), named_scores(union, output)
    assert ours == pytest.approx({name: all_scores[name] for name in ours})


def test_the_gradient_of_the_first_layers_is_their_slope():
    np.random.seed(0)
    network = build_large_network(Sizes(3, 3, 4, 1, 4), rows=5, vector_width=6, outputs=2)
    reader = network.layers[0]
    inputs = [
        Words(np.random.randint(5, size=(n, 2), dtype="i"), np.random.rand(n, 6).astype("f")) for n in (2, 4)
    ]
    weights = np.random.rand(6, 6).astype("f")

    def score():
        return (np.concatenate(reader.predict(inputs)) * weights).sum()

    _, backprop = reader.begin_update(inputs)
    backprop(np.split(weights, [2]))
    projection, embeddings = parameters(reader)
    for parameter in (projection, embeddings):
        before, direction = score(), np.random.rand(*parameter.get().shape).astype("f")
        parameter.set(parameter.get() + direction)
        gradient = parameter.layer.get_grad(parameter.name)
        assert (gradient * direction).sum() == pytest.approx(score() - before, rel=1e-4)
