"""The command component, and the other commands at points on components."""

import random
import re
import unittest
from dataclasses import replace
from itertools import product

from harness import CORPUS, answer, equations, expected, main, run, scratch
from planted import planted

CASES = CORPUS / "component"


def found(*arguments):
    return answer("component", *arguments)["component_equations"]


def exponents(germ):
    """Of the planted generators, or None unless they are monomials."""
    if not all(re.fullmatch(r"(\{\d\}\^\d\*?)+", f) for f in germ.model):
        return None
    powers = [dict(re.findall(r"\{(\d)\}\^(\d)", f)) for f in germ.model]
    return [[int(m.get(str(i), 0)) for i in range(len(germ.coordinates))] for m in powers]


def holds(monomials, m):
    return any(all(a <= b for a, b in zip(divisor, m)) for divisor in monomials)


def embedded_length(monomials):
    """The monomials outside the ideal that a high power of each variable carries into it."""
    return sum(not holds(monomials, m) and all(holds(monomials, (*m[:i], 99, *m[i + 1:]))
                                               for i in range(len(m)))
               for m in product(*(range(top) for top in map(max, zip(*monomials)))))


class Equations(unittest.TestCase):
    def test_other_components_are_left_out(self):
        self.assertEqual(found(*equations("(x^2 + y^2 - 1)*(x - 5)"), "--point", "3/5,4/5"),
                         ["x^2 + y^2 - 1"])
        self.assertEqual(sorted(found(CASES / "smooth-line.nh")), ["t", "x", "z"])
        self.assertEqual(sorted(found(CASES / "ci-surface-n4-l0.nh")), ["w^3 + x*z", "z^3 + x*y"])

    def test_cyclic_4(self):
        """Its two curves are (t, 1/t, -t, -1/t) and (t, -1/t, -t, 1/t)."""
        system = equations("a+b+c+d", "a*b+b*c+c*d+d*a", "a*b*c+b*c*d+c*d*a+d*a*b", "a*b*c*d-1")
        self.assertEqual(sorted(found(*system, "--point", "2,1/2,-2,-1/2")),
                         ["a + c", "b + d", "c*d - 1"])

    def test_isolated_point(self):
        self.assertEqual(sorted(found(*equations("x^2 - 1", "y^2*(y - x)"), "--point", "1,0")),
                         ["x - 1", "y^2"])
        self.assertEqual(found("-e", "x^2 - 2", "--point", "sqrt(2)"), ["x - sqrt(2)"])

    def test_whole_space(self):
        self.assertEqual(found(CORPUS / "positive" / "zero-ideal.nh"), [])

    def test_given_equations_are_said_to_be_so(self):
        system = equations("x*y", "x*z", "x*y - 2*x*z")
        self.assertEqual(sorted(found(*system)), ["x*y", "x*z"])
        self.assertIn("among the given ones", run("component", *system).stdout)

    def test_evidence_is_that_of_the_check(self):
        for check, evidence in (("auto", "proved"), ("modular", "modular"), ("none", "numerical")):
            got = answer("component", CASES / "smooth-line.nh", "--check", check)
            self.assertEqual((len(got["component_equations"]), got["evidence"]), (3, evidence))

    def test_a_line_that_ends_in_a_deep_point_is_no_line(self):
        self.assertEqual(sorted(found(*equations("x + x*y", "x + y^90"))), ["x", "y^90"])
        self.assertEqual(sorted(found(*equations("x + x*y", "x + z*y^12"))), ["x", "y^12*z"])

    def test_only_polynomials(self):
        self.assertIn("polynomial", run("component", "-e", "y - sin(x)", status=2).stderr)

    def test_nothing_is_printed_without_an_answer(self):
        for arguments in (("-e", "(x - pi)*y", "--point", "pi,1"),
                          (*equations("x^2 - x*y^3", "x^4"), "--max-degree", 5)):
            self.assertNotIn("component_equations", answer("component", *arguments, status=3))


class Commands(unittest.TestCase):
    def test_corpus(self):
        """None of these ends if it looks at the whole variety."""
        for name in ("cyclic-9", "bricard-line", "curve-4511-n4-l0", "bench-15"):
            case = CASES / f"{name}.nh"
            with self.subTest(name):
                self.assertTrue(answer("compare", case)["agree"])
                self.assertEqual(len(answer(case, "--basis")["standard_basis"]),
                                 len(answer(case)["corners"]))
                self.assertEqual(answer("cone", case)["multiplicity"], expected(case)["multiplicity"])
                self.assertEqual(answer("embedded", case, status=(0, 1))["embedded"],
                                 name == "bench-15")

    def test_cone_of_sparse_equations(self):
        """The numbers of minimal generators are Singular's."""
        for name, count in (("bench-15", 4), ("hilbloc-2", 11), ("cyclic-products", 5)):
            case = CASES / f"{name}.nh"
            forms = answer("cone", case)["tangent_cone"]
            variables = ",".join(answer(case)["variables"])
            graded = ("--vars", variables, *equations(*forms))
            self.assertEqual(answer(*graded)["corners"], expected(case)["corners"])
            self.assertEqual(len(forms), count)

    def test_planted_germs(self):
        for seed in range(1, 21):
            with self.subTest(seed):
                check_planted(self, seed, scratch(self) / "proof.json")


def check_planted(test, seed, path):
    germ = planted(seed)
    arguments = (*germ.arguments(), "--order", ("ds", "Ds")[seed % 2])
    origin = ["0"] * len(germ.names)
    run("certify", "-o", path, *arguments)
    test.assertTrue(germ.agrees(answer("verify", path)))
    test.assertTrue(answer("compare", *arguments)["agree"])

    # An ideal inside another, with the same Hilbert series, is that other.
    component = found(*arguments)
    test.assertTrue(germ.agrees(answer(*replace(germ, equations=component).arguments())))
    test.assertTrue(germ.agrees(
        answer(*replace(germ, equations=germ.equations + component).arguments())))
    for key, command in (("tangent_cone", "cone"), ("standard_basis", "--basis")):
        local = replace(germ, equations=answer(command, *arguments)[key], point=origin)
        test.assertTrue(germ.agrees(answer(*local.arguments())), key)

    monomials = exponents(germ)
    if not monomials:
        return
    if germ.dimension > 0:
        test.assertEqual(answer("embedded", *arguments, status=(0, 1))["embedded_length"],
                         embedded_length(monomials))
    m = random.Random(seed).choices(range(3), k=len(germ.coordinates))
    f = "*".join(f"({x})^{e}" for x, e in zip(germ.coordinates, m))
    answer("member", "-f", f, *arguments, status=0 if holds(monomials, m) else 1)


if __name__ == "__main__":
    main()
