"""Antecedents, chains and frames, as Spans of a Doc."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Lock
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span, Token

from ..analysis import Anaphor, Referent
from ..views.predications import Passage, predications
from .span_groups import FollowingGroup
from .storage import Placed, analysed_sentences

CHAINS = "coref_clusters"
_TRAILS_LOCK = Lock()


class Candidate(NamedTuple):
    """A phrase that an anaphor might refer to.

    Attributes:
        token: Its head.
        span: The whole phrase.
        probability: That it is the antecedent, from 0 to 1.
    """

    token: Token
    span: Span
    probability: float


class Antecedent(NamedTuple):
    """The phrase that an anaphor refers to, as `token._.antecedent` gives it.

    Attributes:
        token: Its head.
        span: The whole phrase.
        probability: That it is the right one, from 0 to 1.
        kind: The name of the rule that makes the token an anaphor.
        reason: The names of the rules that chose this phrase.
        runners_up: The next likeliest candidates.
    """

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


class _Argument(NamedTuple):
    function: str
    role: str | None
    preposition: str | None
    span: Span | None
    referent: Span | None


# Programs may unpack an argument or a frame, so later attributes are no members of the tuple.
class Argument(_Argument):
    """A participant in a frame, or one of its circumstances.

    Attributes:
        function: Its attribute in the f-structure, such as `SUBJ`.
        role: Its role in the predicate's valency frame, such as `agent`, if it has one.
        preposition: That which marks it, if any.
        span: Its words, or None if no word expresses it.
        referent: The antecedent of a pronoun or a dropped subject, and otherwise the same as `span`.
        label: Its PropBank label, such as `ARG0` or `ARGM-TMP`, if it has one.
    """

    label: str | None = None


class _Frame(NamedTuple):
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


class Frame(_Frame):
    """An event or a state: who did what to whom.

    Attributes:
        predicate: The lemma of the word that names it.
        token: That word, or None for a verb that is gapped.
        voice: Such as `active` or `passive`.
        negation: Whether it is denied.
        modality: What a modal verb adds, if there is one.
        tense: That of the whole verb group, if it has one.
        aspect: Likewise.
        mood: Likewise.
        arguments: Its participants and circumstances.
        sentence: The sentence that it is in.
        stance: `asserted`, `asked`, `commanded`, `conditional` or `reported`. None for an infinitive that
            is only wanted, tried or meant.
        source: Who reports or asks it, if it is the content of someone's words or thoughts.
    """

    stance: str | None = None
    source: Span | None = None


class Frames(list[Frame]):
    """The frames of a Doc in the order of the text, as `doc._.frames` gives them."""

    def rows(self) -> list[dict[str, Any]]:
        """Plain values for a table: a row for each frame, and a column for each role and each label."""
        return [_row(frame) for frame in self]


def _row(frame: Frame) -> dict[str, Any]:
    cells: dict[str, list[str]] = {}
    for argument in frame.arguments:
        if (referent := argument.referent) is not None:
            # A contraction shows its preposition already.
            is_bare = argument.role or not argument.preposition or _is_contraction(referent[0])
            text = referent.text if is_bare else f"{argument.preposition} {referent.text}"
            cells.setdefault(argument.role or argument.function.lower(), []).append(text)
            if argument.label:
                cells.setdefault(argument.label, []).append(text)
    own = {
        name: value
        for name, value in frame._asdict().items()
        if name not in ("token", "arguments", "sentence")
    }
    return (
        own
        | {"stance": frame.stance, "source": frame.source.text if frame.source else None}
        | {name: "; ".join(texts) for name, texts in cells.items()}
        | {"sentence": frame.sentence.text.strip()}
    )


def _is_contraction(token: Token) -> bool:
    placed = Placed.load(token.sent)
    if placed is None or not (own := placed.words_in(token.i - placed.span.start)):
        return False
    return any(word.joined for word in placed.sentence.words[own[0] + 1 : own[0] + 2])


def _span(placed: Placed, start: int, end: int) -> Span:
    return Span(placed.span.doc, *placed.token_bounds(start, end))


def _phrase(placed: Placed, start: int, end: int) -> Span:
    """With the whole of a contraction that it begins in, since a tokenizer may cut one into bits of words."""
    sentence = placed.sentence
    if start and sentence.words[start].joined:
        both = sentence.words[start - 1 : start + 1]
        if any(word.form.lower() not in sentence.text[word.start : word.end].lower() for word in both):
            start -= 1
    return _span(placed, start, end)


def antecedent(token: Token) -> Antecedent | None:
    """That of the token's first word that has one. A Doc cut from another may have lost it."""
    if not token.doc.has_annotation("SENT_START") or not (placed := Placed.load(token.sent)):
        return None
    links = placed.once(_links)
    if not (words := [word for word in placed.words_in(token.i - placed.span.start) if word in links]):
        return None
    link = links[words[0]]

    def candidate(referent: Referent) -> Candidate | None:
        with _TRAILS_LOCK:
            home = _sentence_before(placed, referent.back)
        if not home:
            return None
        head = _span(home, referent.word, referent.word + 1)[0]
        return Candidate(head, _phrase(home, referent.start, referent.end), referent.probability)

    chosen, *others = map(candidate, link.referents)
    return chosen and Antecedent(*chosen, link.kind, link.reason, [other for other in others if other])


