"""Writes each language's meanings.marisa: the semantic classes of its common nouns.

    python scripts/meanings --help

English has WordNet, Catalan and Italian have wordnets with the same synsets, and Spanish has the senses in
AnCora. Cognates add their votes to these. German classes spread from its written meanings.tsv, so run this
again after you have added much to that file.
"""

from __future__ import annotations

import argparse
import gzip
import json
import lzma
from collections.abc import Iterable
from pathlib import Path

import ancora
from cognates import Cognates
from endings import by_suffix, telling_endings
from german import Wiktionary
from votes import Votes, decide, family, total
from wordnet import WordNet

from spacy_hybrid.grammar_files.compiled import compile_table
from spacy_hybrid.grammar_files.sources import Source
from spacy_hybrid.grammar_files.word_classes import (
    COMPILED_MEANINGS_FILE,
    ENDING,
    MEANINGS_FILE,
    compiled_key,
)

_SOURCES = {
    "wordnet": "the folder with index.noun, data.noun and cntlist.rev of WordNet 3.0",
    "ca-wordnet": "lines of a synset and a Catalan lemma (.tsv.xz)",
    "it-wordnet": "the same for Italian",
    "ancora": "AnCora 3.0.1es as one file (.xml.xz)",
    "ca-nouns": "ca_lemma_index.json.gz of spacy-lookups-data",
    "es-nouns": "lines that begin with a Spanish noun (.tsv.xz)",
    "it-nouns": "the same for Italian",
    "de-nouns": "nouns.csv of german-nouns",
}
# How much all of a noun's cognates count, beside its own senses.
_COGNATE_WEIGHT = {"ca": 0.8, "it": 0.8, "es": 0.5}
# A noun that has only its cognates to go by needs them to agree more.
_CARRIED_FAMILY_SHARE, _CARRIED_BEING_SHARE = 0.65, 0.85
# These classes are finer than AnCora's senses can tell.
_FINER = ("institution", "instrument", "vehicle", "building", "text")


def _first_column(path: Path) -> set[str]:
    with lzma.open(path, "rt", encoding="utf-8") as lines:
        return {line.partition("\t")[0] for line in lines}


def _written(folder: Path) -> dict[str, str]:
    """The nouns of a language's meanings.tsv. `<time>` is not passed on, since the syntax tests it too."""
    path, found = folder / MEANINGS_FILE, {}
    for _, (name, pos, lemmas) in Source.decode(str(path), path.read_bytes()).rows("class", "UPOS", "lemmas"):
        if pos == "NOUN":
            found |= dict.fromkeys(lemmas.split(), "period" if name == "<time>" else name[1:-1])
    return found


def _refined(own: Votes, cognates: Votes) -> Votes:
    """Moves the votes for a wide class, such as artifact, to the finer one that the cognates agree on."""
    finer = decide(cognates)
    if finer not in _FINER:
        return own
    wide = ("artifact",) if finer == "building" else family(finer)
    return total(*[(weight, {finer if name in wide else name: 1.0}) for name, weight in own.items()])


def _carried(votes: Votes) -> str:
    return decide(votes, _CARRIED_FAMILY_SHARE, _CARRIED_BEING_SHARE)


def _romance(
    language: str, senses: dict[str, Votes], nouns: Iterable[str], cognates: Cognates
) -> dict[str, str]:
    found = by_suffix(language, [lemma for lemma in nouns if lemma.islower() and " " not in lemma])
    for lemma in {*senses, *found}:
        carried = cognates.votes(language, lemma)
        if lemma in senses:
            own = _refined(senses[lemma], carried)
            found[lemma] = decide(total((1.0, own), (_COGNATE_WEIGHT[language], carried)))
        elif carried:
            found[lemma] = _carried(carried)
    return found


def _german(wiktionary: Wiktionary, written: dict[str, str], cognates: Cognates) -> dict[str, str]:
    carried = {lemma: name for lemma in wiktionary.genders if (name := _carried(cognates.votes("de", lemma)))}
    # Wiktionary knows better who is a person.
    things = {lemma: name for lemma, name in carried.items() if name != "human"}
    return by_suffix("de", wiktionary.genders) | wiktionary.classes(written, things)


def _write(folder: Path, classes: dict[str, str], others: list[tuple[str, str]]) -> None:
    endings = telling_endings(classes | _written(folder))
    rows = [(compiled_key("NOUN", lemma), name) for lemma, name in classes.items()]
    rows += [(compiled_key(ENDING, ending), name) for ending, name in endings.items()]
    (folder / COMPILED_MEANINGS_FILE).write_bytes(compile_table([*rows, *others]))
    classed = [lemma for lemma, name in classes.items() if name]
    print(f"{folder.name}: {len(classed)} nouns, {len(endings)} endings, {len(others)} names")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("grammars", type=Path, help="the folder that holds the five languages' folders")
    for name, description in _SOURCES.items():
        parser.add_argument(f"--{name}", type=Path, required=True, metavar="PATH", help=description)
    paths = parser.parse_args()

    wordnet, wiktionary = WordNet(paths.wordnet), Wiktionary(paths.de_nouns)
    senses = {
        "en": wordnet.english(),
        "ca": wordnet.translated(paths.ca_wordnet),
        "it": wordnet.translated(paths.it_wordnet),
        "es": ancora.spanish(paths.ancora),
    }
    nouns = {
        "ca": json.loads(gzip.decompress(paths.ca_nouns.read_bytes()))["noun"],
        "es": _first_column(paths.es_nouns),
        "it": _first_column(paths.it_nouns),
    }
    cognates = Cognates()
    for language, own in senses.items():
        written = {lemma: {name: 1.0} for lemma, name in _written(paths.grammars / language).items()}
        # AnCora's licence would pass to every list that drew on it, so its senses stay in Spanish.
        cognates.learn(language, written if language == "es" else own | written)

    english = {lemma: decide(votes) for lemma, votes in senses["en"].items()}
    names = [(compiled_key("PROPN", lemma), name) for lemma, name in wordnet.english_names().items()]
    _write(paths.grammars / "en", english, names)
    for language, listed in nouns.items():
        _write(paths.grammars / language, _romance(language, senses[language], listed, cognates), [])
    german = _german(wiktionary, _written(paths.grammars / "de"), cognates)
    _write(paths.grammars / "de", german, [])


if __name__ == "__main__":
    main()
