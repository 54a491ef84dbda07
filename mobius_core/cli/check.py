"""`mobius check`."""

from random import Random
from typing import Any

import click

from ..registry.names import structure
from ..structures.monoid import Monoid
from ..testing import Report
from ..testing import check as run_suite
from .commands import command
from .output import echo_json, echo_lines, progress


@command('mobius check "GF(9)" "QQ^2"')
@click.argument("names", nargs=-1, required=True)
@click.option("--seed", default=0, show_default=True, help="The seed of the random cases.")
def check(names: tuple[str, ...], seed: int, output_format: str) -> None:
    """Run the identity suite on structures. Exits with 1 if a law fails."""
    structures: list[Monoid[Any]] = [structure(name) for name in names]
    reports: list[tuple[Monoid[Any], Report]] = []
    with progress("Checking") as report:
        for subject in structures:
            report(len(reports), len(structures))
            reports.append((subject, run_suite(subject, Random(seed))))
    if output_format == "json":
        echo_json(
            {
                "passed": [f"{s}: {law}" for s, r in reports for law in r.passed],
                "failed": [
                    f"{s}: {law}: {why}" for s, r in reports for law, why in r.failed.items()
                ],
                "skipped": [
                    f"{s}: {law}: {why}" for s, r in reports for law, why in r.skipped.items()
                ],
            }
        )
    else:
        for subject, (passed, failed, skipped) in reports:
            echo_lines(
                [f"{subject}: {len(passed)} passed, {len(failed)} failed, {len(skipped)} skipped"]
            )
            echo_lines(f"  FAILED {law}: {why}" for law, why in failed.items())
            for why in dict.fromkeys(skipped.values()):
                echo_lines(
                    [f"  skipped, {why}: {', '.join(n for n in skipped if skipped[n] == why)}"]
                )
    if any(report.failed for _, report in reports):
        raise SystemExit(1)
