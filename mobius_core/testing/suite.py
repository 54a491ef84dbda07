"""Runs the laws that fit a structure: for `mobius check`, and as pytest tests."""

from random import Random
from typing import Any, NamedTuple

from ..errors import LimitError
from ..registry.names import StructureLike
from ..registry.names import structure as resolve
from ..structures.capabilities import Finite
from ..structures.monoid import Monoid
from ..structures.ring import Ring
from . import algebra, calculus, norms
from .cases import Law, LawError, same

_LAWS: tuple[Law, ...] = (*algebra.LAWS, *calculus.LAWS, *norms.LAWS)
_INFORMATIVE = 4  # cases that a law needs whose sides are not zero
_ATTEMPTS = 1000  # over Z/2, most maps are constant and most directions 0


class Report(NamedTuple):
    """The laws by name: those that hold, and the others each with its reason. Made by `check`.

    Examples:
        >>> from mobius_core.testing import check
        >>> check("NN").skipped["negation"]
        'not AbelianGroup'
    """

    passed: list[str]
    failed: dict[str, str]
    skipped: dict[str, str]


def check(structure: StructureLike, rng: Random | None = None) -> Report:
    """Try every law that fits the structure, on random cases.

    Args:
        structure: A structure, or its name.
        rng: The source of the cases. By default it is seeded, so that each run is the same.

    Examples:
        >>> from mobius_core.testing import check
        >>> check("NN").failed
        {}
    """
    subject, report = resolve(structure), Report([], {}, {})
    rng = rng or Random(0)
    for law in (*_LAWS, *subject.laws()):
        if reason := _unfit(law, subject):
            report.skipped[law.__name__] = reason
            continue
        try:
            _verify(law, subject, rng, 3 * _INFORMATIVE)
        except LimitError:
            raise
        except Exception as error:
            kind = "" if isinstance(error, LawError) else f"{type(error).__name__}: "
            report.failed[law.__name__] = f"{kind}{error}"
        else:
            report.passed.append(law.__name__)
    return report


class IdentitySuite:
    """Subclass it in a pytest module, and set `structure`: each law that fits becomes a test.

    Attributes:
        structure: A structure, or its name.
        examples: How many seeds Hypothesis draws for each law.

    Examples:
        >>> from mobius_core.testing import IdentitySuite
        >>> class TestResidues(IdentitySuite):
        ...     structure = "Z/12"
    """

    structure: StructureLike
    examples = 2

    def pytest_generate_tests(self, metafunc: Any) -> None:
        if metafunc.function.__name__ == "test_law":
            subject = resolve(self.structure)
            laws = [law for law in (*_LAWS, *subject.laws()) if not _unfit(law, subject)]
            metafunc.parametrize("law", laws, ids=[law.__name__ for law in laws])

    def test_law(self, law: Law) -> None:
        from hypothesis import HealthCheck, Phase, given, settings, strategies

        # True randomness, from a drawn seed: large tables would overrun Hypothesis's buffer.
        @given(strategies.randoms(use_true_random=True))
        @settings(
            max_examples=self.examples,
            derandomize=True,
            database=None,
            deadline=None,
            phases=[Phase.generate],  # a smaller seed is no simpler case
            suppress_health_check=list(HealthCheck),
        )
        def holds(rng: Random) -> None:
            _verify(law, resolve(self.structure), rng, _INFORMATIVE)

        holds()


def _verify(law: Law, subject: Any, rng: Random, cases: int) -> None:
    """Try a law on at least so many cases, and until enough of them were informative."""
    informative = 0
    for attempt in range(1, _ATTEMPTS + 1):
        outcome = law(subject, rng)
        informative += outcome is None or bool(outcome)
        if attempt >= cases and (informative >= _INFORMATIVE or _is_trivial(subject)):
            return
        if attempt == cases and not informative and _seems_zero(subject, rng):
            break
    raise LawError(
        f"only {informative} of {attempt} cases had sides that are not zero, "
        "which proves nothing: check sample and equal"
    )


def _unfit(law: Law, subject: Any) -> str:
    for need in getattr(law, "needs", ()):
        if not subject.has(need):
            return f"not {need.__name__}"
    reads_no_text = type(subject).__call__ in (Monoid.__call__, Ring.__call__)
    if law is algebra.read_back and reads_no_text and type(subject).format is Monoid.format:
        return "no __call__ or format of its own"
    return ""


def _seems_zero(subject: Any, rng: Random) -> bool:
    """Whether every sample counts as 0. Then more cases of a slow law would be in vain."""
    return all(same(subject, subject.sample(rng), subject.zero()) for _ in range(_ATTEMPTS))


def _is_trivial(subject: Any) -> bool:
    """Whether 0 is the only element. `equal` may be what is broken, so it is not asked."""
    if subject.has(Finite):
        return bool(subject.cardinality() == 1)
    return subject.has(Ring) and bool(
        subject.format(subject.one()) == subject.format(subject.zero())
    )
