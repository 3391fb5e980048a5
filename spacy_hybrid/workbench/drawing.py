"""The layers of a sentence as SVG, in columns that all layers share.

Each shape has the class `wN` for each of its words, and what stands for word N alone has `pN` too.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import accumulate
from textwrap import wrap
from typing import NamedTuple
from unicodedata import east_asian_width

from ..analysis import ROOT, Sentence
from ..analysis.words import split_features
from .origins import Origins
from .reasons import change_claim, change_origin, chunk_origin, nodes_of, phrase_origin
from .study import History

# In pixels. The fonts are monospaced, so a text's width is known here.
_WORD_LETTER, _LETTER, _LINE, _GAP, _NARROWEST = 9.7, 6.7, 15, 14, 52
_ARC_STEP, _BOX_STEP, _TREE_STEP = 22, 24, 23
_MOST_IN_ROW, _CUTS_TRIED = 60, 3
_MOST_READINGS, _LONGEST_SHOWN, _LABEL_REACH = 6, 24, 60


class _Caption(NamedTuple):
    """A line of text in a word's column."""

    text: str
    style: str
    note: str = ""  # shown on pointing at it


class _Arrow(NamedTuple):
    """A dependency, or a link to an antecedent."""

    word: int
    head: int
    label: str
    style: str = ""


class _Band(NamedTuple):
    """A box under a run of words: a chunk or a field."""

    start: int
    end: int
    label: str
    note: str


class _Point(NamedTuple):
    """Where a phrase is drawn. Leaves are at level 0."""

    x: float
    level: int


def _named(lemma: str, pos: str, is_guessed: bool) -> str:
    name = f"{_short(lemma)} {pos}"
    return f"{name}?" if is_guessed else name


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else f"{text[: _LONGEST_SHOWN - 1]}…"


def _letters(text: str) -> int:
    """The width in letters, of which a wide one, as in Chinese, counts as two."""
    return sum(2 if east_asian_width(letter) in "WF" else 1 for letter in text)


def word_classes(words: Iterable[int]) -> str:
    own = [word for word in words if word != ROOT]
    if len(own) == 1:
        return f"w{own[0]} p{own[0]}"
    return " ".join(f"w{word}" for word in own)


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" class="{style}">{escape(text)}</text>'


def _box(x: float, y: float, width: float, height: float, style: str) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{height:.0f}" rx="4" class="{style}"/>'


def _tag(x: float, y: float, text: str) -> str:
    """A label that hides the line behind it."""
    width = _LETTER * _letters(text) + 6
    return _box(x - width / 2, y - 8, width, 15, "plate") + _text(x, y + 3, text)


def _group(classes: str, note: str, *shapes: str) -> str:
    title = f"<title>{escape(note)}</title>" if note else ""
    return f'<g class="{classes}">{title}{"".join(shapes)}</g>'


def _levels(spans: Sequence[tuple[int, int]]) -> list[int]:
    """For each span in turn, the first level beyond all earlier ones that it overlaps."""
    reached: dict[int, int] = {}
    levels = []
    for start, end in spans:
        levels.append(max([reached.get(place, 0) for place in range(start, end)], default=0))
        reached |= dict.fromkeys(range(start, end), levels[-1] + 1)
    return levels


