"""English paradigms, in both directions."""

import pytest

from spacy_hybrid import Morphology

PAST = "Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin"
PARTICIPLE = "Tense=Past|VerbForm=Part"
GERUND = "VerbForm=Ger"


@pytest.fixture(scope="module")
def english():
    return Morphology("en")


def known(english, form):
    return {(r.lemma, r.pos) for r in english.analyze(form) if not r.guessed}


@pytest.mark.parametrize(
    ("lemma", "pos", "feats", "forms"),
    [
        ("learn", "VERB", PAST, "learned learnt"),
        ("sneak", "VERB", PAST, "sneaked snuck"),
        ("undo", "VERB", PAST, "undid"),
        ("oversleep", "VERB", PAST, "overslept"),
        ("forsake", "VERB", PARTICIPLE, "forsaken"),
        ("mow", "VERB", PARTICIPLE, "mown mowed"),
        ("quarrel", "VERB", PAST, "quarreled quarrelled"),
        ("regret", "VERB", PAST, "regretted"),
        ("vomit", "VERB", PAST, "vomited"),
        ("picnic", "VERB", GERUND, "picnicking"),
        ("dye", "VERB", GERUND, "dyeing"),
        ("wolf", "NOUN", "Number=Plur", "wolves"),
        ("hoof", "NOUN", "Number=Plur", "hooves hoofs"),
        ("woman", "NOUN", "Number=Plur", "women"),
        ("shaman", "NOUN", "Number=Plur", "shamans"),
        ("cactus", "NOUN", "Number=Plur", "cacti cactuses"),
        ("stratum", "NOUN", "Number=Plur", "strata"),
        ("vertebra", "NOUN", "Number=Plur", "vertebrae"),
        ("axis", "NOUN", "Number=Plur", "axes"),
        ("moose", "NOUN", "Number=Plur", "moose"),
        ("pliers", "NOUN", "Number=Plur", "pliers"),
        ("pliers", "NOUN", "Number=Ptan", "pliers"),
        ("solo", "NOUN", "Number=Plur", "solos"),
        ("work", "VERB", PAST, "worked"),
        ("grim", "ADJ", "Degree=Sup", "grimmest"),
        ("gentle", "ADJ", "Degree=Cmp", "gentler"),
        ("soon", "ADV", "Degree=Sup", "soonest"),
        ("badly", "ADV", "Degree=Cmp", "worse"),
    ],
)
def test_forms_are_generated_and_analysed(english, lemma, pos, feats, forms):
    assert set(english.inflect(lemma, pos, feats)) == set(forms.split())
    for form in forms.split():
        assert (lemma, pos) in known(english, form)


@pytest.mark.parametrize(
    "form", ["goed", "stoped", "compeled", "vomitted", "childs", "mooses", "advices", "gentlely", "bigest"]
)
def test_a_wrong_ending_is_no_known_word(english, form):
    assert not known(english, form)


def test_an_unknown_verb_of_one_syllable_doubles(english):
    assert english.inflect("zlog", "VERB", GERUND) == ["zlogging"]
    assert english.inflect("zloop", "VERB", GERUND) == ["zlooping"]


def test_a_noun_without_a_singular_has_none(english):
    assert english.inflect("pliers", "NOUN", "Number=Sing") == []


@pytest.mark.parametrize(
    ("written", "lemmas"),
    [
        ("won't", "will not"),
        ("didnt", "do not"),
        ("ain't", "be not"),
        ("gonna", "go to"),
        ("wanna", "want to"),
        ("im", "I be"),
        ("she'd", "she would"),
        ("she'd", "she have"),
        ("let's", "let we"),
    ],
)
def test_contractions(english, written, lemmas):
    found = {" ".join(part.lemma for part in (r, *r.following)) for r in english.analyze(written)}
    assert lemmas in found


@pytest.mark.parametrize(("slip", "lemma"), [("goverment", "government"), ("peolpe", "people")])
def test_a_misspelling_is_offered_last_as_a_guess(slip, lemma):
    [*_, last] = Morphology("en").analyze(slip)
    assert (last.lemma, last.guessed, "Typo=Yes" in last.feats) == (lemma, True, True)


def test_the_subjunctive_needs_a_demand(load):
    demand, plain = load("en").pipe(["They insist that she resign.", "They know that she agree with us."])
    assert (demand[:]._.status, plain[:]._.status) == ("full", "relaxed")
