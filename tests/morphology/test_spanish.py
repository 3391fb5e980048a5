"""Spanish paradigms, in analysis and in generation."""

import pytest

from spacy_hybrid import Morphology

PRESENT = "Mood=Ind|Tense=Pres|VerbForm=Fin"
PAST = "Mood=Ind|Tense=Past|VerbForm=Fin"
SUBJUNCTIVE = "Mood=Sub|Tense=Pres|VerbForm=Fin"
COMMAND = "Mood=Imp|VerbForm=Fin"
PERSONS = [f"Number={number}|Person={person}" for number in ("Sing", "Plur") for person in "123"]


@pytest.fixture(scope="module")
def spanish():
    return Morphology("es")


def known(spanish, form):
    return [reading for reading in spanish.analyze(form) if not reading.guessed]


@pytest.mark.parametrize(
    ("lemma", "feats", "forms"),
    [
        ("coger", PRESENT, "cojo coges coge cogemos cogéis cogen"),
        ("cocer", SUBJUNCTIVE, "cueza cuezas cueza cozamos cozáis cuezan"),
        ("reunir", PRESENT, "reúno reúnes reúne reunimos reunís reúnen"),
        ("avergonzar", SUBJUNCTIVE, "avergüence avergüences avergüence avergoncemos avergoncéis avergüencen"),
        ("sonreír", PAST, "sonreí sonreíste sonrió sonreímos sonreísteis sonrieron"),
        ("freír", SUBJUNCTIVE, "fría frías fría friamos friais frían"),
        ("rehacer", PAST, "rehíce rehiciste rehízo rehicimos rehicisteis rehicieron"),
        ("construir", PRESENT, "construyo construyes construye construimos construís construyen"),
        ("ser", PRESENT, "soy eres es somos sois son"),
    ],
)
def test_a_row_in_both_directions(spanish, lemma, feats, forms):
    assert [spanish.inflect(lemma, "VERB", f"{feats}|{person}")[0] for person in PERSONS] == forms.split()
    for form in forms.split():
        assert lemma in {reading.lemma for reading in known(spanish, form)}, form


@pytest.mark.parametrize(
    ("form", "lemma", "words"),
    [
        ("fríela", "freír", "fríe la"),
        ("dímelo", "decir", "di me lo"),
        ("ponte", "poner", "pon te"),
        ("dáselo", "dar", "da se lo"),
        ("hazlo", "hacer", "haz lo"),
        ("vete", "ir", "ve te"),
        ("mantente", "mantener", "mantén te"),
        ("reponlo", "reponer", "repón lo"),
        ("deme", "dar", "dé me"),
        ("constrúyelo", "construir", "construye lo"),
        ("llévatemelo", "llevar", "lleva te me lo"),
        ("dádmelo", "dar", "dad me lo"),
        ("váyanse", "ir", "vayan se"),
        ("yéndose", "ir", "yendo se"),
        ("vámonos", "ir", "vamos nos"),
        ("sentémonos", "sentar", "sentemos nos"),
        ("digámoselo", "decir", "digamos se lo"),
        ("sentaos", "sentar", "sentad os"),
        ("vestíos", "vestir", "vestid os"),
        ("idos", "ir", "id os"),
        ("decime", "decir", "decí me"),
        ("decímelo", "decir", "decí me lo"),
    ],
)
def test_a_host_and_its_clitics(spanish, form, lemma, words):
    cuts = {(r.lemma, " ".join(word.form for word in (r, *r.following))) for r in known(spanish, form)}
    assert (lemma, words) in cuts


@pytest.mark.parametrize(
    ("lemma", "feats", "standard", "regional"),
    [
        ("hablar", PRESENT, "hablas", "hablás"),
        ("poder", PRESENT, "puedes", "podés"),
        ("vivir", PRESENT, "vives", "vivís"),
        ("ser", PRESENT, "eres", "sos"),
        ("tener", SUBJUNCTIVE, "tengas", "tengás"),
        ("cerrar", COMMAND, "cierra", "cerrá"),
        ("venir", COMMAND, "ven", "vení"),
    ],
)
def test_voseo_comes_after_the_standard_form(spanish, lemma, feats, standard, regional):
    first, *others = spanish.inflect(lemma, "VERB", f"{feats}|Number=Sing|Person=2")
    assert first == standard
    assert regional in others
    assert any(r.lemma == lemma and "Number=Sing|Person=2" in r.feats for r in known(spanish, regional))


@pytest.mark.parametrize(
    ("lemma", "pos", "feats", "form"),
    [
        ("examen", "NOUN", "Number=Plur", "exámenes"),
        ("virgen", "NOUN", "Number=Plur", "vírgenes"),
        ("menú", "NOUN", "Number=Plur", "menús"),
        ("web", "NOUN", "Gender=Fem|Number=Plur", "webs"),
        ("víveres", "NOUN", "Number=Plur", "víveres"),
        ("grandote", "ADJ", "Gender=Fem|Number=Sing", "grandota"),
        ("rápido", "ADJ", "Degree=Abs|Gender=Masc|Number=Sing", "rapidísimo"),
        ("grande", "ADJ", "Degree=Abs|Gender=Fem|Number=Sing", "grandísima"),
        ("rico", "ADJ", "Degree=Abs|Gender=Masc|Number=Plur", "riquísimos"),
        ("amable", "ADJ", "Degree=Abs|Gender=Masc|Number=Sing", "amabilísimo"),
        ("limpio", "ADJ", "Degree=Abs|Gender=Masc|Number=Sing", "limpísimo"),
    ],
)
def test_nouns_and_adjectives(spanish, lemma, pos, feats, form):
    assert spanish.inflect(lemma, pos, feats)[0] == form
    assert (lemma, pos) in {(reading.lemma, reading.pos) for reading in known(spanish, form)}


@pytest.mark.parametrize(
    "form", ["cogo", "hablós", "puedés", "cierrá", "dálelo", "sentadse", "vámosnos", "examenes", "perroita"]
)
def test_a_wrong_form_is_unknown(spanish, form):
    assert not known(spanish, form)
