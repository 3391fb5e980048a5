"""`spacy-hybrid`, and the formats that it reads and writes."""

import json
import subprocess
import sys

import pytest

import spacy_hybrid

CATS = "Uns gats corren sobre els terrats."
PAPER = (
    '<S> <w pos="amp", lemma="un", dn="yes">Uns</w> <w pos="n5mp", lemma="gat", subj="yes">gats</w> '
    '<w pos="vdr3p", lemma="córrer", fmv="yes">corren</w> <w pos="p", lemma="sobre", advl="yes">sobre</w> '
    '<w pos="amp", lemma="el", dn="yes">els</w> <w pos="n5mp", lemma="terrat", cp="yes">terrats</w> . </S>\n'
)


def rows(conllu):
    return [line.split("\t") for line in conllu.splitlines() if "\t" in line]


def arcs(conllu):
    return [(row[1], row[6], row[7]) for row in rows(conllu) if "-" not in row[0]]


def test_the_default_is_a_readable_tree():
    done = subprocess.run(
        [sys.executable, "-m", "spacy_hybrid", "parse", "ca"], input=CATS.encode(), capture_output=True
    )
    lines = done.stdout.decode().splitlines()
    assert (done.returncode, done.stderr, lines[:2]) == (0, b"", [CATS, "parse: full"])
    assert any(line.endswith("└─ NOUN  gats  @SUBJ") for line in lines)


def test_conllu(command):
    out = command("parse", "ca", "--to", "conllu", stdin="La Maria vol comprar-los al mercat.").out
    assert out.startswith(
        "# newdoc\n# sent_id = 1\n# text = La Maria vol comprar-los al mercat.\n# parse = full\n"
    )
    table = rows(out)
    assert [row[:2] for row in table if "-" in row[0]] == [["4-5", "comprar-los"], ["6-7", "al"]]
    assert table[1][6:] == ["3", "nsubj", "3:nsubj|4:nsubj", "Chunk=I-NP,I-FULL|Field=I-PRE|Func=SUBJ"]


def test_each_line_is_a_document(command):
    assert (
        command("parse", "ca", "--from", "lines", "--to", "conllu", stdin="Plou.\n\nNeva.\n").out.count(
            "# newdoc"
        )
        == 2
    )


def test_each_file_is_a_document(command, tmp_path):
    (tmp_path / "a").write_text("Plou. Neva.", encoding="utf-8-sig")
    (tmp_path / "b").write_text("Fa fred.\r\n", encoding="utf-16")
    lines = command("parse", "ca", tmp_path / "a", tmp_path / "b", "--to", "jsonl").out.splitlines()
    assert [(s["document"], s["text"]) for s in map(json.loads, lines)] == [
        (0, "Plou."),
        (0, "Neva."),
        (1, "Fa fred."),
    ]


def test_json_lines_hold_every_layer(command):
    sentence = json.loads(command("parse", "ca", "--to", "jsonl", stdin=CATS).out)
    assert (sentence["status"], sentence["words"][1]["functions"], sentence["words"][1]["head"]) == (
        "full",
        ["SUBJ"],
        2,
    )
    assert sentence["chunks"][0]["slots"]["text"] == "Uns gats"
    assert [field["label"] for field in sentence["clauses"][0]["fields"]] == ["PRE", "VERB", "POST"]
    assert sentence["fstructures"][sentence["fstructures"][0]["SUBJ"]]["PRED"] == "gat"


def test_sgml_is_the_papers(command):
    assert command("parse", "ca", "--to", "sgml", stdin=CATS).out == PAPER
    assert command("parse", "ca", "--from", "sgml", "--to", "sgml", stdin=PAPER).out == PAPER


def test_sgml_spells_a_portmanteau_tag_as_two_attributes(command):
    out = command("parse", "ca", "--to", "sgml", stdin="Han enviat una carta a la direcció.").out
    assert 'lemma="carta", cd="yes"' in out
    assert 'lemma="a", advl="yes", ci="yes"' in out


@pytest.mark.parametrize("through", ["conllu", "cg", "sgml"])
@pytest.mark.parametrize("text", [CATS, "Han comprat la casa els veïns."])
def test_output_reads_back_to_the_same_tree(command, through, text):
    written = command("parse", "ca", "--to", through, stdin=text).out
    again = command("parse", "ca", "--from", through, "--to", "conllu", stdin=written).out
    assert arcs(again) == arcs(command("parse", "ca", "--to", "conllu", stdin=text).out)


@pytest.mark.parametrize("through", ["conllu", "cg", "sgml"])
def test_text_that_looks_like_markup_stays_text(command, through):
    text = 'Diu " </w> <S> &amp; & # _ \\ @SUBJ "< >" i marxa.'
    forms = [arc[0] for arc in arcs(command("parse", "ca", "--to", "conllu", stdin=text).out)]
    written = command("parse", "ca", "--to", through, stdin=text).out
    assert [
        arc[0] for arc in arcs(command("parse", "ca", "--from", through, "--to", "conllu", stdin=written).out)
    ] == forms


def test_given_tags_stand(command):
    given = "1\tCorren\tmeu\tNOUN\tXP\tCase=Nom" + "\t_" * 4 + "\n"
    assert (
        rows(command("parse", "ca", "--from", "conllu", "--to", "conllu", stdin=given).out)[0][:6]
        == given.split("\t")[:6]
    )


def test_until_and_disable(command):
    ambiguous = command("parse", "ca", "--until", "morphology", "--to", "cg", stdin="Parlen de la casa.").out
    narrowed = command("parse", "ca", "--until", "cg", "--to", "cg", stdin="Parlen de la casa.").out
    assert ('"ell" PRON' in ambiguous, '"ell" PRON' in narrowed, "@DN" in narrowed) == (True, False, True)
    table = command("parse", "ca", "--disable", "parser", "--disable", "topology", stdin=CATS).out
    assert " ".join(table.splitlines()[1].split()) == "Uns un DET @DN det of gats NP FULL"


