"""Antecedents, chains and frames, as Spans of a Doc."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span, Token

from ..analysis import Referent
from ..views.predications import Passage, predications
from .storage import Placed, analysed_sentences

CHAINS = "coref_clusters"


class Candidate(NamedTuple):
    token: Token
    span: Span
    probability: float


class Antecedent(NamedTuple):
    token: Token
    span: Span
    probability: float
    kind: str
    reason: str
    runners_up: list[Candidate]

    @property
    def text(self) -> str:
        return self.span.text

    def __str__(self) -> str:
        return self.span.text


class Argument(NamedTuple):
    function: str
    role: str | None
    preposition: str | None
    span: Span | None
    referent: Span | None


class Frame(NamedTuple):
    predicate: str
    token: Token | None
    voice: str
    negation: bool
    modality: str | None
    tense: str | None
    aspect: str | None
    mood: str | None
    arguments: list[Argument]
    sentence: Span


class Frames(list[Frame]):
    def rows(self) -> list[dict[str, Any]]:
        """Plain values for a table: a row for each frame, and a column for each role."""
        return [_row(frame) for frame in self]


def _row(frame: Frame) -> dict[str, Any]:
    cells: dict[str, list[str]] = {}
    for argument in frame.arguments:
        if (referent := argument.referent) is not None:
            # A contraction shows its preposition already.
            is_bare = argument.role or not argument.preposition or _is_contraction(referent[0])
            text = referent.text if is_bare else f"{argument.preposition} {referent.text}"
            cells.setdefault(argument.role or argument.function.lower(), []).append(text)
    own = {
        name: value
        for name, value in frame._asdict().items()
        if name not in ("token", "arguments", "sentence")
    }
    return (
        own
        | {name: "; ".join(texts) for name, texts in cells.items()}
        | {"sentence": frame.sentence.text.strip()}
    )


def _is_contraction(token: Token) -> bool:
    placed = Placed.load(token.sent)
    return placed is not None and len(placed.words_in(token.i - placed.span.start)) > 1


def _span(placed: Placed, start: int, end: int) -> Span:
    return Span(placed.span.doc, *placed.token_bounds(start, end))


def antecedent(token: Token) -> Antecedent | None:
    """That of the token's first word that has one. A Doc cut from another may have lost it."""
    if not token.doc.has_annotation("SENT_START") or not (placed := Placed.load(token.sent)):
        return None
    links = placed.sentence.antecedents()
    if not (words := [word for word in placed.words_in(token.i - placed.span.start) if word in links]):
        return None
    link = links[words[0]]
    sentences = [placed]
    while len(sentences) <= max(referent.back for referent in link.referents) and sentences[-1].span.start:
        earlier = Placed.load(token.doc[sentences[-1].span.start - 1].sent)
        if not earlier or not sentences[-1].follows(earlier):
            break
        sentences.append(earlier)

    def candidate(referent: Referent) -> Candidate | None:
        if referent.back >= len(sentences):
            return None
        home = sentences[referent.back]
        head = _span(home, referent.word, referent.word + 1)[0]
        return Candidate(head, _span(home, referent.start, referent.end), referent.probability)

    chosen, *others = map(candidate, link.referents)
    return chosen and Antecedent(*chosen, link.kind, link.reason, [other for other in others if other])


def _reaches(sentences: Sequence[Placed]) -> list[int]:
    """For each sentence, how many of those before it were there when it was analysed."""
    reaches = [0] * len(sentences)
    for number in range(1, len(sentences)):
        reaches[number] = (reaches[number - 1] + 1) * sentences[number].follows(sentences[number - 1])
    return reaches


def chains_of(sentences: Sequence[Placed]) -> list[list[Span]]:
    """Each in the order of the text. A noun that is left out has an antecedent, but not the same referent."""
    chains: dict[tuple[int, int], list[tuple[int, int]]] = {}
    reaches = _reaches(sentences)
    for number, placed in enumerate(sentences):
        for anaphor in placed.sentence.anaphors:
            back, _, start, end, *_ = anaphor.referents[0]
            if anaphor.manner != "sense" and back <= reaches[number]:
                mentions = (
                    placed.token_bounds(anaphor.start, anaphor.end),
                    sentences[number - back].token_bounds(start, end),
                )
                shorter, longer = sorted(
                    [chains.setdefault(mention, [mention]) for mention in mentions], key=len
                )
                if shorter is not longer:
                    longer += shorter
                    chains |= dict.fromkeys(shorter, longer)
    distinct = sorted(sorted(chain) for chain in {id(chain): chain for chain in chains.values()}.values())
    return [
        [Span(sentences[0].span.doc, *bounds) for bounds in chain] for chain in distinct if len(chain) > 1
    ]


def write_chains(doc: Doc, sentences: Sequence[Placed]) -> None:
    for name in [name for name in doc.spans if name.removeprefix(f"{CHAINS}_").isdecimal()]:
        del doc.spans[name]
    for number, chain in enumerate(chains_of(sentences), 1):
        doc.spans[f"{CHAINS}_{number}"] = chain


def chains(doc: Doc) -> list[list[Span]]:
    return chains_of(analysed_sentences(doc, ("words", "anaphors")))


def frames(doc: Doc) -> Frames:
    sentences = analysed_sentences(doc, ("words", "cohorts", "parse", "anaphors"))
    reaches = _reaches(sentences)

    def span(number: int, phrase: Passage | None) -> Span | None:
        return (
            _span(sentences[number - phrase.back], *phrase[1:])
            if phrase and phrase.back <= reaches[number]
            else None
        )

    found = Frames()
    for number, placed in enumerate(sentences):
        for name, word, *features, participants in predications(placed.sentence):
            token = None if word is None else _span(placed, word, word + 1)[0]
            arguments = [
                Argument(*p[:3], span(number, p.phrase), span(number, p.referent)) for p in participants
            ]
            found.append(Frame._make([name, token, *features, arguments, placed.span]))
    return found
