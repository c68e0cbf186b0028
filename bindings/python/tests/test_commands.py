"""Each command, on examples of Krone's paper and others whose answers are known."""

import json
import math
import os
import pickle
import re
import shutil
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import nhmp
import pytest

PAPER = ["x^2 - x*y^3", "x^4"]
OJIKA = ["x^2 + y - 3", "x + y^2/8 - 3/2"]  # a triple root at (1, 2), and a simple one at (-3, -6)


def test_results_are_typed():
    result = nhmp.local_structure(PAPER, point=[0, 0], variables=["x", "y"], prec=256)
    assert (result.dimension, result.multiplicity, result.evidence) == (1, 1, "proved")
    assert result.corners == [(2, 0), (1, 9)] and repr(result.corners) == "[x^2, x*y^9]"
    assert [result.hilbert_function(d) for d in (-1, 0, 9, 10, 10**30)] == [0, 1, 2, 1, 1]
    assert nhmp.local_structure(["x"], variables="x y z w").hilbert_polynomial == [
        1, Fraction(3, 2), Fraction(1, 2)]
    assert pickle.loads(pickle.dumps(result)).corners[1] == (1, 9)


def test_a_partial_result_claims_nothing():
    result = nhmp.local_structure(PAPER, max_degree=3)
    assert not result and not result.complete and result.hilbert_function(3) == 2
    assert result.dimension_bounds[0] <= 1 <= result.dimension_bounds[1]
    for ask in (lambda: result.dimension, lambda: result.multiplicity, lambda: result.hilbert_function(4)):
        with pytest.raises(nhmp.Incomplete, match="degree"):
            ask()
    with pytest.raises(nhmp.Incomplete):
        bool(nhmp.embedded(PAPER, max_degree=3))


def test_every_command_has_a_function():
    assert nhmp.dual(["x - y^2", "x^2"]).dual_basis == ["1", "y", "y^2 + x", "y^3 + x*y"]
    assert nhmp.member(PAPER, "x*y^9") and not nhmp.member(PAPER, f="x*y^8")
    assert nhmp.embedded(PAPER) and not nhmp.embedded(["x*y"])
    assert nhmp.algebra(["x^2"]).multiplication_matrices == [[[0, 0], [1, 0]]]
    assert nhmp.cone(["y^2 - x^3"]).tangent_cone == ["y^2"]
    assert nhmp.component(["x*(x - 3)", "y*(x - 3)"], (3, 1)).component_equations == ["x - 3"]
    curve = nhmp.milnor("y^7 - x^9 + x^4*y^4")
    assert (curve.milnor, nhmp.milnor("x^2*y").milnor) == (48, math.inf)
    assert nhmp.refine(["x^2 - 2"], 1.414, digits=30).point == ("1.41421356237309504880168872421",)
    assert nhmp.compare(PAPER) and not nhmp.compare(PAPER, against=["x^2"])
    assert nhmp.svd([[1, 2], [2, 4], [Fraction(1, 2), 1]]).rank == 1
    assert nhmp.local_structure(nhmp.convert(PAPER, to="singular")).corners == [(2, 0), (1, 9)]


def test_no_command_of_the_manual_lacks_a_function():
    page = (Path(__file__).resolve().parents[3] / "doc" / "commands.md").read_text()
    commands = re.findall(r"(?m)^\| `nh-mp ([a-z]+)", page)
    assert "dual" in commands and set(commands) <= set(nhmp.__all__)


def test_lists_of_points(tmp_path):
    points = [(1.00001, 1.99998), {"y": -6, "x": -3}, [1, 2], (4.25, -1.75), (math.nan, 0)]
    results = nhmp.local_structure(OJIKA, points=iter(points))
    assert [(result.point, result.multiplicity) for result in results.distinct] == [
        ((1, 2), 3), ((-3, -6), 1)]
    assert results[2].same_as == 1 and results[3].error_kind == "not_a_solution" and not results[4]
    assert results.totals["total_multiplicity"] == 4 and "total multiplicity  4" in repr(results)
    assert "1 & $0$ & $3$" in results.latex()
    assert nhmp.local_structure(OJIKA, points=[]) == []

    shards = [nhmp.local_structure(OJIKA, points=points, shard=(k, 2)) for k in (1, 2)]
    shards[1].save(tmp_path / "2.json")
    assert nhmp.summary(shards[0], tmp_path / "2.json").totals.items() >= results.totals.items()
    assert not nhmp.summary(shards[0]).complete


