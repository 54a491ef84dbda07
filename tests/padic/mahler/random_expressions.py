"""Random nested expressions, each with the same function written for PARI/GP."""

# In GP, `x` is a p-adic number with many more digits than any step can lose.
GP_PRELUDE = """
low(u, m, p) = truncate(u + O(p^valuation(m, p)));
omega0(u, p) = if(valuation(u, p) > 0, 0, teichmuller(u));
root(u, p) = my(r = sqrt(u), w = truncate(r / p^valuation(r, p)));
    if(if(p == 2, w % 4 == 1, 2 * (w % p) < p), r, -r);
"""


def never_zero(rng, p, u):
    """The same text serves both languages."""
    if p > 100:
        return f"({rng.randint(1, 9)} + {p}*({u}))"
    nonresidue = 5 if p == 2 else next(c for c in range(p) if pow(c, (p - 1) // 2, p) == p - 1)
    square = nonresidue * rng.choice([1, 1, p * p] if p < 5 else [1])
    forms = [f"(({u})^2 - {square})", f"({rng.randint(1, p - 1)} + {p}*({u}))"]
    return rng.choice(forms + [f"(({u})^2 - {p})"] * (p < 7))


def random_expression(rng, p, depth):
    """(our text, GP's text) for a function from Z_p to Z_p."""
    if not depth:
        text = rng.choice(["x", "x", f"(x + {rng.randint(-9, 9)})", f"x/{p + 1}", "(2*x - 1)"])
        return text, text
    (u, gu), (w, gw) = (random_expression(rng, p, rng.randrange(depth)) for _ in "uw")
    q, k, j = 4 if p == 2 else p, rng.randint(2, 5), rng.randint(1, 2 if p < 5 else 1)
    z = never_zero(rng, p, "{u}")
    wide = f"(1 + O({p}^DIGITS))"
    forms = [
        ("({u} - 3*{w})",) * 2,
        ("({u})*({w})",) * 2,
        (f"({{u}})^{k}",) * 2,
        (f"binomial({{u}}, {k})",) * 2,
        (f"{1 + p * k}^({{u}})", f"({1 + p * k}*{wide})^truncate({{u}})"),
        (f"(1 + {p}*{{u}})^({{w}})", f"({wide} + {p}*{{u}})^truncate({{w}})"),
        (f"(1 + {q}*{{u}})^(1/{p + 1})", f"exp(log({wide} + {q}*{{u}})/{p + 1})"),
        (f"{p * p}*({{w}})/{z}",) * 2,
        (f"log({z})", f"log({z}*{wide})"),
        (f"exp({q}*{{u}})", f"exp({q}*{{u}} + O({p}^DIGITS))"),
        (f"sqrt({z}^2*(1 + {2 * q}*{{w}}))", f"root({z}^2*({wide} + {2 * q}*{{w}}), {p})"),
    ]
    if p < 100:
        forms += [
            (f"((({{u}})^{p} - ({{u}}))/{p})",) * 2,
            ("gamma({u})", f"gamma({{u}} + O({p}^DIGITS))"),
            ("teichmuller({u})", f"omega0({{u}} + O({p}^DIGITS), {p})"),
            (f"mod({{u}}, {p**j})", f"low({{u}}, {p**j}, {p})"),
            (f"floor(({{u}})/{p**j})", f"(({{u}} - low({{u}}, {p**j}, {p}))/{p**j})"),
            ("on_units({u}/x + log(x))", f"if(valuation(x, {p}), 0, {{u}}/x + log(x))"),
        ]
    if p == 2:
        name, mask = rng.choice(["bitand", "bitor", "bitxor"]), rng.randint(-8, 7)
        forms += [(f"{name}({{u}}, {mask})", f"{name}(truncate({{u}}), {mask})")] * 2
    ours, theirs = rng.choice(forms)
    return ours.format(u=f"({u})", w=f"({w})"), theirs.format(u=f"({gu})", w=f"({gw})")


def gp_function(pari, text, p, digits):
    """From a rational point to the value, a p-adic number of PARI."""
    for definition in GP_PRELUDE.replace(";\n    ", "; ").strip().splitlines():
        pari(definition.removesuffix(";"))
    function = pari(f"x -> {text.replace('DIGITS', str(digits))} + O({p}^{digits})")
    return lambda point: function(pari(f"{point} + O({p}^{digits})"))
