"""Runs a Constraint Grammar over sentences: a grammar folder's, or a file that stands alone."""

from __future__ import annotations

import os
from collections.abc import Sequence
from operator import attrgetter

from ..analysis import ROOT, Cohort, Dependency, Reading, Sentence
from ..analysis.words import UNIVERSAL_POS, feature_tags, join_features, plain_spelling, with_functions
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.patterns import load_tagset
from ..grammar_files.sources import Source
from ..kernels.cache import Cache
from ..kernels.settled import settled
from .runtime.flow import Flow, Links
from .runtime.states import State
from .runtime.windows import Window, WindowCohort
from .standalone import load_engine
from .syntax.reader import open_grammar, read_grammar

RULES_FILE, HEURISTICS_FILE, ADDED_FILE = "rules.cg3", "heuristics.cg3", "added.cg3"
# A rule may scan a whole window from each word, so a longer sentence is taken in pieces. As in vislcg3.
_LONGEST_WINDOW = 500


def snapshot_of_file(path: str) -> GrammarFolder:
    """A folder of just this file and those that it includes, by their paths from it."""
    home, files = os.path.dirname(path), {}

    def keep(name: str, beside: Source | None = None) -> Source:
        source = open_grammar(name, beside)
        files[_key(name, beside, home) if beside else os.path.basename(name)] = source.text.encode()
        return (
            Source(os.path.normpath(os.path.join(home, _key(name, beside, home))), source.text)
            if beside
            else source
        )

    read_grammar(keep(path), keep)
    return GrammarFolder(path, ((home, files),))


def _key(name: str, beside: Source | None, home: str) -> str:
    return os.path.relpath(os.path.join(os.path.dirname(beside.name) if beside else home, name), home or ".")


class Tagger:
    """The Constraint Grammar stage: turns readings into the engine's tags, runs it, and turns them back."""

    def __init__(self, folder: GrammarFolder, file: str = RULES_FILE) -> None:
        home, files = folder.layers[-1]
        self._alone = folder.is_one_file
        if self._alone:
            self._engine = load_engine(
                folder.source(next(iter(files))), lambda name, beside: folder.source(_key(name, beside, home))
            )
        else:
            added = folder.sources(ADDED_FILE) if file == RULES_FILE else []
            self._engine = load_engine(folder.source(file), lambda name, _: folder.source(name), added)
        self.grammar = self._engine.grammar
        self._prefix = self._engine.states.prefix
        self._tagset = load_tagset(folder)
        self._state = Cache(self._to_state, 14_000)
        self._readings = Cache(self._to_readings, 14_000)
        # An unknown word has many readings and seldom comes again, so few of them are remembered.
        self._guessed_state = Cache(self._to_state, 200)
        self._guessed_readings = Cache(self._to_readings, 200)

    def annotate(self, sentences: Sequence[Sentence], trace: bool = False) -> None:
        """A folder's rules see one sentence at a time. Those of a file see all these as one text."""
        if self._alone:
            self._annotate(sentences, trace)
        else:
            for sentence in sentences:
                self._annotate([sentence], trace)

    def _annotate(self, sentences: Sequence[Sentence], trace: bool) -> None:
        parents: dict[WindowCohort, WindowCohort | None] = {}
        on_trees = self._engine.grammar.uses_dependencies

        def keep_parents(window: Window) -> None:
            if on_trees:
                parents.update({cohort: cohort.parent for cohort in window.cohorts})

        flow = Flow(self._engine, keep_parents, keeps_history=trace, delimits=self._alone)
        given = [self._cohorts(sentence) for sentence in sentences]
        initial = [[cohort.state for cohort in cohorts] for cohorts in given]
        for cohorts in given:
            for start in range(0, len(cohorts), _LONGEST_WINDOW):
                flow.extend(cohorts[start : start + _LONGEST_WINDOW])
                flow.end_window()
        flow.flush()
        for sentence, cohorts, states in zip(sentences, given, initial, strict=True):
            final = [cohort.state for cohort in cohorts]
            sentence.cohorts = [
                (self._guessed_readings if before[0].guessed else self._readings)(before, first, last)
                for before, first, last in zip(sentence.cohorts, states, final, strict=True)
            ]
            if trace:
                sentence.trace = [cohort.history for cohort in cohorts]
            if self._alone and any(parents.get(cohort) for cohort in cohorts):
                sentence.ranked_tree = _tree(sentence, cohorts, parents)

    def _cohorts(self, sentence: Sentence) -> list[WindowCohort]:
        words, heads = sentence.words, sentence.given_heads if self._alone else ()
        if not heads and not self._alone:
            return [
                WindowCohort((self._guessed_state if one[0].guessed else self._state)(word.form, one, ()))
                for word, one in zip(words, sentence.cohorts, strict=True)
            ]
        cohorts = []
        for place, word in enumerate(words):
            arc = heads[place] if heads else None
            others = tuple(word.xpos.split())
            if arc:
                others += (f"Dep={arc.label}",)
            cohorts.append(WindowCohort(self._state(word.form, sentence.cohorts[place], others)))
            if arc and self._engine.grammar.uses_dependencies:
                cohorts[-1].links = Links(place + 1, arc.head + 1)
        return cohorts

    def _to_state(self, form: str, readings: Cohort, others: tuple[str, ...]) -> State:
        tags = [[self._tags(form, reading, others)] for reading in readings]
        return self._engine.states.of_tags(f'"<{form if self._alone else plain_spelling(form)}>"', tags)

    def _tags(self, form: str, reading: Reading, others: tuple[str, ...]) -> list[str]:
        lemma = reading.lemma if self._alone else plain_spelling(reading.lemma)
        classes = sorted([tag for tag in self._tagset.tags(form, reading) if tag[:1] == "<"])
        functions = [self._prefix + name for name in reading.functions]
        tags = [
            f'"{lemma}"',
            reading.pos,
            *feature_tags(reading.feats),
            *others,
            *classes,
            *reading.tags,
            *functions,
        ]
        return list(filter(None, tags))

    def _to_readings(self, before: Cohort, initial: State, final: State) -> Cohort:
        functions: dict[tuple[int, tuple[str, ...]], list[str]] = {}
        written: dict[tuple[str, ...], tuple[str, ...]] = {}  # a reading has a line for each function
        for line in sorted(final.readings, key=attrgetter("number")):
            if (tags := written.get(line.tags)) is None:
                tags = written[line.tags] = (line.baseform, *line.visible_tags())
            names = functions.setdefault((line.origin, tags), [])
            if line.mapping:
                names.append(line.mapping[1:])
        given = {line.origin: line.tags for line in initial.readings}
        readings = []
        for (origin, tags), names in functions.items():
            reading = before[origin] if origin >= 0 else Reading("", "X")
            if tags != given.get(origin):
                reading = _retagged(reading, given.get(origin, ()), tags)
            readings.append(with_functions(reading, tuple(dict.fromkeys(names))))
        return settled(tuple(readings))


