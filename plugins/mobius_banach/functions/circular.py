"""The trigonometric functions and their inverses."""

from .dispatch import V, call


def sin(x: V) -> V:
    """The sine.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(sin, 0, order=3)
        x - 1/6*x^3 + O(x^4)
    """
    return call("sin", x)


def cos(x: V) -> V:
    """The cosine.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(cos, 0, order=3)
        1 - 1/2*x^2 + O(x^4)
    """
    return call("cos", x)


def tan(x: V) -> V:
    """The tangent, sin x / cos x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(tan, 0, order=3)
        x + 1/3*x^3 + O(x^4)
    """
    return call("tan", x)


def cot(x: V) -> V:
    """The cotangent, cos x / sin x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> cot(mc.structure("RBF(64)")(1))
        [0.64209261... +/- ...]
    """
    return call("cot", x)


def sec(x: V) -> V:
    """The secant, 1 / cos x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(sec, 0, order=3)
        1 + 1/2*x^2 + O(x^4)
    """
    return call("sec", x)


def csc(x: V) -> V:
    """The cosecant, 1 / sin x.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> csc(mc.structure("RBF(64)")(1))
        [1.18839510... +/- ...]
    """
    return call("csc", x)


def asin(x: V) -> V:
    """The inverse sine, from −π/2 to π/2.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(asin, 0, order=3)
        x + 1/6*x^3 + O(x^4)
    """
    return call("asin", x)


def acos(x: V) -> V:
    """The inverse cosine, from 0 to π.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> acos(mc.structure("RBF(64)")(0))
        [1.57079632... +/- ...]
    """
    return call("acos", x)


def atan(x: V) -> V:
    """The inverse tangent, between −π/2 and π/2.

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> from mobius_banach import laurent_series
        >>> laurent_series(atan, 0, order=3)
        x - 1/3*x^3 + O(x^4)
    """
    return call("atan", x)


def acot(x: V) -> V:
    """The inverse cotangent, atan(1/x).

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> acot(mc.structure("RBF(64)")(2))
        [0.46364760... +/- ...]
    """
    return call("acot", x)


def asec(x: V) -> V:
    """The inverse secant, acos(1/x).

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> asec(mc.structure("RBF(64)")(2))
        [1.04719755... +/- ...]
    """
    return call("asec", x)


def acsc(x: V) -> V:
    """The inverse cosecant, asin(1/x).

    Args:
        x: An exact number, a ball, a jet, or a vector of them.

    Examples:
        >>> acsc(mc.structure("RBF(64)")(2))
        [0.52359877... +/- ...]
    """
    return call("acsc", x)
