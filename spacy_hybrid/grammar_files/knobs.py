"""The numbers that parameters.toml may set. That file in the core folder explains each.

The defaults are for a folder that does not extend today's core, and for pipelines that were saved with an
older one. So they never change: tune the core folder instead.
"""

from typing import NamedTuple


class Search(NamedTuple):
    """The table `[search]`: how far the parser looks, and what it pays on the way."""

    max_regret: float = 13.0
    max_regret_without_ranker: float = 20.0
    short_sentence_words: int = 14
    long_sentence_regret: float = 13.0
    long_sentence_words: int = 36
    steps_per_sentence: int = 600
    steps_per_word: int = 30
    effort_without_ranker: int = 5
    proposals_per_step: int = 10
    max_reading_cost: float = 6.0
    head_horizon: int = 80
    field_beam: float = 7.0

    open_fields_regret: float = 2.0
    more_heads_regret: float = 5.0
    short_sentence_slack: float = 9.0
    most_stranded_words: int = 8
    repair_cost: float = 3.0
    frame_regret: float = 0.0
    frame_derivations: int = 6

    further_parses_regret: float = 16.0
    further_parses_effort: int = 20
    further_head_cost: float = 6.0
    pinned_regret: float = 30.0
    pinned_effort: int = 4

    relaxation_cost: float = 7.0
    overruling_cost: float = 2.0
    unlisted_label_cost: float = 7.0
    standing_head_cost: float = 1.0
    set_phrase_cost: float = 1.0
    chunk_crossing_cost: float = 0.5
    clause_leaving_cost: float = 1.0
    feature_weight: float = 1.0
    fragment_cost: float = 0.5
    loose_word_cost: float = 3.0


class Weights(NamedTuple):
    """The table `[preferences]`: what the parsing strategies add to the cost of an arc, or take off it."""

    argument_precedence: float = 0.0
    cross_compatibility: float = 0.0
    functional_preference: float = 0.0
    selection: float = 0.0
    minimal_attachment: float = 0.0
    counted_attachment: float = 0.0
    late_closure: float = 0.0
    parallelism: float = 0.0

    claim_if_taken: float = 1.0
    claim_if_needed: float = 1.0
    claim_past_object: float = 2.0
    weak_claim: float = 1.0
    claim_reach: int = 14
    claiming_head_cost: float = 3.0

    only_frames_factor: float = 2.0
    max_argument_cost: float = 3.0
    swap_cost: float = 1.0
    max_conjunct_cost: float = 1.0