@pytest.mark.parametrize("source", ["text", "lines", "conllu", "cg", "sgml"])
def test_empty_input_is_no_error(command, source):
    assert command("parse", "ca", "--from", source) == ("", "")


@pytest.mark.parametrize(
    ("source", "data", "message"),
    [
        ("conllu", "# text = a\n1\tgat\n", "<stdin>:2: a CoNLL-U line has 10 cells"),
        ("cg", '"<gat>"\ngat NOUN\n', "<stdin>:2: expected a word form"),
        ("sgml", '<S>\n<w pos="n9">gat</w>', "<stdin>:2:9: sgml.tsv has no tag 'n9'"),
        ("sgml", '<S> <w pos="p">de', "<stdin>:1:5: expected <S>"),
        ("text", b"Aix\xc3\xb2.\nFa molt\xedssim fred.", "<stdin>:2:8: this is neither UTF-8"),
    ],
)
def test_bad_input_gets_its_line(command, source, data, message):
    assert message in command("parse", "ca", "--from", source, stdin=data).error


def test_a_missing_file_costs_no_earlier_one(command, tmp_path):
    (tmp_path / "a").write_text("Plou.")
    outcome = command("parse", "ca", tmp_path / "a", tmp_path / "missing")
    assert outcome.out.startswith("Plou.")
    assert "missing: No such file" in outcome.error


@pytest.fixture
def treebank(command, tmp_path):
    path = tmp_path / "gold.conllu"
    path.write_text(
        command("parse", "ca", "--to", "conllu", stdin=f"{CATS} Parlen del gat.").out, encoding="utf-8"
    )
    return path


@pytest.mark.parametrize("given", ["text", "words", "tags"])
def test_evaluate_counts_the_differences(command, treebank, given):
    treebank.write_text(treebank.read_text(encoding="utf-8").replace("3\tnsubj", "3\tobj"), encoding="utf-8")
    scores = json.loads(command("evaluate", "ca", treebank, "--given", given, "--json").out)
    assert (scores["words"], scores["uas"], scores["las"], scores["func_recall"]) == (100, 100, 91.67, 90)


def test_evaluate_on_shuffled_words_gives_statuses_only(command, tmp_path):
    text = "El govern va enviar ahir una carta llarga a la direcció de la nova empresa de la ciutat. " * 5
    (tmp_path / "gold").write_text(command("parse", "ca", "--to", "conllu", stdin=text).out, encoding="utf-8")
    assert json.loads(command("evaluate", "ca", tmp_path / "gold", "--json").out)["full_parses"] == 100
    scores = json.loads(command("evaluate", "ca", tmp_path / "gold", "--given", "shuffled", "--json").out)
    assert (scores["full_parses"], "las" in scores) == (0, False)


def test_train_makes_a_grammar_folder_that_has_learnt_the_treebank(command, treebank, tmp_path):
    text = treebank.read_text(encoding="utf-8")
    treebank.write_text(text.replace("\tnsubj", "\tdoer"), encoding="utf-8")
    assert not command("train", "ca", treebank, "--output", tmp_path / "new", "--epochs", 60).error
    doc = spacy_hybrid.load(tmp_path / "new", disable=["hybrid_parser"])(CATS)
    assert doc[1].dep_ == "doer"
    assert "corren\tcórrer\tVERB" in (tmp_path / "new" / "induced-words.tsv").read_text(encoding="utf-8")


def test_a_related_treebank_helps_in_training_and_leaves_no_words_behind(command, treebank, tmp_path):
    related = tmp_path / "related.conllu"
    related.write_text(treebank.read_text(encoding="utf-8").replace("gats", "gatos") * 2, encoding="utf-8")
    assert not command(
        "train", "ca", treebank, "--also", related, "-o", tmp_path / "new", "--epochs", 4
    ).error
    assert b"gatos" not in (tmp_path / "new" / "ranker.msgpack").read_bytes()
    assert spacy_hybrid.load(tmp_path / "new")(CATS).has_annotation("DEP")


def test_train_refuses_a_file_without_trees(command, tmp_path):
    (tmp_path / "words.conllu").write_text("1\tPlou" + "\t_" * 8 + "\n")
    assert (
        "nothing to learn" in command("train", "ca", tmp_path / "words.conllu", "-o", tmp_path / "new").error
    )


def test_evaluate_keeps_the_paragraphs_of_running_text(command, tmp_path):
    parsed = command("parse", "ca", "--to", "conllu", stdin=f"Gats i gossos\n\n{CATS}").out
    (tmp_path / "gold").write_text(parsed.replace("# sent_id", "# newpar\n# sent_id"), encoding="utf-8")
    assert json.loads(command("evaluate", "ca", tmp_path / "gold", "--json").out)["sentences"] == 100


@pytest.mark.parametrize("lang, text", [("it", "Dammi il libro."), ("es", "Dime la verdad y vete.")])
def test_bare_words_get_the_readings_of_their_text(command, lang, text):
    rows = [line.split("\t") for line in command("parse", lang, "--to", "conllu", stdin=text).out.split("\n")]
    bare = "\n".join("\t".join([*r[:2], *"_" * 8]) if r[1:] else r[0] for r in rows)
    options = "parse", lang, "--until", "morphology", "--to", "jsonl"
    outputs = command(*options, stdin=text), command(*options, "--from", "conllu", stdin=bare)
    from_text, from_words = ([word["readings"] for word in json.loads(o.out)["words"]] for o in outputs)
    assert from_words == from_text
