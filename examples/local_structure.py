"""libnhmp through ctypes, as a model for other bindings. For work in Python, use the package nhmp.

    >>> run("main", ["x^2 - x*y^3", "x^4"], ["0, 0"], prec=256)[0]["corners"]
    ['x^2', 'x*y^9']

Sage's polynomials and tuples can be passed as they are. If the library is not where the system
looks for one, NHMP_LIBRARY gives its path.
"""

from __future__ import annotations

import ctypes
import json
import os
from collections.abc import Sequence
from contextlib import ExitStack
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_void_p
from typing import Any

Receiver = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)
ERROR_SIZE = 1024  # of an nh_error

nh = ctypes.CDLL(os.environ.get("NHMP_LIBRARY", "libnhmp.so.1"))
nh.nh_options_new.restype = c_void_p
nh.nh_options_free.argtypes = [c_void_p]
nh.nh_options_set.argtypes = [c_void_p, c_char_p, c_char_p, c_char_p]
nh.nh_problem_from_equations.argtypes = [POINTER(c_void_p), POINTER(c_char_p), c_size_t, c_void_p,
                                         c_char_p]
nh.nh_problem_add_points.argtypes = [c_void_p, c_char_p, c_char_p]
nh.nh_problem_free.argtypes = [c_void_p]
nh.nh_run_each.argtypes = [c_void_p, c_char_p, c_void_p, c_void_p, Receiver, c_void_p, c_char_p]
nh.nh_result_write.argtypes = [c_void_p, c_char_p]
nh.nh_result_write.restype = c_char_p


def run(job: str, equations: Sequence[object], points: Sequence[object] = (),
        **settings: object) -> list[dict[str, Any]]:
    """What `nh-mp JOB --json` prints, a dictionary for each point. Settings are the command's
    options: max_degree=5, basis=True, vars="x,y"."""
    error = ctypes.create_string_buffer(ERROR_SIZE)
    lines: list[bytes] = []

    def check(status: int) -> None:
        if status != 0:
            raise ValueError(error.value.decode(errors="replace"))

    def receive(_user: int | None, result: int) -> int:
        lines.append(nh.nh_result_write(result, b"json"))
        return 0

    with ExitStack() as cleanup:
        options = nh.nh_options_new()
        cleanup.callback(nh.nh_options_free, options)
        for name, value in settings.items():
            word = ("yes" if value else "no") if isinstance(value, bool) else str(value)
            check(nh.nh_options_set(options, name.replace("_", "-").encode(), word.encode(), error))

        problem = c_void_p()
        texts = (c_char_p * len(equations))(*(str(equation).encode() for equation in equations))
        check(nh.nh_problem_from_equations(byref(problem), texts, len(texts), options, error))
        cleanup.callback(nh.nh_problem_free, problem)
        for point in points:
            check(nh.nh_problem_add_points(problem, str(point).encode(), error))
        check(nh.nh_run_each(None, job.encode(), problem, options, Receiver(receive), None, error))
    return [json.loads(line) for line in lines]


if __name__ == "__main__":
    (origin,) = run("main", ["x^2 - x*y^3", "x^4"], [(0, 0)], prec=256)
    print(f"dimension {origin['dimension']}, multiplicity {origin['multiplicity']}")
    print("corners", *origin["corners"], origin["evidence"])
    (curve,) = run("milnor", ["y^7 - x^9 + x^4*y^4"])
    print(f"Milnor number {curve['milnor']}, Tjurina number {curve['tjurina']}")
