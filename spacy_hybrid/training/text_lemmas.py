"""From the forms of running text to lemmas: those that no list has, and how common each one is."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable

from ..morphology.forms import Forms
from ..morphology.guessing import SHORTEST_LEMMA
from ..morphology.words import Words
from .text_counts import TextCounts
from .word_lists import ONE_WORD, Attestation, Evidence

_OPEN = ("NOUN", "ADJ", "VERB", "ADV")
_VERBAL = ("VERB", "AUX")
# A form is analysed if the text has it this often. A rarer one counts only where it is spelt like a lemma.
_LEAST_USES = 1.5
# A new lemma needs so many uses. If its form is known as something else, it needs a share of that form's too.
_USES_OF_A_NEW_LEMMA, _USES_OF_A_CONVERSION, _SHARE_OF_A_CONVERSION = 1.5, 2.5, 0.1
_ROUNDS = 5
# The lists have the short verbs. A new one would only claim forms of irregular verbs.
_SHORTEST_NEW_VERB = 5

_Lemma = tuple[str, str]


class TextLemmas:
    def __init__(self, words: Words, forms: Forms, text: TextCounts) -> None:
        self._words, self._forms, self._text = words, forms, text
        self.frequent = [
            form for form, uses in text.uses.items() if uses.total() - uses["PROPN"] >= _LEAST_USES
        ]
        self._known: dict[str, set[_Lemma]] = {}
        self._guessed: dict[str, set[_Lemma]] = {}

    def analyse(self, advance: Callable[[], object]) -> None:
        """`advance` is called for each of the frequent forms."""
        for form in self.frequent:
            advance()
            analyses = list(self._words.analyses(form))
            self._known[form] = {(one.lemma, one.pos) for one in analyses if one.known}
            self._guessed[form] = {(one.lemma, one.pos) for one in analyses if not (one.known or one.parts)}
            if not any(pos == "ADV" for _, pos in self._guessed[form]):
                self._guessed[form].add((form, "ADV"))

    def new_lemmas(self) -> Evidence:
        """Each unexplained form goes to the lemma that explains most such forms."""
        supporters: defaultdict[_Lemma, list[str]] = defaultdict(list)
        for form in self.frequent:
            for lemma, pos in sorted(self._guessed[form]):
                if self._lacks(form, pos) and self._may_be_lemma(lemma, pos):
                    supporters[lemma, pos].append(form)
        evidence: Evidence = {}
        taken: set[tuple[str, str]] = set()
        for lemma, pos in sorted(supporters, key=lambda key: (-len(supporters[key]), len(key[0]), key)):
            forms = [form for form in supporters[lemma, pos] if (form, pos) not in taken]
            # An adjective may never stand bare, but then several of its forms must vouch for it.
            is_attested = lemma in self._text.uses or (pos == "ADJ" and len(forms) > 1)
            if is_attested and self._is_convincing(forms, pos):
                taken.update((form, pos) for form in forms)
                evidence[lemma, pos] = Counter(map(Attestation, {lemma, *forms}))
                for form in forms:
                    self._known[form].add((lemma, pos))
        return evidence

    def _lacks(self, form: str, pos: str) -> bool:
        uses = self._text.uses[form]
        return (
            pos in _OPEN
            and uses[pos] >= _SHARE_OF_A_CONVERSION * uses.total()
            and not self._forms.is_listed(form)
            and all(known != pos for _, known in self._known[form])
        )

    def _may_be_lemma(self, lemma: str, pos: str) -> bool:
        shortest = _SHORTEST_NEW_VERB if pos == "VERB" else SHORTEST_LEMMA
        is_word = len(lemma) >= shortest and ONE_WORD.fullmatch(lemma)
        return bool(is_word) and not self._words.stems.find(lemma, pos)

    def _is_convincing(self, forms: list[str], pos: str) -> bool:
        """The ranker takes many a verb for something else, and many an unknown word for a verb."""
        unknown = [form for form in forms if not self._known[form]]
        if pos == "VERB":
            return len(unknown) > 1
        uses = {form: self._text.uses[form] for form in forms}
        if any(uses[form][pos] >= max(_USES_OF_A_NEW_LEMMA, uses[form].total() / 3) for form in unknown):
            return True
        no_verbs = [form for form in forms if all(known not in _VERBAL for _, known in self._known[form])]
        return sum(uses[form][pos] for form in no_verbs) >= _USES_OF_A_CONVERSION

    def counts(self) -> Counter[_Lemma]:
        """A form that belongs to several lemmas is shared out by how common each is, over a few rounds."""
        shares = [share for form in self._text.uses for share in self._shares(form)]
        counts: Counter[_Lemma] = Counter()
        for _ in range(_ROUNDS):
            earlier, counts = counts, Counter()
            for uses, lemmas in shares:
                weights = [earlier[lemma] or 1.0 for lemma in lemmas]
                counts.update(
                    {lemma: uses * w / sum(weights) for lemma, w in zip(lemmas, weights, strict=True)}
                )
        return counts

    def _shares(self, form: str) -> list[tuple[float, list[_Lemma]]]:
        """The uses in each part of speech, with the lemmas that may have them."""
        known = self._known.get(form)
        if known is None:
            known = {(form, pos) for pos in _OPEN if self._words.stems.find(form, pos)}
        listed = {pos for _, pos, _ in self._forms.listed(form)}
        shares: list[tuple[float, list[_Lemma]]] = []
        for pos, uses in self._text.uses[form].items():
            lemmas = sorted(lemma for lemma in known if lemma[1] == pos)
            if pos == "PROPN":
                lemmas = [(form, pos)]
            elif not lemmas and not listed:
                lemmas = sorted(known)  # the ranker was wrong, and the word is one of these all the same
            if lemmas:
                shares.append((uses, lemmas))
        return shares
