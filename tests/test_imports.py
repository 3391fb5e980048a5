"""Each folder imports only from those below it, and no modules import in a circle.

Imports inside functions count, and so do those for the type checker.
"""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import spacy_hybrid

PACKAGE = Path(spacy_hybrid.__file__).parent
# From the top down. Those in one row do not import each other.
LAYERS = [
    "__init__ __main__",
    "api cli",
    "components",
    "workbench",
    "training",
    "pipeline",
    "formats",
    "views",
    "morphology cg ranker chunker topology parser anaphora",
    "unification",
    "grammar_files",
    "treebank",
    "analysis",
    "decoding",
    "errors exclusion kernels old_paths",
]
DEPTHS = {name: depth for depth, row in enumerate(LAYERS) for name in row.split()}
FILES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path for path in PACKAGE.rglob("*.py")
}


def module_named(name):
    return next((module for module in (name, f"{name}.__init__") if module in FILES), None)


def imports_of(module):
    for node in ast.walk(ast.parse(FILES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (module_named(alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (module_named(f"{source}.{a.name}") or module_named(source) for a in node.names)


IMPORTS = {module: set(imports_of(module)) - {None} for module in FILES}


def folder_of(module):
    return module.split(".")[1]


def test_no_import_runs_upward_or_sideways():
    wrong = [
        f"{module} imports {other}"
        for module, others in IMPORTS.items()
        for other in others
        if folder_of(other) != folder_of(module) and DEPTHS[folder_of(other)] <= DEPTHS[folder_of(module)]
    ]
    assert wrong == []


def test_no_modules_import_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) == set(FILES)


def test_the_cg_command_imports_nothing_heavy(tmp_path):
    (tmp_path / "rules.cg3").write_text("REMOVE (v) ;\n")
    command = [sys.executable, "-X", "importtime", "-m", "spacy_hybrid", "cg", "-g", tmp_path / "rules.cg3"]
    done = subprocess.run(command, input='"<a>"\n\t"a" n\n', capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "spacy_hybrid.cg.syntax.reader" in imported
    assert imported.isdisjoint({"spacy", "thinc", "numpy", "typer", "lark", "spacy_hybrid.analysis"})
