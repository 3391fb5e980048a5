"""`spacy-hybrid lexicon`, and the two layers of words. The lemmas are made up, so no list has them."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_hybrid
from spacy_hybrid import Morphology
from spacy_hybrid.cli import main
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.morphology.lexicon import LemmaLine, Lexicon, compile_lexicon

PRESENT = "Mood=Ind|Number={}|Person={}|Tense=Pres|VerbForm=Fin"
LIST = f"""
trompel	NOUN	trompel	Gender=Masc|Number=Sing
trompel	NOUN	trompeles	Gender=Masc|Number=Plur
glorfa	NOUN	glorfa	Gender=Masc|Number=Sing
brústel	NOUN	brústel	Gender=Masc|Number=Sing
brústel	NOUN	brusteles	Gender=Masc|Number=Plur
zanter	NOUN
plentar	VERB	plentar	VerbForm=Inf
plentar	VERB	plienta	{PRESENT.format("Sing", 3)}
plentar	VERB	plentamos	{PRESENT.format("Plur", 1)}
glorfar	VERB
brunzo	VERB	brunzo	VerbForm=Inf
drefa	NOUN	drefa	Gender=Fem|Number=Sing
drefar	VERB
el	NOUN	el	Gender=Masc|Number=Sing
"""
COUNTS = {
    "format": 1,
    "words": 1_000_000,
    "uses": {
        "glorfa": {"NOUN": 40, "VERB": 1},
        "glorfar": {"VERB": 2},
        "drefa": {"NOUN": 1},
        "drefar": {"VERB": 30},
        "drefan": {"VERB": 60},
        "zanter": {"NOUN": 6},
        "frusco": {"ADJ": 4},
        "fruscas": {"ADJ": 3},
    },
    "genders": {"zanter": {"Fem": 5}},
}


@pytest.fixture(scope="module")
def induced(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lexicon")
    (folder / "list.tsv").write_text(LIST, encoding="utf-8")
    (folder / "counts.json").write_text(json.dumps(COUNTS))
    with pytest.raises(SystemExit, match="0"):
        main(
            [
                "lexicon",
                "es",
                f"{folder}/list.tsv",
                "-o",
                f"{folder}/mine",
                "--counts",
                f"{folder}/counts.json",
            ]
        )
    return folder / "mine"


@pytest.fixture(scope="module")
def words(induced):
    return Morphology(induced)


def readings(morphology, form):
    return [(one.lemma, one.pos, one.feats) for one in morphology.analyze(form) if not one.guessed]


@pytest.mark.parametrize(
    ("form", "lemma", "pos", "feats"),
    [
        ("trompeles", "trompel", "NOUN", "Gender=Masc|Number=Plur"),
        ("glorfas", "glorfa", "NOUN", "Gender=Masc|Number=Plur"),  # the list's gender, against its ending
        ("brusteles", "brústel", "NOUN", "Gender=Masc|Number=Plur"),  # an irregular form
        ("zanteres", "zanter", "NOUN", "Gender=Fem|Number=Plur"),  # its articles' gender
        ("pliento", "plentar", "VERB", PRESENT.format("Sing", 1)),  # the class of its other forms
        ("fruscos", "frusco", "ADJ", "Gender=Masc|Number=Plur"),  # only the text has it
    ],
)
def test_a_lemma_gets_its_whole_paradigm_in_both_directions(words, form, lemma, pos, feats):
    assert readings(words, form)[0] == (lemma, pos, feats)
    assert words.inflect(lemma, pos, feats) == [form]


def test_a_known_word_is_not_guessed(words):
    readings = [(one.lemma, one.pos, one.guessed) for one in words.analyze("trompel")]
    # Out of context a rare noun is also offered as an adjective, last and marked.
    assert readings == [("trompel", "NOUN", False), ("trompel", "ADJ", True)]


def test_the_commoner_lemma_comes_first(words):
    assert [words.analyze(form)[0].lemma for form in ("glorfa", "drefa")] == ["glorfa", "drefar"]
    assert {one.lemma for one in words.analyze("drefa")} == {"drefa", "drefar"}


def test_a_rare_twin_of_a_common_word_is_dropped(words):
    assert "NOUN" not in {one.pos for one in words.analyze("el")}


def test_what_no_class_fits_is_reported(command, tmp_path):
    (tmp_path / "list.tsv").write_text("brunzo\tVERB\tbrunzo\tVerbForm=Inf\ntrompel\tNOUN\n")
    outcome = command("lexicon", "es", tmp_path / "list.tsv", "-o", tmp_path / "mine")
    assert [line.split("\t")[:3] for line in outcome.out.splitlines()] == [["left out", "brunzo", "VERB"]]


def test_running_text_gives_a_gender(command, tmp_path):
    (tmp_path / "list.tsv").write_text("zanter\tNOUN\n")
    (tmp_path / "text.txt").write_text("Compramos una zanter en el mercado.\nLa zanter es grande.\n")
    arguments = "--text", tmp_path / "text.txt", "--counts", tmp_path / "counts", "-o", tmp_path / "mine"
    assert not command("lexicon", "es", tmp_path / "list.tsv", *arguments).error
    assert readings(Morphology(tmp_path / "mine"), "zanter") == [("zanter", "NOUN", "Gender=Fem|Number=Sing")]
    assert json.loads((tmp_path / "counts").read_text())["genders"]["zanter"].keys() == {"Fem"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("casa", "expected a lemma"),
        ("casa\tNUON", "did you mean 'NOUN'"),
        ("casa\tNOUN\tcasas\tPlur", "FEATS"),
    ],
)
def test_a_bad_line_in_a_list_is_named(command, tmp_path, line, cause):
    (tmp_path / "list.tsv").write_text(f"# nouns\n{line}\n")
    error = command("lexicon", "es", tmp_path / "list.tsv", "-o", tmp_path / "mine").error
    assert "list.tsv:2" in error and cause in error


def extension(tmp_path, parent, **files):
    (tmp_path / "grammar.toml").write_text(f"extends = {json.dumps(str(parent))}\n")
    for name, text in files.items():
        (tmp_path / f"{name}.tsv").write_text(text, encoding="utf-8")
    return tmp_path


def test_a_written_line_wins_over_the_lexicon_and_the_treebank(tmp_path):
    stems = "cebolla casa\tNOUN\tmasculine\n"
    mine = Morphology(
        extension(tmp_path, "es", stems=stems, words="zanahorias\tzanahorio\tNOUN\tNumber=Plur\n")
    )
    for form in ("cebollas", "casas"):
        assert [feats for _, pos, feats in readings(mine, form) if pos == "NOUN"] == [
            "Gender=Masc|Number=Plur"
        ]
    assert mine.inflect("casa", "NOUN", "Gender=Fem|Number=Plur") == []
    assert readings(mine, "zanahorias") == [("zanahorio", "NOUN", "Number=Plur")]


def test_a_known_word_is_a_name_only_at_a_price(load):
    marked, free = load(
        "en", disable=("hybrid_cg", "hybrid_ranker", "hybrid_parser", "hybrid_anaphora")
    ).pipe(["Tables are useful.", "Mark is here."])
    assert [(one.guessed, one.tags) for one in marked[0]._.readings if one.pos == "PROPN"] == [
        (True, ["against_lexicon"])
    ]
    assert [one.guessed for one in free[0]._.readings if one.pos == "PROPN"] == [False]


def test_the_diagnosis_names_a_word_that_is_read_against_the_lexicon(tmp_path):
    mine = extension(tmp_path, "en")
    (mine / "rules.cg3").write_text('DELIMITERS = "<.>" ;\nSELECT (PROPN) ;\n')
    sentence = spacy_hybrid.load(mine)("Spoon sleeps.")[:]
    assert sentence._.status == "relaxed"
    assert [(one.constraint, one.words[0].form) for one in sentence._.diagnosis] == [("known_word", "Spoon")]


def test_a_stored_lexicon_and_a_damaged_one(tmp_path):
    data = (Path(__file__).parents[1] / "samples" / "lexicon-1.marisa").read_bytes()
    (extension(tmp_path, "es") / "lexicon.marisa").write_bytes(data)
    assert readings(Morphology(tmp_path), "brusteles") == [("brústel", "NOUN", "Gender=Masc|Number=Plur")]
    for damaged, cause in ((data[:-9], "damaged"), (data[:12] + b"\x63" + data[13:], "format 99")):
        (tmp_path / "lexicon.marisa").write_bytes(damaged)
        with pytest.raises(spacy_hybrid.HybridError, match=f"lexicon.marisa.*{cause}"):
            Morphology(tmp_path)


@given(st.sets(st.text("abñ", min_size=1, max_size=4)), st.text("abñ\0\udc80", max_size=6))
def test_the_compiled_lexicon_finds_what_a_search_of_all_lemmas_does(lemmas, text):
    data = compile_lexicon([LemmaLine(lemma, "NOUN", ("x",)) for lemma in lemmas], {}, 0)
    lexicon = Lexicon(GrammarFolder("test", (("test", {"lexicon.marisa": data}),)))
    assert sorted(lexicon.lemmas_that_end(text)) == sorted(filter(text.endswith, lemmas))
    assert lexicon.lines(text) == ([LemmaLine(text, "NOUN", ("x",))] if text in lemmas else [])
