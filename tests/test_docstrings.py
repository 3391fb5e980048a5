"""`help()` on a public name must be enough to use it."""

import dataclasses
import inspect
import re

import pytest

import spacy_hybrid
from spacy_hybrid.cg import standalone as cg
from spacy_hybrid.morphology.standalone import WordReading
from spacy_hybrid.views import objects

RESULTS = [
    *(cg.Cohort, cg.Reading, cg.Change, WordReading),
    *(objects.Reading, objects.Word, objects.Tree, objects.Problem, objects.Parse),
]


def public_functions():
    for name in spacy_hybrid.__all__:
        public = getattr(spacy_hybrid, name)
        if not inspect.isclass(public):
            yield pytest.param(public, id=name)
            continue
        for attribute, member in inspect.getmembers(public):
            is_constructor = attribute == "__init__" and not dataclasses.is_dataclass(public)
            if attribute.startswith("_") and not is_constructor:
                continue
            if isinstance(member, property):
                member = member.fget
            if inspect.isfunction(member) or inspect.ismethod(member):
                yield pytest.param(member, id=f"{name}.{attribute}")


def unexplained(names, docstring):
    """A name is explained on a line `name: ...`, or in backticks. The same word in prose does not count."""
    return [name for name in names if not re.search(rf"^\s*{name}:|`{name}`", docstring, re.MULTILINE)]


@pytest.mark.parametrize("name", spacy_hybrid.__all__)
def test_a_public_name_has_a_docstring_of_its_own(name):
    docstring = getattr(spacy_hybrid, name).__doc__
    # A dataclass without one gets its signature.
    assert docstring and not docstring.startswith(f"{name}(")


@pytest.mark.parametrize("function", list(public_functions()))
def test_a_public_function_explains_each_argument(function):
    assert function.__doc__
    arguments = [name for name in inspect.signature(function).parameters if name != "self"]
    assert unexplained(arguments, function.__doc__) == []


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: f"{result.__module__}.{result.__name__}")
def test_a_result_explains_each_field(result):
    assert unexplained(result.__annotations__, result.__doc__) == []
