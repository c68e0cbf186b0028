"""From a function's arguments to the fields of a request."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._errors import InputError
from ._numbers import UNIT, origin, spell_number
from ._spelling import Speller
from ._worker import Field

POLYNOMIAL_OPTIONS = {"polynomial", "colon"}
RENAMED = {"from_": "from", "with_": "with", "f": "polynomial"}


def is_path(value: object) -> bool:
    """A string is one if it ends as no equation does, in .nh say, or if it names a file."""
    if not isinstance(value, str):
        return isinstance(value, os.PathLike)
    return re.fullmatch(r"[^\n^*+]*[^0-9.\n]\.[A-Za-z]\w*", value) is not None or (
        len(value) > 1 and os.path.isfile(value))


def path_of(value: Any) -> str:
    return os.path.abspath(os.fsdecode(value))


def items(value: Any) -> list[Any] | None:
    """The entries of a list, array, matrix, vector or ideal. None for anything else."""
    packages = origin(value)
    if "sympy" in packages:
        if hasattr(value, "polys"):
            return list(value.polys)
        is_list = getattr(value, "is_Matrix", False) or type(value).__name__ in (
            "Tuple", "FiniteSet") or hasattr(value, "tolist")
        return list(value) if is_list else None
    if "sage" in packages:
        if hasattr(value, "gens") and hasattr(value, "ring"):
            return list(value.gens())
        if hasattr(value, "nrows"):
            return list(value.list())
        return list(value) if hasattr(value, "__len__") and not hasattr(value, "degree") or (
            hasattr(value, "dot_product")) else None
    if "numpy" in packages and hasattr(value, "ravel"):
        return list(value.flat) if value.ndim else None
    if isinstance(value, (str, bytes, Mapping)) or "numpy" in packages:
        return None
    return list(value) if isinstance(value, Iterable) else None


def flattened(value: Any) -> list[Any]:
    entries = items(value)
    if entries is None:
        return [value.flat[0] if type(value).__name__ == "ndarray" else value]
    return [leaf for entry in entries for leaf in flattened(entry)]


def rows(value: Any) -> list[Any]:
    """The rows of a matrix, or the entries of a list."""
    if hasattr(value, "nrows"):
        return list(value.rows())
    if hasattr(value, "tolist") and "numpy" not in origin(value):
        return list(value.tolist())
    if isinstance(value, (Mapping, str)) or not isinstance(value, Iterable):
        raise InputError(f"expected a list or a matrix, but found {value!r:.80}")
    return list(value)


def _natural(name: str) -> list[Any]:
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", name))]


class Request:
    """The input and options of one job."""

    def __init__(self, command: str) -> None:
        self.speller = Speller()
        self._fields: list[Field] = [("command", command)]
        self._variables: list[str] | None = None
        self._parameters: set[str] = set()

    def add(self, tag: str, value: str) -> None:
        self._fields.append((tag, value))

    def add_system(self, equations: Any, variables: Any) -> None:
        """Call it after add_options(), which names the parameters."""
        if isinstance(variables, str):
            self._variables = re.split(r"\s+" if "," not in variables else r"\s*,\s*", variables.strip())
        elif variables is not None:
            self._variables = [self.speller.name(variable) for variable in flattened(variables)]
        if is_path(equations):
            self.add("file", path_of(equations))
        elif isinstance(equations, str):
            self.add("source", equations)
        else:
            self._add_equations(flattened(equations))

    def _add_equations(self, equations: list[Any]) -> None:
        speller = self.speller
        speller.symbols, earlier = {}, speller.symbols
        for number, equation in enumerate(equations, 1):
            try:
                self.add("equation", speller(equation))
            except InputError as error:
                raise InputError(f"equation {number}: {error}") from None
            except RecursionError:
                raise InputError(f"equation {number} is nested too deeply; expand it") from None
        found = speller.ring or sorted(speller.symbols, key=_natural)
        all_seen = speller.ring or not any(isinstance(equation, str) for equation in equations)
        if self._variables is None and all_seen and found:
            self._variables = [name for name in found if name not in self._parameters]
        for symbol in earlier.values():
            speller.name(symbol)

    def _point(self, point: Any) -> str:
        if isinstance(point, str):
            return point
        if isinstance(point, Mapping):
            return ", ".join(f"{self.speller.name(key)} = {self.speller(value)}"
                             for key, value in point.items())
        if isinstance(point, (set, frozenset)):
            raise InputError("a set has no order, so it cannot be a point")
        if isinstance(point, (list, tuple)) and sum(items(part) is not None for part in point) > 1 or (
                sum(size > 1 for size in getattr(point, "shape", ())) > 1):
            raise InputError("the point has several rows; a list of points goes in points=")
        if isinstance(point, (list, tuple)) and len(point) == 1 and isinstance(point[0], Mapping):
            return self._point(point[0])
        coordinates = flattened(point)
        if coordinates and all(_is_assignment(part) for part in coordinates):
            return self._point(dict(map(_sides, coordinates)))
        return f"({', '.join(map(self.speller, coordinates))})"

    def add_point(self, point: Any) -> None:
        if is_path(point):
            self.add("points", path_of(point))
        else:
            self.add("point", self._point(point))

    def add_points(self, points: list[Any]) -> None:
        """A point that is not finite, like a diverged path, fails alone."""
        for point in points:
            try:
                self.add("point", self._point(point))
            except InputError as error:
                if "finite" not in str(error):
                    raise
                self.add("point", f"({', '.join(['nan'] * len(flattened(point)))})")

    def add_options(self, options: Mapping[str, Any]) -> None:
        for keyword, value in options.items():
            name = RENAMED.get(keyword, keyword).replace("_", "-")
            if value is not None:
                self.add(f"--{name}", self._option(name, value))

    def _option(self, name: str, value: Any) -> str:
        if name in POLYNOMIAL_OPTIONS:
            return self.speller(value)
        if name == "set":
            spelled = ",".join(map(self._point, value if isinstance(value, (list, tuple)) else [value]))
            self._parameters.update(re.findall(r"([^\s,=]+)\s*=", spelled))
            return spelled
        if name == "against":
            return path_of(value)
        if isinstance(value, bool) or getattr(value, "dtype", None) == "bool":
            return "yes" if value else "no"
        if name == "eliminate" and not isinstance(value, str):
            return ",".join(map(self.speller.name, flattened(value)))
        if name == "shard" and isinstance(value, tuple):
            return "/".join(map(str, value))
        return repr(float(value)) if "/" in str(value) and not isinstance(value, str) else str(value)

    def finish(self, text: str) -> str:
        """With the imaginary unit under a name that no variable has."""
        return text.replace(UNIT, "sqrt(-1)" if "I" in self._names() else "I")

    def _names(self) -> set[str]:
        return {*self.speller.symbols, *(self._variables or ())}

    def __iter__(self) -> Iterator[Field]:
        for name in self._names() & self.speller.constants:
            raise InputError(f"{name} is both a variable and a constant or function; rename the variable")
        for tag, value in self._fields:
            yield tag, self.finish(value) if UNIT in value else value
        if self._variables is not None:
            yield "--vars", ",".join(self._variables)


def _is_assignment(value: Any) -> bool:
    return bool(getattr(value, "is_Equality", False)) or (
        "sage" in origin(value) and hasattr(value, "is_relational") and value.is_relational())


def _sides(equation: Any) -> tuple[Any, Any]:
    return (equation.lhs(), equation.rhs()) if callable(equation.lhs) and "sage" in origin(equation) else (
        equation.lhs, equation.rhs)


def matrix_market(matrix: Any) -> str:
    """A dense matrix as a Matrix Market file."""
    table = [flattened(row) for row in rows(matrix)]
    if len({len(row) for row in table}) != 1:
        raise InputError("the matrix must have rows, all of one length")
    speller = Speller()
    lines = ["%%MatrixMarket matrix array complex general", f"{len(table)} {len(table[0])}"]
    for column in zip(*table):
        lines += [" ".join(map(speller, _real_and_imaginary(entry))) for entry in column]
    return "\n".join([*lines, ""])


def _real_and_imaginary(entry: Any) -> tuple[Any, Any]:
    if hasattr(entry, "as_real_imag"):
        real, imaginary = entry.as_real_imag()
    elif "sage" in origin(entry):
        real, imaginary = entry.real(), entry.imag()
    elif isinstance(entry, str):
        real, imaginary = entry, 0
    else:
        spell_number(entry)  # refuses what is no number
        real, imaginary = entry.real, entry.imag
    return real, imaginary or 0
