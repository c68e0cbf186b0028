"""The monomials, polynomials and numbers in a result."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Union

from ._errors import Error

NUMBER = r"[0-9]+\.?[0-9]*(?:e[-+]?[0-9]+)?"
DOUBLE_DIGITS = 15


def integer(digits: str) -> int:
    """int() refuses long strings."""
    return int(Decimal(digits))


class Variables:
    """The names of a result's variables, and the caller's own symbols for them."""

    def __init__(self, names: Sequence[str], symbols: Mapping[str, Any]) -> None:
        self.names = list(names)
        self._symbols = symbols

    def sympy(self, name: str) -> Any:
        import sympy

        symbol = self._symbols.get(name, name)
        if isinstance(symbol, sympy.Basic):
            return symbol
        return symbol.as_expr() if hasattr(symbol, "as_expr") else sympy.Symbol(name)

    def pattern(self) -> str:
        return "|".join(map(re.escape, sorted(self.names, key=len, reverse=True))) or "(?!)"


class Formula(str):
    """A polynomial, functional or number in the library's spelling, with every digit."""

    _variables: Variables

    def __new__(cls, text: str, variables: Variables | None = None) -> Formula:
        self = super().__new__(cls, text)
        self._variables = variables or Variables([], {})
        return self

    def sympy(self) -> Any:
        """As a SymPy expression, in the symbols that the equations had."""
        return _SympyReader(self, self._variables).whole()

    _sympy_ = sympy


class Monomial(tuple[int, ...]):
    """The exponents of a monomial, one for each variable. It prints as x*y^9."""

    _variables: Variables

    def __new__(cls, exponents: Iterable[int], variables: Variables | None = None) -> Monomial:
        self = super().__new__(cls, exponents)  # type: ignore[arg-type]
        self._variables = variables or Variables([], {})
        return self

    @classmethod
    def read(cls, text: str, variables: Variables) -> Monomial:
        powers = dict(factor.partition("^")[::2] for factor in text.split("*"))
        return cls((int(powers.get(name, 0) or name in powers) for name in variables.names), variables)

    def __repr__(self) -> str:
        return "*".join(name if power == 1 else f"{name}^{power}"
                        for name, power in zip(self._variables.names, self) if power) or "1"

    def sympy(self) -> Any:
        """As a SymPy expression, in the symbols that the equations had."""
        return Formula(repr(self), self._variables).sympy()


Number = Union[int, Fraction, Formula]


def read_number(text: str, exact: bool = True) -> Number:
    if not exact or not re.fullmatch(r"-?[0-9]+(/[0-9]+)?", text):
        return Formula(text)
    above, _, below = text.partition("/")
    return Fraction(integer(above), integer(below)) if below else integer(above)


def to_sympy(value: Any) -> Any:
    import sympy

    if isinstance(value, (Formula, Monomial)):
        return value.sympy()
    if isinstance(value, (list, tuple)):
        return type(value)(map(to_sympy, value))
    return value if isinstance(value, (str, dict)) else sympy.sympify(value)


class _SympyReader:
    """sympify() would run the text as Python, and take names such as lambda, E and S for its own."""

    def __init__(self, text: str, variables: Variables) -> None:
        import sympy

        self.sympy, self.variables = sympy, variables
        tokens = re.findall(rf"d?(?:{variables.pattern()})(?![\w'])|{NUMBER}|\w+|\S", text)
        self.tokens = ["", *reversed(tokens)]

    def accept(self, *choices: str) -> str:
        return str(self.tokens.pop()) if self.tokens[-1] in choices else ""

    def whole(self) -> Any:
        value = self.sum()
        if self.tokens != [""]:
            raise Error(f"cannot make a SymPy expression of a formula with '{self.tokens[-1]}'")
        return value

    def sum(self) -> Any:
        terms, sign = [], self.accept("-") or "+"
        while sign:
            terms.append(-self.product() if sign == "-" else self.product())
            sign = self.accept("+", "-")
        return self.sympy.Add(*terms)

    def product(self) -> Any:
        value = self.power()
        while sign := self.accept("*", "/"):
            value = value * self.power() if sign == "*" else value / self.power()
        return value

    def power(self) -> Any:
        base = self.atom()
        return base ** self.atom() if self.accept("^") else base

    def atom(self) -> Any:
        sympy, token = self.sympy, self.tokens.pop()
        if token in self.variables.names:
            return self.variables.sympy(token)
        if token == "-":
            return -self.power()
        if token.isdigit():
            return sympy.Integer(integer(token))
        if re.fullmatch(NUMBER, token):
            return sympy.Float(token, max(len(Decimal(token).as_tuple().digits), DOUBLE_DIGITS))
        if token != "(" and not self.accept("("):
            return {"I": sympy.I, "pi": sympy.pi}.get(token) or sympy.Symbol(token)
        arguments = [self.sum()]
        while self.accept(","):
            arguments.append(self.sum())
        self.accept(")")
        if token == "root":
            return self.root(*arguments)
        return arguments[0] if token == "(" else getattr(sympy, token)(*arguments)

    def root(self, polynomial: Any, near: Any) -> Any:
        """The library's approximation is more than twice as near to its root as to any other."""
        (unknown,) = polynomial.free_symbols
        roots = self.sympy.Poly(polynomial.subs(unknown, self.sympy.Dummy("t"))).all_roots(radicals=False)
        digits = DOUBLE_DIGITS + len(str(near))

        def distance(root: Any) -> Any:
            # evalf() of a CRootOf bisects, which takes seconds.
            values = {part: part.eval_approx(digits) for part in root.atoms(self.sympy.CRootOf)}
            return abs((root.xreplace(values) - near).evalf(digits))

        return min(roots, key=distance)
