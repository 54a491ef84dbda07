"""`executor=`, with threads, with processes and with a Dask cluster on this machine."""

import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from random import Random
from types import SimpleNamespace

import pytest

import mobius_core as mc
from mobius_banach import leibniz_expansion, partition_expansion
from mobius_polynomial import deformation_expansion
from tests.support import mobius_json
from tests.together import costly
from tests.together.executors import EXECUTORS

CUBE = [1, 2, 4, 8, 16, 32]  # from 0, the points are range(64)
NESTED = ["GF(9)^2", "(Z/4)^3", "GF(2^70)", "Z/(10^40)", "GF(4)[x,y]", "Zp(5,6)[t]", "RBF(64)^2"]
NESTED += ["Mat(GF(7),2)", "Vec(RBF(64),2)", "Mat(QQ[t],2)", "Zp(3,5)^2", "Z/12[t]"]
NAMES = [name for b in mobius_json("backends")["backends"] for name in b["examples"]] + NESTED


@pytest.fixture(scope="module", params=EXECUTORS)
def kind(request):
    return request.param


@pytest.fixture(scope="module")
def executor(kind):
    with EXECUTORS[kind]() as running:
        yield running


def calls_in_the_end(f, executor):
    executor.submit(str, f.path).result()  # it queues behind whatever is left
    return len(f.points())


def test_the_values_of_the_manual(executor):
    f, g = mc.Map.parse("y^3", "ZZ"), mc.Map(costly.square, "ZZ")
    chain, on = mc.compose(f, g), {"executor": executor}
    assert mc.difference(chain, 1, [1, 2], **on) == 4**6 - 3**6 - 2**6 + 1 == 3304
    assert mc.covering_expansion(chain, 1, [1, 2], **on).by_weight() == {2: 1060, 3: 1668, 4: 576}
    assert mc.increment(chain, 1, [1, 2], ((0,), (1,)), **on) == 936
    assert mc.binomial_expansion(chain, 0, [1], [2], **on).total() == 2**6 - 2
    assert mc.product_expansion([f, g], 1, [1, 2], **on).total() == 4**5 - 3**5 - 2**5 + 1
    assert mc.DiscreteJet.from_map(g, 1, [1, 2], **on).then(f, **on)[1, 1] == 3304
    assert f.apply_all([], executor) == []


def test_the_expansions_of_the_plugins(executor):
    f, g = mc.Map.parse("y^3", "QQ"), mc.Map(costly.square, "QQ")
    grid = {"point": 1, "directions": [1, 2], "executor": executor}
    # ((1 + 3t)^6 − (1 + 2t)^6 − (1 + t)^6 + 1)/t², and second derivatives of x^6 and x^5, times 2.
    total = deformation_expansion(mc.compose(f, g), **grid).total()
    assert str(total) == "664*t^4 + 1260*t^3 + 960*t^2 + 360*t + 60"
    assert partition_expansion(mc.compose(f, g), **grid).total() == 60
    assert leibniz_expansion([f, g], **grid).total() == 40


def test_balls_keep_their_own_precision_side_by_side(executor):
    maps = [mc.Map.parse("exp(x)/3", f"RBF({bits})") for bits in (30, 400)]

    def values(f, on=executor):
        return f.apply_all(f.domain.convert_all(range(6)), on)

    with ThreadPoolExecutor(2) as callers:
        for f, there in zip(maps, callers.map(values, maps)):
            assert all(map(f.codomain.equal, there, values(f, None)))


def test_a_table_of_many_batches_keeps_its_order(executor):
    jet = mc.DiscreteJet.from_map(costly.wild, 0, [2**i for i in range(9)], executor=executor)
    assert jet.values() == list(map(costly.wild, range(512)))


@pytest.mark.parametrize("f", [costly.half_from_50, costly.pair_from_50])
def test_a_bare_function_gets_the_structure_of_all_its_values(executor, f):
    jet = mc.DiscreteJet.from_map(f, 48, [1, 2], executor=executor)
    assert jet == mc.DiscreteJet.from_map(f, 48, [1, 2])
    assert jet.group.scalars == mc.structure("QQ")


