"""The local structure of a system of equations at a point, by the C library of nh-mp.

    >>> import nhmp
    >>> result = nhmp.local_structure(["x^2 - x*y^3", "x^4"], point=[0, 0])
    >>> result.dimension, result.multiplicity, result.corners, result.evidence
    (1, 1, [x^2, x*y^9], 'proved')

Equations are strings, SymPy or Sage objects, or the path of a file. `point` is a sequence or a
dictionary, and `points` a list of them or a path; with neither, the point is the file's or the origin.
Other keywords are the options of the command nh-mp, such as prec=256 and max_degree=20, and
progress=True.
"""

from ._commands import (
    algebra,
    certify,
    compare,
    component,
    cone,
    convert,
    dual,
    embedded,
    local_structure,
    member,
    milnor,
    refine,
    summary,
    svd,
    verify,
)
from ._errors import Error, Incomplete, InputError, Interrupted, NotASolution, OutOfMemory, Remark
from ._formula import Formula, Monomial
from ._result import Certificate, Result, Results

__all__ = [
    "Certificate", "Error", "Formula", "Incomplete", "InputError", "Interrupted", "Monomial",
    "NotASolution", "OutOfMemory", "Remark", "Result", "Results", "algebra", "certify", "compare",
    "component", "cone", "convert", "dual", "embedded", "local_structure", "member", "milnor", "refine",
    "summary", "svd", "verify"]


def __getattr__(name: str) -> str:
    if name != "__version__":
        raise AttributeError(f"module 'nhmp' has no attribute {name!r}")
    from importlib.metadata import version

    return version("nhmp")
