"""Adds to a diagnosis the form that would mend the fault, where the generator can make one."""

from __future__ import annotations

from ..analysis import Problem, Sentence
from ..morphology.inflector import Inflector


def add_corrections(sentence: Sentence, inflector: Inflector) -> None:
    if (parse := sentence.parse) and any(problem.mend for problem in parse.problems):
        problems = tuple(_corrected(problem, sentence, inflector) for problem in parse.problems)
        sentence.parse = parse._replace(problems=problems)


def _corrected(problem: Problem, sentence: Sentence, inflector: Inflector) -> Problem:
    if not problem.mend:
        return problem
    word, feats = problem.mend
    written, reading = sentence.words[word].form, sentence.best_reading(word)
    forms = [] if reading.guessed else inflector.inflect(reading.lemma, reading.pos, feats)
    # If the written form is among them, the features do not tell what is wrong with it.
    if not forms or written.lower() in map(str.lower, forms):
        return problem._replace(mend=())
    form = forms[0][0].upper() + forms[0][1:] if word == 0 and written[0].isupper() else forms[0]
    return problem._replace(message=f"{problem.message}: '{written}' should be '{form}'", mend=())
