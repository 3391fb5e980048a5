"""F-structures, frames, parameters, preferences and feedback."""

import json

import pytest

import spacy_hybrid


def top(load, text, language="en"):
    return load(language)(text)[:]._.fstructure


def extended(path, base, files):
    (path / "grammar.toml").write_text(f'extends = "{base}"\n')
    for name, text in files.items():
        (path / name).write_text(text, encoding="utf-8")
    return spacy_hybrid.load(path)


def test_an_active_and_its_passive_have_the_same_roles(load):
    for text in ("The army built the bridge.", "The bridge was built by the army."):
        roles = top(load, text)["ROLES"]
        assert (roles["AGENT"]["PRED"], roles["THEME"]["PRED"]) == ("army", "bridge")


def test_tense_mood_and_negation(load):
    found = top(load, "She did not sleep.")
    assert (found["TENSE"], found["MOOD"], found["POLARITY"]) == ("past", "indicative", "negative")


def test_a_selected_phrase_is_an_oblique_and_another_an_adjunct(load):
    found = top(load, "She put the book on the table after the lesson.")
    assert found["FRAME"] == "<SUBJ,OBJ,OBL>"
    assert [[phrase["PRED"] for phrase in found[name]] for name in ("OBL", "ADJUNCT")] == [
        ["table"],
        ["lesson"],
    ]


def test_a_raised_subject_stands_outside_the_frame(load):
    found = top(load, "The prices seem to fall.")
    assert found["FRAME"] == "<XCOMP>SUBJ"
    assert found["XCOMP"]["SUBJ"] is found["SUBJ"]


def test_a_gapped_verb_is_restored(load):
    [second] = top(load, "John eats apples and Mary pears.")["CONJUNCTS"]
    assert (second["PRED"], second["SUBJ"]["PRED"], second["OBJ"]["PRED"]) == ("eat", "Mary", "pear")


def test_a_question_word_is_the_focus_and_a_dislocated_object_the_topic(load):
    assert top(load, "What did she write?")["FOCUS"]["PRED"] == "what"
    assert top(load, "La torta la mangia Gianni.", "it")["TOPIC"]["PRED"] == "torta"


def test_a_verb_without_an_entry_has_the_frame_that_it_shows(load):
    assert top(load, "The workers splonked the engine.")["FRAME"] == "<SUBJ,OBJ>"


@pytest.mark.parametrize(
    ("text", "constraint", "message"),
    [
        (
            "The key to the cabinets are missing.",
            "subject_agreement",
            "the subject 'key' does not agree with the verb 'are' in number: 'are' should be 'is'",
        ),
        ("The lion devoured.", "completeness", "'devoured' lacks an object"),
        ("Sleeps in the garden.", "completeness", "'Sleeps' lacks a subject"),
    ],
)
def test_a_diagnosis_says_what_is_wrong(load, text, constraint, message):
    assert [(p.constraint, p.message) for p in load("en")(text)[:]._.diagnosis] == [(constraint, message)]


def test_a_parameter_switches_a_peripheral_rule(load, tmp_path):
    text = "Who did you speak to?"
    assert load("en")(text)[4].dep_ == "case"
    strict = extended(tmp_path, "en", {"parameters.toml": "[parameters]\npreposition_stranding = false\n"})
    assert "stranded" not in str(strict(text)[:]._.tree)


def test_a_genre_switches_rules_from_the_config(load):
    headlines = spacy_hybrid.load("en", config={"components.hybrid_parser.genre": "headline"})
    assert headlines("Sleeps in the garden.")[:]._.status == "full"
    sentence = headlines("The minister unable to govern")[:]
    assert any("verbless_headline" in str(parse.tree) for parse in sentence._.parses(10))
    assert not any(
        "verbless_headline" in str(parse.tree) for parse in load("en")(sentence.text)[:]._.parses(10)
    )


def test_an_unknown_genre_is_refused(command):
    assert "it has headline" in command("parse", "en", "--genre", "headlin", stdin="Hi").error


@pytest.mark.parametrize(
    ("text", "word", "head"),
    [
        ("She put the book on the table.", "table", "put"),
        ("They stole the painting in the night.", "night", "stole"),
        ("They read the report on the war.", "war", "report"),
    ],
)
def test_preferences_work_without_the_ranker(text, word, head):
    doc = spacy_hybrid.load("en", exclude=["hybrid_ranker"])(text)
    assert [token.head.text for token in doc if token.text == word] == [head]


def test_twenty_prepositional_phrases_give_their_best_five(load):
    parses = load("en")("They saw the man" + " in the park" * 20 + ".")[:]._.parses(5)
    assert len({tuple(word.head for word in parse.words) for parse in parses if parse.status == "full"}) == 5


def test_valency_is_learnt_from_text_and_loaded(tmp_path, command):
    text = (
        "They quibble over money. We quibble over details. They quibble over words.\n" + "The dog slept. " * 9
    )
    assert not command("valency", "en", "-o", tmp_path / "learnt", stdin=text).error
    rows = [
        line.split("\t") for line in (tmp_path / "learnt" / "learnt-valency.tsv").read_text().splitlines()
    ]
    assert ["quibble", "VERB", "SUBJ OBL(over)?", "3", "They quibble over money."] in rows
    found = spacy_hybrid.load(tmp_path / "learnt")("They quibble over prices.")[:]._.fstructure
    assert [phrase["PRED"] for phrase in found["OBL"]] == ["price"]


def test_a_gapped_frame_points_to_a_word(command):
    line = command("parse", "en", "--to", "jsonl", stdin="John eats apples and Mary pears.").out
    assert [(frame["word"], frame["gapped"]) for frame in json.loads(line)["frames"]] == [
        (1, False),
        (4, True),
    ]
