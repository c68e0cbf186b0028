"""Results: the library's JSON keys as typed attributes, and its other forms."""

from __future__ import annotations

import json
import os
import sys
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from operator import index
from typing import Any, Callable, Generic, Literal, TypeVar, Union

from . import _display
from ._errors import Incomplete, InputError
from ._formula import Formula, Monomial, Number, Variables, integer, read_number, to_sympy

T = TypeVar("T")
Path = Union[str, "os.PathLike[str]"]
Evidence = Literal["proved", "modular", "numerical"]
VERDICTS = ("member", "embedded", "compare")


def write_whole(path: Path, text: str) -> None:
    """Replaces the file, or leaves it as it was."""
    target = os.path.realpath(path)
    with tempfile.TemporaryDirectory(dir=os.path.dirname(target)) as folder:
        with open(os.path.join(folder, "new"), "w", encoding="utf-8") as file:
            file.write(text)
        os.replace(file.name, target)


class _Key(Generic[T]):
    """The JSON key of the attribute's name."""

    def __init__(self, convert: Callable[[Any, Variables], T]) -> None:
        self._convert = convert

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: Result | None, owner: type) -> T:
        if result is None:
            return self  # type: ignore[return-value]
        return self._convert(result._value(self._name), result._variables)


def _size(text: str) -> float | Decimal:
    """A radius or an error may be too small for a float, and is not 0 for that."""
    exact = Decimal(text)
    return float(exact) if abs(exact.adjusted()) < sys.float_info.max_10_exp else exact


def _as_is(value: Any, _: Variables) -> Any:
    return value


def _pair(value: Sequence[int], _: Variables) -> tuple[int, int]:
    return value[0], value[1]


def _monomials(texts: Iterable[str], variables: Variables) -> list[Monomial]:
    return [Monomial.read(text, variables) for text in texts]


def _formula(text: str | None, variables: Variables) -> Formula | None:
    return None if text is None else Formula(text, variables)


def _formulas(texts: Iterable[str] | None, variables: Variables) -> list[Formula]:
    if texts is None:
        raise Incomplete("the list is too long for this command; dual() gives it")
    return [Formula(text, variables) for text in texts]


def _numbers(texts: Iterable[str], _: Variables) -> tuple[Number, ...]:
    return tuple(map(read_number, texts))


def _decimals(texts: Iterable[str], _: Variables) -> tuple[Formula, ...]:
    return tuple(map(Formula, texts))


def _count_or_infinity(value: int | None, _: Variables) -> int | float:
    return float("inf") if value is None else value


