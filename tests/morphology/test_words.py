"""Sentences, syntactic words and readings."""

import pytest
import spacy
from spacy.tokens import Doc


@pytest.fixture(scope="module")
def morphology(nlp):
    return lambda text: nlp.get_pipe("hybrid_morphology")(nlp.make_doc(text))


@pytest.mark.parametrize(
    "sentences",
    [
        ["El Sr. Puig viu a l'av. Diagonal.", "Plou."],
        ["Ho va dir J. M. Serra.", "Després va marxar."],
        ["Són les set.", "Marxem!"],
        ['Va dir: "No."', "I va marxar."],
        ["Costa 3.500 ptes.", "És car."],
        ["Vindràs?", "— Sí."],
    ],
)
def test_sentence_splitting(morphology, sentences):
    assert [sentence.text for sentence in morphology(" ".join(sentences)).sents] == sentences


def test_a_blank_line_ends_a_sentence_and_a_line_break_does_not(morphology):
    doc = morphology("Un títol\n\nEl gat\ndorm")
    assert [sentence.text.split() for sentence in doc.sents] == [["Un", "títol"], ["El", "gat", "dorm"]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("del Japó", "de el Japó"),
        ("Als veïns", "A els veïns"),
        ("pel camí", "per el camí"),
        ("comprar-los", "comprar los"),
        ("anar-se'n", "anar se 'n"),
        ("l’home", "l’ home"),
        ("el nord-est", "el nord-est"),
        ("un 3,5%", "un 3,5%"),
    ],
)
def test_syntactic_words(morphology, text, words):
    doc = morphology(text)
    assert [word.form for token in doc for word in token._.words] == words.split()
    assert doc.text == text


def test_words_lie_inside_the_users_tokens(nlp):
    tokens = ["Vol", "comprar-los", "al", "mercat", "."]
    doc = nlp(Doc(nlp.vocab, tokens))
    assert [token.text for token in doc] == tokens
    assert [[word.form for word in token._.words] for token in doc[1:3]] == [["comprar", "los"], ["a", "el"]]
    assert (doc[1].pos_, doc[1].lemma_, doc[1].dep_, doc[2].head.text) == (
        "VERB",
        "comprar",
        "xcomp",
        "mercat",
    )


@pytest.mark.parametrize(
    ("form", "lemma", "pos", "feature"),
    [
        ("corren", "córrer", "VERB", "Number=Plur"),
        ("desbrinxolaven", "desbrinxolar", "VERB", "Tense=Imp"),
        ("esbrimuda", "esbrimudar", "VERB", "VerbForm=Fin"),
        ("trompificacions", "trompificació", "NOUN", "Gender=Fem"),
        ("trompiners", "trompiner", "NOUN", "Number=Plur"),
        ("trompectes", "trompecte", "NOUN", "Gender=Masc"),
        ("trompicament", "trompicament", "ADV", ""),
        ("1998", "1998", "NUM", "NumForm=Digit"),
    ],
)
def test_readings_include(morphology, form, lemma, pos, feature):
    readings = morphology(form)[0]._.readings
    assert any((r.lemma, r.pos) == (lemma, pos) and feature in r.feats for r in readings)


def test_a_listed_noun_keeps_its_gender_in_the_plural(morphology):
    assert {r.feats for r in morphology("gats")[0]._.readings if r.pos == "NOUN"} == {
        "Gender=Masc|Number=Plur"
    }


def test_sentence_starts_that_are_set_are_kept():
    nlp = spacy.blank("ca")
    nlp.add_pipe("hybrid_morphology")
    doc = nlp(Doc(nlp.vocab, ["Plou", ".", "Fa", "fred", "i", "vent"], sent_starts=[1, 0, 0, 0, 1, 0]))
    assert [len(sentence) for sentence in doc.sents] == [4, 2]
