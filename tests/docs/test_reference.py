"""Each public function and class has its definition, its arguments, and an example that runs."""

import doctest
import inspect
import pkgutil
import re
from importlib import import_module

import pytest

import mobius_core as mc
from tests.release.surface import MODULES, constructor

PUBLIC = {
    f"{module.__name__}.{name}": value
    for module in map(import_module, MODULES)
    for name in module.__all__
    if (inspect.isclass(value := getattr(module, name)) or inspect.isfunction(value))
    and value.__module__.startswith("mobius_")
}
SOURCE = [
    found.name
    for package in map(import_module, {module.partition(".")[0] for module in MODULES})
    for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
]


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_teaches(name):
    value = PUBLIC[name]
    function = constructor(value) if inspect.isclass(value) else value
    text = value.__doc__ or ""
    assert ">>> " in text, "no example"
    if function and not re.search(r"made by|Call the \w+ to make one", text, re.IGNORECASE):
        arguments = set(inspect.signature(function).parameters) - {"self", "cls", "_cls"}
        assert [a for a in arguments if not re.search(rf"(?m)^ +\**{a}: ", text)] == []


@pytest.mark.parametrize("module", sorted(SOURCE))
def test_the_examples_run(module):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    names = {value.__name__: value for value in PUBLIC.values() if value.__module__ == module}
    for test in doctest.DocTestFinder().find(import_module(module), globs={"mc": mc, **names}):
        runner.run(test)
    assert not runner.failures
