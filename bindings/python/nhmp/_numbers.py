"""Numbers of Python, NumPy and mpmath, spelled for the library without loss."""

from __future__ import annotations

import math
import numbers
import sys
from decimal import ROUND_HALF_EVEN, Context, Decimal
from typing import Any

from ._errors import InputError

UNIT = "\ue000"
"""Stands for the imaginary unit until it is known whether a variable is called I."""


def origin(value: object) -> set[str]:
    """The packages that define a value's class and its bases. This imports none of them."""
    return {kind.__module__.partition(".")[0] for kind in type(value).__mro__}


def spell_rational(numerator: Any, denominator: Any = 1) -> str:
    # str() refuses long integers.
    above, below = (format(Decimal(int(part)), "f") for part in (numerator, denominator))
    return above if below == "1" else f"{above}/{below}"


def spell_binary(numerator: Any, denominator: Any, bits: int) -> str:
    """A float of so many bits, with the digits that identify it: 1.5p53e0."""
    context = Context(math.ceil(bits * math.log10(2)) + 1, ROUND_HALF_EVEN, -10**9, 10**9, traps=[])
    decimal = context.divide(Decimal(int(numerator)), Decimal(int(denominator)))
    digits, exponent = f"{decimal:e}".split("e")
    return f"{digits}{'' if '.' in digits else '.'}p{bits}e{int(exponent)}"


def spell_complex(real: str, imaginary: str) -> str:
    return f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}*{UNIT}"


def spell_mpf(parts: tuple[int, Any, int, int], bits: int) -> str:
    """mpmath's raw form, which SymPy uses too."""
    negative, mantissa, exponent, length = parts
    if not mantissa and exponent:
        raise InputError("a number is infinite or NaN")
    if abs(exponent) > 10**7:
        raise InputError("a number's exponent is past the limit")
    above = (-1) ** negative * int(mantissa) << max(exponent, 0)
    return spell_binary(above, 1 << max(-exponent, 0), max(bits, length, 2))


def spell_float(value: Any, bits: int) -> str:
    try:
        numerator, denominator = value.as_integer_ratio()
    except (OverflowError, ValueError):
        raise InputError(f"{value} is not a finite number") from None
    return spell_binary(numerator, denominator, bits)


def spell_number(value: Any) -> str:
    packages = origin(value)
    if isinstance(value, bool) or "numpy" in packages and value.dtype == bool:
        raise InputError(f"{value} is no number or equation; == has compared two objects")
    if "mpmath" in packages and hasattr(value, "_mpf_"):
        return spell_mpf(value._mpf_, value.context.prec)
    if isinstance(value, numbers.Rational):
        return spell_rational(value.numerator, value.denominator)
    if isinstance(value, Decimal) and value.is_finite():
        return f"{value:e}"
    if isinstance(value, float):
        return spell_float(value, sys.float_info.mant_dig)
    if isinstance(value, numbers.Real) and "numpy" in packages:
        return spell_float(value, sys.modules["numpy"].finfo(type(value)).nmant + 1)
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        real = spell_number(value.real)
        return spell_complex(real, spell_number(value.imag)) if value.imag else real
    raise InputError(f"cannot take {value!r:.80}, of type {type(value).__name__}, as a number or an equation")
