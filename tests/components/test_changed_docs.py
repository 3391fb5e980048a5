"""Docs that are cut, joined, retokenized or sent elsewhere, and pipelines that share a process."""

import pickle
import subprocess
import sys

import pytest
import spacy
from spacy.tokens import Doc, DocBin

import spacy_hybrid

TEXT = "La Maria va comprar un llibre. El va llegir ahir."


def layers(doc):
    return (
        [(t.text, t.dep_, t._.words, t._.field, t._.antecedent and t._.antecedent.text) for t in doc],
        [(str(s._.tree), str(s._.fstructure)) for s in doc.sents],
        {name: [(span.text, span.label_) for span in group] for name, group in doc.spans.items()},
        doc._.frames.rows(),
    )


def test_pickle_and_docbin(nlp, command):
    doc = nlp(TEXT)
    [stored] = DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(nlp.vocab)
    assert layers(pickle.loads(pickle.dumps(doc))) == layers(stored) == layers(doc)


def test_the_command_writes_the_same_doc(nlp):
    command = [sys.executable, "-m", "spacy_hybrid", "parse", "ca", "--to", "docbin"]
    data = subprocess.run(command, input=TEXT.encode(), capture_output=True, check=True).stdout
    assert list(map(layers, DocBin().from_bytes(data).get_docs(nlp.vocab))) == [layers(nlp(TEXT))]


def test_a_cut_doc_gets_its_span_groups_back(nlp):
    doc = nlp(TEXT)
    cut = nlp("Plou. " + TEXT)[2:].as_doc(copy_user_data=True)
    assert [chunk.text for chunk in cut.noun_chunks] == [chunk.text for chunk in doc.noun_chunks]
    spacy_hybrid.restore_spans(cut)
    assert layers(cut) == layers(doc)


def test_a_link_never_points_into_another_document(nlp):
    second = list(nlp(TEXT).sents)[1].as_doc(copy_user_data=True)
    joined = Doc.from_docs([nlp("El Pere té un gat molt gran i negre."), second])
    assert [token for token in joined if token._.antecedent] == joined._.chains == []
    twice = Doc.from_docs([nlp(TEXT), nlp(TEXT)])
    assert [token._.antecedent.token.i for token in twice if token._.antecedent] == [5, 1, 17, 13]


def test_merged_tokens_hold_their_words(nlp):
    doc = nlp(TEXT)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[4:6])
    assert ([str(word) for word in doc[4]._.words], doc[4]._.functions) == (["un", "llibre"], ["OBJ"])
    assert doc[6]._.antecedent.text == [chunk.text for chunk in doc.noun_chunks][1] == "un llibre"


def test_after_a_merge_across_sentences_the_analysis_is_stale(nlp):
    doc = nlp(TEXT)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[6:8])
    for read in (lambda: doc[0]._.words, lambda: doc[0].sent._.tree, lambda: doc._.frames):
        with pytest.raises(spacy_hybrid.HybridError, match="stale"):
            read()
    assert nlp(doc)[0]._.words


def script(tmp_path, code):
    (tmp_path / "script.py").write_text(code)
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True)
    return done.stdout or done.stderr


def test_spawned_workers(tmp_path):
    code = f"""
import multiprocessing, spacy_hybrid
if __name__ == "__main__":
    multiprocessing.set_start_method("spawn")
    docs = spacy_hybrid.load("ca").pipe([{TEXT!r}] * 2, n_process=2, batch_size=1)
    print([(doc[7]._.antecedent.text, doc[0].sent._.status) for doc in docs])
"""
    assert script(tmp_path, code) == f"{[('un llibre', 'full')] * 2}\n"


def test_an_extension_that_another_package_owns(tmp_path):
    code = """
import spacy, spacy_hybrid
spacy.tokens.Token.set_extension("words", default="theirs")
try:
    spacy_hybrid.load("ca")
except spacy_hybrid.HybridError as error:
    print("Token._.words" in str(error), "prefix" in str(error))
doc = spacy_hybrid.load("ca", prefix="h_")("Uns gats corren.")
print(doc[1]._.words, doc[1]._.h_words[0].lemma, doc._.h_frames.rows()[0]["predicate"])
"""
    assert script(tmp_path, code) == "True True\ntheirs gat córrer\n"


def test_memory_zones(nlp):
    wanted = layers(nlp("Els desbrinxoladors canten."))
    for text in ("Uns altres zorblats salten.", "Uns altres zorblats salten.", "Els desbrinxoladors canten."):
        with nlp.memory_zone():
            doc = nlp(text)
            assert all(token.lemma_ and token.dep_ for token in doc)
            found = layers(doc)
    assert found == wanted


@pytest.mark.parametrize("disable", [[], ["hybrid_ranker"]])
def test_the_arcs_of_another_parser_are_evidence(nlp, disable):
    words = ["Han", "arribat", "alguns", "turistes", "de", "la", "costa"]

    def head_of_the_phrase(head, label):
        deps = ["aux", "ROOT", "det", "nsubj", "case", "det", label]
        doc = Doc(nlp.vocab, words, heads=[1, 1, 3, 1, 6, 6, head], deps=deps)
        return nlp(doc, disable=disable)[6]._.words[0].head

    assert (head_of_the_phrase(1, "obl"), head_of_the_phrase(3, "nmod")) == (1, 3)


def test_a_missing_stage_is_named():
    nlp = spacy.blank("ca")
    nlp.add_pipe("hybrid_morphology")
    nlp.add_pipe("hybrid_anaphora")
    with pytest.raises(spacy_hybrid.HybridError, match="hybrid_chunker"):
        nlp(TEXT)
