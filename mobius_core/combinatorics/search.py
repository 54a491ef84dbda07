"""The one enumeration of nested indices, for coverings, partitions and their profiles.

A profile κ covers γ exactly when Pow_m(γ, κ) > 0 and κ has at least γ_i leaves in each direction
i. (If a slot is uncovered, another slot of that direction stands twice, and can give up one of
its places.) It is a partition when it has exactly γ_i.

We build an index one member at a time, in sorted order. The choices that remain depend only on
which leaves are still missing (`need`) and on how many more leaves the weight allows (`spare`).
Few such states exist, so we find the choices of each once, and keep them.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from math import factorial, prod
from typing import NamedTuple

from .coefficients import power_coefficient
from .indices import Index, MultiIndex, index_of

UNBOUNDED = 2**62
_KEPT = 128  # the endings of a state are kept if they are this few, which bounds the memory

Found = tuple[Index, int]  # an index, and the number of its automorphisms


class _Member(NamedTuple):
    value: Index
    automorphisms: int
    available: int  # Pow(γ, member): how many copies of it exist


class _Move(NamedTuple):
    copies: Index
    automorphisms: int
    state: _State


@dataclass(slots=True, eq=False)
class _State:
    level: int
    need: MultiIndex
    spare: int
    room: int  # for members; 0 once the index is complete
    moves: list[_Move] | None = None
    members: list[Index] = field(default_factory=list)  # the member of each move
    endings: dict[int, list[Found] | None] = field(default_factory=dict)
    counts: list[int] = field(default_factory=lambda: [0])  # through the last 0, 1, … moves


class Search:
    """The indices over the slots of `orders`, with at most `degrees[r]` members at depth r."""

    def __init__(self, orders: MultiIndex, degrees: Sequence[int]) -> None:
        self.orders, self.maps = orders, len(degrees)
        self.degrees = [1, *reversed(degrees)]  # by level; level 0 holds the directions
        self.heaviest = _heaviest(sum(orders), self.degrees)
        self._states: dict[tuple[int, MultiIndex, int, int], _State] = {}
        self._members: dict[tuple[int, MultiIndex], list[_Member]] = {}

    def indices(self, need: MultiIndex, weight: int) -> Iterator[Found]:
        """Those of that weight with at least the leaves `need`, in lexicographic order."""
        if self.maps > 1:
            return self._walk(self._start(self.maps, need, weight - sum(need)))
        vectors = [need] if any(need) else _leaf_vectors(need, self.orders, weight, weight, weight)
        members = (m for leaves in vectors for m in self._with_leaves(1, leaves))
        return iter(sorted((m.value, m.automorphisms) for m in members))

    def count(self, need: MultiIndex, weight: int, enough: int) -> int:
        """How many `indices` gives; or some number past `enough` that it reaches."""
        if self.maps == 1:
            return sum(1 for _ in self.indices(need, weight))
        return self._count(self._start(self.maps, need, weight - sum(need)), 0, enough)

    def _start(self, level: int, need: MultiIndex, spare: int) -> _State:
        return self._state(level, need, spare, self.degrees[level])

    def _state(self, level: int, need: MultiIndex, spare: int, room: int) -> _State:
        key = level, need, spare, min(room, sum(need) + spare)
        return self._states.get(key) or self._states.setdefault(key, _State(*key))

    def _moves(self, state: _State) -> list[_Move]:
        if state.moves is None:
            # Sorted members give sorted indices: more copies of one come before fewer.
            found = sorted(self._find_moves(state), key=lambda m: (m.copies[0], -len(m.copies)))
            state.moves, state.members = found, [move.copies[0] for move in found]
        return state.moves

    def _find_moves(self, state: _State) -> Iterator[_Move]:
        level, need, spare, room = state.level, state.need, state.spare, state.room
        remaining, heaviest = sum(need) + spare, self.heaviest[level - 1]
        caps = self.orders if level == 2 else [remaining * bool(n) for n in self.orders]
        lightest = max(remaining - (room - 1) * heaviest, 1)
        for leaves in _leaf_vectors(need, caps, spare, lightest, heaviest):
            members = self._with_leaves(level - 1, leaves)
            left, size = need, sum(leaves)
            for n in range(1, min(room, max((m.available for m in members), default=0)) + 1):
                left = tuple([a - b if a > b else 0 for a, b in zip(left, leaves)])
                unspent = remaining - n * size
                if not sum(left) <= unspent <= (room - n) * heaviest:
                    break
                after = self._state(level, left, unspent - sum(left), room - n)
                for member, automorphisms, available in members:
                    if n <= available:
                        yield _Move((member,) * n, factorial(n) * automorphisms**n, after)

    def _with_leaves(self, level: int, leaves: MultiIndex) -> list[_Member]:
        if (level, leaves) not in self._members:
            if level == 1:
                found = iter([(index_of(leaves), prod(map(factorial, leaves)))])
            else:
                found = self._walk(self._start(level, leaves, 0))
            self._members[level, leaves] = [
                _Member(index, n, power_coefficient(self.orders, index)) for index, n in found
            ]
        return self._members[level, leaves]

    def _resume(self, move: _Move) -> tuple[_State, int]:
        """The state after a move, and the first of its moves with a greater member."""
        if move.state.room:
            self._moves(move.state)
        return move.state, bisect_right(move.state.members, move.copies[0])

    def _walk(self, state: _State) -> Iterator[Found]:
        return chain.from_iterable(self._batches(state, 0, (), 1))

    def _batches(
        self, state: _State, first: int, head: Index, factor: int
    ) -> Iterator[list[Found]]:
        endings = self._endings(state, first)
        if endings is not None:
            yield [(head + ending, factor * n) for ending, n in endings]
            return
        for move in self._moves(state)[first:]:
            yield from self._batches(
                *self._resume(move), head + move.copies, factor * move.automorphisms
            )

    def _endings(self, state: _State, first: int) -> list[Found] | None:
        """All ways to complete an index from here; None if they are too many to keep."""
        if not state.room:
            return [((), 1)]
        if first not in state.endings:
            found: list[Found] = []
            state.endings[first] = None
            for move in self._moves(state)[first:]:
                endings = self._endings(*self._resume(move))
                if endings is None or len(found) + len(endings) > _KEPT:
                    return None
                if endings:
                    found += [(move.copies + e, move.automorphisms * n) for e, n in endings]
            state.endings[first] = found
        return state.endings[first]

    def _count(self, state: _State, first: int, enough: int) -> int:
        if not state.room:
            return 1
        moves, counts = self._moves(state), state.counts
        while len(counts) <= len(moves) - first:
            if counts[-1] > enough:
                return counts[-1]
            counts.append(counts[-1] + self._count(*self._resume(moves[-len(counts)]), enough))
        return counts[len(moves) - first]


def _leaf_vectors(
    need: MultiIndex, caps: Sequence[int], spare: int, lightest: int, heaviest: int
) -> list[MultiIndex]:
    """The leaf counts that the next member may have, with a weight from `lightest` to `heaviest`.

    Members come in sorted order, so no later one starts before this one does. If this one started
    after the first direction that is still needed, that direction would never be covered.
    """
    lead = next((i for i, n in enumerate(need) if n), None)
    needed_later = sum(need)
    partial: list[tuple[MultiIndex, int, int]] = [((), 0, spare)]
    for i, (n, cap) in enumerate(zip(need, caps)):
        needed_later -= n
        partial = [
            ((*leaves, count), size + count, unspent)
            for leaves, size, left in partial
            for count in range(i == lead and not size, min(cap, n + left, heaviest - size) + 1)
            if size + count + needed_later + (unspent := left - max(count - n, 0)) >= lightest
        ]
    return [leaves for leaves, size, _ in partial if size >= lightest]


def _heaviest(slots: int, degrees: Sequence[int]) -> list[int]:
    """For each level, a bound on the weight of its indices."""
    bounds, members, their_weight = [1], slots, slots
    for degree in degrees[1:]:
        bounds.append(min(degree * bounds[-1], their_weight))
        their_weight = min(their_weight * _subsets(members - 1, degree - 1), UNBOUNDED)
        members = _subsets(members, degree) - 1
    return bounds


def _subsets(size: int, most: int) -> int:
    """The number of subsets with at most so many elements, cut off at UNBOUNDED."""
    total, term = 0, 1
    for count in range(min(size, most) + 1):
        total += term
        term = term * (size - count) // (count + 1)
        if total > UNBOUNDED:
            return UNBOUNDED
    return total
