"""One picture of a sentence, as HTML that needs no script and no other file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

from ..analysis import Document, Sentence
from ..views.predications import passage_text, predications
from .drawing import Drawing, word_classes
from .matrix import draw_matrix
from .reasons import excerpt, reasons
from .study import Bench

ASSETS = Path(__file__).with_name("assets")
# In pixels. On a narrow page the layers' names stand above them, and not beside them.
USUAL_WIDTH, _NARROW, _NARROWEST = 1100, 608, 300
_MARGINS, _NARROW_MARGINS = 120, 28


class Picture(str):
    """HTML, which Jupyter shows as such."""

    def _repr_html_(self) -> str:
        return str(self)


def _style() -> str:
    return f"<style>{(ASSETS / 'picture.css').read_text('utf-8')}</style>"


def _lighting(words: Iterable[int]) -> str:
    """Pointing at a word, or tabbing to it, lights up whatever holds it."""
    selectors = ",".join(f".hybrid:has(.p{word}:is(:hover,:focus)) .w{word}" for word in words)
    return (
        selectors and f"<style>{selectors}{{--glow:var(--light);--line:var(--strong);--stroke:2px}}</style>"
    )


def differences(sentence: Sentence, other: Sentence) -> set[int]:
    """The words that have another head, label or part of speech."""
    changed = set()
    for word, (own, others) in enumerate(zip(sentence.dependencies, other.dependencies, strict=False)):
        if own != others or sentence.best_reading(word).pos != other.best_reading(word).pos:
            changed.add(word)
    return changed


def figure(bench: Bench, sentence: Sentence, beside: Sentence | None = None, width: int = USUAL_WIDTH) -> str:
    """One sentence as an HTML figure, wrapped to so many pixels. What differs from `beside` is marked."""
    history, parse = bench.history(sentence), sentence.parse
    drawing = Drawing(sentence, history, bench.origins, differences(sentence, beside) if beside else set())
    margins = _MARGINS if width > _NARROW else _NARROW_MARGINS
    rows = "".join(_layers(drawing, row) for row in drawing.rows(max(width, _NARROWEST) - margins))
    status = problems = matrix = ""
    if parse:
        status = f'<span class="status {parse.status}">{parse.status}</span> '
        problems = "".join(f'<p class="problem">{escape(p.message)}</p>' for p in parse.problems)
        if frames := _frames(sentence):
            matrix = _section("frames", f'<table class="frames">{frames}</table>', is_open=True)
        matrix += _section("f-structure", draw_matrix(parse), is_open=True)
    why = "".join(
        f'<tr class="{word_classes(r.words)}"><th>{r.layer}</th>'
        + "".join(f"<td>{escape(cell)}</td>" for cell in (excerpt(sentence, r.words), r.claim, str(r.origin)))
        + "</tr>"
        for r in reasons(sentence, history, bench.origins)
    )
    return (
        f'<figure class="hybrid">{_lighting(range(len(sentence.words)))}'
        f"<figcaption>{status}{escape(sentence.text.strip())}</figcaption>{problems}"
        '<div class="scroll" tabindex="0" role="group" aria-label="Layers">'
        f"{rows}</div>"
        + matrix
        + _section("rules", f'<table class="why">{why}</table>', is_open=False)
        + "</figure>"
    )


def _layers(drawing: Drawing, row: range) -> str:
    drawing.show(row)
    layers = {
        "dependencies": drawing.dependencies(),
        "words": drawing.words(),
        "readings": drawing.readings(),
        "functions": drawing.functions(),
        "chunks": drawing.chunks(),
        "fields": drawing.fields(),
        "phrases": drawing.tree(),
        "anaphora": drawing.anaphora(),
    }
    drawn = [f'<div class="layer {n}"><b>{n}</b><div>{svg}</div></div>' for n, svg in layers.items() if svg]
    return f'<div class="layers">{"".join(drawn)}</div>'


def _frames(sentence: Sentence) -> str:
    rows = []
    for frame in predications(sentence):
        notes = ["negated" if frame.negation else "", "" if frame.stance == "asserted" else frame.stance]
        cells = [f"<i>{escape(note)}</i>" for note in notes if note]
        for argument in frame.arguments:
            text = passage_text(sentence, argument.referent) if argument.referent else "(unsaid)"
            cells.append(f"<span><b>{escape(argument.label or argument.function)}</b> {escape(text)}</span>")
        rows.append(f"<tr><th>{escape(frame.predicate)}</th><td>{' '.join(cells)}</td></tr>")
    return "".join(rows)


def _section(title: str, body: str, is_open: bool) -> str:
    return (
        f'<details data-name="{title}"{" open" if is_open else ""}><summary>{title}</summary>'
        f'<div class="scroll" tabindex="0" role="group" aria-label="{title}">{body}</div></details>'
    )


def inline(bench: Bench, sentences: Sequence[Sentence]) -> Picture:
    """The sentences as a piece of HTML, for a notebook or another page."""
    return Picture(_style() + "".join(figure(bench, sentence) for sentence in sentences))


def dump(bench: Bench, documents: Iterable[Document]) -> Iterator[str]:
    """A whole page, piece by piece."""
    yield (
        f'<!doctype html>\n<html lang="{escape(bench.folder.language)}"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">'
        f"<title>spacy-hybrid</title>{_style()}<body>\n"
    )
    yield from (f"{figure(bench, sentence)}\n" for document in documents for sentence in document.sentences)
    yield "</body></html>\n"
