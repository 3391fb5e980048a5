"""What `spacy evaluate` reports of each stage. A figure is None where the reference lacks that layer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

from spacy.scorer import PRFScore, Scorer
from spacy.tokens import Doc
from spacy.training import Example

from ..pipeline.table import Stage
from .discourse import CHAINS
from .spans import CHUNKS, FIELDS
from .storage import analysed_sentences


def _tags(examples: Sequence[Example]) -> dict[str, Any]:
    return (
        Scorer.score_token_attr(examples, "pos")
        | Scorer.score_token_attr(examples, "lemma")
        | Scorer.score_token_attr(examples, "morph", getter=lambda token, _: str(token.morph))
    )


def _sentence_bounds(examples: Sequence[Example]) -> dict[str, Any]:
    return Scorer.score_spans(examples, "sents", has_annotation=lambda doc: doc.has_annotation("SENT_START"))


def _tree(examples: Sequence[Example]) -> dict[str, Any]:
    return Scorer.score_deps(examples, "dep", getter=lambda token, _: token.dep_.lower())


def _parses(examples: Sequence[Example]) -> dict[str, Any]:
    parses = [
        p.sentence.parse for example in examples for p in analysed_sentences(example.predicted, ["parse"])
    ]
    full = sum(parse is not None and parse.status == "full" for parse in parses)
    return _tags(examples) | _tree(examples) | {"full_parses": full / len(parses) if parses else None}


def _overlap(name: str, examples: Sequence[Example], items: Callable[[Doc], set]) -> dict[str, Any]:
    pairs = [(items(example.predicted), items(example.reference)) for example in examples]
    if not any(wanted for _, wanted in pairs):
        return {f"{name}_{figure}": None for figure in "prf"}
    score = PRFScore()
    for found, wanted in pairs:
        score.score_set(found, wanted)
    return {f"{name}_p": score.precision, f"{name}_r": score.recall, f"{name}_f": score.fscore}


def _span_group(key: str) -> Callable[[Sequence[Example]], dict[str, Any]]:
    return lambda examples: _overlap(
        f"spans_{key}",
        examples,
        lambda doc: {(s.label_, s.start_char, s.end_char) for s in doc.spans.get(key, ())},
    )


def _links(doc: Doc) -> set:
    """Each two mentions of one chain."""
    chains = [group for name, group in doc.spans.items() if name.startswith(CHAINS)]
    return {
        pair
        for chain in chains
        for pair in combinations(sorted((s.start_char, s.end_char) for s in chain), 2)
    }


_BY_LAYER: dict[str, Callable[[Sequence[Example]], dict[str, Any]]] = {
    "cohorts": _tags,
    "ranked_tree": _tree,
    "chunks": _span_group(CHUNKS),
    "clauses": _span_group(FIELDS),
    "parse": _parses,
    "anaphors": lambda examples: _overlap("coref_links", examples, _links),
}


def score_stage(stage: Stage, examples: Sequence[Example]) -> dict[str, Any]:
    """A stage is scored on the layers that it writes, and the first also on where its sentences start."""
    scores: dict[str, Any] = {}
    for layer in stage.writes:
        if layer in _BY_LAYER:
            scores |= _BY_LAYER[layer](examples)
    if stage.is_first:
        scores |= _sentence_bounds(examples)
    return scores
