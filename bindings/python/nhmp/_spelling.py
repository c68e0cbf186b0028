"""Expressions of SymPy and Sage, spelled in the library's syntax."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from typing import Any

from ._errors import InputError
from ._numbers import UNIT, origin, spell_complex, spell_float, spell_mpf, spell_number, spell_rational

# Of the approximation that singles out a root. The library refuses one that does not.
ROOT_DIGITS = 40
MOST_SORTED = 50  # terms: SymPy is slow to put them in the order that it prints
NAME = re.compile(r"[^\W\d_]\w*(\[\d+(,\d+)*\])?'*")


def _root(coefficients: Iterable[str], approximation: Any) -> str:
    real, imaginary = (str(part).replace(" ", "") for part in approximation)
    polynomial = "+".join(f"({value})*t^{power}" for power, value in enumerate(coefficients))
    return f"root({polynomial},{spell_complex(real, imaginary)})"


def _grouped(text: str) -> str:
    return text if NAME.fullmatch(text) else f"({text})"


def _product(factors: Iterable[str]) -> str:
    """With no factor 1 or -1, since statements show the equations as they were spelled."""
    kept = [factor for factor in factors if factor != "1"]
    if len(kept) > 1 and kept[0].startswith("-") and re.fullmatch(r"-[0-9./]+(p\d+e-?\d+)?", kept[0]):
        return f"-({_product([kept[0][1:], *kept[1:]])})"
    return "*".join(map(_grouped, kept)) or "1"


def _sum(terms: Iterable[str]) -> str:
    return "".join(term if term.startswith("-") else f"+{term}" for term in terms).lstrip("+") or "0"


def _power(base: str, exponent: str) -> str:
    if exponent == "1":
        return base
    return f"{_grouped(base)}^{exponent if exponent.isdigit() else f'({exponent})'}"


class Speller:
    """Spells the objects of one problem, and notes the variables that it meets."""

    def __init__(self) -> None:
        self.symbols: dict[str, Any] = {}
        self.ring: list[str] = []
        """The generators of the polynomial rings met, in their order."""
        self.constants: set[str] = set()

    def name(self, symbol: Any) -> str:
        """The library's name for a variable. One such as x_{1} or \\alpha loses its marks."""
        name = str(symbol).replace(", ", ",")
        if isinstance(symbol, str):
            return name if NAME.fullmatch(name) else _plain(name)
        if not _is_variable(symbol):
            raise InputError(f"{symbol} is not a variable")
        name = name if NAME.fullmatch(name) else _plain(name)
        known = self.symbols.setdefault(name, symbol)
        if str(known) != str(symbol) or "sympy" in origin(known) & origin(symbol) and (
                _as_expr(known) != _as_expr(symbol)):
            raise InputError(f"two different symbols are both called {name}")
        return name

    def __call__(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        packages = origin(value)
        if "sympy" in packages:
            return self._sympy(value)
        if "sage" in packages:
            return self._sage(value)
        return spell_number(value)

    def _constant(self, name: str) -> str:
        self.constants.add(name)
        return name

    def _call(self, function: str, arguments: Iterable[Any]) -> str:
        return f"{self._constant(function)}({','.join(map(self, arguments))})"

    def _polynomial(self, generators: Iterable[Any], terms: Iterable[tuple[Iterable[int], Any]]) -> str:
        names = [self.name(symbol) if _is_variable(symbol) else self(symbol) for symbol in generators]
        self.ring += [name for name in names if name in self.symbols and name not in self.ring]
        return _sum(_product([self(coefficient),
                              *(_power(name, str(power)) for name, power in zip(names, powers) if power)])
                    for powers, coefficient in terms)

    def _sympy(self, value: Any) -> str:
        import sympy
        from sympy.polys.rings import PolyElement

        if isinstance(value, (sympy.Poly, PolyElement)):
            ring = value if isinstance(value, sympy.Poly) else value.ring
            if ring.domain.is_FiniteField:
                raise InputError("nh-mp works in characteristic 0, and this polynomial is over "
                                 f"{ring.domain}")
            if isinstance(value, sympy.Poly):
                return self._polynomial(value.gens, value.terms())
            return self._polynomial(ring.symbols, [(powers, ring.domain.to_sympy(coefficient))
                                                   for powers, coefficient in value.terms()])
        if not isinstance(value, sympy.Basic):
            return spell_number(value)
        if _is_variable(value):
            return self.name(value)
        if value.is_Rational:
            return spell_rational(value.p, value.q)
        if value.is_Float:
            return spell_mpf(value._mpf_, value._prec)
        if isinstance(value, sympy.Equality):
            return f"({self(value.lhs)})-({self(value.rhs)})"
        if value.is_Add:
            return _sum(map(self, value.as_ordered_terms() if len(value.args) <= MOST_SORTED else value.args))
        if value.is_Mul and value.is_commutative:
            return _product(map(self, sorted(value.args, key=_variable_of)))
        if isinstance(value, sympy.Pow) and value.exp is sympy.S.Half:
            return self._call("sqrt", [value.base])
        if isinstance(value, sympy.Pow):
            return _power(self(value.base), self(value.exp))
        return self._sympy_special(value)

    def _sympy_special(self, value: Any) -> str:
        import sympy

        if value is sympy.I:
            return UNIT
        if value is sympy.pi:
            return self._constant("pi")
        if value is sympy.E:
            return self._call("exp", [1])
        if value in (sympy.GoldenRatio, sympy.TribonacciConstant):
            return self(value.expand(func=True))
        if isinstance(value, sympy.AlgebraicNumber):
            return self(value.as_expr())
        if isinstance(value, sympy.CRootOf):
            return _root(map(self, value.poly.all_coeffs()[::-1]),
                         value.eval_approx(ROOT_DIGITS).as_real_imag())
        if isinstance(value, sympy.Function) and not isinstance(value, sympy.core.function.AppliedUndef):
            return self._call(type(value).__name__, value.args)
        raise InputError(f"cannot take {str(value):.80}, of type {type(value).__name__}, in an equation")

    def _sage(self, value: Any) -> str:
        from sage.all import AA, QQ, SR, ZZ, QQbar
        from sage.rings.number_field.number_field_element import NumberFieldElement
        from sage.rings.polynomial.multi_polynomial import MPolynomial
        from sage.rings.polynomial.polynomial_element import Polynomial

        parent: Any = value.parent() if hasattr(value, "parent") else None
        if parent is SR or hasattr(value, "operator"):
            return self._sage_expression(value)
        if parent in (ZZ, QQ):
            return spell_rational(value.numerator(), value.denominator())
        if hasattr(parent, "characteristic") and parent.characteristic() != 0:
            raise InputError(f"nh-mp works in characteristic 0, and {value} is in {parent}")
        if isinstance(value, MPolynomial):
            return self._polynomial(value.parent().gens(), value.dict().items())
        if isinstance(value, Polynomial):
            return self._polynomial(value.parent().gens(),
                                    [([power], part) for power, part in value.dict().items()])
        if isinstance(value, NumberFieldElement):
            return self._sage_algebraic(value)
        if parent in (AA, QQbar):
            polynomial = value.minpoly()
            return self(-polynomial[0]) if polynomial.degree() == 1 else self._sage_root(polynomial, value)
        return self._sage_inexact(value)

    def _sage_root(self, polynomial: Any, root: Any) -> str:
        from sage.all import ComplexField

        near = ComplexField(4 * ROOT_DIGITS)(root)
        return _root(map(self, polynomial.list()), (near.real(), near.imag()))

    def _sage_algebraic(self, value: Any) -> str:
        """A field with no embedding gets one, since all give the same local structure."""
        from sage.all import QQbar

        field = value.parent().fraction_field()
        if not field.is_absolute():
            return self._sage(_embedding(field)(value) if field.coerce_embedding() is None else QQbar(value))
        generator = self._sage_root(field.polynomial(), _embedding(field)(field.gen()))
        return _sum(f"({self(part)})*{_power(generator, str(power))}" if power else self(part)
                    for power, part in enumerate(field(value).list()) if part)

    def _sage_inexact(self, value: Any) -> str:
        from sage.rings import abc

        parent = value.parent() if hasattr(value, "parent") else None
        if isinstance(parent, (abc.RealField, abc.RealDoubleField)):
            return spell_float(value, int(parent.precision()))
        if isinstance(parent, (abc.ComplexField, abc.ComplexDoubleField)):
            real = self(value.real())
            return spell_complex(real, self(value.imag())) if value.imag() else real
        if isinstance(parent, (abc.RealIntervalField, abc.ComplexIntervalField)):
            return self(value.center())
        if isinstance(parent, (abc.RealBallField, abc.ComplexBallField)):
            return self(value.mid())
        if hasattr(value, "numerator") and hasattr(parent, "ring"):
            return f"({self(value.numerator())})/({self(value.denominator())})"
        raise InputError(f"cannot take {str(value):.80}, of {parent or type(value)}, in an equation")

    def _sage_expression(self, value: Any) -> str:
        from sage.all import e, pi
        from sage.symbolic.function_factory import SymbolicFunction
        from sage.symbolic.operators import add_vararg, mul_vararg

        head, parts = value.operator(), value.operands()
        if value.is_symbol():
            return self.name(value)
        if value.is_numeric():
            return self(value.pyobject())
        if head is None and (value.is_trivially_equal(pi) or value.is_trivially_equal(e)):
            return self._constant("pi") if value.is_trivially_equal(pi) else self._call("exp", [1])
        if head is operator.eq:
            return f"({self(parts[0])})-({self(parts[1])})"
        if head in (add_vararg, mul_vararg):
            return (_sum if head is add_vararg else _product)(map(self, parts))
        if head is operator.pow:
            return _power(self(parts[0]), self(parts[1]))
        if hasattr(head, "name") and not isinstance(head, SymbolicFunction):
            return self._call(head.name().replace("arc", "a"), parts)
        raise InputError(f"cannot take {str(value):.80} in an equation")


def _variable_of(factor: Any) -> str:
    """Sorts the factors of a monomial as people write them."""
    return str(getattr(factor.as_base_exp()[0], "name", "" if factor.is_number else "~"))


def _embedding(field: Any) -> Any:
    from sage.all import QQbar

    return QQbar if QQbar.has_coerce_map_from(field) else field.embeddings(QQbar)[-1]


def _plain(name: str) -> str:
    return re.sub(r"\W+", "_", re.sub(r"[\\{}]", "", name)).strip("_")


def _as_expr(symbol: Any) -> Any:
    return symbol.as_expr() if hasattr(symbol, "as_expr") else symbol


def _is_variable(value: Any) -> bool:
    if "sympy" in origin(value):
        return bool(getattr(value, "is_generator", False)) or (
            getattr(value, "is_symbol", False) and bool(value.is_commutative))
    return any(hasattr(value, test) and getattr(value, test)()
               for test in ("is_symbol", "is_generator", "is_gen"))
