"""`spacy-hybrid cg`, which stands in for vislcg3."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from contextlib import ExitStack, redirect_stderr

from ..cg.flags import engine_options, read_flags
from ..cg.runtime.engine import Engine
from ..cg.streams.stream import Style
from ..cg.streams.visl import VislStream
from ..cg.syntax.reader import open_grammar, read_grammar
from ..cg.syntax.rules import Grammar
from ..cg.syntax.tags import PLAIN
from ..errors import HybridError
from .filtering import print_version, run_filter, warn


def cg(arguments: list[str]) -> None:
    before, after = (os.environ.get(name, "").split() for name in ("CG3_DEFAULT", "CG3_OVERRIDE"))
    flags = read_flags([*before, *arguments, *after])
    if flags.version:
        print_version()
        return
    if not flags.grammar:
        raise HybridError("name a grammar with -g; see spacy-hybrid cg --help")
    with ExitStack() as files:
        if flags.stderr:
            files.enter_context(
                redirect_stderr(files.enter_context(open(flags.stderr, "w", encoding="utf-8")))
            )
        grammar = read_grammar(open_grammar(flags.grammar), not_negates=flags.vislcg_compat)
        _run(
            grammar,
            read_flags([*before, *grammar.default_arguments, *arguments, *grammar.forced_arguments, *after]),
        )


def _run(grammar: Grammar, flags: Namespace) -> None:
    report = (lambda error: None) if flags.quiet else warn
    for warning in grammar.warnings:
        report(warning)
    if flags.show_unused_sets:
        for name, (source, offset) in grammar.unused_sets.items():
            print(f"{source.name}:{source.error_at('', offset).line}: {name}")
    if flags.show_tags:
        sets = [members for rule in grammar.rules for one in rule.family() for members in one.sets()]
        tags = {tag for members in (*sets, *grammar.delimiters.values()) for tag in members.tags()}
        sys.stdout.writelines(sorted(f"{tag.text}\n" for tag in tags if tag.kind == PLAIN))
    if flags.grammar_only or flags.show_unused_sets or flags.show_tags:
        return
    grammar.mapping_prefix = (flags.prefix or grammar.mapping_prefix)[0]
    options = engine_options(grammar, flags)
    shown = {name: value for name, value in vars(flags).items() if name in Style._fields}
    removed = options.trace and not flags.trace_no_removed
    style = Style(**shown, read_deleted=flags.deleted, show_removed=removed)
    run_filter(VislStream, Engine(grammar, options, report), style, flags.stdin, flags.stdout, report)
