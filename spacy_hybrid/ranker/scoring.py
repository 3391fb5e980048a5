"""Turns the network's output into a sentence's ranked readings, function tags and arcs."""

from __future__ import annotations

from functools import lru_cache
from math import log1p
from operator import attrgetter
from typing import Any

import numpy as np

from ..analysis import Arc, Cohort, Reading, Sentence
from ..analysis.evidence import with_evidence
from ..analysis.trees import best_tree
from ..analysis.words import TAGGED, UNLIKELY, feature_tags
from ..kernels.settled import make, settled
from .outputs import NO_FUNCTION, Inventory, Parts, costs

# The network is overconfident. Scores are divided by this before anything is pruned.
_TEMPERATURE = 1.4
_MAX_HEADS = 8
_MAX_ARC_COST = 7.5
_MAX_LABEL_COST = 6.0
# Of a head and its label together. So an unlikely head keeps only its likely labels.
_MAX_LABELLED_ARC_COST = 8.0
_MAX_FUNCTION_COST = 3.0
# From this cost on, costs are rounded to halves.
_COARSE_COST = 2.0
_UNSEEN_POS_COST = 10.0
# The lexicon's own preference counts a little, and alone tells apart two lemmas with one tag.
_PRIOR_WEIGHT = 0.3
# The network scores tags and not lemmas, so a guess pays this where the lexicon knows the word.
_GUESS_COST = 2.5
_TAGGED_BONUS, _UNLIKELY_COST = 1.0, 3.0
_COST = attrgetter("cost")


def _rounded(values: np.ndarray) -> list:
    """Fewer different costs make a stored Doc smaller, and hide last bits that vary with a batch's shape."""
    values = values.astype("d")
    return np.where(values < _COARSE_COST, values.round(1), (2 * values).round() / 2).tolist()


def _cheap_entries(table: np.ndarray, names: list[str], limit: float | np.ndarray) -> list[dict[str, float]]:
    """For each row, the named columns that cost at most `limit`, which may differ by row."""
    rows, columns = np.nonzero(table <= limit)
    entries: list[dict[str, float]] = [{} for _ in table]
    for row, column, cost in zip(
        rows.tolist(), columns.tolist(), _rounded(table[rows, columns]), strict=True
    ):
        entries[row][names[column]] = cost
    return entries


class Scorer:
    """A cost is a negative log probability, less that of the best choice where there is a ranking."""

    def __init__(self, inventory: Inventory) -> None:
        self._inventory = inventory
        self._pos_places = {pos: place for place, pos in enumerate(inventory.pos)}
        places = {tag: place for place, tag in enumerate(inventory.features)}
        self._feature_places = lru_cache(maxsize=4096)(
            lambda feats: [places[tag] for tag in feature_tags(feats) if tag in places]
        )

    def annotate(self, sentence: Sentence, output: np.ndarray) -> None:
        """Reorders the sentence's readings, and adds its function costs, its arcs and their best tree."""
        parts = self._inventory.split(output)
        pos_costs = costs(parts.pos[1:] / _TEMPERATURE).tolist()
        feature_scores = (parts.features[1:] / _TEMPERATURE).astype("d")
        sentence.cohorts = [
            self._rank(cohort, pos_costs[word], feature_scores, word)
            for word, cohort in enumerate(sentence.cohorts)
        ]
        function_costs = costs(parts.functions[1:] / _TEMPERATURE)
        sentence.function_costs = _cheap_entries(
            function_costs, list(self._inventory.functions), _MAX_FUNCTION_COST
        )
        for entry in sentence.function_costs:
            entry.pop(NO_FUNCTION, None)
        sentence.arcs = with_evidence(sentence, self._arcs(parts))
        sentence.ranked_tree = best_tree(sentence.arcs)

    def _rank(self, cohort: Cohort, pos_costs: list[float], scores: Any, word: int) -> Cohort:
        """The part of speech is one choice, and the features are a second one within it.

        Features are scored one by one, which counts a doubt many times, so its cost is damped.
        """
        if len(cohort) == 1:
            return cohort
        fits = []
        best_fit: dict[str, float] = {}
        prior: dict[str, float] = {}
        is_in_lexicon = False
        for _, pos, feats, _, own_cost, guessed, _ in cohort:
            fit = 0.0
            for place in self._feature_places(feats):
                fit += scores[word, place]
            fit -= _PRIOR_WEIGHT * own_cost
            fits.append(fit)
            if pos not in prior:
                prior[pos], best_fit[pos] = _PRIOR_WEIGHT * own_cost, fit
            elif fit > best_fit[pos]:
                best_fit[pos] = fit
            is_in_lexicon = is_in_lexicon or (not guessed and pos != "PROPN")
        totals = []
        for number, (_, pos, _, _, _, guessed, tags) in enumerate(cohort):
            cost = prior[pos] + log1p(best_fit[pos] - fits[number])
            if guessed and is_in_lexicon:
                cost += _GUESS_COST
            if TAGGED in tags:
                cost -= _TAGGED_BONUS
            if UNLIKELY in tags:
                cost += _UNLIKELY_COST
            totals.append(
                cost + (pos_costs[self._pos_places[pos]] if pos in self._pos_places else _UNSEEN_POS_COST)
            )
        least, ranked = min(totals), []
        for number, (lemma, pos, feats, functions, _, guessed, tags) in enumerate(cohort):
            cost = totals[number] - least
            cost = int(100 * cost + 0.5) / 100 if cost < _COARSE_COST else int(2 * cost + 0.5) / 2
            ranked.append(make(Reading, (lemma, pos, feats, functions, cost, guessed, tags)))
        ranked.sort(key=_COST)
        return settled(tuple(ranked))

    def _arcs(self, parts: Parts) -> list[list[Arc]]:
        """For each word its few likeliest heads, each with its likely labels."""
        table = costs(parts.arc_scores() / _TEMPERATURE)
        table -= table.min(axis=1, keepdims=True)
        likeliest = np.argsort(table, axis=1)[:, :_MAX_HEADS]
        words, ranks = np.nonzero(np.take_along_axis(table, likeliest, axis=1) <= _MAX_ARC_COST)
        heads = likeliest[words, ranks]
        label_costs = costs(parts.label_scores(words + 1, heads) / _TEMPERATURE)
        label_costs -= label_costs.min(axis=1, keepdims=True)
        limits = np.minimum(_MAX_LABEL_COST, _MAX_LABELLED_ARC_COST - table[words, heads])
        labels = _cheap_entries(label_costs, list(self._inventory.labels), limits[:, None])
        arcs: list[list[Arc]] = [[] for _ in table]
        found = zip((heads - 1).tolist(), _rounded(table[words, heads]), labels, strict=True)
        for word, fields in zip(words.tolist(), found, strict=True):
            arcs[word].append(make(Arc, fields))
        return arcs
