"""Why one word does not depend on another."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from ..analysis import ROOT, Parse, Sentence
from ..analysis.limits import LIMITS, passed_limit
from ..parser.chart import Chart
from ..parser.clashes import Clash, clashes
from ..parser.grammar import Grammar
from ..parser.items import Item
from ..parser.rules import AFTER, BEFORE, FAR_AFTER, FAR_BEFORE
from ..pipeline.stages import engine
from .reasons import excerpt, nodes_of, phrase_origin
from .study import Bench

_SHOWN_RULES, _SHOWN_CLASHES, _MOST_PAIRS = 5, 3, 6
_MOST_PHRASES = 200  # of each word


def why_not(bench: Bench, sentence: Sentence, word: int, head: int, label: str = "") -> Iterator[str]:
    """Lines for a person. Those that begin with spaces belong to the one before."""
    word_name = f"'{sentence.words[word].form}'"
    head_name = "the root" if head == ROOT else f"'{sentence.words[head].form}'"
    if passed := passed_limit(sentence):
        yield f"No rule was tried: {LIMITS[passed]}."
        return
    own = sentence.parse
    if own and own.dependencies[word].head == head and label in ("", own.dependencies[word].label):
        yield f"{word_name} does depend on {head_name}, {_how(bench, own, word)}."
        if own.status == "full":
            return
    elif sentence.arcs:
        cost = next((cost for other, cost, _ in sentence.arcs[word] if other == head), None)
        verdict = "pruned the arc" if cost is None else f"offered, at a cost of {cost:.1f}, the arc"
        yield f"The ranker {verdict} from {word_name} to {head_name}."
    parser = engine("parser", bench.folder)
    chart = parser.wide_chart(sentence, {word: (head, label)})
    if parse := parser.best_parse(sentence, chart):
        if parse.status == "full":
            yield f"The grammar allows it, {_how(bench, parse, word)}. Pin it to see that parse."
            return
        yield f"The best parse with it is relaxed: {'; '.join(p.message for p in parse.problems)}."
    else:
        yield "The search ran out of steps with it." if chart.exhausted else "No parse has it."
    if head != ROOT:
        yield from _rules_tried(bench, parser.grammar, sentence, chart, word, head)


def _how(bench: Bench, parse: Parse, word: int) -> str:
    label = parse.dependencies[word].label
    joins = [node.phrase for node in nodes_of(parse) if node.dependent == word]
    return f"as {label}" + "".join(f" by the rule {phrase_origin(bench.origins, join)}" for join in joins)


def _order(governor: Item, dependent: Item) -> int:
    if dependent.anchor < governor.anchor:
        return BEFORE if dependent.end == governor.start else FAR_BEFORE
    return AFTER if dependent.start == governor.end else FAR_AFTER


def _unlikeliness(governor: Item, dependent: Item) -> tuple[bool, int, int]:
    """Neighbours come first, then the cheap, and then those with a long dependent."""
    is_far = _order(governor, dependent) in (FAR_BEFORE, FAR_AFTER)
    return is_far, round(governor.cost + dependent.cost), -dependent.words.bit_count()


def _rules_tried(
    bench: Bench, grammar: Grammar, sentence: Sentence, chart: Chart, word: int, head: int
) -> Iterator[str]:
    """On the likeliest phrases of the two words, side by side if any are."""
    governors, dependents = ([item for item in chart.items if item.anchor == w] for w in (head, word))
    pairs = [
        (g, d)
        for g, d in product(governors[:_MOST_PHRASES], dependents[:_MOST_PHRASES])
        if not g.words & d.words
    ]
    if not pairs:
        yield "No lexical entry fits one of the two words, or its phrases all hold the other."
        return
    pairs.sort(key=lambda pair: _unlikeliness(*pair))
    governor, dependent = pairs[0]
    alike = [(g, d) for g, d in pairs if (g.words, d.words) == (governor.words, dependent.words)][
        :_MOST_PAIRS
    ]
    order = _order(governor, dependent)
    tried: dict[str, list[Clash]] = {}
    for rule, (g, d) in product([rule for rule in grammar.rules if rule.order == order], alike):
        found = clashes(grammar.hierarchy, rule, g.category, d.category)
        tried[rule.name] = min(found, tried.get(rule.name, found), key=_distance)
    governing, depending = (excerpt(sentence, range(item.start, item.end)) for item in (governor, dependent))
    if order >= FAR_BEFORE:
        yield "No phrases of the two stand side by side, since the words between them join neither."
    yield f"{len(tried)} rules were tried with GOV '{governing}' and DEP '{depending}'. The nearest:"
    for name in sorted(tried, key=lambda name: _distance(tried[name]))[:_SHOWN_RULES]:
        outcome = "; ".join(map(str, tried[name][:_SHOWN_CLASHES])) or "unifies, so the fault lies elsewhere"
        yield f"  {bench.origins.of('rule', name)}: {outcome}"


def _distance(found: list[Clash]) -> float:
    """A clash high up in a sign, such as of its category, is further from a fit than one of a detail."""
    return sum(1 / len(clash.path) ** 3 for clash in found)
