"""What polynomial rings and cube algebras share: a base ring, and elements with operators."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from mobius_core import Constants, Divides, DivisionError, Inexact, Monoid, Ring, StructureError
from mobius_core import structure as resolve
from mobius_core.toolkit import Number, exact_number, is_float, show


def _operator(name: str, *, reflected: bool = False) -> Callable[[Element, Any], Any]:
    def apply(self: Element, other: Any) -> Any:
        a, b = self._beside(other)
        if b is None:
            return NotImplemented
        operation = getattr(a.ring, name)
        return operation(b, a) if reflected else operation(a, b)

    return apply


class Element:
    """An immutable value with `+ - * / **` and `==`, among its like, numbers and its base ring."""

    __slots__ = ("_raw", "ring")
    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to this class
    _op_priority = 100  # likewise a SymPy number

    def __init__(self, ring: Any, raw: Any) -> None:
        self.ring = ring
        self._raw = raw

    @property
    def space(self) -> Any:
        """The ring, under the name by which a `Vector` finds the scalars of an operand."""
        return self.ring

    __add__ = __radd__ = _operator("add")
    __mul__ = __rmul__ = _operator("mul")
    __sub__ = _operator("sub")
    __rsub__ = _operator("sub", reflected=True)
    __truediv__ = _operator("divide")
    __rtruediv__ = _operator("divide", reflected=True)

    def __neg__(self) -> Any:
        return self.ring.neg(self)

    def __pos__(self) -> Any:
        return self

    def __pow__(self, exponent: Any) -> Any:
        n = exact_number(exponent)
        if not isinstance(n, int):
            raise StructureError(f"An exponent in {self.ring} is an integer, not {show(exponent)}.")
        return self.ring.power(self, n)

    def __eq__(self, other: object) -> Any:
        try:
            a, b = self._beside(other)
        except (StructureError, DivisionError):
            return False
        return NotImplemented if b is None else a.ring.equal(a, b)

    def __hash__(self) -> int:
        return hash(self.ring.key(self))

    def __bool__(self) -> bool:
        return not self.ring.is_zero(self)

    def __repr__(self) -> str:
        return str(self.ring.format(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return self.ring.unpack, (self.ring.pack(self),)

    def _beside(self, other: Any) -> tuple[Element, Element | None]:
        """Both operands in one ring; None for one of a foreign type, which may know better."""
        ring = self.ring
        if isinstance(other, Element):
            if other.ring is ring:
                return self, other
            # ZZ accepts the rationals that are whole, so QQ must be asked first.
            for common in sorted((ring, other.ring), key=lambda R: not R.contains_rationals):
                if common.accepts(ring) and common.accepts(other.ring):
                    return common(self), common(other)
            raise StructureError(f"Elements of {ring} and {other.ring} do not mix. Convert one.")
        if (number := exact_number(other)) is not None:
            return self, ring.from_number(number)
        if isinstance(other, str | list):
            return self, None
        try:
            return self, ring._constant(ring.base.convert(other))
        except StructureError:
            if is_float(other):
                raise
            return self, None


A = TypeVar("A", bound=Element)


class Algebra(Ring[A]):
    """A commutative ring over a commutative `base`, from which it inherits what it can do."""

    commutative = True

    def __init__(self, base: Monoid[Any] | str, purpose: str) -> None:
        self.base: Any = resolve(base).require(Ring, purpose)
        if not self.base.commutative:
            raise StructureError(f"{purpose} needs a commutative ring, which {self.base} is not.")
        self.contains_rationals = self.base.contains_rationals

    @abstractmethod
    def _constant(self, c: Any) -> A:
        """An element of the base, as one of this ring."""

    @abstractmethod
    def _coefficients(self, a: A) -> Iterable[Any]:
        """The elements of the base that `a` is made of."""

    def one(self) -> A:
        return self._constant(self.base.one())

    def from_number(self, number: Number) -> A:
        return self._constant(self.base.from_number(number)) if number else self.zero()

    def scale(self, a: A, n: int) -> A:
        return self.mul(a, self.from_number(n))

    def accepts(self, source: Monoid[Any]) -> bool:
        return source == self or bool(self.base.accepts(source))

    def has(self, capability: type) -> bool:
        inherited = capability in (Divides, Inexact)
        return super().has(capability) and (not inherited or self.base.has(capability))

    def constants(self) -> Mapping[str, A]:
        """The elements that an expression may name."""
        return {name: self._constant(c) for name, c in constants_of(self.base).items()}

    def agree(self, a: A, b: A) -> bool:
        """Whether `a` and `b` may stand for the same value, over an inexact base."""
        zero = self.base.zero()
        return all(self.base.agree(c, zero) for c in self._coefficients(self.sub(a, b)))

    def is_sharp(self, a: A) -> bool:
        """Whether each coefficient keeps the digits that an inexact base promises."""
        return all(map(self.base.is_sharp, self._coefficients(a)))


def scalar(base: Any, value: Any) -> Any:
    """`value` as an element of `base`. A number will do also for a base such as QQ^2."""
    number = exact_number(value)
    if number is None or exact_number(base.zero()) is not None:
        return base.convert(value)
    return base.from_number(number)


def constants_of(structure: Any) -> Mapping[str, Any]:
    return structure.constants() if structure.has(Constants) else {}
