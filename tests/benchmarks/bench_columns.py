"""Maps on whole columns, against the same work written by hand in NumPy or as a Python loop."""

import random
import tracemalloc

import numpy as np

import mobius_core as mc

from .harness import Ratio, best_time, times

PRIME = 998244353


def jet_by_hand(directions, modulus):
    x = np.ones(1, np.int64)
    for u in directions:
        x = np.concatenate([x, x + u])
    if modulus is None:
        y = x * x + 3 * x + 1
        return mc.mobius_transform(y * y * y - y)
    x %= modulus
    y = (x * x + 3 * x + 1) % modulus
    return mc.mobius_transform((y * y % modulus * y - y) % modulus, over=f"GF({modulus})")


def jet_ratios(count):
    rng = random.Random(0)
    for name, modulus in ("ZZ", None), (f"GF({PRIME})", PRIME):
        # Over ZZ the directions are small, since by hand the words would wrap.
        u = [rng.randrange(1, modulus or 20) for _ in range(count)]
        chain = mc.compose(mc.Map.parse("y^3-y", name), mc.Map.parse("x^2+3*x+1", name))

        def jet(chain=chain, u=u):
            return mc.DiscreteJet.from_map(chain, 1, u)

        theirs, expected = best_time(lambda u=u, modulus=modulus: jet_by_hand(u, modulus))
        ours, result = best_time(jet)
        for position in [*range(256), *rng.sample(range(2**count), 256)]:
            assert result[[position >> i & 1 for i in range(count)]] == int(expected[position])
        work = f"The jet of y^3-y after x^2+3*x+1 in {count} directions over {name}"
        yield Ratio(work, ours / theirs, "× NumPy by hand", at_most=3, detail=times(ours, theirs))

        tracemalloc.start()
        jet()
        peak = tracemalloc.get_traced_memory()[1] / expected.nbytes
        tracemalloc.stop()
        yield Ratio(f"{work}: peak memory", peak, "× the table", at_most=3)


def bench_jets_on_columns():
    yield from jet_ratios(20)


def bench_jets_on_long_columns():
    yield from jet_ratios(24)


def bench_degree():
    """Both sides keep their tables of logarithms from one run to the next."""
    for bits in 16, 20:
        field, order = mc.structure(f"GF(2^{bits})"), 2**bits - 1
        modulus, powers = sum(bit << i for i, bit in enumerate(field.modulus)), [1]
        for _ in range(order - 1):
            double = 2 * powers[-1]
            powers.append(double ^ modulus if double > order else double)
        exp, log = np.array(powers), np.zeros(order + 1, np.int64)
        log[exp] = np.arange(order)

        def by_hand(exp=exp, log=log, order=order, bits=bits):
            table = exp[log * 254 % order] ^ exp[log * 3 % order]
            table[0] = 0
            for i in range(bits):
                pairs = table.reshape(-1, 2, 2**i)
                pairs[:, 1] ^= pairs[:, 0]
            return np.bitwise_count(np.flatnonzero(table)).max()

        f = mc.Map.parse("x^254+x^3", field)
        theirs, expected = best_time(by_hand, 7)
        ours, degree = best_time(lambda f=f: mc.functional_degree(f), 7)
        assert degree == expected == (254).bit_count()
        work = f"The degree of x^254+x^3 on {field}"
        yield Ratio(work, ours / theirs, "× NumPy by hand", at_most=3, detail=times(ours, theirs))


def bench_lists_over_fields():
    """The loop works on FLINT's bare elements, which is the fastest that Python can be."""

    def loop(table):
        table, half = list(table), 1
        while half < len(table):
            for start in range(half, len(table), 2 * half):
                for i in range(start, start + half):
                    table[i] = table[i] - table[i - half]
            half *= 2
        return table

    rng = random.Random(0)
    for field in map(mc.structure, ["GF(2^8)", "GF(3^5)"]):
        table = [field.sample(rng) * field.sample(rng) for _ in range(2**14)]
        bare = [a.value for a in table]
        theirs, expected = best_time(lambda bare=bare: loop(bare))
        ours, result = best_time(lambda table=table: mc.mobius_transform(table))
        assert [a.value for a in result] == expected
        work = f"A list of 2^14 over {field}"
        yield Ratio(work, theirs / ours, "× as fast as a loop", 5, detail=times(ours, theirs))
