"""The ranker as a trainable spaCy component."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Self

import srsly
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Model, Optimizer

from ..analysis import ROOT, Dependency, Reading, Sentence
from ..formats.assembly import SentenceBuilder
from ..grammar_files.folders import GrammarFolder, locate
from ..pipeline.runner import Step
from ..ranker.choice import (
    LARGE_WEIGHTS_FILE,
    WEIGHTS_FILE,
    check_ranker_name,
    checked_large_weights,
    read_ranker,
)
from ..ranker.large import LargeRanker
from ..ranker.ranker import Ranker
from .pipes import Settings, StagePipe


class RankerPipe(StagePipe):
    """spaCy can train the default ranker. The large one stays as it is while other components learn."""

    # What a pipeline has that was pickled before there was a choice.
    _choice = "default"

    def __init__(self, name: str, model: Model, settings: Settings, choice: str) -> None:
        check_ranker_name(choice)
        super().__init__(name, "ranker", settings)
        self.model, self._choice = model, choice
        # Read now, like the rules, but fitted to the model only on use: the model may be a new one, to train.
        self._weights = None
        if locate(settings.grammar):
            file = LARGE_WEIGHTS_FILE if choice == "large" else WEIGHTS_FILE
            self._weights = GrammarFolder.open(settings.grammar).data(file)
        self._loaded: Ranker | LargeRanker | None = None

    @property
    def is_trainable(self) -> bool:
        return self._choice == "default"

    @property
    def _ranker(self) -> Ranker | LargeRanker:
        if self._loaded is None:
            if self._choice == "large":
                self._weights = checked_large_weights(self._weights, self._folder)
            self._loaded = read_ranker(self._weights, self._folder, self.model)
            self._weights = None
        return self._loaded

    def _steps(self) -> list[Step]:
        return [Step(self._ranker.rank)]

    def initialize(self, get_examples: Callable[[], Iterable[Example]], *, nlp: Any = None) -> None:
        """Examples with trees start a new model. Without any, the grammar folder's weights stay."""
        if not self.is_trainable:
            return
        if treebank := [gold for example in get_examples() for gold in _gold_sentences(example.reference)]:
            self._loaded = Ranker.untrained(self.model, treebank)

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        losses = {} if losses is None else losses
        ranker = self._ranker
        if isinstance(ranker, LargeRanker):
            return losses
        lessons = [ranker.lesson(gold) for example in examples for gold in _gold_sentences(example.reference)]
        losses.setdefault(self.name, 0.0)
        if lessons:
            losses[self.name] += ranker.learn(lessons, drop)
        if sgd:
            self.finish_update(sgd)
        return losses

    def finish_update(self, sgd: Optimizer) -> None:
        self.model.finish_update(sgd)

    def _current_weights(self) -> bytes | None:
        return self._loaded.to_bytes() if self._loaded else self._weights

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return srsly.msgpack_dumps({"grammar": super().to_bytes(), "weights": self._current_weights()})

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        stored = srsly.msgpack_loads(data)
        self._weights, self._loaded = stored["weights"], None
        return super().from_bytes(stored["grammar"])

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_weights": self._current_weights(), "_loaded": None}


def load_weights(nlp: Language) -> None:
    """Now and not on first use, so that what is missing shows when the pipeline loads."""
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, RankerPipe):
            pipe._steps()


def _gold_sentences(doc: Doc) -> Iterator[Sentence]:
    """Each token counts as a syntactic word, as it does after `spacy convert`."""
    for span in doc.sents if len(doc) and doc.has_annotation("DEP") else ():
        places = {token.i: place for place, token in enumerate(t for t in span if not t.is_space)}
        builder = SentenceBuilder()
        for token in (doc[i] for i in places):
            is_root = token.head.i == token.i or token.head.i not in places
            arc = Dependency(ROOT, "root") if is_root else Dependency(places[token.head.i], token.dep_)
            builder.open_token(token.text)
            builder.add_word(token.text, (Reading(token.lemma_, token.pos_, str(token.morph)),), head=arc)
        if places:
            yield builder.finish()
