"""The compact forms in which version 2 of a record holds its largest layers.

They use small whole numbers, which msgpack stores in one byte each, and leave out what the rest implies.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..kernels.settled import make, settled
from .evidence import UNIVERSAL_RELATIONS
from .layers import Arc, Dependency, Phrase
from .words import Reading, Word

# A stored label is its place in this list, which must never change, or in a sentence's own list after it.
_LABELS = sorted(UNIVERSAL_RELATIONS)
_LABEL_PLACES = {label: place for place, label in enumerate(_LABELS)}


def pack_words(words: Sequence[Word], text: str) -> tuple[Any, ...]:
    """A word that is a plain stretch of the text is its length, which is negative if no space precedes it."""
    packed: list[Any] = []
    reached = 0
    for word in words:
        form, start, end, joined, xpos = word
        if joined or xpos or start - reached not in (0, 1) or not form or form != text[start:end]:
            packed.append(tuple(word))
        else:
            packed.append(end - start if start > reached else start - end)
        reached = end
    return tuple(packed)


def unpack_words(packed: Sequence[Any], text: str) -> list[Word]:
    words = []
    reached = 0
    for item in packed:
        if isinstance(item, int):
            start = reached + 1 if item > 0 else reached
            item = text[start : start + abs(item)], start, start + abs(item), False, ""
        words.append(make(Word, item))
        reached = item[2]
    return words


def pack_readings(readings: Sequence[Reading]) -> tuple[Any, ...]:
    """Costs are in hundredths, and the last fields are left out where they say nothing."""
    packed: list[tuple[Any, ...]] = []
    for reading in readings:
        lemma, pos, feats, functions, cost, guessed, tags = reading
        if guessed or tags:
            packed.append((lemma, pos, feats, functions, _whole(100 * cost), guessed, tags))
        elif cost:
            packed.append((lemma, pos, feats, functions, _whole(100 * cost)))
        else:
            packed.append((lemma, pos, feats, functions))
    return tuple(packed)


def _whole(number: float) -> int:
    return int(number + 0.5) if number >= 0 else -int(0.5 - number)


def unpack_readings(packed: Sequence[Any]) -> tuple[Reading, ...]:
    readings = []
    for row in packed:
        cost = row[4] / 100 if len(row) > 4 else 0.0
        guessed, tags = (row[5], row[6]) if len(row) > 5 else (False, ())
        readings.append(make(Reading, (row[0], row[1], row[2], row[3], cost, guessed, tags)))
    return settled(tuple(readings))


def pack_tree(tree: Sequence[Dependency]) -> tuple[Any, ...]:
    """Each word's distance to its head, and then all the labels."""
    return tuple([arc.head - word for word, arc in enumerate(tree)]), tuple([arc.label for arc in tree])


def unpack_tree(packed: Sequence[Any]) -> tuple[Dependency, ...]:
    arcs = enumerate(zip(*packed, strict=True))
    return tuple([make(Dependency, (word + distance, label)) for word, (distance, label) in arcs])


def pack_arcs(arcs: Sequence[Sequence[Arc]]) -> tuple[Any, ...]:
    """The sentence's own labels, and one row of numbers. Costs are in tenths.

    A word is its number of arcs. An arc is its distance, its cost, its number of labels, and for each
    label its place and its cost.
    """
    places = dict(_LABEL_PLACES)
    numbers: list[int] = []
    for word, options in enumerate(arcs):
        numbers.append(len(options))
        for head, cost, labels in options:
            numbers.extend((head - word, _whole(10 * cost), len(labels)))
            for label, label_cost in labels.items():
                numbers.append(places.setdefault(label, len(places)))
                numbers.append(_whole(10 * label_cost))
    return tuple(places)[len(_LABELS) :], tuple(numbers)


def unpack_arcs(packed: Sequence[Any]) -> list[tuple[Arc, ...]]:
    own_labels, numbers = packed
    names = [*_LABELS, *own_labels]
    arcs: list[tuple[Arc, ...]] = []
    place = 0
    while place < len(numbers):
        count, options = numbers[place], []
        place += 1
        for _ in range(count):
            head, cost, end = (
                len(arcs) + numbers[place],
                numbers[place + 1] / 10,
                place + 3 + 2 * numbers[place + 2],
            )
            labels = {names[numbers[at]]: numbers[at + 1] / 10 for at in range(place + 3, end, 2)}
            options.append(make(Arc, (head, cost, labels)))
            place = end
        arcs.append(settled(tuple(options)))
    return arcs


def pack_phrases(phrases: Sequence[Phrase]) -> tuple[Any, ...]:
    """The names in one text and the numbers apart, since each compresses better among its kind."""
    numbers: list[int] = []
    for place, phrase in enumerate(phrases):
        numbers += len(phrase.daughters), *[place - daughter for daughter in phrase.daughters]
        numbers += len(phrase.words), *phrase.words
    return "\n".join([f"{phrase.label}\t{phrase.rule}" for phrase in phrases]), tuple(numbers)


def unpack_phrases(packed: Sequence[Any]) -> tuple[Phrase, ...]:
    names, row = packed
    take = iter(row).__next__
    phrases = []
    for place, line in enumerate(names.split("\n") if names else ()):
        label, _, rule = line.partition("\t")
        daughters = tuple([place - take() for _ in range(take())])
        phrases.append(make(Phrase, (label, rule, daughters, tuple([take() for _ in range(take())]))))
    return tuple(phrases)


def pack_costs(costs: Sequence[dict[str, float]]) -> tuple[Any, ...]:
    return tuple([{name: _whole(10 * cost) for name, cost in own.items()} for own in costs])


def unpack_costs(packed: Sequence[dict[str, int]]) -> list[dict[str, float]]:
    return [{name: cost / 10 for name, cost in own.items()} for own in packed]
