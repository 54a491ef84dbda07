"""The names in a formula: those that the user chose, and others that do not clash with them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, islice
from typing import NamedTuple

from ..bounds import check_limit
from ..conversion import as_list
from ..errors import InputError
from ..numerals import show


class Numbered(str):
    """A name of our own such as u_1, whose number is a subscript. A user's names stay text."""


class Names(NamedTuple):
    """What the maps, their base points and the directions are called.

    Attributes:
        maps: Outermost first, or from left to right.
        points: The argument of each map of a chain; the last is the base point.
        variables: The directions; or the coordinates that derivatives are taken in.
        labels: What stands for each direction in a subscript.
        has_coordinates: Whether the variables are coordinates, and so make up the base point.
    """

    maps: Sequence[str]
    points: Sequence[str]
    variables: Sequence[str]
    labels: Sequence[str]
    has_coordinates: bool


def is_discrete(kind: str) -> bool:
    """Whether the rule is one for differences, not for derivatives."""
    return kind in {"covering", "shifted", "discrete-product"}


def is_product(kind: str) -> bool:
    return kind.endswith("product")


def choose_names(
    kind: str,
    directions: int,
    maps: int,
    scalar: bool = False,
    names: Iterable[str] | None = None,
    variables: Iterable[str] | None = None,
    point: str | None = None,
) -> Names:
    """Check the names that are given, and fill in the others."""
    names = _checked(names, maps, "names", "map")
    variables = _checked(variables, directions, "variables", "direction")
    base = _checked(None if point is None else [point], 1, "point", "base point")
    has_coordinates = not is_discrete(kind) and (scalar or bool(variables))
    if base and has_coordinates:
        raise InputError("Here the variables make up the base point: name those, not the point.")
    taken: set[str] = set()
    for name in (*names, *variables, *base):
        if name in taken:
            raise InputError(f"The name {show(name)} is given twice; choose different names.")
        taken.add(name)

    def fresh(letters: str, wanted: int, stem: str) -> list[str]:
        free = [letter for letter in letters if letter not in taken]
        chosen = free[:wanted] if wanted <= len(free) else _numbered(stem, wanted, taken)
        taken.update(chosen)
        return chosen

    if not names:
        names = fresh("fghkpq", maps, "f")
        if isinstance(names[0], Numbered) and not is_product(kind):
            names.reverse()  # f_m∘…∘f_1
    if has_coordinates:
        labels = variables = variables or fresh("xyz", directions, "x")
    else:
        labels = variables or [str(i + 1) for i in range(directions)]
        variables = variables or fresh("", directions, "u" if is_discrete(kind) else "v")
    base = base or ([""] if has_coordinates else fresh("xabc", 1, "x"))
    points = [*base, *fresh("yzw", maps - 1, "y")]
    return Names(names, points[::-1], variables, labels, has_coordinates)


def _numbered(letter: str, wanted: int, taken: set[str]) -> list[str]:
    """u_1, u_2, …, on a stem that no name has: a map called u has the differences u_1, u_12."""
    used = {name.partition("_")[0] for name in taken}
    stems: Iterator[str] = chain(letter, "uvwst", (letter * n for n in count(2)))
    stem = next(stem for stem in stems if stem not in used)
    return [Numbered(f"{stem}_{i + 1}") for i in range(wanted)]


def _checked(given: Iterable[str] | None, wanted: int, option: str, noun: str) -> list[str]:
    if given is None:
        return []
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{option} must be a list of names, not {show(given)}.")
    names = list(
        islice(given if isinstance(given, Iterator) else as_list(given, option), wanted + 1)
    )
    if len(names) != wanted:
        raise InputError(f"{option} needs {wanted} in all, one for each {noun}: {show(given)}.")
    for name in names:
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError(f"A name is some printable text on one line, not {show(name)}.")
        check_limit("length", len(name), "A name has {} characters")
    return names
