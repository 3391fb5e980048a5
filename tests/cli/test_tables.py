"""CoNLL-U's odd cases, the table of frames, and word lists that have been through a spreadsheet."""

import csv
import io

import pytest

from spacy_hybrid import Morphology

PLUS = "# global.columns = ID LEMMA FORM MY:NOTE\n1\tgat\tGats\tx\n2\tcórrer\tcorren\ty\n\n"


def test_an_empty_document_leaves_no_block_without_words(command):
    out = command("parse", "ca", "--from", "lines", "--to", "conllu", stdin="Plou.\n\nNeva.\n").out
    assert [block.count("\t_") > 0 for block in out.strip().split("\n\n")] == [True, True]


def test_the_columns_of_conllu_plus_are_read_by_name(command):
    assert (
        "# text = Gats corren" in command("parse", "ca", "--from", "conllu", "--to", "conllu", stdin=PLUS).out
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [(PLUS.replace("\tx", ""), ":2: global.columns names 4"), (PLUS.replace("FORM", "A:B"), ":1:")],
)
def test_conllu_plus_that_does_not_fit_its_columns(command, text, cause):
    assert cause in command("parse", "ca", "--from", "conllu", stdin=text).error


def test_the_table_of_frames(command):
    text = '=Ann, "the cook", did not sell the car on Monday.\nTom arrived. He thanked the nurse.'
    out = command("parse", "en", "--from", "lines", "--to", "csv", stdin=text).out
    sold, _, thanked = csv.DictReader(io.StringIO(out.removeprefix("\ufeff")))
    assert (sold["sentence"][:5], sold["negation"], sold["ARG1"], sold["ARGM-TMP"]) == (
        "'=Ann",
        "yes",
        "the car",
        "on Monday",
    )
    assert (thanked["document"], thanked["ARG0"], thanked["ARG1"]) == ("1", "Tom", "the nurse")


def test_a_spreadsheet_may_quote_cells_and_pad_rows(tmp_path):
    (tmp_path / "grammar.toml").write_text('format = 2\nextends = "de"\n')
    (tmp_path / "stems.tsv").write_text('"# lemmas, UPOS, classes"\t\t\n#\t\t\nGnurf\tNOUN\tm+e\t\n')
    (tmp_path / "classes.tsv").write_text('<odd>\t"[NOUN ""gnurf""]"\n')
    assert Morphology(tmp_path).inflect("Gnurf", "NOUN", "Case=Nom|Number=Plur") == ["Gnurfe"]
