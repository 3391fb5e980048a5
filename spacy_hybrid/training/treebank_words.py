"""Induces word lists from a treebank: its forms with counts, and its lemmas' classes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, partial

from ..analysis import Sentence
from ..analysis.words import feature_tags, split_features
from ..grammar_files.folders import GrammarFolder
from ..morphology.forms import INDUCED_FILE, NO_FEATURES, SLIP, Forms
from ..morphology.lexemes import Lexeme
from ..morphology.lexicon import LemmaLine
from ..morphology.spelling import Spelling
from ..morphology.stems import INDUCED_STEMS_FILE
from ..morphology.words import Words

_Entry = tuple[str, str, str, str]
"""Form, lemma, UPOS and FEATS."""

# These say how a word is used in one place, and are no part of its form.
_OF_THE_OCCURRENCE = ("ExtPos=",)
# Some treebanks leave the choice of a lemma open, and write both with this between them.
_EITHER = "|"
# An entry that is seen no more often than this may be an annotator's or a tagger's slip.
_MOST_SLIPS = 2


def induce_word_lists(folder: GrammarFolder, treebank: Iterable[Sentence]) -> dict[str, str]:
    """The texts of the two files, by name."""
    bare = folder.only(lambda name: name not in (INDUCED_FILE, INDUCED_STEMS_FILE))
    words = Words(bare)
    counts = _mended(words, _count(treebank, Spelling(bare)))
    stems = _stems(words, Forms(bare), counts)
    forms = [
        f"{form}\t{lemma}\t{pos}\t{feats or NO_FEATURES}\t{count}\n"
        for (form, lemma, pos, feats), count in sorted(_completed(words, counts).items())
    ]
    header = "# Written by `spacy-hybrid train`: "
    return {
        INDUCED_FILE: f"{header}form, lemma, UPOS, FEATS, count.\n{''.join(forms)}",
        INDUCED_STEMS_FILE: f"{header}lemma, UPOS, and classes where the ending misleads.\n{''.join(stems)}",
    }


def _count(treebank: Iterable[Sentence], spelling: Spelling) -> Counter[_Entry]:
    """Leaves out what a word's shape tells: names and numbers."""
    counts: Counter[_Entry] = Counter()
    casings: dict[tuple[str, str], Counter[str]] = {}
    for sentence in treebank:
        for word, (reading, *_) in zip(sentence.words, sentence.given, strict=True):
            form = spelling.standard(word.form)
            is_name = reading.pos == "PROPN" and not form.islower()
            if (
                reading.pos
                and not is_name
                and any(map(str.isalpha, form[:2]))
                and not any(map(str.isdigit, form))
            ):
                lemma = spelling.standard(reading.lemma or form)
                casings.setdefault((lemma.lower(), reading.pos), Counter())[lemma] += 1
                feats = "|".join(f for f in reading.feats.split("|") if not f.startswith(_OF_THE_OCCURRENCE))
                counts[form.lower(), lemma.lower(), reading.pos, feats] += 1
    described = _described(counts)
    # A misspelling that is also a word would give that word strange lemmas.
    sound = {form for form, _, _, feats in counts if "Typo=" not in feats}
    return Counter(
        {
            (form, casings[lemma, pos].most_common(1)[0][0], pos, feats): count
            for (form, lemma, pos, feats), count in counts.items()
            if "Typo=" not in feats or form not in sound
            if (feats or (form, pos) not in described) and len(form.split()) == 1 and form[0] != "#"
        }
    )


def _mended(words: Words, counts: Counter[_Entry]) -> Counter[_Entry]:
    """A rare lemma gives way to the lexicon's, and of lemmas joined by a bar the lexicon picks one."""
    uses: Counter[tuple[str, str]] = Counter()
    for (_, lemma, pos, _), count in counts.items():
        uses[lemma, pos] += count
    mended: Counter[_Entry] = Counter()
    for (form, lemma, pos, feats), count in counts.items():
        if _EITHER in lemma[1:-1]:
            options = lemma.split(_EITHER)
            known = _known_lemmas(words, form, pos)
            lemma = next((option for option in options if option.lower() in known), options[0])
        elif count <= _MOST_SLIPS and words.stems.lexicon.file and "Typo=" not in feats:
            known = _known_lemmas(words, form, pos)
            is_established = uses[lemma, pos] > _MOST_SLIPS + count and not words.stems.find(
                lemma.lower(), pos
            )
            if known and lemma.lower() not in known and not is_established:
                continue
        mended[form, lemma, pos, feats] += count
    return mended


def _known_lemmas(words: Words, form: str, pos: str) -> set[str]:
    return {one.lemma for one in words.analyses(form) if one.known and one.pos == pos and not one.parts}


