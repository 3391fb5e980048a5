"""German paradigms, in both directions."""

import pytest

from spacy_hybrid import Morphology

THIRD = "Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"
PAST_SUBJUNCTIVE = "Mood=Sub|Number=Sing|Person=3|Tense=Past|VerbForm=Fin"


@pytest.fixture(scope="module")
def german():
    return Morphology("de")


def known(german, form):
    return {(reading.lemma, reading.pos) for reading in german.analyze(form) if not reading.guessed}


@pytest.mark.parametrize(
    ("lemma", "pos", "feats", "form"),
    [
        ("Kastanie", "NOUN", "Case=Nom|Number=Plur", "Kastanien"),
        ("Museum", "NOUN", "Case=Dat|Number=Plur", "Museen"),
        ("Rolle", "NOUN", "Case=Dat|Number=Sing", "Rolle"),
        ("Hebamme", "NOUN", "Case=Gen|Number=Sing", "Hebamme"),
        ("verlassen", "VERB", THIRD, "verlässt"),
        ("entlassen", "VERB", THIRD, "entlässt"),
        ("geben", "VERB", PAST_SUBJUNCTIVE, "gäbe"),
        ("kommen", "VERB", PAST_SUBJUNCTIVE, "käme"),
        ("unterschreiben", "VERB", "VerbForm=Part", "unterschrieben"),
        ("untergehen", "VERB", "VerbForm=Part", "untergegangen"),
        ("groß", "ADJ", "Case=Nom|Degree=Sup|Gender=Fem|Number=Sing", "größte"),
    ],
)
def test_a_form_is_generated_and_analysed(german, lemma, pos, feats, form):
    assert german.inflect(lemma, pos, feats)[0] == form
    assert (lemma, pos) in known(german, form)


@pytest.mark.parametrize(
    ("form", "lemma"),
    [("Fussballs", "Fußball"), ("Nußkuchens", "Nußkuchen"), ("Kuehlschrank", "Kühlschrank")],
)
def test_swiss_old_and_plain_spellings_are_known(german, form, lemma):
    assert (lemma, "NOUN") in known(german, form)


def test_a_new_compound_of_known_words_is_known(german):
    assert ("Kastanienschale", "NOUN") in known(german, "Kastanienschalen")
