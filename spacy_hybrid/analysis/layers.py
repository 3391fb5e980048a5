"""What the stages add to words. Positions are word indices in the sentence, and ends are exclusive."""

from __future__ import annotations

from typing import Any, NamedTuple

from .words import Cohort

ROOT = -1


class Arc(NamedTuple):
    """A head that a word might have. Costs are negative log probabilities: lower is likelier."""

    head: int
    cost: float
    labels: dict[str, float]  # what each likely label costs on top of that


class Dependency(NamedTuple):
    """The head that a word has in a tree, and the label of the relation."""

    head: int
    label: str


class Chunk(NamedTuple):
    """A run of words that the chunker has grouped, such as a noun phrase."""

    label: str
    start: int
    end: int
    head: int
    outline: str  # the constituents inside it, in the notation of slots.py


class Field(NamedTuple):
    """A stretch of a clause that word order defines, such as all that comes before the finite verb."""

    label: str
    start: int
    end: int


class Clause(NamedTuple):
    """A clause as a row of fields. Depth 0 is a clause inside no other."""

    kind: str
    start: int
    end: int
    depth: int
    fields: tuple[Field, ...]
    rule: str = ""  # the name of the region in fields.topo that describes it


class Phrase(NamedTuple):
    """A node of the phrase tree. Nodes lie in a flat list, daughters first, so depth costs no recursion."""

    label: str
    rule: str
    daughters: tuple[int, ...]  # places in that list
    words: tuple[int, ...] = ()  # only on leaves


class Problem(NamedTuple):
    """Why a parse is not full."""

    constraint: str
    words: tuple[int, ...]
    message: str
    # A word and the features that it should have, until the generator has put that form into the message.
    mend: tuple[int, str] | tuple[()] = ()


class Parse(NamedTuple):
    """What the parser has found for a sentence. Users read it through `views.objects.Parse`."""

    status: str  # full, relaxed or partial
    cost: float
    readings: Cohort  # one for each word
    dependencies: tuple[Dependency, ...]
    enhanced: tuple[tuple[Dependency, ...], ...]  # each word's heads, as a shared subject has two
    phrases: tuple[Phrase, ...]  # the last is the top
    # The first is the sentence's. A value is text, the place of another f-structure, or a set of places.
    fstructures: tuple[dict[str, Any], ...]
    problems: tuple[Problem, ...]
    predicates: tuple[str, ...] = ()  # for each word its PRED, where that is not its lemma
    anchors: tuple[int, ...] = ()  # for each f-structure its word, or ROOT if no word expresses it
    # The places of a predicate's f-structure and of its argument's, and the argument's PropBank label.
    labels: tuple[tuple[int, int, str], ...] = ()


class Referent(NamedTuple):
    """A phrase that an anaphor may refer to."""

    back: int  # how many sentences before the anaphor's
    word: int  # its head
    start: int
    end: int
    probability: float
    text: str  # a stream has long forgotten that sentence


class Anaphor(NamedTuple):
    """A pronoun, a repeated name or a verb with a dropped subject, with what it refers to."""

    word: int
    start: int
    end: int
    kind: str  # the name of the rule that makes it an anaphor
    manner: str  # how it depends on its antecedent, if not as a pronoun does
    reason: str  # the names of the rules that chose the antecedent
    referents: tuple[Referent, ...]  # the antecedent, and then the runners-up
