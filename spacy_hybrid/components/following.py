"""A callback for `spacy assemble` that puts an existing pipeline's components before ours."""

from __future__ import annotations

from collections.abc import Callable

import spacy
from spacy.language import Language

from ..errors import HybridError


def follow_pipeline(pipeline: str | None) -> Callable[[Language], Language]:
    def prepend(nlp: Language) -> Language:
        if not pipeline:
            return nlp
        # With one vocabulary, the components that are taken over keep their vectors.
        base, first = spacy.load(pipeline, vocab=nlp.vocab), nlp.component_names[0]
        if (lang := base.config["nlp"]["lang"]) != nlp.lang:
            raise HybridError(f"{pipeline} is for '{lang}', so add --nlp.lang {lang}")
        nlp.tokenizer, nlp.config["nlp"]["tokenizer"] = base.tokenizer, base.config["nlp"]["tokenizer"]
        for name in base.pipe_names:
            nlp.add_pipe(name, source=base, before=first)
        return nlp

    return prepend
