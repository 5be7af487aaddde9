"""What import-linter cannot see: packages use each other only by names that are meant for it."""

import ast
from collections import defaultdict
from pathlib import Path

import uncres

SOURCE = Path(uncres.__file__).parent
TREES = {path: ast.parse(path.read_text("utf-8")) for path in sorted(SOURCE.rglob("*.py"))}
OF_NAMED_TUPLES = {"_asdict", "_fields", "_make", "_replace"}


def package_of(path):
    """The folder under uncres/. The modules that stand beside those folders are one package."""
    first, *rest = path.relative_to(SOURCE).parts
    return first if rest else ""


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in OF_NAMED_TUPLES


def defined_in(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr


def used_in(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            if ast.unparse(node.value) not in ("self", "cls", "super()"):
                yield node.attr
        elif isinstance(node, ast.keyword) and node.arg:
            yield node.arg
        elif isinstance(node, ast.ImportFrom) and node.module != "uncres":
            yield from (each.name for each in node.names)


def test_no_package_reaches_for_another_s_private_members():
    defined = defaultdict(set)
    for path, tree in TREES.items():
        defined[package_of(path)].update(defined_in(tree))
    reached = [
        f"{path.relative_to(SOURCE)}: {name}"
        for path, tree in TREES.items()
        for name in used_in(tree)
        if is_private(name) and name not in defined[package_of(path)]
    ]
    assert reached == []
