"""Long and odd input to the command."""

import json
import signal
import subprocess
import sys
from unicodedata import normalize

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

COMMAND = [sys.executable, "-m", "spacy_hybrid", "parse", "ca"]


@pytest.mark.parametrize(
    ("odd", "constraint"),
    [
        ("Gat " * 1001, "too_long"),
        ("A" + "a" * 2000, "word_too_long"),
        ("Un " + "( " * 51 + "gat", "too_deep"),
    ],
    ids=["sentence", "word", "nesting"],
)
def test_past_a_limit_a_sentence_is_partial_and_the_document_goes_on(nlp, odd, constraint):
    first, second = nlp(f"{odd}\n\nUns gats corren.").sents
    assert (first._.status, first._.diagnosis[0].constraint, second._.status) == (
        "partial",
        constraint,
        "full",
    )


def test_a_long_file_is_one_document_whose_links_cross_every_block(command):
    text = ("La Maria va comprar un llibre." + " " * 400 + "El va llegir ahir. Plou. ") * 250
    lines = [
        json.loads(line) for line in command("parse", "ca", "--to", "jsonl", stdin=text).out.splitlines()
    ]
    assert [line["text"] for line in lines] == [line["text"] for line in lines[:3]] * 250
    assert {(line["document"], line["anaphors"][0]["antecedent"]["text"]) for line in lines[1::3]} == {
        (0, "un llibre")
    }
    assert (
        command("parse", "ca", "--until", "morphology", "--to", "conllu", stdin=text).out.count("# newdoc")
        == 1
    )


@pytest.mark.parametrize("ending", ["closed pipe", "interrupt"])
def test_endless_input_gives_output_and_ends_quietly(ending):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    endless = [sys.executable, "-c", "while True: print('Uns gats corren.')"]
    # A shell's background job ignores Ctrl-C, and so would its children.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with (
        subprocess.Popen(endless, **pipes) as source,
        subprocess.Popen([*COMMAND, "--until", "morphology"], stdin=source.stdout, **pipes) as parser,
    ):
        first = parser.stdout.readline()
        if ending == "interrupt":
            parser.send_signal(signal.SIGINT)
            parser.stdout.read()
        parser.stdout.close()
        errors = parser.stderr.read()
        source.kill()
    assert (first, errors) == (b"Uns gats corren.\n", b"")


PIECES = st.sampled_from(["el ", "gat", "del", "-hi", "l'", ". ", "\n\n", '"', "<", "&", "_", "#", "|", "\t"])
TEXTS = st.lists(PIECES | st.text(st.characters(codec="utf-8"), max_size=3), max_size=15).map("".join)


@pytest.mark.parametrize("format", ["conllu", "cg", "sgml"])
@settings(max_examples=12, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(texts=st.lists(TEXTS, min_size=12, max_size=12))
def test_output_reads_back(command, format, texts):
    def words(outcome):
        assert not outcome.error
        return [
            normalize("NFC", w["form"])
            for line in outcome.out.splitlines()
            for w in json.loads(line)["words"]
        ]

    text = "Un " + " ".join(texts).replace("\0", "")
    written = command("parse", "ca", "--to", format, stdin=text).out
    options = "--until", "morphology", "--to", "jsonl"
    assert words(command("parse", "ca", "--from", format, *options, stdin=written)) == words(
        command("parse", "ca", *options, stdin=text)
    )


def test_conllu_passes_level_two_of_the_validator(command, tmp_path):
    text = 'La Maria vol comprar-los al Japo\u0301 i\u00a0dir: "si\u0301".\n\n@@ ## de de.'
    (tmp_path / "out.conllu").write_text(command("parse", "ca", "--to", "conllu", stdin=text).out, "utf-8")
    validator = [sys.executable, "-m", "udtools.cli", "--lang", "ca", "--level", "2", tmp_path / "out.conllu"]
    assert "PASSED" in subprocess.run(validator, capture_output=True, text=True).stderr
