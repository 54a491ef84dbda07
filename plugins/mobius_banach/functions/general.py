"""exp, log, sqrt and the special functions."""

from .dispatch import V, call


def exp(x: V) -> V:
    """The exponential e^x; of a matrix over balls, the matrix exponential.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(exp, 0, order=3)
        1 + x + 1/2*x^2 + 1/6*x^3 + O(x^4)
    """
    return call("exp", x)


def log(x: V) -> V:
    """The natural logarithm. `ln` is another name for it.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(lambda x: log(1 + x), 0, order=3)
        x - 1/2*x^2 + 1/3*x^3 + O(x^4)
    """
    return call("log", x)


def sqrt(x: V) -> V:
    """The square root.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(lambda x: sqrt(1 + x), 0, order=3)
        1 + 1/2*x - 1/8*x^2 + 1/16*x^3 + O(x^4)
    """
    return call("sqrt", x)


def erf(x: V) -> V:
    """The error function, 2/√π·∫_0^x exp(−t²) dt.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> erf(mc.structure("RBF(64)")(1))
        [0.84270079... +/- ...]
    """
    return call("erf", x)


def gamma(x: V) -> V:
    """Euler's gamma function; of a p-adic number, Morita's.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> gamma(mc.structure("RBF(64)")("1/2"))
        [1.77245385... +/- ...]
    """
    return call("gamma", x)


def lgamma(x: V) -> V:
    """The logarithm of the gamma function.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> lgamma(mc.structure("RBF(64)")(3))
        [0.69314718... +/- ...]
    """
    return call("lgamma", x)


def lambertw(x: V) -> V:
    """The principal branch of the w with w·e^w = x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(lambertw, 0, order=3)
        x - x^2 + 3/2*x^3 + O(x^4)
    """
    return call("lambertw", x)


ln = log
