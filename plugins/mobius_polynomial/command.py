"""`mobius deform`."""

from mobius_core import Term, cli


@cli.command('mobius deform "y^3" "x^2" --at 1 -d 1 -d 2', ("text", "json", "latex"))
@cli.expressions
@cli.expansion_options("QQ")
def deform(
    expressions: list[str],
    point: str,
    directions: tuple[str, ...],
    orders: list[int] | None,
    over: str,
    max_weight: int | None,
    max_degrees: list[int] | None,
    show_all: bool,
    output_format: str,
) -> None:
    """Follow the chain rule from differences (t = 1) to derivatives (t = 0).

    EXPRESSIONS are polynomial maps, outermost first. Each direction is multiplied by t, and each
    term is divided by t once for each direction.
    """
    from .deformation.expansion import deformation_expansion

    chain = cli.read_chain(expressions, over)
    terms = deformation_expansion(
        chain, point, directions, orders, max_weight=max_weight, max_degrees=max_degrees
    )
    if output_format == "latex":
        cli.echo_lines([terms.latex()])
        return
    at_0, at_1, order = terms.at(0), terms.at(1), sum(terms.orders)
    write = at_0.group.format
    if output_format == "json":
        document = cli.expansion_json(terms)
        for entry, start, end in zip(document["terms"], at_0, at_1):
            entry.update(survives=start.weight == order, at_0=write(start.value))
            entry.update(at_1=write(end.value))
        cli.echo_json({**document, "at_0": write(at_0.total()), "at_1": write(at_1.total())})
        return

    t = terms.step

    def remark(term: Term) -> str:
        return f"survives at {t} = 0" if term.weight == order else ""

    ends = [
        (f"At {t} = 1, the difference:", write(at_1.total())),
        (f"At {t} = 0, the derivative:", write(at_0.total())),
    ]
    cli.echo_lines(cli.expansion_lines(terms, show_all, remark))
    cli.echo_lines(cli.table_lines(ends, "<<"))
