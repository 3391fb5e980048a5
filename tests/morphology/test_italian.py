"""Italian paradigms, in both directions."""

import pytest

from spacy_hybrid import Morphology

PRESENT = "Mood=Ind|Number=Sing|Person=1|Tense=Pres|VerbForm=Fin"
PAST = "Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin"
FUTURE = "Mood=Ind|Number=Sing|Person=1|Tense=Fut|VerbForm=Fin"
PARTICIPLE = "Gender=Masc|Number=Sing|Tense=Past|VerbForm=Part"
POLITE = "Mood=Imp|Number=Sing|Person=3|VerbForm=Fin"


@pytest.fixture(scope="module")
def italian():
    return Morphology("it")


def known(italian, form):
    return [reading for reading in italian.analyze(form) if not reading.guessed]


@pytest.mark.parametrize(
    ("lemma", "pos", "feats", "form"),
    [
        ("cuocere", "VERB", PARTICIPLE, "cotto"),
        ("scuotere", "VERB", PAST, "scosse"),
        ("tacere", "VERB", PRESENT, "taccio"),
        ("compiere", "VERB", PAST, "compì"),
        ("cucire", "VERB", PRESENT, "cucio"),
        ("maledire", "VERB", PAST, "maledisse"),
        ("trarre", "VERB", PRESENT, "traggo"),
        ("godere", "VERB", FUTURE, "godrò"),
        ("sciare", "VERB", FUTURE, "scierò"),
        ("mangiare", "VERB", FUTURE, "mangerò"),
        ("stare", "VERB", PARTICIPLE, "stato"),
        ("andare", "VERB", POLITE, "vada"),
        ("finire", "VERB", POLITE, "finisca"),
        ("uovo", "NOUN", "Gender=Fem|Number=Plur", "uova"),
        ("ginocchio", "NOUN", "Gender=Fem|Number=Plur", "ginocchia"),
        ("ginocchio", "NOUN", "Gender=Masc|Number=Plur", "ginocchi"),
        ("pendio", "NOUN", "Number=Plur", "pendii"),
        ("fico", "NOUN", "Number=Plur", "fichi"),
        ("scia", "NOUN", "Number=Plur", "scie"),
        ("gorilla", "NOUN", "Number=Plur", "gorilla"),
        ("cuoco", "NOUN", "Gender=Fem|Number=Plur", "cuoche"),
        ("pittore", "NOUN", "Gender=Fem|Number=Sing", "pittrice"),
        ("infermiere", "NOUN", "Gender=Fem|Number=Sing", "infermiera"),
        ("atleta", "NOUN", "Gender=Masc|Number=Plur", "atleti"),
        ("atleta", "NOUN", "Gender=Fem|Number=Plur", "atlete"),
        ("ubriaco", "ADJ", "Gender=Masc|Number=Plur", "ubriachi"),
        ("stanco", "ADJ", "Degree=Abs|Gender=Fem|Number=Sing", "stanchissima"),
    ],
)
def test_forms_are_generated_and_analysed(italian, lemma, pos, feats, form):
    assert italian.inflect(lemma, pos, feats)[:1] == [form]
    assert (lemma, pos) in {(reading.lemma, reading.pos) for reading in known(italian, form)}


@pytest.mark.parametrize(
    ("written", "lemma", "words"),
    [
        ("dammi", "dare", "da' mi"),
        ("stammi", "stare", "sta' mi"),
        ("fattelo", "fare", "fa' te lo"),
        ("vattene", "andare", "va' te ne"),
        ("dimmelo", "dire", "di' me lo"),
        ("diglielo", "dire", "di' glie lo"),
        ("andiamocene", "andare", "andiamo ce ne"),
        ("compratevelo", "comprare", "comprate ve lo"),
        ("portamici", "portare", "porta mi ci"),
        ("porlo", "porre", "por lo"),
        ("dandogliene", "dare", "dando glie ne"),
        ("creatosi", "creare", "creato si"),
        ("eccotelo", "ecco", "ecco te lo"),
    ],
)
def test_clitics(italian, written, lemma, words):
    first = italian.analyze(written)[0]
    assert (first.lemma, [part.form for part in (first, *first.following)]) == (lemma, words.split())


@pytest.mark.parametrize(
    "form",
    ["daimi", "dimelo", "diggli", "portamilo", "vadasene", "prenduto", "uovi", "facilemente", "mangiiamo"],
)
def test_a_wrong_form_is_no_known_word(italian, form):
    assert not known(italian, form)
