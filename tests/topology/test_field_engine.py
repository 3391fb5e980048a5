"""The field parser, against a reference that tries every way to share the words out."""

from itertools import combinations_with_replacement

from engines import folder, sentence
from hypothesis import given
from hypothesis import strategies as st

from spacy_hybrid.analysis import Reading
from spacy_hybrid.topology import FieldParser

POS = ["NOUN", "VERB", "ADJ"]
COSTS = st.dictionaries(st.sampled_from(POS), st.sampled_from([0, 0.25, 0.5]), min_size=2)
PLACES = st.lists(st.tuples(st.sampled_from(["{}", "{{{}}}", "{}*", "{}+"]), COSTS), min_size=1, max_size=4)


def parse(grammar, tags):
    one = sentence([(Reading("w", pos),) for pos in tags])
    FieldParser(folder({"fields.topo": grammar})).annotate(one)
    return one


def cost(places, tags, choice):
    """Of giving each word the chosen place, or None if the region does not allow that."""
    for number, (descriptor, _) in enumerate(places):
        least, most = {"{}": (1, 1), "{{{}}}": (0, 1), "{}*": (0, 99), "{}+": (1, 99)}[descriptor]
        if not least <= choice.count(number) <= most:
            return None
    prices = [places[number][1].get(pos) for number, pos in zip(choice, tags, strict=True)]
    return None if None in prices else sum(prices)


@given(PLACES, st.lists(st.sampled_from(POS), min_size=1, max_size=6))
def test_the_fields_are_the_cheapest_that_the_region_allows(places, tags):
    grammar = (
        f"region sentence -> {', '.join(f'F{n}:' + d.format(f'f{n}') for n, (d, _) in enumerate(places))}."
    )
    for number, (_, prices) in enumerate(places):
        grammar += f" field f{number} -> {' | '.join(f'[{pos}] {price}' for pos, price in prices.items())} ."
    choices = combinations_with_replacement(range(len(places)), len(tags))
    possible = [total for choice in choices if (total := cost(places, tags, choice)) is not None]
    fields = parse(grammar, tags).fields()
    if possible:
        assert cost(places, tags, [int(around[0].label[1]) for around in fields]) == min(possible)


def test_regions_nest_and_close():
    grammar = """
        region sentence -> A:noun, B:{inner}, C:verb.
        field noun -> [NOUN]. field verb -> [VERB]. field inner -> sentence.
    """
    one = parse(grammar, ["NOUN"] * 3 + ["VERB"] * 3)
    assert [(clause.start, clause.end, clause.depth) for clause in one.clauses] == [
        (0, 6, 0),
        (1, 5, 1),
        (2, 4, 2),
    ]
