"""Every public name has a NumPy-style docstring that covers it, with an example that runs."""

import dataclasses
import doctest
import inspect
import re

import pytest

import uncres
from tests.test_docs import LOOSE

PUBLIC = {name: getattr(uncres, name) for name in uncres.__all__ if name != "__version__"}


def new_methods(owner):
    """The public methods that a class brings in, and does not just override."""
    for name, member in vars(owner).items():
        function = getattr(member, "__func__", member)
        inherited = any(hasattr(base, name) for base in owner.__mro__[1:])
        if inspect.isfunction(function) and not name.startswith("_") and not inherited:
            yield f"{owner.__name__}.{name}", function


CLASSES = {name: each for name, each in PUBLIC.items() if inspect.isclass(each)}
FUNCTIONS = {name: each for name, each in PUBLIC.items() if name not in CLASSES}
METHODS = dict(method for owner in CLASSES.values() for method in new_methods(owner))


def sections(documented):
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(documented.__doc__), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def entries(section):
    heads = re.findall(r"^(\S.*?)(?: : .*)?$", section, flags=re.M)
    return {name.lstrip("*") for head in heads for name in head.split(", ")}


@pytest.mark.parametrize("name", [*FUNCTIONS, *METHODS])
def test_parameters_are_those_of_the_signature(name):
    function = {**FUNCTIONS, **METHODS}[name]
    parameters = set(inspect.signature(function).parameters) - {"self", "cls"}
    assert entries(sections(function).get("Parameters", "")) == parameters


@pytest.mark.parametrize("name", FUNCTIONS)
def test_what_a_function_returns_is_told(name):
    returns_nothing = inspect.signature(FUNCTIONS[name]).return_annotation in (None, "None")
    assert returns_nothing or "Returns" in sections(FUNCTIONS[name])


@pytest.mark.parametrize(
    "name", [name for name in CLASSES if dataclasses.is_dataclass(CLASSES[name])]
)
def test_every_field_is_told(name):
    told = sections(CLASSES[name])
    own = inspect.get_annotations(CLASSES[name])
    fields = {each.name for each in dataclasses.fields(CLASSES[name]) if each.name in own}
    public = {field for field in fields if not field.startswith("_")}
    assert public <= entries(told.get("Attributes", "")) | entries(told.get("Parameters", ""))


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_an_example(name):
    assert ">>> " in sections(PUBLIC[name]).get("Examples", "")


@pytest.mark.parametrize(
    "name", [name for name, each in {**PUBLIC, **METHODS}.items() if ">>> " in (each.__doc__ or "")]
)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = {**PUBLIC, **METHODS}[name].__doc__
    test = doctest.DocTestParser().get_doctest(text, {"uncres": uncres}, name, name, 0)
    report = []
    outcome = doctest.DocTestRunner(optionflags=LOOSE).run(test, out=report.append)
    assert not outcome.failed, "".join(report)
