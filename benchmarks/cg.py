"""`spacy-hybrid cg` beside vislcg3, whole process against whole process, and where their outputs differ.

    python benchmarks/cg.py GRAMMAR.cg3 INPUT.cg

Both commands must be on the PATH. They take turns, and each one's least processor time counts.
"""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

_COMMANDS = {"vislcg3": ["vislcg3"], "spacy-hybrid": ["spacy-hybrid", "cg"]}


def run(command: list[str], source: Path) -> tuple[float, bytes]:
    with source.open("rb") as stream, tempfile.TemporaryFile() as output:
        before = os.times()
        subprocess.run(command, stdin=stream, stdout=output, stderr=subprocess.DEVNULL, check=True)
        after = os.times()
        output.seek(0)
        user = after.children_user - before.children_user
        system = after.children_system - before.children_system
        return user + system, output.read()


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("grammar")
    options.add_argument("input", type=Path)
    options.add_argument("--runs", type=int, default=5)
    args = options.parse_args()
    seconds, cohorts = dict.fromkeys(_COMMANDS, float("inf")), {}
    for _ in range(args.runs):
        for name, command in _COMMANDS.items():
            taken, output = run([*command, "-g", args.grammar], args.input)
            seconds[name], cohorts[name] = min(seconds[name], taken), re.split(rb'\n(?="<)', output)
    for name in _COMMANDS:
        print(
            f"{name:<14}{seconds[name]:>6.2f} s {len(cohorts[name]) / seconds[name]:>8.0f} cohorts a second"
        )
    theirs, ours = cohorts.values()
    if len(theirs) == len(ours):
        differing = sum(one != other for one, other in zip(theirs, ours, strict=True))
    else:
        differing = (Counter(theirs) - Counter(ours)).total()
    ratio = seconds["vislcg3"] / seconds["spacy-hybrid"]
    print(f"ratio {ratio:.1f}; {differing} of {len(theirs)} cohorts differ")


if __name__ == "__main__":
    main()
