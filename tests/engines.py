"""Tiny grammars and sentences for the engines' property tests."""

from spacy_hybrid.analysis import ROOT, Sentence, Word
from spacy_hybrid.grammar_files.folders import GrammarFolder


def folder(files):
    return GrammarFolder("test", (("test", {name: text.encode() for name, text in files.items()}),))


def sentence(cohorts):
    words = [Word("w", 2 * place, 2 * place + 1) for place in range(len(cohorts))]
    return Sentence("w " * len(words), words, cohorts=cohorts)


def above(heads, word):
    found = []
    while word != ROOT and word not in found:
        found.append(word)
        word = heads[word]
    return found if word == ROOT else []
