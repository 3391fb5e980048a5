"""Catalan paradigms, in analysis and in generation."""

import pytest

from spacy_hybrid import Morphology

PRESENT = "Mood=Ind|Tense=Pres|VerbForm=Fin"
IMPERFECT = "Mood=Ind|Tense=Imp|VerbForm=Fin"
SUBJUNCTIVE = "Mood=Sub|Tense=Pres|VerbForm=Fin"
PAST_SUBJUNCTIVE = "Mood=Sub|Tense=Imp|VerbForm=Fin"
PERSONS = [f"Number={number}|Person={person}" for number in ("Sing", "Plur") for person in "123"]
JO, TU, ELL, NOSALTRES, VOSALTRES, ELLS = PERSONS


@pytest.fixture(scope="module")
def catalan():
    return Morphology("ca")


def known(catalan, form):
    return {(reading.lemma, reading.pos) for reading in catalan.analyze(form) if not reading.guessed}


@pytest.mark.parametrize(
    ("lemma", "feats", "forms"),
    [
        ("anar", PRESENT, "vaig vas va anem aneu van"),
        ("treure", SUBJUNCTIVE, "tregui treguis tregui traguem tragueu treguin"),
        ("fer", SUBJUNCTIVE, "faci facis faci fem feu facin"),
        ("caure", IMPERFECT, "queia queies queia quèiem quèieu queien"),
        ("jeure", IMPERFECT, "jeia jeies jeia jèiem jèieu jeien"),
        ("viure", PRESENT, "visc vius viu vivim viviu viuen"),
        ("eixir", PRESENT, "isc ixes ix eixim eixiu ixen"),
        ("fugir", PRESENT, "fujo fuges fuig fugim fugiu fugen"),
        ("reprendre", PRESENT, "reprenc reprens reprèn reprenem repreneu reprenen"),
        ("desfer", PRESENT, "desfaig desfàs desfà desfem desfeu desfan"),
    ],
)
def test_a_row_in_both_directions(catalan, lemma, feats, forms):
    assert [catalan.inflect(lemma, "VERB", f"{feats}|{person}")[0] for person in PERSONS] == forms.split()
    for form in forms.split():
        assert (lemma, "VERB") in known(catalan, form), form


@pytest.mark.parametrize(
    ("lemma", "pos", "feats", "standard", "other"),
    [
        ("treballar", "VERB", f"{PRESENT}|{JO}", "treballo", "treballe"),
        ("patir", "VERB", f"{PRESENT}|{ELL}", "pateix", "patix"),
        ("patir", "VERB", f"{PRESENT}|{JO}", "pateixo", "patisc"),
        ("fer", "VERB", f"{SUBJUNCTIVE}|{ELL}", "faci", "faça"),
        ("venir", "VERB", f"{SUBJUNCTIVE}|{TU}", "vinguis", "vingues"),
        ("anar", "VERB", f"{SUBJUNCTIVE}|{ELLS}", "vagin", "vagen"),
        ("parlar", "VERB", f"{PAST_SUBJUNCTIVE}|{ELL}", "parlés", "parlara"),
        ("tenir", "VERB", "VerbForm=Inf", "tenir", "tindre"),
        ("conèixer", "VERB", "VerbForm=Inf", "conèixer", "conéixer"),
        ("anglès", "ADJ", "Gender=Masc|Number=Sing", "anglès", "anglés"),
        ("cafè", "NOUN", "Number=Plur", "cafès", "cafés"),
        ("seu", "DET", "Gender=Fem|Number=Sing", "seva", "seua"),
        ("cantar", "VERB", f"{PRESENT}|{JO}", "canto", "cant"),
        ("cantar", "VERB", f"{PRESENT}|{NOSALTRES}", "cantem", "cantam"),
        ("cantar", "VERB", f"{PRESENT}|{VOSALTRES}", "canteu", "cantau"),
        ("cantar", "VERB", f"{PAST_SUBJUNCTIVE}|{ELL}", "cantés", "cantàs"),
        ("venir", "VERB", f"{PRESENT}|{TU}", "vens", "véns"),
        ("donar", "VERB", f"{PRESENT}|{TU}", "dones", "dónes"),
    ],
)
def test_a_regional_or_older_form_comes_after_the_standard_one(catalan, lemma, pos, feats, standard, other):
    first, *others = catalan.inflect(lemma, pos, feats)
    assert first == standard
    assert other in others
    assert (lemma, pos) in known(catalan, other)


@pytest.mark.parametrize(
    ("form", "lemma", "clitics"),
    [
        ("anem-nos-en", "anar", "jo en"),
        ("emporteu-vos-en", "emportar", "tu en"),
        ("ves-te'n", "anar", "tu en"),
        ("digue'm", "dir", "jo"),
        ("recull-la", "recollir", "ell"),
    ],
)
def test_a_host_and_its_clitics(catalan, form, lemma, clitics):
    cuts = {(r.lemma, " ".join(clitic.lemma for clitic in r.following)) for r in catalan.analyze(form)}
    assert (lemma, clitics) in cuts


@pytest.mark.parametrize(
    ("lemma", "pos", "feats", "form"),
    [
        ("examen", "NOUN", "Number=Plur", "exàmens"),
        ("índex", "NOUN", "Number=Plur", "índexs"),
        ("bosc", "NOUN", "Number=Plur", "boscos"),
        ("pa", "NOUN", "Number=Plur", "pans"),
        ("ple", "ADJ", "Gender=Fem|Number=Plur", "plenes"),
        ("ingenu", "ADJ", "Gender=Fem|Number=Sing", "ingènua"),
        ("genuí", "ADJ", "Gender=Fem|Number=Sing", "genuïna"),
        ("feliç", "ADJ", "Gender=Fem|Number=Plur", "felices"),
        ("maco", "ADJ", "Gender=Fem|Number=Plur", "maques"),
        ("anàleg", "ADJ", "Gender=Fem|Number=Sing", "anàloga"),
        ("ràpid", "ADJ", "Degree=Abs|Gender=Masc|Number=Sing", "rapidíssim"),
    ],
)
def test_nouns_and_adjectives(catalan, lemma, pos, feats, form):
    assert catalan.inflect(lemma, pos, feats)[0] == form
    assert (lemma, pos) in {(reading.lemma, reading.pos) for reading in catalan.analyze(form)}


@pytest.mark.parametrize("form", ["vinguo", "pateixem", "faco", "repren"])
def test_a_wrong_form_is_unknown(catalan, form):
    assert not [r for r in catalan.analyze(form) if not r.guessed and not r.following]
