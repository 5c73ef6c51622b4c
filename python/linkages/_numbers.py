"""Other packages' numbers as ratios of `int`s, and ratios as `Fraction`s."""

import math
import numbers
import operator
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ._native import error

Place = tuple[int, int] | None

# The size of a `Decimal`'s exponent is bounded as that of a literal is in the language.
_EXPONENT = 10_000


def is_number(thing: object) -> bool:
    """Whether it is meant as a number, and not as a list of anything."""
    is_list = hasattr(thing, "__iter__") or hasattr(thing, "__len__")
    return isinstance(thing, numbers.Number) or not is_list


def ratio(number: Any, place: Place) -> tuple[int, int]:
    """The numerator and the positive denominator, in lowest terms."""
    kind = type(number)
    if kind is Fraction:
        return number.numerator, number.denominator
    if isinstance(number, float):
        return _whole(number, place), 1
    if isinstance(number, numbers.Integral) or kind.__name__ in ("fmpz", "bool", "bool_"):
        return int(number), 1
    if isinstance(number, numbers.Rational) or kind.__name__ in ("fmpq", "PythonMPQ"):
        # In Sage these are methods.
        top, bottom = (x() if callable(x) else x for x in (number.numerator, number.denominator))
        return int(top), int(bottom)
    if isinstance(number, Decimal) and number.is_finite() and abs(number.adjusted()) <= _EXPONENT:
        return number.as_integer_ratio()
    if isinstance(number, numbers.Real) or getattr(number, "is_Float", False) is True:
        return _whole(number, place), 1
    is_residue = hasattr(number, "modulus") or isinstance(getattr(number, "mod", None), int)
    if hasattr(kind, "__index__") and not is_residue and is_number(number):
        return operator.index(number), 1
    message = f"expected a rational number{_at(place)}, found {kind.__name__}"
    if is_residue:
        help = "for residues modulo q, lift them to integers, and add `q * integers(sets)`"
    else:
        help = 'give an int or a Fraction, such as Fraction(1, 3) or Fraction("0.1")'
    raise error("lk::type_mismatch", message, help)


def _whole(number: Any, place: Place) -> int:
    """A float is taken only if it is whole, and so small that no other integer rounds to it."""
    if not math.isfinite(number):
        fault, help = "is not finite", "give an int or a Fraction"
    elif abs(number) >= 1 << _precision(number):
        fault = "is so large that it may have been rounded"
        help = "compute with ints, as in 10**30; int(x) takes a float as it is stored"
    elif number - int(number):
        fault = "is not whole"
        near = Fraction(float(number)).limit_denominator(1000)
        meant = f"Fraction({near.numerator}, {near.denominator})"
        meant = meant if float(near) == float(number) and near % 1 else f'Fraction("{number}")'
        help = f"say what is meant with fractions.Fraction, as in {meant}"
    else:
        return int(number)
    raise error("lk::bad_number", f"the float {number}{_at(place)} {fault}", help)


def _precision(number: object) -> int:
    numpy = sys.modules.get("numpy")
    if type(number) is not float and numpy and isinstance(number, numpy.floating):
        return int(numpy.finfo(number.dtype).nmant) + 1
    return sys.float_info.mant_dig


def _at(place: Place) -> str:
    return f" at index {list(place)}" if place else ""


class _Reduced(NamedTuple):
    numerator: int
    denominator: int


numbers.Rational.register(_Reduced)


def fraction(numerator: int, denominator: int) -> Fraction:
    """From lowest terms. `Fraction` trusts a `Rational` to be in them, and saves a quadratic gcd."""
    reduced: Any = _Reduced(numerator, denominator)
    return Fraction(reduced)