@pytest.mark.parametrize("name", NAMES)
def test_every_backend_crosses(executor, name):
    X, rng = mc.structure(name), Random(0)
    f = mc.Map.parse("u -> u*u + u" if X.has(mc.Ring) else "u -> 3*u", X)
    points = [X.sample(rng), X.sample(rng)]
    there, here = f.apply_all(points, executor), f.apply_all(points)
    assert all(map(X.equal, there, here))
    assert list(map(X.format, there)) == list(map(X.format, here))


@pytest.mark.parametrize("name", NAMES)
def test_an_element_inside_a_function_pickles(name):
    X = mc.structure(name)
    a = X.sample(Random(0))
    assert X.equal(X(pickle.loads(pickle.dumps(a))), a)


@pytest.mark.parametrize(
    "run",
    [
        lambda f, g, **on: mc.difference(mc.compose(f, g), -2, [1, 1, 2], **on),
        lambda f, g, **on: mc.covering_expansion(mc.compose(f, g), -1, [1, 1], **on).total(),
        lambda f, g, **on: mc.binomial_expansion(
            mc.compose(f, g), -1, [1], [3], max_weight=3, **on
        ).total(),
        lambda f, g, **on: mc.DiscreteJet.from_map(g, -2, [1, 1, 2], **on).then(f, **on),
        lambda f, g, **on: mc.product_expansion([f, g], -2, [1, 1, 2], **on).total(),
    ],
    ids=["difference", "coverings", "pruned", "jets", "product"],
)
def test_each_map_is_called_once_at_each_point(executor, run, tmp_path):
    results, calls = [], []
    for i, on in enumerate([None, executor]):
        logs = [
            costly.Logged(h, tmp_path / f"{h.__name__}{i}") for h in (costly.wild, costly.square)
        ]
        results.append(run(*(mc.Map(log, "ZZ") for log in logs), executor=on))
        calls.append([log.points() for log in logs])
    assert results[0] == results[1]
    assert calls[1] == [sorted(set(points)) for points in calls[0]]


@pytest.mark.parametrize("error", [kind for kind in costly.ERRORS if kind is not costly.Stuck])
def test_an_exception_arrives_with_the_first_point_that_fails(executor, error):
    with pytest.raises(error) as raised:
        mc.difference(partial(costly.fail_from, 2, error), 0, [1, 2], executor=executor)
    assert str(raised.value) == "2 is bad"
    assert raised.value.__notes__ == ["At the point 2 of ZZ."]
    assert getattr(raised.value, "x", None) == (2 if error is costly.TwoArguments else None)


def test_an_exception_that_cannot_cross_is_described(kind, executor):
    with pytest.raises(Exception, match="37 is bad\nAt the point 37 of ZZ") as raised:
        mc.difference(partial(costly.fail_from, 37, costly.Stuck), 0, CUBE, executor=executor)
    if kind != "threads":
        assert isinstance(raised.value, mc.WorkerError)
        assert "Stuck: 37 is bad" in str(raised.value)
        assert "in fail_from" in str(raised.value.__cause__)


def test_a_refusal_arrives_as_it_is_without_an_executor(executor):
    messages = []
    for on in None, executor:
        with pytest.raises(mc.DivisionError, match="At the point 3 of GF") as raised:
            mc.difference(mc.Map.parse("1/(x-3)", "GF(7)"), 0, [1, 2], executor=on)
        messages.append(str(raised.value))
    assert messages[0] == messages[1]


def test_an_exception_cancels_what_is_pending(kind, executor, tmp_path):
    f = costly.Logged(partial(costly.fail_from, 9, ValueError), tmp_path / "log", 0.05)
    futures = []

    def submit(task):
        futures.append(executor.submit(task))
        return futures[-1]

    with pytest.raises(ValueError, match="9 is bad"):
        mc.difference(f, 0, CUBE, executor=SimpleNamespace(submit=submit))
    assert futures and all(future.running() or future.done() for future in futures)
    calls = calls_in_the_end(f, executor)
    # Dask orders the tasks as it likes, and its workers hear of a cancellation only later.
    assert calls < 40 or kind == "dask"


