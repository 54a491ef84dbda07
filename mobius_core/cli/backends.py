"""`mobius backends`."""

from ..registry.discovery import registry
from .commands import command
from .main import plugin_commands
from .output import echo_json, echo_lines, table_lines


@command("mobius backends")
def backends(output_format: str) -> None:
    """List the structures that plugins offer, and the plugins that failed."""
    plugin_commands()  # a failure in that hook belongs in the list too
    found = registry()
    if output_format == "json":
        listed = [
            {
                "plugin": name,
                "pattern": b.pattern,
                "examples": list(b.examples),
                "summary": b.summary,
            }
            for name, b in found.backends
        ]
        failed = [{"plugin": name, "error": error} for name, error in found.failed]
        echo_json({"backends": listed, "failed": failed})
        return
    rows = [(name, ", ".join(b.examples) or b.pattern, b.summary) for name, b in found.backends]
    rows += [
        ("core", "X^3", "The direct power of any structure"),
        ("core", "X x Y", "The direct product of any structures"),
        ("core", "Units(R)", "The units of a commutative ring that divides"),
    ]
    echo_lines(table_lines([("plugin", "examples", "what"), *rows], "<<<"))
    echo_lines(f"The plugin {name!r} failed: {error}" for name, error in found.failed)
