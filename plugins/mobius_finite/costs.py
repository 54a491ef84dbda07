"""What the work on an S-box costs, checked against the limits before it starts."""

from mobius_core.toolkit import check_bytes, check_limit, check_steps


def check_normal_form(entries: int, output_bits: int) -> None:
    check_limit("dimension", output_bits, "The S-box has {} output bits")
    check_bytes(entries * (output_bits // 2 + 16), "The normal form")


def check_least_degree(entries: int, output_bits: int) -> None:
    """Elimination adds each form to each other one, 64 monomials to a step."""
    check_steps(output_bits**2 * (entries // 64 + 32), "The least degree")
