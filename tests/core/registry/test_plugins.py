"""Discovery, with plugins installed as a stranger's are: a module and an entry point."""

import json
import os
from pathlib import Path

import pytest

from tests.support import run_mobius, run_python

HEAD = "import click\nimport mobius_core as mc\nfrom tests.toys import *\n@mc.hookimpl\n"
PLUGINS = {
    "angles": HEAD
    + """def mobius_backends():
    return [mc.Backend("Q/Z", Angles, ["Q/Z"], "Angles"),
            mc.Backend("Late", lambda: __import__("no_such_library")),
            mc.Backend(r"(.+)/Z", Cyclic, ["R/Z"], fallback=True),
            mc.Backend(r"C/(\\d+)", lambda n: Cyclic(int(n)), ["C/12"])]
@mc.hookimpl
def mobius_structure_of(value):
    return "Q/Z" if isinstance(value, Fraction) else None
@mc.hookimpl
def mobius_commands():
    return [click.Command("hello", callback=lambda: print("hello"))]
""",
    "bent": HEAD
    + """def mobius_backends():
    return [mc.Backend("Bent", type("Bent", (Angles,), {"neg": lambda self, a: a}))]
@mc.hookimpl
def mobius_commands():
    return [click.Command("chain")]
""",
    "aaa_crashes": "raise ImportError('no such library')",
    "exits": "raise SystemExit(3)",
    "misspelt": HEAD + "def mobius_backend(): return []",
    "raises": HEAD + "def mobius_backends(): return 1 / 0",
    "sloppy": HEAD + "def mobius_backends(): return [mc.Backend('S', Angles, summary=None)]",
    "squatter": HEAD + "def mobius_backends(): return [mc.Backend('C/2', Angles)]",
    "thief": HEAD + "def mobius_backends(): return [mc.Backend('Q/(.)', Angles, ['Q/Z'])]",
}


@pytest.fixture(scope="module")
def env(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    info = site / "strangers-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: strangers\nVersion: 1.0\n")
    entries = "".join(f"{name} = plugin_{name}\n" for name in PLUGINS)
    (info / "entry_points.txt").write_text(f"[mobius]\n{entries}")
    for name, source in PLUGINS.items():
        (site / f"plugin_{name}.py").write_text(source)
    path = os.pathsep.join([str(site), str(Path(__file__).parents[3])])
    return os.environ | {"PYTHONPATH": path, "MOBIUS_PLUGINS": ",".join([*PLUGINS, "absent"])}


def test_a_broken_plugin_is_reported_and_costs_only_itself(env):
    listing = json.loads(run_mobius("backends", "--format", "json", env=env).stdout)
    assert [backend["plugin"] for backend in listing["backends"]] == ["angles"] * 4 + ["bent"]
    failed = {failure["plugin"]: failure["error"] for failure in listing["failed"]}
    assert failed.keys() == {*PLUGINS, "absent"} - {"angles"}
    assert "no such library" in failed["aaa_crashes"]
    assert "Q/Z" in failed["thief"] and "'angles'" in failed["thief"]
    assert "'chain'" in failed["bent"]


def test_a_strangers_backend_and_command_work(env):
    arguments = "chain 3*y 2*x --at 1/7 -d 1/5 --over Q/Z --format json".split()  # noqa: SIM905
    assert json.loads(run_mobius(*arguments, env=env).stdout)["total"] == "1/5"
    assert run_mobius("hello", env=env).stdout == "hello\n"


def test_a_backend_that_fails_only_when_built_is_refused(env):
    run = run_mobius("check", "Late", env=env)
    assert (run.returncode, "Traceback" in run.stderr) == (2, False)
    assert "no_such_library" in run.stderr


def test_check_exits_with_one_on_a_broken_law(env):
    assert run_mobius("check", "Q/Z", env=env).returncode == 0
    run = run_mobius("check", "Bent", "--format", "json", env=env)
    assert run.returncode == 1
    assert any("negation" in failure for failure in json.loads(run.stdout)["failed"])


def test_names_and_bare_values(env):
    code = """
import mobius_core as mc
from fractions import Fraction
print(mc.structure(" ( Q / Z ) ^ 2"), mc.structure("((C/2)^3)^2"), mc.structure("Q/Z^2").dimension)
print(*mc.mobius_transform([Fraction(2, 3), Fraction(0)]))
for name in ["C/2^32", "q/z", "Q/Z^0", "Q/Z^2^2", "Q/Z^99999999999", 7]:
    try:
        mc.structure(name)
    except mc.MobiusError as error:
        print(str(error).splitlines()[0])
"""
    lines = run_python(code, env=env).stdout.splitlines()
    assert lines[:2] == ["(Q/Z)^2 (C2^3)^2 2", "2/3 1/3"]
    expected = [
        "C/(2^32) or (C/2)^32",
        "Did you mean Q/Z",
        "at least one",
        "brackets",
        "limit",
        "7",
    ]
    assert [word in line for word, line in zip(expected, lines[2:], strict=True)] == [True] * 6


def test_the_core_alone_has_no_backend_and_loads_nothing_heavy():
    code = """
import sys, mobius_core, mobius_core.testing, mobius_core.cli.main
print(sorted({"numpy", "gmpy2", "flint", "sympy", "rich", "pytest", "hypothesis"} & {*sys.modules}))
mobius_core.structure("ZZ")
"""
    run = run_python(code, env=os.environ | {"MOBIUS_PLUGINS": ""})
    assert run.stdout == "[]\n"
    assert "Unknown backend 'ZZ'" in run.stderr
