"""Chunk precision and recall, and the five classes of error of the SUPP paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis import Sentence
from .chunks import Extent, treebank_chunks
from .gold import GoldTree
from .scoring import TextPlace, placed_words

LABELS = ("NP", "PP", "VG", "FULL")
KINDS = ("category", "limit", "multiplication", "union", "omission")


class _Found(NamedTuple):
    """Its ends are places in the whole text, so the two sides need not agree on words or sentences."""

    first: TextPlace
    last: TextPlace
    text: str
    is_gold: bool

    @property
    def ends(self) -> tuple[TextPlace, TextPlace]:
        return self.first, self.last


class ChunkError(NamedTuple):
    label: str
    kind: str
    wanted: list[str]
    found: list[str]

    def __str__(self) -> str:
        wanted, found = (" ".join(f"[{t}]" for t in side) or "nothing" for side in (self.wanted, self.found))
        return f"{self.label}: wanted {wanted}, found {found}"


def compare_chunks(
    gold: Sequence[Sentence], system: Sequence[Sentence]
) -> tuple[dict[str, float], list[ChunkError]]:
    """The scores by name, and an error for each group of overlapping chunks on which the two differ."""
    if not (any(sentence.chunks for sentence in system) and any(s.given_heads for s in gold)):
        return {}, []
    scores, errors = {}, []
    wanted, found = _by_label(gold, True), _by_label(system, False)
    for label in LABELS:
        right = {chunk.ends for chunk in wanted[label]} & {chunk.ends for chunk in found[label]}
        name, given, needed = f"chunk_{label.lower()}", len(found[label]), len(wanted[label])
        for measure, size in ((name, (given + needed) / 2), (f"{name}_p", given), (f"{name}_r", needed)):
            scores[measure] = round(100 * len(right) / size, 2) if size else 0.0
        wrong = [chunk for chunk in (*wanted[label], *found[label]) if chunk.ends not in right]
        errors += [_classified(label, group) for group in _overlapping(wrong)]
    counts = Counter(error.kind for error in errors)
    return scores | {f"{kind}_errors": counts[kind] for kind in KINDS}, errors


def _by_label(sentences: Sequence[Sentence], is_gold: bool) -> dict[str, list[_Found]]:
    """Punctuation at a chunk's edge does not count."""
    found: dict[str, list[_Found]] = {label: [] for label in LABELS}
    for sentence, places in placed_words(sentences):
        extents = [Extent(chunk.label, chunk.start, chunk.end) for chunk in sentence.chunks]
        if is_gold and sentence.given_heads:
            extents = treebank_chunks(GoldTree(sentence), [word.form for word in sentence.words])
        for label, start, end in extents:
            words = [index for index in range(start, end) if sentence.best_reading(index).pos != "PUNCT"]
            if words and label in found:
                text = " ".join(word.form for word in sentence.words[words[0] : words[-1] + 1])
                found[label].append(_Found(places[words[0]], places[words[-1]], text, is_gold))
    return found


def _overlapping(chunks: Sequence[_Found]) -> Iterator[list[_Found]]:
    group: list[_Found] = []
    for chunk in sorted(chunks):
        if group and chunk.first > max(other.last for other in group):
            yield group
            group = []
        group.append(chunk)
    if group:
        yield group


def _classified(label: str, group: Sequence[_Found]) -> ChunkError:
    wanted, found = ([chunk.text for chunk in group if chunk.is_gold == side] for side in (True, False))
    if not (wanted and found):
        kind = "omission" if wanted else "category"
    elif len(wanted) == len(found):
        kind = "limit"
    else:
        kind = "multiplication" if len(found) > len(wanted) else "union"
    return ChunkError(label, kind, wanted, found)
