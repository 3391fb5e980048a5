"""Pictures, reasons, pins and checks, outside the browser."""

import json
import re
from pathlib import Path

import pytest
from spacy import displacy

import spacy_hybrid
from spacy_hybrid.grammar_files.folders import shipped

AMBIGUOUS = "Han arribat alguns turistes del Japó."
TREEBANK = """1	Arriben	arribar	VERB	_	VerbForm=Fin	0	root	_	_
2	turistes	turista	NOUN	_	_	1	nsubj	_	_
3	de	de	ADP	_	_	4	case	_	_
4	França	França	PROPN	_	_	2	nmod	_	_

"""


def append(path, text):
    path.write_text((path.read_text("utf-8") if path.exists() else "") + text, "utf-8")


def test_the_picture_has_every_layer(nlp):
    picture = spacy_hybrid.render(nlp("La Maria vol comprar-los demà. Ho diu la seva mare."))
    assert picture._repr_html_() == picture
    layers = {"dependencies", "words", "readings", "functions", "chunks", "fields", "phrases", "anaphora"}
    assert set(re.findall(r'class="layer (\w+)"', picture)) == layers
    assert 'class="removed">ell PRON' in picture
    assert picture.split("</figure>")[0].count('class="mark w1 p1">1<') >= 2  # the shared subject


def test_html_output_stands_alone_and_keeps_text_as_text(command):
    page = command("parse", "en", "--to", "html", stdin='<script>alert(1)</script> "><img src=x>.').out
    assert "&lt;script&gt;" in page
    assert not re.search("<script|<img|<link|https?:", page)


def test_displacy(nlp):
    doc = nlp(AMBIGUOUS)
    assert "nsubj" in displacy.render(doc, style="dep")
    for key, label in (("chunks", "NP"), ("fields", "POST")):
        assert label in displacy.render(doc, style="span", options={"spans_key": key})


def test_each_reason_names_the_line_of_its_rule(command):
    out = command("explain", "ca", "La noia que canta compra el pa.", "--rules").out
    found = re.findall(r"\((?:\w+:)?(\w+) at (\S+):(\d+)\)", out)
    assert {Path(file).suffix for _, file, _ in found} == {".cg3", ".sug", ".topo", ".tfs", ".ana"}
    for name, file, line in found:
        assert name in (shipped("grammars") / file).read_text("utf-8").split("\n")[int(line) - 1]


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        (AMBIGUOUS, "Japó:arribat", "The grammar allows it, as obl"),
        (AMBIGUOUS, "alguns:turistes", "does depend on 'turistes', as det by the rule determiner at"),
        (AMBIGUOUS, "Han:Japó", "The ranker pruned the arc"),
        ("Els gat corren.", "1:2", "DEP.AGR.NUM must be singular, but is plural"),
    ],
)
def test_why_not(command, text, question, answer):
    assert answer in command("explain", "ca", text, "--why-not", question).out


@pytest.mark.parametrize(
    ("lang", "text", "pin", "before", "after"),
    [
        ("ca", AMBIGUOUS, ("--attach", "Japó:arribat"), "de  @EP", "de  @ADVL"),
        ("ca", AMBIGUOUS, ("--tag", "de:@ADVL"), "de  @EP", "de  @ADVL"),
        ("es", "Llamó el médico.", ("--attach", "médico:Llamó:obj"), "médico  @SUBJ", "médico  @OBJ"),
        ("en", "I saw her walk.", ("--tag", "walk:NOUN"), "VERB  walk", "NOUN  walk"),
    ],
)
def test_pins(command, lang, text, pin, before, after):
    assert before in command("explain", lang, text, "--rules").out
    assert after in command("explain", lang, text, "--rules", *pin).out


@pytest.mark.parametrize(
    ("pin", "error"),
    [
        (("--attach", "Japo:2"), "no word 'Japo'; did you mean 'Japó'?"),
        (("--attach", "Han:Japó"), "no parse agrees"),
        (("--attach", "2:2"), "another word"),
        (("--tag", "2:VERBE"), "did you mean 'VERB'?"),
    ],
)
def test_bad_pins(command, pin, error):
    assert error in command("explain", "ca", AMBIGUOUS, *pin).error


