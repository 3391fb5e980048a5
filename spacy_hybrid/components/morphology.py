"""`hybrid_morphology`, which may take another component's tags as settled or only as evidence."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis import Sentence
from ..pipeline.runner import Step
from ..pipeline.stages import engine
from .pipes import Settings, StagePipe


class MorphologyPipe(StagePipe):
    def __init__(self, name: str, settings: Settings, trusts_tags: bool) -> None:
        self._trusts_tags = trusts_tags
        super().__init__(name, "morphology", settings)

    def _steps(self) -> list[Step]:
        analyser = engine("morphology", self._folder)

        def analyse(sentences: Sequence[Sentence]) -> None:
            for sentence in sentences:
                analyser.annotate(sentence, self._trusts_tags)

        return [Step(analyse)]