class Drawing:
    """Each layer's method gives it as SVG for the row in `words`, or nothing if the row lacks that layer."""

    def __init__(self, sentence: Sentence, history: History, origins: Origins, changed: set[int]) -> None:
        """The `changed` words are marked, as those in which this parse differs from another."""
        self._sentence, self._history, self._origins, self._changed = sentence, history, origins, changed
        self._words = range(len(sentence.words))
        self._readings = [list(self._reading_lines(word)) for word in self._words]
        self._functions = [list(self._function_lines(word)) for word in self._words]
        self._outside = {
            word: f"↖ {_short(' '.join(anaphor.referents[0].text.split()))}"
            for word, anaphor in sentence.antecedents().items()
            if anaphor.referents[0].back
        }
        self._widths = list(map(self._width, self._words))
        self.show(self._words)

    def rows(self, width: float) -> list[range]:
        """The words in rows of at most this width. A row ends where few arcs cross, if it can."""
        size, rows, start = len(self._widths), [], 0
        while start < size:
            sums = accumulate(self._widths[start : start + _MOST_IN_ROW])
            end = start + max(1, sum(total <= width for total in sums))
            if end < size:
                end = min(range(end, max(start, end - _CUTS_TRIED), -1), key=self._crossing)
            rows.append(range(start, end))
            start = end
        return rows

    def _crossing(self, cut: int) -> int:
        arcs = enumerate(self._sentence.dependencies)
        return sum(arc.head != ROOT and (word < cut) != (arc.head < cut) for word, arc in arcs)

    def show(self, row: range) -> None:
        self._words = row
        edges = accumulate(self._widths[row.start : row.stop], initial=0.0)
        self._edges = dict(enumerate(edges, row.start))

    def _width(self, word: int) -> float:
        sentence = self._sentence
        texts = [line.text for line in (*self._readings[word], *self._functions[word])]
        texts += [
            self._outside.get(word, ""),
            f"{sentence.dependencies[word].label}   " if sentence.dependencies else "",
        ]
        own = _WORD_LETTER * _letters(_short(sentence.words[word].form))
        return max(_NARROWEST, _GAP + max(own, _LETTER * max(map(_letters, texts))))

    def _x(self, word: int) -> float:
        return (self._edges[word] + self._edges[word + 1]) / 2

    def _svg(self, height: float, shapes: Iterable[str]) -> str:
        body = "".join(shapes)
        return body and f'<svg width="{self._edges[self._words.stop]:.0f}" height="{height:.0f}">{body}</svg>'

    def _reading_lines(self, word: int) -> Iterator[_Caption]:
        best, history = self._sentence.best_reading(word), self._history
        yield _Caption(
            _named(best.lemma, best.pos, best.guessed),
            "chosen",
            str(self._origins.of_reading(self._sentence.words[word].form, best)),
        )
        values = " ".join(
            name if value == "Yes" else value for name, value in split_features(best.feats).items()
        )
        yield from (_Caption(text, "detail", best.feats) for text in wrap(values, 14))
        # Readings that differ only in their features are shown as one.
        kept = {(reading.lemma, reading.pos) for reading in history.kept[word]}
        offered = {(reading.lemma, reading.pos): reading.guessed for reading in history.offered[word]}
        others = [other for other in offered if other != (best.lemma, best.pos)]
        others.sort(key=kept.__contains__)
        for lemma, pos in others[:_MOST_READINGS]:
            name = _named(lemma, pos, offered[lemma, pos])
            rules = [
                c for c in history.changes[word] if any(r.startswith(f'"{lemma}" {pos}') for r in c.removed)
            ]
            if (lemma, pos) in kept or not rules:
                yield _Caption(name, "other", "left by the rules, but not chosen")
            else:
                yield _Caption(name, "removed", f"removed by {change_origin(rules[-1])}")
        if more := others[_MOST_READINGS:]:
            yield _Caption(f"+{len(more)}", "detail", ", ".join(map(" ".join, more)))

    def _function_lines(self, word: int) -> Iterator[_Caption]:
        note = "\n".join(f"{change_claim(c)}: {change_origin(c)}" for c in self._history.changes[word])
        tags = " ".join(f"@{name}" for name in self._sentence.functions(word))
        return (_Caption(text, "function", note) for text in wrap(tags, 14, max_lines=3, placeholder=" …"))

    def _columns(self, columns: list[list[_Caption]]) -> str:
        height = _LINE * max([len(columns[word]) for word in self._words], default=0) + 6
        shapes = []
        for word in self._words:
            if lines := columns[word]:
                texts = [
                    _group("", line.note, _text(self._x(word), _LINE * row - 1, line.text, line.style))
                    for row, line in enumerate(lines, 1)
                ]
                shapes.append(_group(word_classes([word]), "", self._cell(word, height), *texts))
        return self._svg(height, shapes)

    def _cell(self, word: int, height: float) -> str:
        return _box(self._edges[word] + 2, 0, self._edges[word + 1] - self._edges[word] - 4, height, "cell")

    def words(self) -> str:
        height, shapes = 38, []
        for index in self._words:
            word, classes = self._sentence.words[index], word_classes([index])
            if index in self._changed:
                classes += " changed"
            form = _text(self._x(index), 19, _short(word.form), "word")
            number = _text(self._x(index), 33, str(index + 1), "detail")
            shapes.append(f'<g class="{classes}" tabindex="0">{self._cell(index, height)}{form}{number}</g>')
        return self._svg(height, shapes)

    def readings(self) -> str:
        return self._columns(self._readings)

    def functions(self) -> str:
        return self._columns(self._functions)

    def dependencies(self) -> str:
        arrows = [
            _Arrow(word, arc.head, arc.label, "changed" if word in self._changed else "")
            for word, arc in enumerate(self._sentence.dependencies)
            if word in self._words
        ]
        return self._arcs(arrows)

    def anaphora(self) -> str:
        links = self._sentence.antecedents().items()
        inside = [
            _Arrow(word, link.referents[0].word, link.kind, "link")
            for word, link in links
            if word in self._words and not link.referents[0].back
        ]
        outside = [
            [_Caption(self._outside[w], "function", "in an earlier sentence")] if w in self._outside else []
            for w in range(len(self._widths))
        ]
        return (
            self._arcs(inside, points_at_head=True)
            + (self._row_of_forms() if inside else "")
            + self._columns(outside)
        )

    def _row_of_forms(self) -> str:
        return self._columns([[_Caption(_short(word.form), "chosen")] for word in self._sentence.words])

    def _arcs(self, links: list[_Arrow], points_at_head: bool = False) -> str:
        arcs = [link for link in links if link.head in self._words]
        arcs.sort(key=lambda link: abs(link.word - link.head))
        levels = _levels([(min(link.word, link.head), max(link.word, link.head)) for link in arcs])
        # The root comes from above, and so does an arc from another row, which names its head.
        roots = [link for link in links if link.head not in self._words]
        rows = max(levels, default=-1) + 1
        if roots:
            rows += 2 if any(link.head != ROOT for link in roots) else 1
        height = _ARC_STEP * rows + 14
        lines, labels = [], []
        for (word, head, label, style), level in zip(arcs, levels, strict=True):
            # An arc leaves its head a little to one side, and the higher the nearer to the middle.
            start = self._x(head) + (1 if word > head else -1) * max(5, 17 - 3 * level)
            end, top = self._x(word), height - _ARC_STEP * (level + 1)
            path = f'<path d="M{start:.0f} {height}V{top}H{end:.0f}V{height}"/>'
            classes = f"{word_classes([word, head] if points_at_head else [word])} {style}"
            lines.append(_group(classes, "", path, _arrow(start if points_at_head else end, height)))
            # Near its word, since the middle of a long arc may be out of sight.
            middle = end + max(-_LABEL_REACH, min(_LABEL_REACH, (start - end) / 2))
            labels.append(_group(classes, "", _tag(middle, top, label)))
        for word, head, label, style in roots:
            path = f'<path d="M{self._x(word):.0f} 10V{height}"/>'
            source = "" if head == ROOT else _tag(self._x(word), 24, f"of {head + 1}")
            labels.append(
                _group(
                    f"{word_classes([word])} {style}",
                    "",
                    path,
                    _arrow(self._x(word), height),
                    _tag(self._x(word), 9, label),
                    source,
                )
            )
        return self._svg(height, lines + labels)

    def chunks(self) -> str:
        chunks = sorted(self._sentence.chunks, key=lambda chunk: chunk.start - chunk.end)
        return self._boxes(
            [_Band(c.start, c.end, c.label, str(chunk_origin(self._origins, c))) for c in chunks], "chunk"
        )

    def fields(self) -> str:
        bands = []
        for clause in self._sentence.clauses:
            note = f"{clause.kind}: {self._origins.of('region', clause.rule)}"
            bands += [_Band(field.start, field.end, field.label, note) for field in clause.fields]
        return self._boxes(bands, "field")

    def _boxes(self, bands: list[_Band], style: str) -> str:
        first, last = self._words.start, self._words.stop
        bands = [
            _Band(max(start, first), min(end, last), label if start >= first else f"…{label}", note)
            for start, end, label, note in bands
            if start < last and end > first
        ]
        levels, shapes = _levels([(band.start, band.end) for band in bands]), []
        for (start, end, label, note), level in zip(bands, levels, strict=True):
            left, top = self._edges[start] + 2, _BOX_STEP * level + 2
            box = _box(left, top, self._edges[end] - left - 2, _BOX_STEP - 4, style)
            shapes.append(
                _group(word_classes(range(start, end)), note, box, _text(left + 6, top + 14, label, "start"))
            )
        return self._svg(_BOX_STEP * (max(levels, default=0) + 1) + 2, shapes)

    def tree(self) -> str:
        """Words keep their order, so the branches of a phrase with a gap cross. A row has its own phrases."""
        nodes = nodes_of(self._sentence.parse) if self._sentence.parse and self._words else []
        shown = {n: node for n, node in enumerate(nodes) if all(word in self._words for word in node.words)}
        places: dict[int, _Point] = {}
        reached = [0] * len(self._widths)  # the highest level above each word so far
        for number, node in shown.items():
            if node.phrase.daughters:
                xs = [places[daughter].x for daughter in node.phrase.daughters]
                # A phrase with a gap must also clear the phrases in the gap.
                start, end = node.words[0], node.words[-1] + 1
                level = 1 + max(reached[start:end])
                reached[start:end] = [level] * (end - start)
            else:
                xs, level = list(map(self._x, node.words)), 0
            places[number] = _Point((min(xs) + max(xs)) / 2, level)
        bottom = _TREE_STEP * max(reached, default=0) + 12
        lines, labels = [], []
        for node, (x, level) in zip(shown.values(), places.values(), strict=True):
            phrase, words = node.phrase, node.words
            y = bottom - _TREE_STEP * level
            feet = [(places[d].x, bottom - _TREE_STEP * places[d].level) for d in phrase.daughters]
            feet = feet or [(self._x(word), y + 10) for word in words if len(words) > 1]
            path = "".join(f"M{x:.0f} {y}H{foot:.0f}V{depth}" for foot, depth in feet)
            lines.append(_group(word_classes(words), "", f'<path d="{path}"/>'))
            labels.append(
                _group(
                    word_classes(words), str(phrase_origin(self._origins, phrase)), _tag(x, y, phrase.label)
                )
            )
        return self._svg(bottom + 10, lines + labels) + (self._row_of_forms() if nodes else "")


def _arrow(x: float, y: float) -> str:
    return f'<path class="tip" d="M{x:.0f} {y}l-3.5 -7h7z"/>'