def test_check_warns_and_fails(command, grammar):
    append(grammar / "functions.cg3", "LIST Spare = NOUN ;\nREMOVE:typo (NUON) ;\n# example: Plou.\n")
    append(grammar / "chunks.sug", "spare ++> determiner.\n")
    append(grammar / "fields.topo", "field spare -> [NOUN].\n")
    append(grammar / "anaphora.ana", "refuse typo [@plurl] to [].\n")
    append(grammar / "types.tfs", "type classifier < head.\n")
    append(grammar / "syntax.tfs", "rule classified := [DEP.HEAD classifier] as determiner.\n")
    outcome = command("check", grammar)
    assert outcome.error == "1"
    for finding in (
        "warning: no rule uses the set Spare",
        "warning: nothing defines the tag NUON; did you mean 'NOUN'?",
        "warning: typo cannot fire",
        "error: typo does not fire on its example",
        "chunks.sug:1: warning: the category spare cannot fire",
        "fields.topo:1: warning: the field spare cannot fire",
        "warning: no rule marks a word @plurl",
        "warning: classified cannot fire",
    ):
        assert finding in outcome.out


def test_rules_are_found_however_they_are_laid_out(command, grammar):
    append(grammar / "fields.topo", "% field other\nfield one -> [NOUN]. field\n  other -> [VERB].\n")
    append(grammar / "chunks.sug", 'spare\n  ++> ["% example: no"].\n% example: corre el gat\n')
    append(grammar / "anaphora.ana", 'mark own\n  @own ["@word"]. % @comment\nrefuse it [@own] to [].\n')
    append(
        grammar / "functions.cg3", 'REMOVE:late ("<;>") # a note ;\n IF (1 ("zorp")) ;\n# example: Plou.\n'
    )
    lines = command("check", grammar).out.splitlines()
    findings = [line.removeprefix(f"{grammar}/") for line in lines if " that hold: " not in line]
    assert [re.sub(r"cg3:\d+", "cg3", finding).partition(" cannot")[0] for finding in findings] == [
        "chunks.sug:1: warning: the category spare",
        "fields.topo:2: warning: the field one",
        "fields.topo:3: warning: the field other",
        "functions.cg3: error: late does not fire on its example: Plou.",
        "chunks.sug:3: error: this example is not one chunk: corre el gat",
    ]


@pytest.fixture
def spoilt(grammar, tmp_path):
    append(grammar / "functions.cg3", "REMOVE:never_attribute (@EP) ;\n")
    (tmp_path / "gold.conllu").write_text(TREEBANK * 2, "utf-8")
    return grammar


def test_check_counts_uses_mistakes_and_causes(command, spoilt, tmp_path):
    (tmp_path / "more.txt").write_text("Els gat corren.")
    out = command("check", spoilt, tmp_path / "gold.conllu", tmp_path / "more.txt").out
    assert re.search(r" 2 +2  REMOVE:never_attribute at mine/functions.cg3:", out)
    assert re.search(r" 2 +0  preposition at core/syntax.tfs:", out)
    assert re.search(r"full parse: 1 of 3\n +1  determiner_agreement\n +Els gat corren.", out)


def test_evaluate_compares_two_grammars(command, spoilt, tmp_path):
    options = tmp_path / "gold.conllu", "--given", "words", "--against"
    scores = json.loads(command("evaluate", spoilt, *options, "ca", "--json").out)
    assert (scores["las"], scores["against"]["las"], scores["better"]) == (75, 100, [])
    assert scores["worse"] == [{"change": -1, "text": "Arriben turistes de França"}] * 2
    assert "better: 2\n   +1  Arriben" in command("evaluate", "ca", *options, spoilt).out


def test_guesses_are_marked_and_explain_names_the_layer_of_each_word(load, command):
    doc = load("es")("El trompel come zanahorias.")
    assert [token._.readings[0].guessed for token in doc] == [False, True, False, False, False]
    picture = spacy_hybrid.render(doc)
    assert "trompel NOUN?" in picture and "zanahoria NOUN?" not in picture
    out = command("explain", "es", "El trompel come zanahorias.", "--rules").out
    for origin in (
        "guessed from its ending",
        "es/stems.tsv:",
        "es/lexicon.marisa",
        "semantic class at es/meanings",
    ):
        assert origin in out