def _links(placed: Placed) -> dict[int, Anaphor]:
    return placed.sentence.antecedents()


class _Trail:
    """Where a sentence stands in a run of sentences that were neighbours when they were analysed."""

    def __init__(self, placed: Placed) -> None:
        self.run: list[tuple[int, int]] = []  # the tokens of each; the sentences of a run share this list
        self.place = 0


def _sentence_before(placed: Placed, distance: int) -> Placed | None:
    """A sentence is walked past only once, however far the antecedents of later ones lie."""
    if not distance:
        return placed
    doc, unplaced, run = placed.span.doc, [], []
    current: Placed | None = placed
    while current and not (run := current.once(_Trail).run):
        unplaced.append(current)
        earlier = Placed.load(doc[current.span.start - 1].sent) if current.span.start else None
        current = earlier if earlier and current.follows(earlier) else None
    for one in reversed(unplaced):
        trail = one.once(_Trail)
        trail.run, trail.place = run, len(run)
        run.append((one.span.start, one.span.end))
    trail = placed.once(_Trail)
    return Placed.load(Span(doc, *trail.run[trail.place - distance])) if distance <= trail.place else None


def _reaches(sentences: Sequence[Placed]) -> list[int]:
    """For each sentence, how many of those before it were there when it was analysed."""
    reaches = [0] * len(sentences)
    for number in range(1, len(sentences)):
        if sentences[number].follows(sentences[number - 1]):
            reaches[number] = reaches[number - 1] + 1
    return reaches


def chains_of(sentences: Sequence[Placed]) -> list[list[Span]]:
    """Each in the order of the text. A noun that is left out has an antecedent, but not the same referent."""
    chains: dict[tuple[int, int], list[tuple[int, int]]] = {}
    reaches = _reaches(sentences)
    for number, placed in enumerate(sentences):
        for anaphor in placed.sentence.anaphors:
            chosen = anaphor.referents[0]
            if anaphor.manner != "sense" and chosen.back <= reaches[number]:
                mentions = (
                    placed.token_bounds(anaphor.start, anaphor.end),
                    sentences[number - chosen.back].token_bounds(chosen.start, chosen.end),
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
        name = f"{CHAINS}_{number}"
        doc.spans[name] = FollowingGroup(doc, name, chain)


def chains(doc: Doc) -> list[list[Span]]:
    return chains_of(analysed_sentences(doc, ("words", "anaphors")))


def frames(doc: Doc) -> Frames:
    sentences = analysed_sentences(doc, ("words", "cohorts", "parse", "anaphors"))
    reaches = _reaches(sentences)

    def span(number: int, phrase: Passage | None) -> Span | None:
        return (
            _phrase(sentences[number - phrase.back], phrase.start, phrase.end)
            if phrase and phrase.back <= reaches[number]
            else None
        )

    found = Frames()
    for number, placed in enumerate(sentences):
        for event in predications(placed.sentence):
            arguments = []
            for p in event.arguments:
                phrase, referent = span(number, p.phrase), span(number, p.referent)
                arguments.append(Argument(p.function, p.role, p.preposition, phrase, referent))
                arguments[-1].label = p.label
            frame = Frame(
                predicate=event.predicate,
                token=None if event.word is None else _span(placed, event.word, event.word + 1)[0],
                voice=event.voice,
                negation=event.negation,
                modality=event.modality,
                tense=event.tense,
                aspect=event.aspect,
                mood=event.mood,
                arguments=arguments,
                sentence=placed.span,
            )
            frame.stance, frame.source = event.stance, span(number, event.source)
            found.append(frame)
    return found