def _described(counts: Counter[_Entry]) -> set[tuple[str, str]]:
    """The forms and parts of speech whose bare reading is dropped.

    Treebanks leave features out inside set phrases, and such a reading would agree with anything. Where both
    the word and its part of speech are mostly bare, it is the features that are the slip.
    """
    lead_of_features: Counter[object] = Counter()
    for (form, _, pos, feats), count in counts.items():
        for key in (pos, (form, pos)):
            lead_of_features[key] += count if feats else -count
    return {
        (form, pos)
        for form, _, pos, feats in counts
        if feats and max(lead_of_features[pos], lead_of_features[form, pos]) >= 0
    }


def _stems(words: Words, listed: Forms, counts: Counter[_Entry]) -> list[str]:
    commonest: Counter[str] = Counter()
    for (form, *_), count in counts.items():
        commonest[form] = max(commonest[form], count)
    evidence: dict[tuple[str, str], list[tuple[str, str, int]]] = {}
    for (form, lemma, pos, feats), count in counts.items():
        sound = count * SLIP > commonest[form] and "Typo=" not in feats and not listed.is_listed(form)
        if sound and pos in words.stems.combinations and lemma[0].isalpha() and len(lemma.split()) == 1:
            evidence.setdefault((lemma.lower(), pos), []).append((form, feats, count))
    rows = []
    # A lemma may be built on a shorter one.
    for lemma, pos in sorted(evidence, key=lambda key: (len(key[0]), key)):
        if (lemma, pos) in words.stems.written:
            continue
        # The lexicon's lemmas stay in this list, since guesses go by the endings of common words.
        if own := [line for line in words.stems.lexicon.lines(lemma) if line.pos == pos]:
            rows.append(f"{own[0]}\n")
        elif (classes := _classes(words, lemma, pos, evidence[lemma, pos])) is not None:
            words.learn([line := LemmaLine(lemma, pos, tuple(classes))])
            rows.append(f"{line}\n")
    return sorted(rows)


def _classes(
    words: Words, lemma: str, pos: str, evidence: Sequence[tuple[str, str, int]]
) -> list[str] | None:
    """Empty where the lemma's ending or its parts tell all that is needed; None if no class fits."""
    names = words.morphs.tags.names

    def fit(lexeme: Lexeme | None) -> float:
        paradigm = [(split_features(f.feats), f.cost, f.spell) for f in words.forms(lemma, pos, lexeme)]
        total = 0.0
        for form, feats, count in evidence:
            wanted = {name: value for name, value in split_features(feats).items() if name in names}
            # A feature that only one side has is a weaker match than none.
            matches = [
                0.9 ** len(own.keys() ^ wanted.keys()) / (1 + 0.01 * cost)
                for own, cost, spell in paradigm
                if all(wanted.get(name, value) == value for name, value in own.items()) and form in spell()
            ]
            total += count**0.5 * max(matches, default=0.0)
        return round(total, 1)

    inherited = words.structure(lemma, pos)
    options = dict.fromkeys(
        [*[lexeme.classes for lexeme in inherited.lexemes], *words.stems.combinations[pos]]
    )
    default = fit(None)
    # A line without classes needs an ending that gives some. Without one, the lemma gets no line.
    by_default: list[str] | None = [] if words.stems.pattern(lemma, pos) else None
    if len(inherited.lexemes) == 1 and default >= round(sum(count**0.5 for *_, count in evidence), 1):
        return by_default
    fits = {}
    for classes in options:
        try:
            fits[classes] = fit(words.stems.builder.lexeme(lemma, pos, classes))
        except ValueError:
            continue
    best = max(fits, key=fits.__getitem__, default="")
    if best and (fits[best] > default or (fits[best] == default > 0 and len(inherited.lexemes) > 1)):
        return [best]
    return by_default if default else None


def _completed(words: Words, counts: Counter[_Entry]) -> Counter[_Entry]:
    completed = Counter[_Entry]()
    for (form, lemma, pos, feats), count in counts.items():
        for other in (meant := _meant(words, form, lemma, pos, feats)):
            completed[form, lemma, pos, other] += max(1, count // len(meant))
    return completed


def _meant(words: Words, form: str, lemma: str, pos: str, feats: str) -> list[str]:
    """Where a treebank gives a verb fewer or other features than the rules: the nearest of the rules'."""
    own = {tag for tag in feature_tags(feats) if tag.partition("=")[0] in words.morphs.tags.names}
    analyses = words.analyses(form) if pos in ("VERB", "AUX") else ()
    built = {
        a.feats: set(feature_tags(a.feats)) for a in analyses if a[:2] == (lemma.lower(), pos) and not a.parts
    }
    if not built or any(tags <= own for tags in built.values()):
        return [feats]
    nearest = min(len(own - tags) for tags in built.values())
    return [other for other, tags in built.items() if len(own - tags) == nearest]


def complete_features(folder: GrammarFolder, treebank: Iterable[Sentence]) -> None:
    """Parts of one treebank may differ in what they say of a verb, and the ranker would learn the gaps."""
    meant = cache(partial(_meant, Words(folder)))
    for sentence in treebank:
        sentence.given = [
            (reading._replace(feats=meant(word.form.lower(), *reading[:3])[0]),)
            for word, (reading, *_) in zip(sentence.words, sentence.given, strict=True)
        ]
