"""Two-level rules and the word grammar, in both directions."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_hybrid import GrammarError, Morphology
from spacy_hybrid.grammar_files.folders import shipped

morphology = cache(Morphology)

PAPER_RULES = """
class Dental = d t.
pairs A:a.
rule umlaut := A:ä <=> _ ; [MHEAD.PERSON third, SOUND umlaut].
rule epenthesis := +:e <=> Dental _ (s | t) ; [ARG.SOUND epenthetic].
rule elision := t:0 <=> _ +:0 t.
"""
PAPER_MORPHS = """
type sound = umlaut | epenthetic.
stem verb "en" := @stem(verbs, any_paradigm).
stem plain := [SOUND stable].
stem umlaut := [SOUND umlaut].
stem epenthetic := [SOUND epenthetic].
row present := @ending(verbs, [VERBFORM finite]) over @singular(first); @singular(third).
suffix present "e t" := morph.
"""
PAPER_STEMS = "sagen\tVERB\tverb+plain\nbaden\tVERB\tverb+epenthetic\nrAten\tVERB\tverb+umlaut\n"


def small_grammar(path, rules):
    files = {"alternations.twol": rules, "morphs.tfs": PAPER_MORPHS, "stems.tsv": PAPER_STEMS}
    for name, text in (files | {"grammar.toml": 'language = "xx"\nextends = "core"\n'}).items():
        (path / name).write_text(text, encoding="utf-8")
    return Morphology(path)


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    return small_grammar(tmp_path_factory.mktemp("paper"), PAPER_RULES)


def known(readings):
    return {(reading.lemma, reading.pos) for reading in readings if not reading.guessed}


@pytest.mark.parametrize(("lemma", "form"), [("sagen", "sagt"), ("baden", "badet"), ("raten", "rät")])
def test_the_three_rules_of_the_paper_work_both_ways(paper, lemma, form):
    for grammar in (paper, morphology("de")):
        assert grammar.inflect(lemma, "VERB", "Mood=Ind|Number=Sing|Person=3|Tense=Pres")[:1] == [form]
        assert (lemma, "VERB") in known(grammar.analyze(form))


@pytest.mark.parametrize("form", ["badt", "rätet", "räte", "saget"])
def test_they_refuse_the_wrong_forms(paper, form):
    assert not known(paper.analyze(form))


def test_the_filter_keeps_the_umlaut_from_the_first_person(paper):
    assert paper.inflect("raten", "VERB", "Number=Sing|Person=1") == ["rate"]


@pytest.mark.parametrize(
    ("operator", "inside", "outside"),
    [("<=>", {"sakt"}, {"sage"}), ("=>", {"sakt", "sagt"}, {"sage"}), ("<=", {"sakt"}, {"sage", "sake"})],
)
def test_the_three_operators(tmp_path, operator, inside, outside):
    grammar = small_grammar(tmp_path, f"pairs A:a.\nrule hardening := g:k {operator} _ + t.")
    analysed = {form for form in ("sagt", "sakt", "sage", "sake") if known(grammar.analyze(form))}
    assert analysed == inside | outside


def test_rules_that_contradict_each_other_are_named(tmp_path):
    with pytest.raises(GrammarError, match="voiceless and fricative contradict"):
        small_grammar(tmp_path, "rule voiceless := g:k <=> _ + t.\nrule fricative := g:x <=> a _ +.")


LEMMAS = {
    "ca": "cantar:VERB perdre:VERB servir:VERB ser:AUX començar:VERB casa:NOUN braç:NOUN blanc:ADJ",
    "es": "hablar:VERB pensar:VERB pedir:VERB tener:VERB buscar:VERB luz:NOUN canción:NOUN feliz:ADJ",
    "it": "parlare:VERB finire:VERB fare:VERB cercare:VERB amico:NOUN città:NOUN lungo:ADJ",
    "de": "sagen:VERB schlafen:VERB anrufen:VERB Haus:NOUN Kaffeetasse:NOUN alt:ADJ dunkel:ADJ",
    "en": "stop:VERB try:VERB write:VERB make:VERB child:NOUN box:NOUN big:ADJ",
}
FEATURES = {
    "VERB": [
        ["Mood=Ind"],
        ["Number=Sing", "Number=Plur"],
        ["Person=3"],
        ["Tense=Pres", "Tense=Past"],
        ["VerbForm=Fin"],
    ],
    "NOUN": [["Number=Sing", "Number=Plur"]],
    "ADJ": [["Degree=Pos"]],
}


@cache
def induced(language):
    lines = (shipped("grammars") / language / "induced-stems.tsv").read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines[1:]]
    return [f"{lemma}:{pos}" for lemma, pos, *_ in rows if pos in FEATURES and lemma.isalpha()]


@cache
def listed(language):
    """Forms whose readings a word list settles, whatever the stems generate."""
    files = (shipped("grammars") / language).glob("*words.tsv")
    return {line.split("\t")[0] for file in files for line in file.read_text(encoding="utf-8").splitlines()}


@st.composite
def requests(draw):
    language = draw(st.sampled_from(sorted(LEMMAS)))
    word = draw(st.sampled_from(LEMMAS[language].split()) | st.sampled_from(induced(language)))
    lemma, pos = word.split(":")
    choices = FEATURES.get(pos, FEATURES["VERB"])
    if pos == "ADJ" and language not in ("de", "en"):
        choices = [["Gender=Masc", "Gender=Fem"], ["Number=Sing", "Number=Plur"]]
    return language, lemma, pos, [draw(st.sampled_from(options)) for options in choices]


def values(feats):
    return {name: set(value.split(",")) for name, _, value in (f.partition("=") for f in feats.split("|"))}


@settings(max_examples=400)
@given(requests())
def test_every_generated_form_analyses_back(request):
    language, lemma, pos, feats = request
    forms = morphology(language).inflect(lemma, pos, "|".join(feats))
    assert forms or f"{lemma}:{pos}" not in LEMMAS[language].split()
    wanted = values("|".join(feats))
    for form in forms:
        if form.lower() in listed(language) and f"{lemma}:{pos}" not in LEMMAS[language].split():
            continue
        readings = [
            r for r in morphology(language).analyze(form) if (r.lemma.lower(), r.pos) == (lemma.lower(), pos)
        ]
        assert any(all(values(r.feats).get(n, v) & v for n, v in wanted.items()) for r in readings), form


@pytest.mark.parametrize(
    ("language", "form", "lemma", "pos"),
    [
        ("de", "Arbeitszimmern", "Arbeitszimmer", "NOUN"),
        ("de", "aufzustehen", "aufstehen", "VERB"),
        ("de", "angerufen", "anrufen", "VERB"),
        ("de", "wärst", "sein", "AUX"),
        ("en", "unreadable", "unreadable", "ADJ"),
        ("en", "STOPPED", "stop", "VERB"),
        ("es", "cancio\u0301n", "canción", "NOUN"),
        ("ca", "col.legis", "col·legi", "NOUN"),
        ("ca", "coŀlegis", "col·legi", "NOUN"),
        ("ca", "l’", "el", "DET"),
        ("it", "3,5", "3,5", "NUM"),
    ],
)
def test_a_word_has_this_reading(language, form, lemma, pos):
    assert (lemma, pos) in {(reading.lemma, reading.pos) for reading in morphology(language).analyze(form)}


def test_clitics_follow_their_host():
    reading = morphology("es").analyze("entregárselo")[0]
    assert (reading.lemma, [clitic.form for clitic in reading.following]) == ("entregar", ["se", "lo"])


def test_a_form_that_serves_every_person_agrees_with_each(load):
    for subject in ("I", "We", "They", "She"):
        assert load("en")(f"{subject} bought two books.")[:]._.status == "full"


def test_an_unknown_stem_is_guessed_until_one_line_adds_it(tmp_path):
    assert ("blorfar", "VERB") not in known(morphology("es").analyze("blorfaban"))
    (tmp_path / "grammar.toml").write_text('extends = "es"\n')
    (tmp_path / "stems.tsv").write_text("blorfar\tVERB\n")
    assert ("blorfar", "VERB") in known(Morphology(tmp_path).analyze("blorfaban"))


@pytest.mark.parametrize("word", ["a" * 10_000, "Haus" + "haus" * 2500, "Eis" + "eis" * 25], ids=len)
def test_a_huge_word_or_one_with_very_many_cuts_gets_a_few_readings(word):
    assert 0 < len(morphology("de").analyze(word)) < 100


def test_the_commands(command):
    assert command("analyze", "ca", stdin="gats\n").out.startswith(
        '"<gats>"\n\t"gat" NOUN Gender=Masc Number=Plur\n'
    )
    lines = "child\tNOUN\tNumber=Plur\nthe\tVERB\tCase=Gen|VerbForm=Sup\n"
    assert command("inflect", "en", stdin=lines).out.split("\n")[0].split("\t")[0] == "children"
    assert "<stdin>:2" in command("inflect", "en", stdin="go\tVERB\t_\ngo\tVREB\t_\n").error


def test_a_listed_contraction_is_no_verb_with_a_clitic(load):
    reading = morphology("it").analyze("agli")[0]
    assert [(r.lemma, r.pos) for r in (reading, *reading.following)] == [("a", "ADP"), ("il", "DET")]
    assert load("it")("Il sindaco parla agli studenti.")[:]._.status == "full"


def test_a_slip_with_features_leaves_a_word_its_bare_reading(command, tmp_path):
    row = "1\tzubo\tzubo\t{}\t_\t{}\t0\troot\t_\t_\n\n".format
    rows = [row("ADP", "_")] * 9 + [row("ADP", "Number=Sing")] + [row("NOUN", "Number=Sing")] * 3
    (tmp_path / "gold").write_text("".join([*rows, row("NOUN", "_")]))
    command("train", "it", tmp_path / "gold", "--output", tmp_path / "new", "--epochs", "0")
    readings = [(r.pos, r.feats) for r in Morphology(tmp_path / "new").analyze("zubo") if not r.guessed]
    assert readings[0] == ("ADP", "")
    assert ("NOUN", "") not in readings
