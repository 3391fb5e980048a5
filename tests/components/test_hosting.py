"""The pipeline as a guest in someone's program: threads, the collector, errors and stored Docs."""

import gc
import pickle
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
import spacy
from spacy import displacy
from spacy.tokens import Doc, DocBin

import spacy_hybrid
from spacy_hybrid.analysis import record

FARMER = "The old farmer sold the red tractor. He bought a new horse."


def analysis(doc):
    return [(token.pos_, token.lemma_, str(token.morph), token.head.i, token.dep_) for token in doc]


def test_threads_get_the_results_of_one(load):
    parts = (
        ("Un vecino", "La niña que canta"),
        ("dice que la compra", "no lo vio"),
        ("sobre la una.", "y se va."),
    )
    jobs = [(lang, " ".join(words)) for words in product(*parts) for lang in ("es", "ca")]
    pipelines = {lang: load(lang) for lang in ("es", "ca")}

    def parse(job):
        return analysis(pipelines[job[0]](job[1]))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(4) as pool:
            many = list(pool.map(parse, jobs))
    finally:
        sys.setswitchinterval(interval)
    assert many == list(map(parse, jobs))


def test_the_collector_is_left_alone(load, monkeypatch):
    calls = []
    for name in ("disable", "freeze", "collect", "set_threshold"):
        monkeypatch.setattr(gc, name, lambda *_, name=name: calls.append(name))
    load("en")("A heron waded through the reeds.")
    assert calls == []


def test_a_doc_that_was_read_is_not_kept(load):
    doc = load("en")(FARMER)
    assert doc[8]._.antecedent.text == next(doc.noun_chunks).text == "The old farmer"
    reference = weakref.ref(doc)
    del doc
    gc.collect()
    assert reference() is None


def test_each_record_is_decoded_once_for_all_its_tokens(load, monkeypatch):
    doc, decoded, decode = load("en")(FARMER), [], record.load
    monkeypatch.setattr(record, "load", lambda *arguments: decoded.append(1) or decode(*arguments))
    for token in doc:
        _ = token._.functions, token._.field, token._.antecedent, token._.words
    assert len(decoded) == 2


def test_components_hand_their_layers_on_with_the_result_of_decoding_them(load, monkeypatch):
    nlp = load("en")
    decoded = nlp.make_doc(FARMER)
    for _, component in nlp.pipeline:
        decoded = component(Doc(nlp.vocab).from_bytes(decoded.to_bytes()))
    monkeypatch.setattr(record, "load", None)
    [handed] = nlp.pipe([FARMER])
    monkeypatch.undo()
    assert analysis(handed) == analysis(decoded)
    assert handed[8]._.antecedent.text == decoded[8]._.antecedent.text == "The old farmer"


def test_a_second_run_on_a_doc_shows_in_its_extensions(load):
    nlp = load("en")
    doc = nlp(FARMER, disable=["hybrid_anaphora"])
    assert doc[8]._.antecedent is None
    assert nlp.get_pipe("hybrid_anaphora")(doc)[8]._.antecedent.text == "The old farmer"


def test_a_doc_with_merged_chunks_can_be_stored_copied_and_drawn(load):
    doc = spacy.pipeline.merge_noun_chunks(load("en")(FARMER))
    assert displacy.render(doc) and doc.to_json()
    for copy in (doc, doc.copy(), pickle.loads(pickle.dumps(doc))):
        assert [[span.text for span in copy.spans["coref_clusters_1"]], len(copy)] == [
            ["The old farmer", "He"],
            8,
        ]


@pytest.mark.parametrize(
    "stored",
    [
        lambda doc: next(DocBin(docs=[doc]).get_docs(doc.vocab)),
        lambda doc: Doc(doc.vocab).from_json(doc.to_json()),
        lambda doc: doc[:].as_doc(),
    ],
    ids=["docbin", "json", "as_doc"],
)
def test_noun_chunks_keep_objects_without_the_records(load, stored):
    chunks = stored(load("en")(FARMER)).noun_chunks
    assert [chunk.text for chunk in chunks] == ["The old farmer", "the red tractor", "He", "a new horse"]


def test_german_noun_chunks_in_a_process_with_a_blank_vocabulary(load, tmp_path):
    DocBin(docs=[load("de")("Der Bauer verkauft den Traktor.")]).to_disk(tmp_path / "doc.spacy")
    code = (
        "import spacy, spacy_hybrid; spacy_hybrid.register_extensions();"
        "[doc] = spacy.tokens.DocBin().from_disk('doc.spacy').get_docs(spacy.blank('de').vocab);"
        "print(*doc.noun_chunks, sep=', ')"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "Der Bauer, den Traktor\n"


def test_a_tree_in_another_scheme_keeps_spacys_own_noun_chunks(load):
    words, pos = ["He", "gave", "Ann", "tea"], ["PRON", "VERB", "PROPN", "NOUN"]
    doc = Doc(
        load("en").vocab, words, pos=pos, heads=[1, 1, 1, 1], deps=["nsubj", "ROOT", "npadvmod", "dobj"]
    )
    assert [chunk.text for chunk in doc.noun_chunks] == ["He", "tea"]


def test_the_error_handler_gets_the_failing_doc_and_the_others_go_on():
    nlp, failed = spacy.blank("en"), []
    nlp.add_pipe("hybrid_chunker")
    nlp.set_error_handler(lambda name, pipe, docs, error: failed.append((name, docs[0].text)))
    tagged = Doc(nlp.vocab, ["a", "dog"], pos=["DET", "NOUN"])
    assert [doc.text for doc in nlp.pipe(["a cat", tagged])] == ["a dog "]
    assert failed == [("hybrid_chunker", "a cat")]


def test_another_taggers_features_survive_on_a_contraction():
    nlp = spacy_hybrid.load("de", config={"components.hybrid_parser.overwrite": True})
    doc = nlp.make_doc("Er geht zum Bahnhof.")
    doc[2].set_morph("Case=Dat|Gender=Masc|Number=Sing")
    assert str(nlp(doc)[2].morph) == "Case=Dat|Gender=Masc|Number=Sing"


def test_a_line_past_the_length_limit_still_gets_its_antecedents(load):
    doc = load("en")("the nurse said that she was tired and " * 130)
    assert doc[:]._.status == "partial"
    assert doc[-4]._.antecedent.token.text == "nurse"
