"""Scores the labels of frames against a corpus that has PropBank's roles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ..analysis import Sentence
from ..parser.roles import is_numbered
from ..treebank.marked import Marked
from ..views.predications import Passage, Predication, predications


class _Offer(NamedTuple):
    """One of our arguments."""

    label: str
    heads: list[int]  # the offsets of its head, and of its referent's


class _Figure(NamedTuple):
    counts: Callable[[str], bool]  # whether it is about arguments with this label
    needs_label: bool


_FIGURES = {
    "arguments": _Figure(is_numbered, needs_label=False),
    "roles": _Figure(is_numbered, needs_label=True),
    "time_place": _Figure(lambda label: label in ("ARGM-TMP", "ARGM-LOC"), needs_label=True),
}


def score_roles(documents: Iterable[Marked]) -> dict[str, float]:
    """F1 on the corpus's predicates. An argument is found if its head lies in one of a role's spans."""
    right: Counter[str] = Counter()
    total: Counter[str] = Counter()
    for document in documents:
        for roles, offers in _paired(document):
            for name, figure in _FIGURES.items():
                wanted = [role for role in roles if figure.counts(role["label"])]
                ours = [offer for offer in offers if figure.counts(offer.label)]
                total[name] += len(wanted) + len(ours)
                right[name] += _matches(wanted, ours, figure.needs_label)
    return {name: round(200 * right[name] / total[name], 2) for name in _FIGURES if total[name]}


def _paired(document: Marked) -> Iterator[tuple[list[dict[str, Any]], list[_Offer]]]:
    """For each of the corpus's predicates, its roles and our arguments."""
    frames = {
        offsets[frame.word]: (frame, sentence, offsets)
        for sentence, offsets in document.with_offsets()
        for frame in predications(sentence)
        if frame.word is not None
    }
    for predicate in document.marks["predicates"]:
        found = frames.get(predicate["at"])
        with_subject = predicate.get("overt_subject", True)
        yield predicate["roles"], list(_offers(*found, with_subject)) if found else []


def _offers(
    frame: Predication, sentence: Sentence, offsets: Sequence[int], with_subject: bool
) -> Iterator[_Offer]:
    for argument in frame.arguments:
        passages = [one for one in (argument.phrase, argument.referent) if one and not one.back]
        if passages and argument.label and (with_subject or argument.function != "SUBJ"):
            yield _Offer(argument.label, [offsets[_head(sentence, passage)] for passage in passages])


def _head(sentence: Sentence, passage: Passage) -> int:
    words, tree = range(passage.start, passage.end), sentence.dependencies
    return next((word for word in words if tree and tree[word].head not in words), passage.start)


def _matches(roles: Sequence[dict[str, Any]], offers: Sequence[_Offer], needs_label: bool) -> int:
    """No role is found twice."""
    left = list(roles)
    for offer in offers:
        for role in left:
            is_inside = any(start <= head < end for start, end in role["spans"] for head in offer.heads)
            if is_inside and (role["label"] == offer.label or not needs_label):
                left.remove(role)
                break
    return len(roles) - len(left)
