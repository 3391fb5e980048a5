"""The components inside spaCy."""

import pickle
import shutil
import subprocess
import sys

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import spacy_hybrid

TEXT = "La Maria vol comprar-los demà.  El llibre que ha escrit la Núria és curt.\n"


def everything(doc):
    return (
        [(t.pos_, t.lemma_, str(t.morph), t.dep_, t.head.i - t.i, t._.words, t._.field) for t in doc],
        [(s._.status, str(s._.tree), str(s._.fstructure), repr(s._.parses(2))) for s in doc.sents],
        [(span.label_, span.text, span._.slots) for span in doc.spans["chunks"]],
        [chunk.text for chunk in doc.noun_chunks],
    )


def test_spacy_load_gives_the_same_pipeline(nlp):
    loaded = spacy.load("spacy_hybrid", config={"nlp.lang": "ca"})
    assert everything(loaded(TEXT)) == everything(nlp(TEXT))


def test_factories_need_no_import():
    code = "import spacy; n = spacy.blank('ca'); n.add_pipe('hybrid_morphology'); print(n('gats')[0].lemma_)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "gat\n"


def test_importing_the_package_does_not_import_spacy():
    code = "import sys, spacy_hybrid; print('spacy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"


@pytest.mark.parametrize("arguments", [(), ("tlh",)])
def test_a_missing_or_unknown_language_lists_the_known_ones(arguments):
    with pytest.raises(spacy_hybrid.HybridError, match=r"\(ca, de, en, es, it\)"):
        spacy_hybrid.load(*arguments)


def test_chunks(nlp):
    doc = nlp("L'alcalde va presentar una solució ràpida i barata per al barri.")
    found = {(span.label_, span.text) for span in doc.spans["chunks"]}
    assert {("VG", "va presentar"), ("NP", "una solució ràpida i barata"), ("PP", "per al barri")} <= found
    assert [chunk.text for chunk in doc.noun_chunks][:2] == ["L'alcalde", "una solució ràpida i barata"]
    slots = doc[4:9]._.slots
    assert (slots["head"], slots["features"]) == ("solució", {"Gender": "Fem", "Number": "Sing"})
    [phrase] = slots["slots"]
    assert [slot["text"] for slot in phrase["slots"]] == ["una", "solució", "ràpida i barata"]
    assert doc[3:5]._.slots is None


def test_fields_nest(nlp):
    doc = nlp("El llibre que li ha escrit la Núria és curt.")
    assert [(span.label_, span.text) for span in doc.spans["fields"]] == [
        ("PRE", "El llibre que li ha escrit la Núria"),
        ("PRE", "que"),
        ("VERB", "li ha escrit"),
        ("POST", "la Núria"),
        ("VERB", "és"),
        ("POST", "curt"),
    ]
    assert [token._.field for token in doc[5:9]] == ["VERB", "POST", "POST", "VERB"]


def test_a_stage_stands_when_later_ones_are_off(nlp):
    text = "Uns gats corren sobre els terrats."
    ranked = nlp(text, disable=["hybrid_parser"])
    assert (ranked[1].dep_, ranked[:]._.status, ranked[:]._.parses(3)) == ("nsubj", None, [])
    by_rule = nlp(text, disable=["hybrid_ranker"])
    assert (by_rule[1].dep_, by_rule[5].head.text, by_rule[:]._.status) == ("nsubj", "corren", "full")


def test_a_component_runs_alone_after_another_tagger():
    nlp = spacy.blank("ca")
    nlp.add_pipe("hybrid_chunker")
    doc = nlp(Doc(nlp.vocab, ["Uns", "gats", "corren"], pos=["DET", "NOUN", "VERB"]))
    assert [chunk.text for chunk in doc.noun_chunks] == ["Uns gats"]
    with pytest.raises(spacy_hybrid.HybridError, match="hybrid_morphology"):
        nlp("Uns gats corren")


def annotated(nlp):
    words, deps = ["Uns", "gats", "corren"], ["mine", "ROOT", "mine"]
    return Doc(nlp.vocab, words, pos=["DET", "PROPN", "VERB"], heads=[1, 1, 1], deps=deps)


def test_what_others_have_set_stays(nlp):
    doc = nlp(annotated(nlp))
    assert [(token.pos_, token.dep_) for token in doc] == [
        ("DET", "mine"),
        ("PROPN", "ROOT"),
        ("VERB", "mine"),
    ]
    assert (doc[1]._.words[0].pos, doc[1]._.words[0].dep, doc[2].lemma_) == ("PROPN", "nsubj", "córrer")