def _retagged(reading: Reading, old: Sequence[str], new: Sequence[str]) -> Reading:
    lemma, *tags = new
    pos = next((tag for tag in reversed(tags) if tag in UNIVERSAL_POS), reading.pos)
    own = {*feature_tags(reading.feats), *reading.tags}
    kept = [tag for tag in dict.fromkeys(tags) if (tag in own or tag not in old) and tag not in UNIVERSAL_POS]
    feats = [tag for tag in kept if tag[0].isalpha() and all(tag.partition("=")) and "|" not in tag]
    return reading._replace(
        lemma=reading.lemma if lemma in old[:1] else lemma[1:-1],
        pos=pos,
        feats=join_features(feats),
        tags=tuple(tag for tag in kept if tag not in feats),
    )


def _tree(
    sentence: Sentence, cohorts: Sequence[WindowCohort], parents: dict[WindowCohort, WindowCohort | None]
) -> list[Dependency]:
    """spaCy needs one root. Words that the rules left loose, or in a circle, hang from it."""
    places = {cohort: place for place, cohort in enumerate(cohorts)}
    heads = [places.get(parents.get(cohort), ROOT) for cohort in cohorts]  # type: ignore[arg-type]
    for start in range(len(heads)):
        place, seen = start, {start}
        while heads[place] != ROOT and heads[place] not in seen:
            seen.add(place := heads[place])
        heads[place] = ROOT
    loose = [place for place, head in enumerate(heads) if head == ROOT]
    root = max(loose, key=lambda place: (parents.get(cohorts[place]) is not None, heads.count(place)))
    tree = []
    for place, head in enumerate(heads):
        given = sentence.given_heads[place] if sentence.given_heads else None
        fallback = given.label if given and given.head == head else "dep"
        label = next(iter(sentence.functions(place)), fallback)
        if place == root:
            tree.append(Dependency(ROOT, "root"))
        else:
            tree.append(Dependency(root if head == ROOT else head, label))
    return tree
