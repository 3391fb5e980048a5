"""A user's own CG-3 file in `hybrid_cg`."""

import pickle

import pytest
import spacy
from spacy.tokens import Doc, DocBin

import spacy_hybrid

RULES = """
INCLUDE parts/sets.cg3 ;
SUBSTITUTE:bare_verb (NOUN) (VERB) (NOUN) IF (-1 Pronoun) (NOT 0 (NNS)) ;
MAP:subject (@SUBJ) Pronoun IF (1 (VERB)) ;
ADD:agent (<agent>) (Number=Plur) IF (NOT 0 (NOUN)) (*-1W ("<Look>")) ;
"""


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "sets.cg3").write_text("LIST Pronoun = PRON ;")
    (path := tmp_path / "mine.cg3").write_text(RULES)
    return path


def pipeline(rules, **config):
    nlp = spacy.blank("fi")
    nlp.add_pipe("hybrid_cg", config={"grammar": str(rules), **config})
    return nlp


def tagged(nlp, **more):
    words, pos, tags = ["We", "fish", "trout"], ["PRON", "NOUN", "NOUN"], ["PRP", "NN", "NNS"]
    return Doc(nlp.vocab, words, pos=pos, tags=tags, morphs=["Number=Plur", "Number=Sing", ""], **more)


def test_rules_see_the_tags_of_another_tagger_and_leave_them(rules):
    nlp = pipeline(rules)
    doc = nlp(tagged(nlp))
    assert [(token._.functions, token._.readings[0].pos, token.pos_) for token in doc[:2]] == [
        (["SUBJ"], "PRON", "PRON"),
        ([], "VERB", "NOUN"),
    ]


def test_with_overwrite_they_correct_the_tagger(rules):
    nlp = pipeline(rules, overwrite=True)
    doc = nlp(tagged(nlp))
    assert [(token.pos_, str(token.morph)) for token in doc[:2]] == [
        ("PRON", "Number=Plur"),
        ("VERB", "Number=Sing"),
    ]


def test_the_trace_names_the_rule_and_survives_storage(rules):
    nlp = pipeline(rules, trace=True)
    stored = DocBin(store_user_data=True, docs=[nlp(tagged(nlp))]).to_bytes()
    (change,) = next(DocBin().from_bytes(stored).get_docs(nlp.vocab))[1]._.trace
    assert (change.name, change.file, change.line) == ("bare_verb", str(rules), 3)
    assert (change.removed, change.added) == (
        ('"fish" NOUN Number=Sing NN',),
        ('"fish" VERB Number=Sing NN',),
    )


def test_a_spanning_test_sees_its_own_document_only(rules):
    nlp = pipeline(rules)

    def doc(*words):
        morphs = ["Number=Plur" * (word == "We") for word in words]
        return Doc(nlp.vocab, words, morphs=morphs, sent_starts=[True] * len(words))

    together, _, alone = nlp.pipe([doc("Look", "We"), doc("Look"), doc("We")])
    assert (together[1]._.readings[0].tags, alone[0]._.readings[0].tags) == (["<agent>"], [])


def test_a_pipeline_without_a_tagger_has_word_forms(rules):
    rules.write_text('MAP (@NAME) ("<[A-Z].*>"r) IF (-1 ("<dr>"i)) ;')
    assert [token._.functions for token in pipeline(rules)("Ask  Dr Who")] == [[], [], [], ["NAME"]]


def test_rules_build_a_tree(rules):
    rules.write_text("MAP (@nsubj) (PRON) ; SETPARENT (PRON) TO (1 (*)) ; SETPARENT (NN) TO (@0 (*)) ;")
    nlp = pipeline(rules)
    assert [(token.head.i, token.dep_) for token in nlp(tagged(nlp))] == [
        (1, "nsubj"),
        (1, "ROOT"),
        (1, "dep"),
    ]


def test_rules_read_the_tree_of_another_parser(rules):
    rules.write_text("MAP (@OBJ) (Dep=dobj) IF (s (PRON)) ;")
    nlp = pipeline(rules)
    doc = nlp(tagged(nlp, heads=[1, 1, 1], deps=["nsubj", "ROOT", "dobj"]))
    assert [(token._.functions, token.dep_) for token in doc] == [
        ([], "nsubj"),
        ([], "ROOT"),
        (["OBJ"], "dobj"),
    ]


def test_a_saved_pipeline_outlives_the_files(rules, tmp_path):
    nlp = pipeline(rules)
    nlp.to_disk(tmp_path / "saved")
    pickled = pickle.dumps(nlp)
    rules.unlink()
    (tmp_path / "parts" / "sets.cg3").unlink()
    for again in (spacy.load(tmp_path / "saved"), pickle.loads(pickled)):
        assert again(tagged(again))[0]._.functions == ["SUBJ"]


def test_own_rules_choose_among_the_readings_of_our_morphology(rules):
    rules.write_text('SELECT (PRON) IF (1 ("<casa>")) ;')
    nlp = spacy_hybrid.load("ca", enable=["hybrid_morphology"])
    nlp.add_pipe("hybrid_cg", name="mine", config={"grammar": str(rules)})
    assert [nlp(text)[0].pos_ for text in ("La casa", "La taula")] == ["PRON", "DET"]


def test_a_mistake_shows_when_the_component_is_added(rules):
    rules.write_text("\nSELECT Nuon ;")
    with pytest.raises(spacy_hybrid.GrammarError, match=r"mine\.cg3:2:8"):
        pipeline(rules)


def test_heuristics_guess_among_the_function_tags_that_are_left():
    text, stages = "Han vist el gat de la mestra.", ["hybrid_morphology", "hybrid_cg"]
    bold = spacy_hybrid.load("ca", enable=stages, config={"components.hybrid_cg.heuristics": True})
    assert bold(text)[4]._.functions == ["EP"]
    assert "ADVL" in spacy_hybrid.load("ca", enable=stages)(text)[4]._.functions