class Result:
    """What one command found at one point. Each JSON key of the command is an attribute.

    A partial or failed result has `complete` false, and raises Incomplete for what it lacks.
    Monomials, bases and functionals are in local coordinates: x stands for x minus the point's x.
    """

    complete: _Key[bool] = _Key(_as_is)
    evidence: _Key[Evidence] = _Key(_as_is)
    variables: _Key[list[str]] = _Key(_as_is)
    index: _Key[int] = _Key(_as_is)
    dimension: _Key[int] = _Key(_as_is)
    multiplicity: _Key[int] = _Key(_as_is)
    regularity: _Key[int] = _Key(_as_is)
    hilbert_numerator: _Key[list[int]] = _Key(_as_is)
    hilbert_polynomial: _Key[list[Fraction]] = _Key(
        lambda texts, _: [Fraction(*map(integer, text.split("/"))) for text in texts])
    corners = _Key(_monomials)
    standard_basis = _Key(_formulas)
    degree_reached: _Key[int] = _Key(_as_is)
    dimension_bounds = _Key(_pair)
    multiplicity_bounds = _Key(_pair)

    exact_point = _Key(_numbers)
    refined_point = _Key(_decimals)
    enclosure: _Key[dict[str, Any]] = _Key(
        lambda ball, variables: {**ball, "center": _decimals(ball["center"], variables)})
    real: _Key[bool] = _Key(_as_is)
    backward_error: _Key[float | Decimal] = _Key(_as_is)
    homogeneous_point = _Key(_numbers)

    dual_basis = _Key(_formulas)
    differential_operators = _Key(_formulas)
    s_corners = _Key(_monomials)
    member: _Key[bool] = _Key(_as_is)
    witness = _Key(_formula)
    embedded: _Key[bool] = _Key(_as_is)
    embedded_length: _Key[int] = _Key(_as_is)
    monomial_basis = _Key(_monomials)
    multiplication_matrices: _Key[list[list[list[Number]]]] = _Key(
        lambda matrices, _: [[list(map(read_number, row)) for row in matrix] for matrix in matrices])
    tangent_cone = _Key(_formulas)
    component_equations = _Key(_formulas)
    milnor = _Key(_count_or_infinity)
    tjurina = _Key(_count_or_infinity)
    agree: _Key[bool] = _Key(_as_is)
    verified: _Key[bool] = _Key(_as_is)
    rank: _Key[int] = _Key(_as_is)
    singular_values: _Key[list[Decimal]] = _Key(lambda texts, _: list(map(Decimal, texts)))

    def __init__(self, forms: Mapping[str, str], coordinates: Sequence[complex], message: str,
                 symbols: Mapping[str, Any]) -> None:
        self._forms, self._coordinates = forms, tuple(coordinates)
        self.message = message
        """Why the result is partial or failed, or ""."""
        self.keys: dict[str, Any] = json.loads(forms["json"], parse_int=integer, parse_float=_size)
        """The command's JSON object."""
        self._variables = Variables(self.keys.get("variables", []), symbols)

    def _value(self, key: str) -> Any:
        if key in self.keys:
            return self.keys[key]
        if self.message:
            raise Incomplete(f"this result has no {key}, since it is not complete: {self.message}")
        raise AttributeError(f"this result has no {key}; it has {', '.join(self.keys)}")

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key == "keys":
            raise AttributeError(key)
        return self._value(key)

    def __dir__(self) -> list[str]:
        return [name for name in {*super().__dir__(), *self.keys}
                if name in self.keys or not isinstance(getattr(Result, name, None), _Key)]

    def __bool__(self) -> bool:
        """The answer of member, embedded, compare and verify; for the others, whether it is complete."""
        if not self.complete and self.keys.get("command") in VERDICTS:
            raise Incomplete(f"this result is neither yes nor no: {self.message}")
        return self.complete and "negative" not in self._forms

    @property
    def point(self) -> tuple[Number, ...]:
        """The zero that the result is about: exact where that is known, otherwise in decimals."""
        if "exact_point" in self.keys and "digits" not in self.keys:
            return self.exact_point
        if "refined_point" in self.keys:
            return self.refined_point
        exact = self.keys.get("reading") != "approximate"
        return tuple(read_number(text, exact) for text in self._value("point"))

    @property
    def complex_point(self) -> tuple[complex, ...]:
        """The same zero, rounded to doubles."""
        return self._coordinates or tuple(self._value("complex_point"))

    def hilbert_function(self, degree: int) -> int:
        """H(degree): at any degree of a complete result, and up to `degree_reached` of a partial one."""
        degree, listed = index(degree), self._value("hilbert_function")
        if degree < len(listed):
            return int(listed[degree]) if degree >= 0 else 0
        if not self.complete:
            raise Incomplete(f"H is known only up to degree {len(listed) - 1}: {self.message}")
        return int(sum(part * degree**power for power, part in enumerate(self.hilbert_polynomial)))

    def sympy(self, name: str, symbol: Any = None) -> Any:
        """An attribute in SymPy's terms. "hilbert_polynomial" is in `symbol` or d, and
        "hilbert_series" and "hilbert_numerator" are in `symbol` or t."""
        import sympy

        if name == "multiplication_matrices":
            return list(map(sympy.Matrix, to_sympy(self.multiplication_matrices)))
        if name not in ("hilbert_polynomial", "hilbert_numerator", "hilbert_series"):
            return to_sympy(getattr(self, name))
        t = symbol if symbol is not None else sympy.Symbol("d" if name == "hilbert_polynomial" else "t")
        if name == "hilbert_series":
            return self.sympy("hilbert_numerator", t) / (1 - t) ** self.dimension
        return sympy.Add(*(part * t**power for power, part in enumerate(to_sympy(getattr(self, name)))))

    def latex(self) -> str:
        """A statement for a document that loads amsmath."""
        return self._forms["latex"]

    def svg(self, panel: Literal["staircase", "hilbert"] | None = None) -> str:
        """One panel of the picture, or all. The whole needs local_structure(..., svg=True)."""
        form = f"svg-{panel}" if panel else "svg"
        if form not in self._forms:
            raise InputError('this result has no such picture; the panels are "staircase" and "hilbert", '
                             "and the whole picture needs local_structure(..., svg=True)")
        return self._forms[form]

    def __repr__(self) -> str:
        return self._forms["text"].rstrip("\n")

    def _repr_latex_(self) -> str:
        return self.latex()

    def _repr_html_(self) -> str:
        return _display.statement(self._forms)


class Certificate(Result):
    """The result of certify(), with its proof."""

    @property
    def document(self) -> str:
        """The proof, as JSON text."""
        return str(self._forms.get("document") or self._value("document"))

    def save(self, path: Path) -> None:
        write_whole(path, self.document)


class Results(list[Result]):
    """A result for each point, in their order."""

    def __init__(self, results: Iterable[Result] = (), totals: Result | None = None) -> None:
        super().__init__(results)
        self._totals, self._as_found = totals, list(self)
        self.totals: dict[str, Any] = totals.keys if totals is not None else {}
        """The counts: "distinct", "repeats", "total_multiplicity", "not_solutions", ..."""
        self.complete = not (totals is not None and totals.message)
        """Whether every point was tried, whatever came of it."""

    @property
    def distinct(self) -> list[Result]:
        """The complete results that repeat no earlier point."""
        return [result for result in self if result.complete and "same_as" not in result.keys]

    def save(self, path: Path) -> None:
        """Writes the JSON lines that summary() and `nh-mp summary` read."""
        write_whole(path, "".join(f"{result._forms['json']}\n" for result in self))

    def _is_table(self) -> bool:
        """A list that its owner has changed would not match its totals."""
        tabled = (None, "milnor") if "found_by" in self.totals else (None,)
        return self._totals is not None and bool(self) and self == self._as_found and all(
            "standard_basis" not in result.keys and result.keys.get("command") in tabled for result in self)

    def _table(self, prefix: str, ending: str) -> tuple[str, list[str], str]:
        assert self._totals is not None
        rows = [result._forms[f"{prefix}row"] for result in self if f"{prefix}row" in result._forms]
        return self[0]._forms[f"{prefix}heading"], rows, self._totals._forms[ending]

    def latex(self) -> str:
        """The equations and the table of distinct points, or a statement for each."""
        if self._is_table():
            heading, rows, totals = self._table("latex-", "latex")
            return "".join([heading, *rows, totals])
        shown = [result for result in self if "same_as" not in result.keys]
        return "\n".join(result._forms["latex-next" if i else "latex"] for i, result in enumerate(shown))

    def __repr__(self) -> str:
        if not self._is_table():
            return "\n\n".join(map(repr, self)) or "no points"
        heading, rows, totals = self._table("", "text")
        return "".join([heading, *rows, "\n", totals.rstrip("\n")])

    def _repr_html_(self) -> str | None:
        return _display.table(*self._table("latex-", "latex")) if self._is_table() else None
