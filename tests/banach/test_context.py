"""No result depends on FLINT's global `ctx`, and no other code can see it change."""

import gc
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest
from flint import ctx

import mobius_core as mc
from mobius_banach import TaylorJet, derivative, exp
from mobius_banach.context import at_precision

TEXT = "exp(sin(x))/(1+x) + atan(x)*sqrt(1+x) - log(1+x)*tan(x) + (1+x)^(1/3)"
NAMES = "RBF({})", "Vec(RBF({}),2)", "Mat(RBF({}),2)"


def work(bits=128):
    R, V, M = (mc.structure(name.format(bits)) for name in NAMES)
    a = R("pi^pi/7") - R("[1 +/- 1e-70]")
    jet = TaylorJet.from_map(mc.Map.parse(TEXT, "QQ"), 0, 14)
    balls = [
        derivative(mc.Map.parse(TEXT, R), "1/3", [1], [3]),
        *[abs(-a), a**-5, R(R.format(a)), pickle.loads(pickle.dumps(a)), R(3**200), a * 3**200],
        V.norm(V([a, -a / 2])),
        R.sum([a, a, a]),
        mc.mobius_transform([a, a / 3], over=R)[1],
        derivative(exp, M([[a, 1], [2, 3]]), [M([[0, 1], [0, 0]])])[0, 0],
        mc.structure(f"CBF({bits})")("gamma(1 + I)^I").real,
        (M([[a, 1], [2, 3]]) ** -1)[0, 0],
    ]
    composite = jet.compose(jet - jet.value)
    return list(map(R.key, balls)), R.format(a), float(a), a < 5, composite.coefficients()


@pytest.fixture
def low():
    """A user's own settings. Gives what `work` gave before them."""
    expected = {bits: work(bits) for bits in (64, 256)}
    before = ctx.prec, ctx.cap, ctx.unicode, ctx.pretty
    ctx.prec, ctx.cap, ctx.unicode, ctx.pretty = 5, 2, True, False
    yield expected
    ctx.prec, ctx.cap, ctx.unicode, ctx.pretty = before


def test_a_low_context_changes_nothing_and_stays(low):
    before = ctx.prec, ctx.dps, ctx.cap
    assert work(256) == low[256]
    assert (ctx.prec, ctx.dps, ctx.cap) == before


def test_two_precisions_beside_a_user_who_keeps_setting_the_context(low):
    done, interval = threading.Event(), sys.getswitchinterval()

    def user():
        surprises = rounds = 0
        while not done.is_set():
            rounds += 1
            ctx.prec = ctx.cap = setting = 2 + rounds % 7
            surprises += sum((ctx.prec, ctx.cap) != (setting, setting) for _ in range(20))
        return surprises, rounds

    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(3) as pool:
            watcher = pool.submit(user)
            try:
                results = list(pool.map(work, [64, 256] * 10))
            finally:
                done.set()
    finally:
        sys.setswitchinterval(interval)
    assert results == [low[64], low[256]] * 10
    surprises, rounds = watcher.result()
    assert surprises == 0 < rounds


def test_no_python_code_runs_while_the_context_is_changed(low):
    """A tracer sees each instruction, and the collector each allocation: all points of a switch."""
    seen, threshold, tracer = set(), gc.get_threshold(), sys.gettrace()

    def look(*_):
        seen.add((ctx.prec, ctx.cap))

    def trace(frame, *_):
        frame.f_trace_opcodes = True
        look()
        return trace

    gc.callbacks.append(look)
    gc.set_threshold(1, 10**9, 10**9)
    try:
        work(64)
        R = mc.structure("RBF(64)")
        for count in range(1, 12):  # so that the collector's turn falls on each allocation
            gc.set_threshold(count, 10**9, 10**9)
            [R.sum([R.one()] * 2) for _ in range(12)]
        sys.settrace(trace)
        work(64)
    finally:
        sys.settrace(tracer)
        gc.set_threshold(*threshold)
        gc.callbacks.remove(look)
    assert seen == {(5, 2)}


def test_the_context_is_restored_after_an_error(low):
    with pytest.raises(ValueError, match="exact"):
        at_precision(99, flint.arb.man_exp, flint.arb(1, 1))
    assert ctx.prec == 5 and gc.isenabled()
