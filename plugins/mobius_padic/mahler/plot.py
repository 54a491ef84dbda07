"""The valuations of a Mahler series against their index, as a picture."""

from pathlib import Path
from typing import Any

from mobius_core import InputError, cli
from mobius_core.toolkit import show

from .series import MahlerSeries

_FORMATS = ("png", "svg", "pdf")
_MANY = 400  # past so many points they are drawn small, and as pixels


def check(path: str) -> None:
    """Refuse a picture that cannot be drawn."""
    if _format(path) not in _FORMATS:
        raise InputError(f"The name of a plot must end in .png, .svg or .pdf, unlike {show(path)}.")
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            "--plot needs Matplotlib, the extra mobius-core[plot]. "
            'Run pip install ".[plot]" in a clone, or pip install matplotlib.'
        ) from None


def draw(series: MahlerSeries, title: str, path: str) -> None:
    from matplotlib.figure import Figure

    precision, tail, p = series.precision, series.tail_valuation, show(series.domain.prime)
    valuations = [min(series.domain(a).valuation(), precision) for a in series.lift()]
    count = len(valuations)
    end, top = 1.2 * count + 1, 1.12 * precision + 0.3
    figure = Figure(figsize=(8, 4.5), dpi=150, layout="constrained")
    axes = figure.subplots()
    style: dict[str, Any] = {
        "markersize": 5 if count < _MANY else 1.5,
        "rasterized": count >= _MANY,
    }
    for is_known, marker, label in ((True, "o", "valuation"), (False, "^", "at least this")):
        if indices := [j for j, v in enumerate(valuations) if (v < precision) == is_known]:
            heights = [valuations[j] for j in indices]
            fill = "C0" if is_known else "none"
            axes.plot(indices, heights, marker, color="C0", mfc=fill, label=label, **style)
    axes.axhline(precision, color="0.4", linestyle="--", zorder=1, label=f"precision {precision}")
    label = f"proven tail: at least {tail}" if tail else "tail: nothing proven"
    axes.fill_between([count - 0.5, end], tail, top, color="C1", alpha=0.3, lw=0, label=label)
    axes.set(xlim=(-0.5 - count / 100, end), ylim=(-top / 25, top))
    axes.set(xlabel="index j", ylabel=f"{p}-adic valuation of the coefficient")
    axes.set_title(f"Mahler series of {title[:60]}{'…' * (len(title) > 60)}", parse_math=False)
    axes.locator_params(integer=True)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    with cli.replacing(path) as file:
        figure.savefig(file, format=_format(path))


def _format(path: str) -> str:
    return Path(path).suffix.lower().removeprefix(".")