def test_parameters():
    for values in ({"a": Fraction(1, 2), "b": 0.5}, "a=1/2,b=1/2", ["a=1/2", "b=1/2"]):
        assert nhmp.local_structure(["(x - a)^2*(x - b)"], [0.5], set=values).multiplicity == 3


def test_enclosures():
    result = nhmp.local_structure(["cos(x) - x"], [0.739085])
    (center,) = map(float, result.enclosure["center"])
    assert result.real and abs(math.cos(center) - center) < 1e-15
    assert 0 < nhmp.local_structure(["x - 1/10^400"], [Decimal("1.00001e-400")]).moved < Decimal("1e-404")


def test_projective_points():
    result = nhmp.local_structure(["y*z - x^2", "z"], (0, 5, 0), projective=True)
    assert (result.chart, result.homogeneous_point, result.corners) == ("y = 1", (0, 1, 0), [(0, 1), (2, 0)])


@pytest.mark.skipif(os.environ.get("NH_PEERS") == "none" or not shutil.which("phc"), reason="needs phc")
def test_a_solver_finds_the_points():
    found = nhmp.local_structure(OJIKA, solve=True)
    assert {result.point: result.multiplicity for result in found.distinct} == {(1, 2): 3, (-3, -6): 1}
    cusps = nhmp.milnor("y^2 - x^3", solve=True)
    assert [cusp.milnor for cusp in cusps] == [2] and "<th>$\\mu$</th>" in cusps._repr_html_()
    with pytest.raises(nhmp.InputError):
        nhmp.local_structure(OJIKA, (1, 2), solve=True)


def test_certificates(tmp_path):
    certificate = nhmp.certify(OJIKA, (1, 2), output=tmp_path / "proof.json")
    text = certificate.document
    for form in (certificate, text, json.loads(text), tmp_path / "proof.json"):
        assert nhmp.verify(form).multiplicity == 3
    assert not nhmp.verify(certificate.document.replace("- 3", "- 4"))


def test_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "system.nh").write_text("variables: y, x\nequations:\n  y^2\n  x - 1\npoint: 0, 1\n")
    assert nhmp.local_structure("system.nh", svg="a.svg", panel="hilbert").corners == [(0, 1), (2, 0)]
    assert "Staircase" not in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize("arguments, options, words", [
    ([["x^2 +* y"]], {}, "1:"),
    ([["x", None]], {}, "equation 2"),
    ([["x", True]], {}, "=="),
    ([["x\0"]], {}, "NUL"),
    (["absent.nh"], {}, "absent.nh"),
    ([PAPER, [0, 0, 0]], {}, "coordinates"),
    ([PAPER, [1, 0]], {}, "not a zero"),
    ([PAPER, [math.inf, 0]], {}, "finite"),
    ([PAPER, [[0, 0], [0, 1]]], {}, "points="),
    ([PAPER], {"precision": 256}, "no option precision"),
    ([PAPER], {"digits": 5}, "does not apply"),
    ([PAPER], {"max_degree": "many"}, "max_degree"),
    ([PAPER], {"svg": "a.pdf"}, ".svg")])
def test_bad_input(arguments, options, words):
    with pytest.raises(nhmp.InputError, match=words):
        nhmp.local_structure(*arguments, **options)


def test_nothing_optional_is_imported():
    program = ("import sys, nhmp; nhmp.local_structure(['x^2'], [0.0])._repr_html_();"
               "sys.exit(bool({'sympy', 'numpy', 'mpmath', 'sage'} & set(sys.modules)))")
    subprocess.run([sys.executable, "-c", program], check=True)
