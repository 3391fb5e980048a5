"""The sieve, the compiled scans and the memos change nothing but the speed."""

from random import Random

import pytest
from cg_cases import a_grammar, a_stream

from spacy_hybrid.cg.runtime.engine import Engine
from spacy_hybrid.cg.runtime.options import Options
from spacy_hybrid.cg.streams.stream import Style
from spacy_hybrid.cg.streams.visl import VislStream
from spacy_hybrid.cg.syntax.reader import read_grammar
from spacy_hybrid.grammar_files.sources import Source


def run(grammar, text, **options):
    pieces, warnings = [], []
    engine = Engine(read_grammar(Source("random.cg3", grammar)), Options(**options), warnings.append)
    stream = VislStream(engine, Style(show_removed=options["trace"]), pieces.append, warnings.append)
    stream.feed(text)
    stream.close()
    return "".join(pieces), [str(warning) for warning in warnings]


@pytest.mark.parametrize("seed", range(8))
def test_the_fast_path_agrees_with_the_plain_one(seed):
    random, changed = Random(seed), 0
    for _ in range(150):
        grammar, text, trace = a_grammar(random), a_stream(random), random.random() < 0.5
        options = {"trace": trace, "unsafe": random.random() < 0.05, "no_pass_origin": random.random() < 0.05}
        plain = run(grammar, text, plain=True, **options)
        assert run(grammar, text, **options) == plain, f"{grammar}\n{text}"
        changed += plain != run(grammar, text, dry_run=True, **options)
    assert changed > 100
