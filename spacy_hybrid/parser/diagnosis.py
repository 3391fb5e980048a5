"""Words the breach of a rule's named constraint for a person."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..analysis import Problem, Reading, Sentence
from .conditions import wanted_features
from .grammar import Grammar
from .items import Item
from .rules import Constraint


def diagnose(
    grammar: Grammar,
    sentence: Sentence,
    readings: Sequence[Reading],
    constraint: Constraint,
    governor: Item,
    dependent: Item,
) -> Problem:
    """GOV and DEP stand for the two words, VERB for their finite verb, and IN for the features that clash."""
    words = {
        "GOV": governor.anchor,
        "DEP": dependent.anchor,
        "VERB": _finite_verb(sentence, governor, dependent),
    }
    texts = {name: f"'{sentence.words[word].form}'" for name, word in words.items()}
    clashing = _clashing(grammar, constraint, governor, dependent)
    texts["IN"] = f"in {' and '.join(clashing)}" if clashing else ""
    named = [name for name in words if re.search(rf"\b{name}\b", constraint.message)] or ["GOV", "DEP"]
    message = re.sub(r"\b(GOV|DEP|VERB|IN)\b", lambda match: texts[match[0]], constraint.message).strip()
    problem = Problem(constraint.name, tuple(sorted({words[name] for name in named})), message)
    # A verb gives way to its subject, and a dependent to its governor.
    if named == ["DEP", "VERB"]:
        word, model, copied = words["VERB"], words["DEP"], ("Number", "Person")
    elif named == ["GOV", "DEP"] and readings[dependent.anchor].pos in ("DET", "ADJ"):
        word, model, copied = words["DEP"], words["GOV"], ("Number", "Gender")
    else:
        return problem
    if not clashing or not {name.capitalize() for name in clashing} <= set(copied):
        return problem
    return problem._replace(mend=(word, wanted_features(readings[word], "", readings[model], copied)))


def against_lexicon(sentence: Sentence, word: int, reading: Reading) -> Problem:
    """For a known word that the parse takes for something else."""
    known = sorted({other.pos for other in sentence.cohorts[word] if not other.guessed} - {"PROPN"})
    taken_for = "a name" if reading.pos == "PROPN" else reading.pos
    message = f"'{sentence.words[word].form}' is read as {taken_for}, but the lexicon knows it "
    message += f"as {' or '.join(known)}" if known else "only as something else"
    return Problem("known_word", (word,), message)


def _finite_verb(sentence: Sentence, governor: Item, dependent: Item) -> int:
    """The nearest to the governor, which may be that word itself."""
    both = governor.words | dependent.words
    near = [dependent.anchor, *[word for word in range(both.bit_length()) if governor.words >> word & 1]]
    finite = [word for word in near if "VerbForm=Fin" in sentence.cohorts[word][0].feats]
    # Of two that are equally near, the earlier.
    return min(finite, key=lambda word: (abs(word - governor.anchor), word), default=governor.anchor)


def _clashing(grammar: Grammar, constraint: Constraint, governor: Item, dependent: Item) -> list[str]:
    """By the names that the table of labels has for them."""
    own, other = governor.category.values(), dependent.category.values()
    features = [
        path[-1]
        for start, other_start in constraint.ties
        for path, mask in own.items()
        if path[: len(start)] == start and not mask & other.get((*other_start, *path[len(start) :]), -1)
    ]
    return sorted({" ".join(grammar.labels.get(feature, [feature.lower()])) for feature in features})
