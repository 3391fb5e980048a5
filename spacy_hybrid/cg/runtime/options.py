"""What a run can be told, apart from the grammar. The names are those of vislcg3's flags."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from typing import NamedTuple

from ..syntax.rules import Rule
from ..syntax.tags import Tag


class Options(NamedTuple):
    runs: Callable[[Rule], bool] = lambda rule: True
    sections: Sequence[int] | None = None
    max_runs: int = 0
    trace: bool = False
    trace_enclosures: bool = False
    stop_after: Container[Rule] = ()
    dry_run: bool = False
    ordered: bool = False
    unsafe: bool = False
    no_magic_readings: bool = False
    always_span: bool = False
    no_pass_origin: bool = False
    dep_allow_loops: bool = False
    dep_no_crossing: bool = False
    dep_delimit: int = 0
    text_delimiter: Tag | None = None
    num_windows: int = 2
    soft_limit: int = 300
    hard_limit: int = 500
    # Tries every rule on every cohort and remembers nothing. Tests compare the fast path with this.
    plain: bool = False
