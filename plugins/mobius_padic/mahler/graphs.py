"""Walks over a tree whose nodes may be shared. None recurses, as a long sum is a deep tree."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Protocol, Self, TypeVar


class Node(Protocol):
    @property
    def operands(self) -> Sequence[Self]: ...


N = TypeVar("N", bound=Node)
V = TypeVar("V")


def operands_first(root: N) -> list[N]:
    """Each node once, after all of its operands."""
    order: dict[N, None] = {}
    stack = [root]
    while stack:
        if waiting := [node for node in stack[-1].operands if node not in order]:
            stack.append(waiting[0])
        else:
            order[stack.pop()] = None
    return list(order)


def fold(order: Sequence[N], compute: Callable[[N, list[V]], V]) -> V:
    """The result of the last node. That of any other is kept only until its last use."""
    uses = Counter(operand for node in order for operand in node.operands)
    results: dict[N, V] = {}
    for node in order:
        results[node] = compute(node, [results[operand] for operand in node.operands])
        for operand in node.operands:
            uses[operand] -= 1
            if not uses[operand]:
                del results[operand]
    return results[order[-1]]
