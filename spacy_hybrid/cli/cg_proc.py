"""`spacy-hybrid cg-proc`, which takes the flags of Apertium's cg-proc."""

from __future__ import annotations

from argparse import ArgumentParser

from ..cg.flags import engine_options, own_flags
from ..cg.runtime.engine import Engine
from ..cg.streams.apertium import ApertiumStream
from ..cg.streams.stream import Style
from ..cg.streams.visl import VislStream
from ..cg.syntax.reader import open_grammar, read_grammar
from .filtering import print_version, run_filter, warn

_SWITCHES = {
    "-d --disambiguation": "disambiguate, which is what happens anyway",
    "-t --trace": "show what rules did",
    "-w --wordform-case": "give lemmas the case of the word form",
    "-n --no-word-forms": "write no word forms",
    "-g --generation": "write no ^, $ or tags",
    "-1 --first": "write only the first reading",
    "-z --null-flush": "answer at each null character, which is what happens anyway",
    "-v --version": "print the version",
}


def cg_proc(arguments: list[str]) -> None:
    """Apply a Constraint Grammar to an Apertium stream, as cg-proc does."""
    parser = ArgumentParser("spacy-hybrid cg-proc", description=cg_proc.__doc__)
    parser.add_argument("grammar", metavar="GRAMMAR", nargs="?", help="a grammar in CG-3 syntax")
    parser.add_argument("source", metavar="INPUT", nargs="?")
    parser.add_argument("target", metavar="OUTPUT", nargs="?")
    parser.add_argument("-s", "--sections", metavar="N", help="run the first N sections")
    parser.add_argument("-r", "--rule", metavar="NAME", help="run the rules with this name")
    parser.add_argument(
        "-f", "--stream-format", choices=("0", "1"), default="1", help="0 is VISL, 1 Apertium"
    )
    for names, purpose in _SWITCHES.items():
        parser.add_argument(*names.split(), action="store_true", help=purpose)
    own = parser.parse_intermixed_args(arguments)
    if own.version:
        print_version()
        return
    if not own.grammar:
        parser.error("name a grammar")
    grammar = read_grammar(open_grammar(own.grammar))
    for warning in grammar.warnings:
        warn(warning)
    flags = own_flags(grammar)
    flags.sections, flags.rule = own.sections or flags.sections, own.rule or flags.rule
    flags.trace = "" if own.trace else flags.trace
    style = Style(
        show_removed=own.trace,
        surface_case=own.wordform_case,
        no_wordform=own.no_word_forms,
        generation=own.generation,
        only_first=own.first,
    )
    kind = ApertiumStream if own.stream_format == "1" else VislStream
    run_filter(
        kind, Engine(grammar, engine_options(grammar, flags), warn), style, own.source, own.target, warn
    )