def test_overwrite_replaces_what_others_have_set():
    config = {f"components.hybrid_{stage}.overwrite": True for stage in ("morphology", "parser")}
    nlp = spacy_hybrid.load("ca", config=config)
    assert [(t.pos_, t.dep_) for t in nlp(annotated(nlp))] == [
        ("DET", "det"),
        ("NOUN", "nsubj"),
        ("VERB", "ROOT"),
    ]


def test_running_twice_changes_nothing(nlp):
    assert everything(nlp(nlp(TEXT))) == everything(nlp(TEXT))


def test_a_batch_equals_its_documents_one_by_one(nlp):
    texts = [TEXT, "", "Plou.", " "]
    assert list(map(everything, nlp.pipe(texts))) == [everything(nlp(text)) for text in texts]


def test_layers_survive_storage_and_cutting(nlp):
    doc = nlp(TEXT)
    [stored] = DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(nlp.vocab)
    assert everything(stored) == everything(doc)
    last = list(doc.sents)[-1]
    assert str(last.as_doc(copy_user_data=True)[:]._.tree) == str(last._.tree)
    assert str(list(Doc.from_docs([nlp("Plou."), doc]).sents)[-1]._.tree) == str(last._.tree)


def test_worker_processes_and_pickles(nlp):
    assert list(map(everything, list(nlp.pipe([TEXT] * 2, n_process=2)))) == [everything(nlp(TEXT))] * 2
    assert everything(pickle.loads(pickle.dumps(nlp))(TEXT)) == everything(nlp(TEXT))


def test_a_saved_pipeline_outlives_its_grammar_folder(nlp, grammar, tmp_path):
    spacy_hybrid.load(grammar).to_disk(tmp_path / "saved")
    shutil.rmtree(grammar)
    assert everything(spacy.load(tmp_path / "saved")(TEXT)) == everything(nlp(TEXT))


def test_the_ranker_learns_through_spacy():
    nlp = spacy_hybrid.load("ca", enable=["hybrid_morphology", "hybrid_ranker"])
    words, deps = ["Uns", "gats", "corren"], ["ROOT", "next", "last"]
    gold = Doc(nlp.vocab, words, pos=["DET", "NOUN", "VERB"], heads=[0, 0, 1], deps=deps)
    examples = [Example(Doc(nlp.vocab, words), gold)] * 4
    optimizer = nlp.initialize(lambda: examples)
    for _ in range(40):
        nlp.update(examples, sgd=optimizer)
    assert [token.dep_ for token in nlp("Uns gats corren")] == deps


PIECES = st.sampled_from(
    [
        "el ",
        "gat",
        " corre",
        "del",
        "-hi",
        "l'",
        ". ",
        "\n\n",
        '"',
        "(",
        " que ",
        " i ",
        ", ",
        "im ",
        "n't",
        "darlo ",
    ]
)


@pytest.mark.parametrize("language", ["ca", "de", "en", "es", "it"])
@settings(max_examples=60)
@given(st.lists(PIECES | st.text(st.characters(codec="utf-8"), max_size=3), max_size=25).map("".join))
def test_any_text_keeps_its_characters_and_gets_a_tree_per_sentence(load, language, text):
    doc = load(language)(text)
    assert doc.text == text
    for sentence in doc.sents:
        assert sentence._.status in ("full", "relaxed", "partial")
        assert [token.dep_ for token in sentence].count("ROOT") == 1
        assert all(bool(token._.words) != token.is_space for token in sentence)


def test_parsing_leaves_nothing_for_the_cycle_collector():
    # In a process of its own, since the threads of other tests make cycles too.
    code = """if True:
        import gc, spacy_hybrid
        nlp = spacy_hybrid.load("en")
        nlp("Ann sleeps.")
        gc.collect()
        gc.disable()
        nlp("Mary saw the dog that her brother wants to feed. She likes it, and it follows her. The the of.")
        # So many unknown words that the memos must forget some.
        nlp(" ".join(f"She saw a zo{a}{b}{c}ump." for a in "bdgkm" for b in "aeiouy" for c in "bdfgklmnprst"))
        print(gc.collect())
    """
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "0\n"
