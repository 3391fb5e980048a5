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
_MOST_READINGS, _LONGEST_SHOWN, _LABEL_REACH = 6, 24, 60


class Line(NamedTuple):
    text: str
    style: str
    note: str = ""


class Link(NamedTuple):
    word: int
    head: int
    label: str
    style: str = ""


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else f"{text[: _LONGEST_SHOWN - 1]}…"


def _letters(text: str) -> int:
    return sum(1 + (east_asian_width(letter) in "WF") for letter in text)


def word_classes(words: Iterable[int]) -> str:
    own = [word for word in words if word != ROOT]
    return " ".join([*[f"w{word}" for word in own], *[f"p{word}" for word in own if len(own) == 1]])


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" class="{style}">{escape(text)}</text>'


def _box(x: float, y: float, width: float, height: float, style: str) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{height:.0f}" rx="4" class="{style}"/>'


def _tag(x: float, y: float, text: str) -> str:
    """A label that hides the line behind it."""
    width = _LETTER * _letters(text) + 6
    return _box(x - width / 2, y - 8, width, 15, "plate") + _text(x, y + 3, text)


def _group(classes: str, note: str, *shapes: str) -> str:
    return f'<g class="{classes}">{f"<title>{escape(note)}</title>" * bool(note)}{"".join(shapes)}</g>'


def _levels(spans: Sequence[tuple[int, int]]) -> list[int]:
    """For each span in turn, the first level beyond all earlier ones that it overlaps."""
    reached: dict[int, int] = {}
    levels = []
    for start, end in spans:
        levels.append(max([reached.get(place, 0) for place in range(start, end)], default=0))
        reached |= dict.fromkeys(range(start, end), levels[-1] + 1)
    return levels


