"""A treebank's statements, recast as the sentences that it lacks."""

import pytest

from spacy_hybrid import GrammarError
from spacy_hybrid.analysis import ROOT
from spacy_hybrid.formats import conllu
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.training.recasting import recast

ROWS = [
    "1 Ana Ana PROPN _ _ 2 nsubj _ _",
    "2 pinta pintar VERB _ Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin 0 root _ _",
    "3 la el DET _ _ 4 det _ _",
    "4 casa casa NOUN _ _ 2 obj _ _",
    "5 . . PUNCT _ _ 2 punct _ _",
]
[DOCUMENT] = conllu.load([row.replace(" ", "\t") for row in ROWS], "treebank")
TREEBANK = list(DOCUMENT.sentences) * 100


def test_the_new_sentences_are_inflected_and_keep_their_arcs():
    made = {sentence.text: sentence for sentence in recast(GrammarFolder.open("es"), TREEBANK)}
    assert {"Pintad la casa .", "Pintamos la casa .", "¿ Quién pinta la casa ?"} <= made.keys()
    assert made["¿ Qué pinta Ana ?"].given_heads == [
        (2, "punct"),
        (2, "obj"),
        (ROOT, "root"),
        (2, "nsubj"),
        (2, "punct"),
    ]


def test_a_folder_without_the_file_gets_none():
    assert recast(GrammarFolder.open("en"), TREEBANK) == []


def test_a_bad_word_is_named(tmp_path):
    (tmp_path / "grammar.toml").write_text('extends = "es"\n')
    (tmp_path / "recasting.toml").write_text('\nsubjects = ["yo"]\n')
    with pytest.raises(GrammarError, match=r"recasting.toml:2:.*expected a form"):
        recast(GrammarFolder.open(tmp_path), TREEBANK)
