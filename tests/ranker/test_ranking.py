"""The ranker's hand-written gradient and its tree decoder, against brute force."""

from itertools import product

import numpy as np
from engines import above
from hypothesis import given
from hypothesis import strategies as st

from spacy_hybrid.analysis import ROOT, Arc
from spacy_hybrid.analysis.trees import best_tree
from spacy_hybrid.ranker.lstm import build_bilstm
from spacy_hybrid.ranker.outputs import Inventory, Targets


@given(
    st.integers(1, 5).flatmap(
        lambda n: st.lists(
            st.lists(st.integers(0, 9), min_size=n + 1, max_size=n + 1), min_size=n, max_size=n
        )
    )
)
def test_the_decoded_tree_is_the_cheapest_with_one_root(table):
    words = range(len(table))
    costs = [
        {head: row[head + 1] for head in (ROOT, *words) if head != word} for word, row in enumerate(table)
    ]
    trees = {
        heads: sum(costs[word][heads[word]] for word in words)
        for heads in product(*costs)
        if heads.count(ROOT) == 1 and all(above(heads, word) for word in words)
    }
    arcs = [
        sorted((Arc(head, cost, {}) for head, cost in own.items()), key=lambda arc: arc.cost) for own in costs
    ]
    assert trees[tuple(head for head, _ in best_tree(arcs))] == min(trees.values())


def slope(function, point, direction, step):
    return (function(point + step * direction) - function(point - step * direction)) / (2 * step)


def test_the_gradient_of_the_loss_is_its_slope():
    chance, inventory = np.random.default_rng(0), Inventory(["A", "B"], ["F=1"], ["", "X"], ["a", "b"])
    targets = Targets(*map(np.array, ([0, 1, 1], [[1], [0], [1]], [1, 0, 1], [2, 0, 2], [0, 1, 0])))
    output, direction = chance.normal(size=(2, 4, inventory.width))
    measured = slope(lambda point: inventory.loss(point, targets)[0], output, direction, 1e-5)
    assert np.isclose((inventory.loss(output, targets)[1] * direction).sum(), measured, rtol=1e-4)


def test_the_gradient_of_the_encoder_is_its_slope():
    np.random.seed(0)
    inputs, direction, weights = np.random.normal(size=(3, 7, 4)).astype("f")
    encoder = build_bilstm(4, 2)
    encoder.initialize(X=[inputs])

    def score(point):
        return (np.concatenate(encoder.predict(np.split(point, [2]))) * weights).sum()

    _, backprop = encoder(np.split(inputs, [2]), is_train=True)
    gradient = np.concatenate(backprop(np.split(weights, [2])))
    assert np.isclose((gradient * direction).sum(), slope(score, inputs, direction, 1e-2), rtol=0.02)
