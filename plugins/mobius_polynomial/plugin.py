"""The hooks of the `polynomial` plugin."""

from typing import Any

from mobius_core import Backend, Monoid, hookimpl
from mobius_core.toolkit import read_number, split_list

from .rings.algebra import AlgebraElement


@hookimpl
def mobius_backends() -> list[Backend]:
    return [
        Backend(
            pattern=r"(.+)\[([\w,]*)\]",
            build=_polynomials,
            examples=["QQ[t]", "ZZ[x,y]", "GF(7)[t]"],
            summary="Polynomials over any commutative ring",
            fallback=True,
        ),
        Backend(
            pattern=r"QQ\(([\w,]*)\)",
            build=_rational_functions,
            examples=["QQ(a)"],
            summary="Rational functions in symbolic parameters, as QQ(a,b)",
        ),
        Backend(
            pattern=r"Cube\((.+),\[([0-9,]*)\],t=(.+)\)",
            build=_cube_algebra,
            examples=["Cube(QQ,[1,1],t=0)", "Cube(QQ[t],[2,1],t=t)"],
            summary="The algebras A (t=0), B (t=1) and C of a cube or a grid",
        ),
    ]


@hookimpl
def mobius_commands() -> list[Any]:
    from .command import deform

    return [deform]


@hookimpl
def mobius_structure_of(value: object) -> Monoid[Any] | None:
    return value.space if isinstance(value, AlgebraElement) else None


def _polynomials(base: str, variables: str) -> Monoid[Any]:
    from .rings.polynomials import PolynomialRing

    return PolynomialRing(base, variables)


def _rational_functions(variables: str) -> Monoid[Any]:
    from .rings.rational_functions import RationalFunctions

    return RationalFunctions(variables)


def _cube_algebra(base: str, orders: str, t: str) -> Monoid[Any]:
    from .cube.algebra import CubeAlgebra

    numbers: list[Any] = list(map(read_number, split_list(orders)))
    return CubeAlgebra(base, numbers, t)
