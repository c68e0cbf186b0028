"""A function for each command."""

from __future__ import annotations

import contextlib
import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Protocol, cast, overload

from ._errors import InputError
from ._job import Job
from ._request import flattened, is_path, matrix_market, path_of, rows
from ._result import Certificate, Path, Result, Results, write_whole


class _AtPoints(Protocol):
    @overload
    def __call__(self, equations: Any, point: Any = ..., variables: Any = ..., *, points: None = ...,
                 **options: Any) -> Result: ...

    @overload
    def __call__(self, equations: Any, *, points: Iterable[Any] | Path, variables: Any = ...,
                 **options: Any) -> Results: ...


@contextlib.contextmanager
def _file_with(text: str) -> Iterator[str]:
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", prefix="nhmp-") as file:
        file.write(text)
        file.flush()
        yield file.name


def _run(command: str, equations: Any, point: Any, variables: Any, points: Any,
         options: dict[str, Any]) -> Any:
    with contextlib.ExitStack() as files:
        basis = None if is_path(options.get("against")) else options.pop("against", None)
        variables = options.pop("vars", variables)
        picture, panel = options.get("svg"), options.pop("panel", None)
        if isinstance(picture, (str, os.PathLike)):
            if not os.fspath(picture).lower().endswith(".svg"):
                raise InputError(f"the picture is SVG, so its name must end with .svg, unlike {picture}")
            options["svg"] = True
        elif panel is not None:
            raise InputError("panel needs svg=FILE; a result's svg(panel) needs neither")
        job = Job(command, options)
        request = job.request
        request.add_system(equations, variables)
        if basis is not None:
            text = request.finish(",\n".join(map(request.speller, flattened(basis))))
            request.add("--against", files.enter_context(_file_with(text)))
        if (point is not None) + (points is not None) + bool(options.get("solve")) > 1:
            raise InputError("give only one of point, points and solve")
        if point is not None:
            request.add_point(point)
        elif isinstance(points, (str, os.PathLike)):
            request.add_point(points)
        elif points is not None:
            listed = rows(points)
            if not listed and command in ("certify", "convert"):
                raise InputError("the list of points is empty")
            if not listed:
                return Results()
            request.add_points(listed)
        job.many |= points is not None and command not in ("certify", "convert")
        found = job.run()
        if isinstance(picture, (str, os.PathLike)):
            if not isinstance(found, Result):
                raise InputError("svg=FILE needs a single point; each of the results has its svg()")
            write_whole(picture, found.svg(panel))
        return found


def _at_points(name: str, command: str, summary: str) -> _AtPoints:
    def function(equations: Any, point: Any = None, variables: Any = None, *, points: Any = None,
                 **options: Any) -> Any:
        return _run(command, equations, point, variables, points, options)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"{summary}\n\nIt gives a Result, or Results for many points. See help(nhmp)."
    return cast(_AtPoints, function)


local_structure = _at_points(
    "local_structure", "main",
    "The g-corners, Hilbert function, dimension and multiplicity. basis=True adds a standard_basis.")
dual = _at_points("dual", "dual", "The dual_basis up to degree=D, which an isolated point does not need.")
embedded = _at_points("embedded", "embedded", "Whether the point is an embedded component.")
algebra = _at_points("algebra", "algebra", "The local algebra and Noetherian operators of an isolated point.")
cone = _at_points("cone", "cone", "The equations of the tangent_cone.")
component = _at_points("component", "component", "The component_equations, which generate the local ideal.")
milnor = _at_points("milnor", "milnor", "The milnor and tjurina numbers of a singularity.")
refine = _at_points("refine", "refine", "An approximate point to digits=N digits, and its exact_point.")
compare = _at_points(
    "compare", "compare",
    'The result beside a symbolic standard basis: with_="singular", or against=a file or a list.')


def member(equations: Any, polynomial: Any = None, point: Any = None, variables: Any = None, *,
           points: Any = None, **options: Any) -> Any:
    """Whether the polynomial lies in the local ideal: a Result that is true or false, or Results."""
    return _run("member", equations, point, variables, points, {"polynomial": polynomial, **options})


def certify(equations: Any, point: Any = None, variables: Any = None, *, points: Any = None,
            output: Path | None = None, **options: Any) -> Certificate:
    """The result with its proof, which is also saved if `output` names a file."""
    certificate: Certificate = _run("certify", equations, point, variables, points, options)
    if output is not None:
        certificate.save(output)
    return certificate


def convert(equations: Any, point: Any = None, variables: Any = None, *, to: str, points: Any = None,
            output: Path | None = None, **options: Any) -> str:
    """The problem in the format "nh", "singular", "m2" or "phc"."""
    converted: Certificate = _run("convert", equations, point, variables, points, {"to": to, **options})
    if output is not None:
        converted.save(output)
    return converted.document


def _run_on_files(command: str, paths: list[Any], options: Mapping[str, Any]) -> Any:
    job = Job(command, options)
    for path in paths:
        job.request.add("file", path_of(path))
    return job.run()


def _run_on_text(command: str, text: str, options: Mapping[str, Any]) -> Result:
    with _file_with(text) as path:
        try:
            return cast(Result, _run_on_files(command, [path], options))
        except InputError as error:
            raise InputError(str(error).replace(path, f"the input of {command}")) from None


def verify(certificate: Certificate | Path | Mapping[str, Any], **options: Any) -> Result:
    """Checks a Certificate, its text, its parsed JSON or its file. The Result is true if it holds."""
    if isinstance(certificate, Certificate):
        return _run_on_text("verify", certificate.document, options)
    if isinstance(certificate, Mapping):
        return _run_on_text("verify", json.dumps(certificate), options)
    if isinstance(certificate, str) and certificate.lstrip().startswith("{"):
        return _run_on_text("verify", certificate, options)
    if not isinstance(certificate, (str, os.PathLike)):
        raise InputError("verify takes what certify() gave, or its file")
    return cast(Result, _run_on_files("verify", [certificate], options))


def svd(matrix: Any, **options: Any) -> Result:
    """The singular_values and rank of a matrix, a list of rows or a Matrix Market file."""
    if isinstance(matrix, (str, os.PathLike)):
        return cast(Result, _run_on_files("svd", [matrix], options))
    return _run_on_text("svd", matrix_market(matrix), options)


def summary(*saved: Any, **options: Any) -> Results:
    """Joins runs of local_structure(), shards say: Results, or the files that they were saved in."""
    with contextlib.ExitStack() as files:
        parts = flattened(saved)
        paths = [part for part in parts if not isinstance(part, Result)]
        lines = "".join(f"{part._forms['json']}\n" for part in parts if isinstance(part, Result))
        if lines:
            paths.append(files.enter_context(_file_with(lines)))
        joined: Results = _run_on_files("summary", paths, options)
    return joined
