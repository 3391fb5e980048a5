"""Induces a language's large lexicon from word lists and running text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tqdm import tqdm

from ..analysis.words import split_features
from ..grammar_files.folders import GrammarFolder
from ..morphology.forms import INDUCED_FILE, Forms
from ..morphology.lexicon import LEXICON_FILE, compile_lexicon
from ..morphology.spelling import Spelling
from ..morphology.stems import INDUCED_STEMS_FILE
from ..morphology.words import Words
from .lemma_lines import LineMaker
from .text_counts import TextCounts
from .text_lemmas import TextLemmas
from .word_lists import ONE_WORD, Evidence, ListedForm

# A listed word that the text has this often, and nearly always as a name, is a name that lost its capital.
_USES_OF_A_NAME, _SHARE_OF_A_NAME = 5, 0.95
_LEAST_USES_OF_A_NAME = 1.5


class Induced(NamedTuple):
    data: bytes  # of the lexicon's file
    lemmas: Counter[str]  # how many there are of each part of speech
    report: list[str]  # a line for each lemma with forms that no class generates, the commonest first


def induce_lexicon(folder: GrammarFolder, listed: Iterable[ListedForm], text: TextCounts) -> Induced:
    """The result depends on the folder's written files, and not on what was induced before."""
    written = folder.only(lambda name: name not in (LEXICON_FILE, INDUCED_FILE, INDUCED_STEMS_FILE))
    words = Words(written)
    evidence = _gathered(listed, Spelling(written))
    names = {lemma for lemma, pos in evidence if pos == "PROPN"}
    evidence = _without_noise(evidence, words, text)
    maker, found = LineMaker(words, text), TextLemmas(words, Forms(written), text)
    with tqdm(total=len(evidence), desc="lemmas", disable=None) as progress:
        maker.add(evidence, progress.update)
    with tqdm(total=len(found.frequent), desc="forms of the text", disable=None) as progress:
        found.analyse(progress.update)
    maker.add(found.new_lemmas(), lambda: None)
    counts = {(name, "PROPN"): 0 for name in names}
    for (lemma, pos), uses in found.counts().items():
        if round(uses) and (pos != "PROPN" or uses >= _LEAST_USES_OF_A_NAME):
            counts[lemma, pos] = round(uses)
    data = compile_lexicon(maker.lines.values(), counts, text.words)
    return Induced(data, Counter(pos for _, pos in maker.lines), list(_report(maker, text)))


def _gathered(listed: Iterable[ListedForm], spelling: Spelling) -> Evidence:
    """Without phrases, affixes and single letters."""
    evidence: Evidence = {}
    for written, pos, attestation in listed:
        lemma, form = (spelling.standard(word).lower() for word in (written, attestation.form))
        if len(lemma) > 1 and ONE_WORD.fullmatch(lemma) and ONE_WORD.fullmatch(form):
            evidence.setdefault((lemma, pos), Counter())[attestation._replace(form=form)] += 1
    return evidence


def _without_noise(evidence: Evidence, words: Words, text: TextCounts) -> Evidence:
    """Nor names, written lemmas, or nouns that are only a written noun's plural or feminine."""
    written_nouns = {
        (form, gender)
        for lemma, pos in words.stems.written
        if pos == "NOUN"
        for cell in words.forms(lemma, pos)
        for form in cell.spell()
        for gender in (None, _gender(cell.feats))
    }
    kept: Evidence = {}
    for (lemma, pos), forms in evidence.items():
        if pos == "PROPN" or (lemma, pos) in words.stems.written or _is_name(lemma, forms, text):
            continue
        if pos != "NOUN" or not all((one.form, _gender(one.feats)) in written_nouns for one in forms):
            kept[lemma, pos] = forms
    return kept


def _gender(feats: str) -> str | None:
    return split_features(feats).get("Gender")


def _is_name(lemma: str, forms: Counter, text: TextCounts) -> bool:
    uses = text.uses.get(lemma, Counter())
    has_no_gender = not any(_gender(attestation.feats) for attestation in forms)
    return has_no_gender and uses["PROPN"] >= max(_USES_OF_A_NAME, _SHARE_OF_A_NAME * uses.total())


def _report(maker: LineMaker, text: TextCounts) -> Iterator[str]:
    for fit in sorted(maker.misfits, key=lambda fit: -text.count(fit.line.lemma, [fit.line.pos])):
        outcome = "kept" if (fit.line.lemma, fit.line.pos) in maker.lines else "left out"
        missed = ", ".join(f"{one.form} {one.feats}".strip() for one in sorted(fit.missed))
        yield f"{outcome}\t{fit.line.lemma}\t{fit.line.pos}\t{' '.join(fit.line.classes)}\t{missed}"
