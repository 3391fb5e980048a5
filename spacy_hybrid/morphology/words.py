"""The relation between spellings and lemmas with features, in both directions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ..grammar_files.folders import GrammarFolder
from ..kernels.cache import Cache
from ..kernels.settled import make, settled
from .alternations import AFFIX_BOUNDARY, ALTERNATIONS_FILE, Alternations
from .lexemes import Lexeme, LexemeBuilder, Stem
from .lexicon import LemmaLine
from .morphs import MEMBER, WORD, Affix, Morphs
from .segments import Assumed, Ending, Segmenter
from .stems import Stems
from .transducer import Transducer
from .wordgrammar import Affixes, Derived, WordGrammar

# The rules pass over longer words.
LONGEST_WORD = 100
_SHORTEST_PART = 3
# A word this short lies inside many others by accident, so it is part of a compound only if text has it.
_LONGEST_ACCIDENT = 5
_MOST_INFLECTIONS = 3


class _Candidate(NamedTuple):
    """A stem that ends a lexical string, and the lemma that the whole string would then have."""

    lexeme: Lexeme
    stem: Stem
    lemma: str
    inflecting: Affix | None = None  # a prefix in the string that is no part of the lemma
    place: int = 0  # of that prefix
    is_listed: bool = True  # the stem is no pattern, or the lemma is known in some part of speech


class Structure(NamedTuple):
    """A lemma as its derivational prefixes and first members, and the lexeme that inflects."""

    prefixes: Affixes
    offsets: tuple[int, ...]  # where each prefix ends
    lexemes: Sequence[Lexeme]
    guessed: bool = False  # a first member is unknown


class Analysis(NamedTuple):
    lemma: str
    pos: str
    feats: str
    cost: float
    known: bool  # the lexicon has the lemma, or what it is made of
    classes: str
    bare: str  # the lemma without its prefixes
    parts: tuple[str, ...]  # the host and its clitics, if there are any
    source: tuple[str, str] | None = None  # the unknown lemma that it derives from, with its part of speech


class Form(NamedTuple):
    """A place in a paradigm."""

    prefixes: Affixes
    slot: int  # the place of the inflectional one among them, or -1
    suffixes: Affixes
    derived: Derived


class Inflection(NamedTuple):
    """One form of a lemma. Spelling it is the costly part, and waits until someone asks."""

    feats: str
    cost: float
    spell: Callable[[], list[str]]
    stem: Stem
    suffixes: Affixes


class Words:
    def __init__(self, folder: GrammarFolder) -> None:
        self.morphs = morphs = Morphs(folder)
        alternations = Alternations(folder.sources(ALTERNATIONS_FILE), morphs.compiler)
        self._transducer = Transducer(alternations)
        self._grammar = grammar = WordGrammar(morphs, alternations.filters)
        self.stems = Stems(folder, morphs, LexemeBuilder(morphs, grammar, alternations.defaults))
        self._segmenter = Segmenter(self._transducer, grammar, self.stems.abstract_ends)
        self._inflecting = [prefix for prefix in grammar.prefixes if not prefix.derives]
        self._prefix_texts = tuple({prefix.text for prefix in grammar.prefixes})
        self._deriving: dict[str, list[Affix]] = {}
        for prefix in sorted(grammar.prefixes, key=lambda affix: -len(affix.text)):
            if prefix.derives:
                self._deriving.setdefault(prefix.text[0], []).append(prefix)
        self.structure = Cache(lambda lemma, pos: settled(self._structure(lemma, pos)), 20_000)
        self._candidates = Cache(self._find_candidates, 2_000)
        self._is_member = Cache(self._analyses_as_member, 20_000)
        self._spellings = Cache(self._transducer.spellings, 2_000)
        self._paradigm = Cache(self._find_paradigm, 2_000)

    def _structure(self, lemma: str, pos: str) -> Structure:
        """A listed lemma; or else one that is built on a known lemma; or else what its ending says."""
        own = self.stems.find(lemma, pos)
        if own and not own[0].inherited:
            return Structure((), (), own)
        named = own[0].prefix if own else ""
        for prefix, length, guessed in self._beginnings(lemma, pos):
            if named and named != prefix.cell[0]:
                continue
            rest = self.structure(lemma[length:], pos)
            head = rest.lexemes[0] if rest.lexemes else None
            is_open = prefix.open and len(lemma) - length > _SHORTEST_PART + 1
            if head and (is_open or not head.is_pattern) and self._takes(prefix, head):
                offsets = (length, *[length + offset for offset in rest.offsets])
                return Structure((prefix, *rest.prefixes), offsets, rest.lexemes, guessed or rest.guessed)
        return Structure((), (), own or self.stems.pattern(lemma, pos))

    def learn(self, lines: Iterable[LemmaLine]) -> None:
        for line in lines:
            self.stems.add(line)
        for memo in (self.structure, self._candidates, self._is_member):
            memo.clear()

    def _beginnings(self, lemma: str, pos: str) -> Iterator[tuple[Affix, int, bool]]:
        for prefix in self._deriving.get(lemma[:1], ()):
            if lemma.startswith(prefix.text) and len(lemma) - len(prefix.text) >= _SHORTEST_PART:
                yield prefix, len(prefix.text), False
        cuts = range(_SHORTEST_PART, len(lemma) - _SHORTEST_PART + 1) if self._grammar.compounds else ()
        heads = [
            (compound, cut)
            for cut in cuts
            if (head := self.stems.find(lemma[cut:], pos)) and self._may_be_part(lemma[cut:], pos)
            for compound in self._grammar.compounds
            if self._takes(compound, head[0])
        ]
        yield from ((compound, cut, False) for compound, cut in heads if self._is_member(lemma[:cut]))
        # After a first member that is unknown, a short head is too likely an accident.
        yield from (
            (compound, cut, True) for compound, cut in heads if min(cut, len(lemma) - cut) > _SHORTEST_PART
        )

    def _may_be_part(self, lemma: str, pos: str) -> bool:
        return len(lemma) > _LONGEST_ACCIDENT or self.stems.is_attested(lemma, pos)

    def _takes(self, prefix: Affix, lexeme: Lexeme) -> bool:
        stem = lexeme.stems[-1].category
        return self._grammar.apply(prefix, stem) is not None or any(
            self._grammar.derive(stem, (prefix,), form.suffixes) for form in self._paradigm(stem, ())[:8]
        )

    def _analyses_as_member(self, spelling: str) -> bool:
        analyses = self.analyses(spelling.removesuffix("-"), MEMBER, with_new_lemmas=False)
        return any(one.known and self._may_be_part(one.lemma, one.pos) for one in analyses)

    def analyses(self, form: str, level: str = WORD, with_new_lemmas: bool = True) -> Iterator[Analysis]:
        """`form` is in lower case. Most of the time goes to lemmas that no part of speech has."""
        stems: dict[tuple[int, int], list[tuple[str, _Candidate, list[Assumed]]]] = {}
        for length, state, ending in self._segmenter.endings(form) if len(form) <= LONGEST_WORD else ():
            # Many endings leave the same letters, and the transducer in the same state.
            if (found := stems.get((length, state))) is None:
                found = stems[length, state] = self._stems_of(
                    form[: len(form) - length], state, with_new_lemmas
                )
            for base, candidate, assumptions in found:
                lexeme, stem, lemma, inflecting, place, _ = candidate
                if (fits := ending.fits.get(stem.category)) is None:
                    fits = ending.fits[stem.category] = self._may_end(stem.category, ending)
                if not fits or (level == MEMBER and lexeme.is_pattern):
                    continue
                if (prefixes := self._prefixes(lemma, lexeme, inflecting, place)) is None:
                    continue
                for suffixes, derived in self._words(stem.category, prefixes, ending):
                    own = derived.filters[0]
                    if derived.level == level and not all(on & ~own or off & own for on, off in assumptions):
                        yield from self._readings(candidate, base, prefixes, suffixes, derived)

    def _stems_of(
        self, spelling: str, state: int, with_new_lemmas: bool
    ) -> list[tuple[str, _Candidate, list[Assumed]]]:
        """One base may be found under several assumptions about its filters."""
        bases: dict[str, list[Assumed]] = {}
        for base, holding, failing in self._segmenter.bases(spelling, state):
            bases.setdefault(base, []).append((holding, failing))
        return [
            (base, one, assumed)
            for base, assumed in bases.items()
            for one in self._candidates(base)
            if with_new_lemmas or one.is_listed
        ]

    def _find_candidates(self, base: str) -> list[_Candidate]:
        found: list[_Candidate] = []
        for lexeme, stem in self.stems.at_end_of(base):
            start = len(base) - len(stem.text)
            if start and not (lexeme.is_pattern or self._may_follow(base[:start], lexeme)):
                continue
            found.append(self._candidate(lexeme, stem, base[:start] + lexeme.lemma, None, 0))
            for prefix in self._inflecting:
                place = base.find(prefix.text, 0, start)
                while place >= 0:
                    lemma = base[:place] + base[place + len(prefix.text) : start] + lexeme.lemma
                    found.append(self._candidate(lexeme, stem, lemma, prefix, place))
                    place = base.find(prefix.text, place + 1, start)
        return settled(found)

    def _may_follow(self, beginning: str, lexeme: Lexeme) -> bool:
        """A quick test, since most stems that end a word do so by accident."""
        if beginning.endswith(self._prefix_texts):
            return True
        is_long_enough = min(len(beginning), len(lexeme.lemma)) >= _SHORTEST_PART
        return (
            is_long_enough and bool(self._grammar.compounds) and self._may_be_part(lexeme.lemma, lexeme.pos)
        )

    def _candidate(
        self, lexeme: Lexeme, stem: Stem, lemma: str, prefix: Affix | None, place: int
    ) -> _Candidate:
        is_listed = not lexeme.is_pattern or self.stems.has_lemma(lemma)
        return make(_Candidate, (lexeme, stem, lemma, prefix, place, is_listed))

    def _may_end(self, category: int, ending: Ending) -> bool:
        apply, categories = self._grammar.apply, self._grammar.prefixed(category)
        return any(not s or apply(s[0], c) is not None for s in ending.sequences for c in categories)

    def _prefixes(self, lemma: str, lexeme: Lexeme, inflecting: Affix | None, place: int) -> Affixes | None:
        """None unless the lemma inflects as this lexeme: an irregular word blocks the regular pattern."""
        prefixes, offsets, lexemes, _ = self.structure(lemma, lexeme.pos)
        if lexeme not in lexemes:
            return None
        if not inflecting:
            return prefixes
        starts = [0, *offsets]
        if place not in starts:
            return None
        slot = starts.index(place)
        return (*prefixes[:slot], inflecting, *prefixes[slot:])

    def _words(self, category: int, prefixes: Affixes, ending: Ending) -> list[tuple[Affixes, Derived]]:
        if (found := ending.words.get((category, prefixes))) is None:
            found = ending.words[category, prefixes] = [
                (suffixes, derived)
                for suffixes in ending.sequences
                for derived in self._grammar.derive(category, prefixes, suffixes)
                if not any(
                    on & ~own or off & own
                    for (on, off), own in zip(ending.assumed, derived.filters[1:], strict=True)
                )
            ]
        return found

    def _readings(
        self, candidate: _Candidate, base: str, prefixes: Affixes, suffixes: Affixes, derived: Derived
    ) -> Iterator[Analysis]:
        lexeme, lemma = candidate.lexeme, candidate.lemma
        pos, cost = lexeme.pos, candidate.stem.cost
        parts: tuple[str, ...] = ()
        _, offsets, _, guessed = self.structure(lemma, pos)
        known = not (lexeme.is_pattern or guessed) or bool(self.stems.find(lemma, pos))
        for place, suffix in enumerate(suffixes):
            cost += suffix.cost
            if suffix.cell in lexeme.replaced or (suffix.derives and not (known or suffix.open)):
                return
            if suffix.derives or (suffix.kind == "clitic" and not parts):
                morphs = list(zip([base, *[s.text for s in suffixes]], derived.filters, strict=True))
                citation = [(AFFIX_BOUNDARY + suffix.lemma_ending, 0)] if suffix.lemma_ending else []
                own = [*morphs[: place + 2], *citation] if suffix.derives else morphs[: place + 1]
                if not (spellings := self._transducer.spellings(own)):
                    return
                if suffix.derives:
                    lemma, pos = spellings[0], suffix.pos or pos
                else:
                    parts = (spellings[0], *[clitic.text[1:] for clitic in suffixes[place:]])
        # A noun that has a line of its own only looks derived, and may differ in gender.
        if pos == "NOUN" and any(suffix.derives for suffix in suffixes) and self.stems.find(lemma, pos):
            return
        if not lexeme.is_pattern and len(lemma) != len(lexeme.lemma) and not self.stems.find(lemma, pos):
            cost += sum([prefix.cost for prefix in prefixes], 1.0)
        bare = lemma[offsets[-1] :] if offsets else lemma
        source = None if known or lemma == candidate.lemma else (candidate.lemma, lexeme.pos)
        for feats in derived.readings:
            yield make(Analysis, (lemma, pos, feats, cost, known, lexeme.classes, bare, parts, source))

    def forms(self, lemma: str, pos: str, given: Lexeme | None = None) -> Iterator[Inflection]:
        """The lemma's paradigm, or the one that it would have as the `given` lexeme."""
        prefixes, offsets, lexemes, _ = Structure((), (), [given]) if given else self.structure(lemma, pos)
        for lexeme in lexemes:
            beginning = lemma[: len(lemma) - len(lexeme.lemma)]
            for stem in lexeme.stems:
                for form in self._paradigm(stem.category, prefixes):
                    if any(suffix.cell in lexeme.replaced for suffix in form.suffixes):
                        continue
                    base = beginning + stem.text
                    if form.slot >= 0:
                        cut = [0, *offsets][form.slot]
                        base = base[:cut] + form.prefixes[form.slot].text + base[cut:]
                    texts = [base, *[suffix.text for suffix in form.suffixes]]
                    morphs = list(zip(texts, form.derived.filters, strict=True))
                    cost = sum([suffix.cost for suffix in form.suffixes], stem.cost)
                    spell = partial(self._spellings, tuple(morphs))
                    for feats in form.derived.readings:
                        yield Inflection(feats, cost, spell, stem, form.suffixes)

    def _find_paradigm(self, category: int, prefixes: Affixes) -> list[Form]:
        grammar, slots = self._grammar, range(len(prefixes) + 1)
        inflections = [
            suffix for suffix in grammar.suffixes if suffix.kind == "suffix" and not suffix.derives
        ]
        rows: list[tuple[Affixes, set[int]]] = [((), self._grammar.prefixed(category))]
        for suffixes, categories in rows:
            for suffix in inflections if len(suffixes) < _MOST_INFLECTIONS else ():
                if results := {grammar.apply(suffix, inner) for inner in categories} - {None}:
                    rows.append(((*suffixes, suffix), {c for c in results if c is not None}))
        fronts = [(prefixes, -1)]
        fronts += [((*prefixes[:n], more, *prefixes[n:]), n) for more in self._inflecting for n in slots]
        return [
            Form(front, slot, suffixes, derived)
            for suffixes, _ in rows
            for front, slot in fronts
            for derived in grammar.derive(category, front, suffixes)
            if derived.level == WORD
        ]