class Drawing:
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
        self._edges = list(accumulate(map(self._width, self._words), initial=0.0))

    def _width(self, word: int) -> float:
        sentence = self._sentence
        texts = [line.text for line in (*self._readings[word], *self._functions[word])]
        texts += [
            self._outside.get(word, ""),
            f"{sentence.dependencies[word][1]}   " if sentence.dependencies else "",
        ]
        own = _WORD_LETTER * _letters(_short(sentence.words[word].form))
        return max(_NARROWEST, _GAP + max(own, _LETTER * max(map(_letters, texts))))

    def _x(self, word: int) -> float:
        return (self._edges[word] + self._edges[word + 1]) / 2

    def _svg(self, height: float, shapes: Iterable[str]) -> str:
        body = "".join(shapes)
        return body and f'<svg width="{self._edges[-1]:.0f}" height="{height:.0f}">{body}</svg>'

    def _reading_lines(self, word: int) -> Iterator[Line]:
        best, history = self._sentence.best_reading(word), self._history
        yield Line(
            f"{_short(best.lemma)} {best.pos}",
            "chosen",
            str(self._origins.of_reading(self._sentence.words[word].form, best)),
        )
        values = " ".join(
            name if value == "Yes" else value for name, value in split_features(best.feats).items()
        )
        yield from (Line(text, "detail", best.feats) for text in wrap(values, 14))
        kept = {reading[:2] for reading in history.kept[word]}
        others = list(dict.fromkeys(r[:2] for r in history.offered[word] if r[:2] != best[:2]))
        others.sort(key=kept.__contains__)
        for lemma, pos in others[:_MOST_READINGS]:
            rules = [
                c for c in history.changes[word] if any(r.startswith(f'"{lemma}" {pos}') for r in c.removed)
            ]
            if (lemma, pos) in kept or not rules:
                yield Line(f"{_short(lemma)} {pos}", "other", "left by the rules, but not chosen")
            else:
                yield Line(f"{_short(lemma)} {pos}", "removed", f"removed by {change_origin(rules[-1])}")
        if more := others[_MOST_READINGS:]:
            yield Line(f"+{len(more)}", "detail", ", ".join(map(" ".join, more)))

    def _function_lines(self, word: int) -> Iterator[Line]:
        note = "\n".join(f"{change_claim(c)}: {change_origin(c)}" for c in self._history.changes[word])
        tags = " ".join(f"@{name}" for name in self._sentence.functions(word))
        return (Line(text, "function", note) for text in wrap(tags, 14, max_lines=3, placeholder=" …"))

    def _columns(self, columns: list[list[Line]]) -> str:
        height = _LINE * max(map(len, columns), default=0) + 6
        return self._svg(height, (
            _group(word_classes([word]), "", self._cell(word, height), *[
                _group("", line.note, _text(self._x(word), _LINE * row - 1, line.text, line.style))
                for row, line in enumerate(lines, 1)
            ])
            for word, lines in enumerate(columns) if lines
        ))  # fmt: skip

    def _cell(self, word: int, height: float) -> str:
        return _box(self._edges[word] + 2, 0, self._edges[word + 1] - self._edges[word] - 4, height, "cell")

    def words(self) -> str:
        return self._svg(38, (
            f'<g class="{word_classes([index])}{" changed" * (index in self._changed)}" tabindex="0">'
            f"{self._cell(index, 38)}{_text(self._x(index), 19, _short(word.form), 'word')}"
            f"{_text(self._x(index), 33, str(index + 1), 'detail')}</g>"
            for index, word in enumerate(self._sentence.words)
        ))  # fmt: skip

    def readings(self) -> str:
        return self._columns(self._readings)

    def functions(self) -> str:
        return self._columns(self._functions)

    def dependencies(self) -> str:
        arcs = enumerate(self._sentence.dependencies)
        return self._arcs(
            [Link(w, head, label, "changed" * (w in self._changed)) for w, (head, label) in arcs]
        )

    def anaphora(self) -> str:
        links = self._sentence.antecedents().items()
        inside = [Link(w, a.referents[0].word, a.kind, "link") for w, a in links if not a.referents[0].back]
        outside = [
            [Line(self._outside[w], "function", "in an earlier sentence")] if w in self._outside else []
            for w in self._words
        ]
        return (
            self._arcs(inside, points_at_head=True)
            + (self._row_of_forms() if inside else "")
            + self._columns(outside)
        )

    def _row_of_forms(self) -> str:
        return self._columns([[Line(_short(word.form), "chosen")] for word in self._sentence.words])

    def _arcs(self, links: list[Link], points_at_head: bool = False) -> str:
        arcs = sorted(
            [link for link in links if link.head != ROOT], key=lambda link: abs(link.word - link.head)
        )
        levels = _levels([(min(link[:2]), max(link[:2])) for link in arcs])
        height = _ARC_STEP * (max(levels, default=-1) + 1 + (len(arcs) < len(links))) + 14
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
        for word, _, label, style in (link for link in links if link.head == ROOT):
            path = f'<path d="M{self._x(word):.0f} 10V{height}"/>'
            labels.append(
                _group(
                    f"{word_classes([word])} {style}",
                    "",
                    path,
                    _arrow(self._x(word), height),
                    _tag(self._x(word), 9, label),
                )
            )
        return self._svg(height, lines + labels)

    def chunks(self) -> str:
        chunks = sorted(self._sentence.chunks, key=lambda chunk: chunk.start - chunk.end)
        return self._boxes(
            [(c.start, c.end, c.label, str(chunk_origin(self._origins, c))) for c in chunks], "chunk"
        )

    def fields(self) -> str:
        return self._boxes([
            (start, end, label, f"{clause.kind}: {self._origins.of('region', clause.rule)}")
            for clause in self._sentence.clauses for label, start, end in clause.fields
        ], "field")  # fmt: skip

    def _boxes(self, spans: list[tuple[int, int, str, str]], style: str) -> str:
        levels, shapes = _levels([span[:2] for span in spans]), []
        for (start, end, label, note), level in zip(spans, levels, strict=True):
            left, top = self._edges[start] + 2, _BOX_STEP * level + 2
            box = _box(left, top, self._edges[end] - left - 2, _BOX_STEP - 4, style)
            shapes.append(
                _group(word_classes(range(start, end)), note, box, _text(left + 6, top + 14, label, "start"))
            )
        return self._svg(_BOX_STEP * (max(levels, default=0) + 1) + 2, shapes)

    def tree(self) -> str:
        """Words keep their order, so the branches of a phrase with a gap cross."""
        nodes = nodes_of(self._sentence.parse) if self._sentence.parse and self._words else []
        places: list[tuple[float, int]] = []
        reached = [0] * len(self._words)
        for phrase, words, _, _ in nodes:
            xs = [places[daughter][0] for daughter in phrase.daughters] or list(map(self._x, words))
            level = 1 + max(reached[words[0] : words[-1] + 1]) if phrase.daughters else 0
            # A phrase with a gap must also clear the phrases in the gap.
            for word in range(words[0], words[-1] + 1) if phrase.daughters else ():
                reached[word] = level
            places.append(((min(xs) + max(xs)) / 2, level))
        bottom = _TREE_STEP * max(reached, default=0) + 12
        lines, labels = [], []
        for (phrase, words, _, _), (x, level) in zip(nodes, places, strict=True):
            y = bottom - _TREE_STEP * level
            feet = [(places[d][0], bottom - _TREE_STEP * places[d][1]) for d in phrase.daughters]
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
