"""The hyperbolic functions and their inverses."""

from .dispatch import V, call


def sinh(x: V) -> V:
    """The hyperbolic sine, (e^x − e^−x)/2.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(sinh, 0, order=3)
        x + 1/6*x^3 + O(x^4)
    """
    return call("sinh", x)


def cosh(x: V) -> V:
    """The hyperbolic cosine, (e^x + e^−x)/2.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(cosh, 0, order=3)
        1 + 1/2*x^2 + O(x^4)
    """
    return call("cosh", x)


def tanh(x: V) -> V:
    """The hyperbolic tangent, sinh x / cosh x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(tanh, 0, order=3)
        x - 1/3*x^3 + O(x^4)
    """
    return call("tanh", x)


def coth(x: V) -> V:
    """The hyperbolic cotangent, cosh x / sinh x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> coth(mc.structure("RBF(64)")(1))
        [1.31303528... +/- ...]
    """
    return call("coth", x)


def sech(x: V) -> V:
    """The hyperbolic secant, 1 / cosh x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(sech, 0, order=3)
        1 - 1/2*x^2 + O(x^4)
    """
    return call("sech", x)


def csch(x: V) -> V:
    """The hyperbolic cosecant, 1 / sinh x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> csch(mc.structure("RBF(64)")(1))
        [0.85091812... +/- ...]
    """
    return call("csch", x)


def asinh(x: V) -> V:
    """The inverse hyperbolic sine.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(asinh, 0, order=3)
        x - 1/6*x^3 + O(x^4)
    """
    return call("asinh", x)


def acosh(x: V) -> V:
    """The inverse hyperbolic cosine, which is 0 or more.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> acosh(mc.structure("RBF(64)")(2))
        [1.31695789... +/- ...]
    """
    return call("acosh", x)


def atanh(x: V) -> V:
    """The inverse hyperbolic tangent.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(atanh, 0, order=3)
        x + 1/3*x^3 + O(x^4)
    """
    return call("atanh", x)


def acoth(x: V) -> V:
    """The inverse hyperbolic cotangent, atanh(1/x).

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> acoth(mc.structure("RBF(64)")(2))
        [0.54930614... +/- ...]
    """
    return call("acoth", x)


def asech(x: V) -> V:
    """The inverse hyperbolic secant, acosh(1/x).

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> asech(mc.structure("RBF(64)")("1/2"))
        [1.31695789... +/- ...]
    """
    return call("asech", x)


def acsch(x: V) -> V:
    """The inverse hyperbolic cosecant, asinh(1/x).

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> acsch(mc.structure("RBF(64)")(2))
        [0.48121182... +/- ...]
    """
    return call("acsch", x)
