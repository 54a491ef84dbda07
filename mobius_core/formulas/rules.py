"""Which rule is meant: the kinds, the options that each takes, and where its terms come from."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..bounds import check_limit
from ..combinatorics.counts import count_coverings, count_partitions, count_products, count_pruned
from ..combinatorics.indices import MultiIndex, checked_request
from ..combinatorics.products import product_profiles
from ..combinatorics.profiles import Profile, checked_degrees, covering_profiles, partition_profiles
from ..combinatorics.scalar import bell_profiles, scalar_profiles
from ..combinatorics.scalar_counts import count_bell, count_scalar
from ..errors import InputError
from ..numerals import natural, show

OPTIONS = {  # beside `variables`, which every kind takes
    "covering": {"names", "point", "taylor", "max_weight", "max_degrees"},
    "partition": {"names", "point", "scalar"},
    "shifted": {"names", "point"},
    "discrete-product": {"names", "point", "taylor"},
    "product": {"names", "point"},
    "bell-form": {"names"},
    "bell-polynomial": {"blocks"},
}


@dataclass(frozen=True)
class Rule:
    """The checked arguments of `formula` that decide its terms."""

    kind: str
    orders: MultiIndex
    maps: int
    scalar: bool
    taylor: bool
    max_weight: int | None
    max_degrees: list[int] | None
    blocks: int | None

    @property
    def is_pruned(self) -> bool:
        return self.max_weight is not None or self.max_degrees is not None

    def profiles(self) -> Iterator[Profile]:
        """The terms. The limit on their number is checked at once."""
        orders, maps, n = self.orders, self.maps, sum(self.orders)
        if self.kind == "covering":
            weight, degrees = self.max_weight, self.max_degrees
            return covering_profiles(
                orders, maps, max_weight=weight, max_degrees=degrees, taylor=self.taylor
            )
        if self.kind.endswith("product"):
            disjoint = self.kind == "product"
            return product_profiles(orders, maps, disjoint=disjoint, taylor=self.taylor)
        if self.kind == "bell-form" and n:
            check_limit("terms", n, "The form in Bell polynomials has {} terms")
            return (((k,), n, 1) for k in range(1, n + 1))
        if self.blocks is not None:
            return bell_profiles(n, self.blocks)
        return (scalar_profiles if self.scalar else partition_profiles)(orders, maps)

    def count(self) -> int:
        """Their number. Only a pruned rule with an order above 1 is counted by listing."""
        orders, maps, n = self.orders, self.maps, sum(self.orders)
        if self.is_pruned and max(orders, default=0) == 1:
            degrees = checked_degrees(self.max_degrees, maps)
            return count_pruned(n, degrees, self.max_weight, self.taylor)
        if self.is_pruned:
            return sum(1 for _ in self.profiles())
        if self.kind == "covering":
            return count_coverings(orders, maps, taylor=self.taylor)
        if self.kind.endswith("product"):
            return count_products(orders, maps, disjoint=self.kind == "product", taylor=self.taylor)
        if self.kind == "bell-form":
            return max(n, 1)
        if self.blocks is not None:
            return count_bell(n, self.blocks)
        return (count_scalar if self.scalar else count_partitions)(orders, maps)


def checked_rule(kind: str, orders: Iterable[int], maps: int, options: Mapping[str, Any]) -> Rule:
    """The rule, if the kind exists and can take these orders, maps and options."""
    if not isinstance(kind, str) or kind not in OPTIONS:
        raise InputError(f"There is no formula {show(kind)}. The kinds: {', '.join(OPTIONS)}.")
    for option, value in options.items():
        if value is not None and value is not False and option not in OPTIONS[kind]:
            takers = ", ".join(other for other in OPTIONS if option in OPTIONS[other])
            raise InputError(f"The kind {kind} cannot take {option}, which is for: {takers}.")
    orders, maps = checked_request(orders, maps)
    is_bell = kind.startswith("bell")
    if (is_bell or kind == "shifted") and maps != 2:
        other = "partition" if is_bell else "covering"
        raise InputError(f"The kind {kind} is for two maps, not {maps}; use the kind {other}.")
    if is_bell and len(orders) != 1:
        raise InputError(f"The kind {kind} takes one order; for more use the kind partition.")
    if kind == "shifted" and set(orders) - {1}:
        raise InputError(
            f"The kind shifted takes each direction once, not the orders {show(list(orders))}. "
            "Give as many orders of 1, or use the kind covering."
        )
    weight, degrees, blocks = options["max_weight"], options["max_degrees"], options["blocks"]
    if blocks is not None:
        check_limit("order", natural(blocks, "blocks"), "The Bell polynomial has {} blocks")
    return Rule(
        kind,
        orders,
        maps,
        scalar=is_bell or bool(options["scalar"]),
        taylor=bool(options["taylor"]),
        max_weight=None if weight is None else natural(weight, "max_weight"),
        max_degrees=None if degrees is None else checked_degrees(degrees, maps),
        blocks=None if blocks is None else int(blocks),
    )