def test_limits_hold_in_a_worker(executor):
    tower = mc.Map.parse("2^x", "ZZ")
    with mc.limits(digits=100), pytest.raises(mc.LimitError, match="point 1000 of") as raised:
        tower.apply_all([10, 1000], executor)
    assert raised.value.limit == "digits"
    with mc.limits(digits=2 * 10**6):
        assert tower.apply_all([4 * 10**6], executor) == [1 << 4 * 10**6]
    with mc.limits(terms=7):
        assert mc.difference(costly.terms_limit, 0, [], executor=executor) == 7
    assert mc.difference(costly.terms_limit, 0, [], executor=executor) == 5_000_000


def test_a_map_that_needed_a_higher_limit_crosses(executor):
    with mc.limits(length=200_000):
        f = mc.Map.parse("x" + " " * 150_000 + "+ 1", "ZZ")
    assert f.apply_all([1], executor) == [2]


def test_the_limit_on_memory_is_for_the_whole_table(executor):
    with mc.limits(memory=50_000), pytest.raises(mc.LimitError, match="bytes"):
        mc.difference(costly.large, 1, [1, 2, 4], executor=executor)  # 10 kB a value


def test_what_does_not_pickle_is_named_and_spares_the_executor(kind, executor):
    lock = threading.Lock()
    closure = mc.Map(lambda x: x * x + lock.locked(), "ZZ")
    opaque = mc.Map(costly.square, "ZZ", costly.Opaque())
    if kind == "threads":
        assert mc.difference(closure, 1, [1, 2], executor=executor) == 4
        assert mc.difference(opaque, 1, [1, 2], executor=executor)() == 4
        return
    with pytest.raises(mc.WorkerError, match=r"(?s)do not pickle.*Map\.parse"):
        mc.difference(closure, 0, CUBE, executor=executor)
    if kind == "dask":  # it pickles functions and classes by value, as from a notebook

        class Local(Exception):
            pass

        def fail(x):
            raise Local

        with pytest.raises(Local):
            mc.difference(fail, 1, [], executor=executor)
        assert mc.difference(lambda x: x * x, 1, [1, 2], executor=executor) == 4
    else:
        with pytest.raises(mc.WorkerError, match="pack and unpack"):
            mc.difference(opaque, 0, CUBE, executor=executor)
    assert mc.difference(costly.square, 1, [1, 2], executor=executor) == 4


def test_ctrl_c_cancels_what_is_pending(executor, tmp_path):
    f = costly.Logged(costly.square, tmp_path / "log", 0.1)
    stopped = threading.Event()

    def press_ctrl_c():
        """Again if need be: Python drops an interrupt that lands in a finalizer."""
        pause = 0.01
        while not stopped.wait(pause):
            if len(f.points()) >= 8:
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
                pause = 0.7

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
    threading.Thread(target=press_ctrl_c).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            mc.difference(f, 0, CUBE, executor=executor)
    finally:
        stopped.set()
        signal.signal(signal.SIGINT, handler)
    assert calls_in_the_end(f, executor) < 50


def test_a_dead_worker_is_an_error(kind, executor):
    if kind == "dask":
        with pytest.raises(mc.WorkerError, match=r"did not finish.*KilledWorker"):
            mc.difference(costly.die_at_5, 5, [1], executor=executor)
        return
    with EXECUTORS[kind]() as doomed:
        if kind == "threads":
            doomed.shutdown()
        for _ in range(2):
            with pytest.raises(mc.WorkerError, match="did not finish"):
                mc.difference(costly.die_at_5, 0, CUBE, executor=doomed)


@pytest.mark.parametrize("wrong", [4, "threads", ThreadPoolExecutor])
def test_what_is_no_executor_is_refused(wrong):
    with pytest.raises(mc.InputError, match="Executor"):
        mc.difference(costly.square, 1, [1], executor=wrong)
