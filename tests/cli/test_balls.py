"""Proofs in ball arithmetic: enclosures, and certificates for a point or a list."""

import cmath
import copy
import json
import unittest
from fractions import Fraction

from harness import FORMATS, answer, equations, main, run, scratch

SEVENTH = [2 ** (1 / 7) * cmath.exp(2j * cmath.pi * k / 7) for k in range(7)]
STORED = FORMATS / "certificate-2-balls.json"


def points(*rows):
    return ["--point=" + ",".join(f"{z.real:.13e}{z.imag:+.13e}*I" for z in row) for row in rows]


def certify(*arguments):
    return json.loads(run("certify", *arguments).stdout)


def verify(certificate, status=0):
    return answer("verify", "-", stdin=json.dumps(certificate), status=status)


class Enclosures(unittest.TestCase):
    def test_the_polynomial_changes_sign_across_the_ball(self):
        keys = answer("-e", "x^19 - x - 1", "--point", "1.0381880")
        self.assertEqual((keys["evidence"], keys["real"]), ("proved", True))
        (centre,), radius = map(Fraction, keys["enclosure"]["center"]), Fraction(keys["enclosure"]["radius"])
        self.assertLess(radius, 1e-18)
        self.assertEqual([x**19 - x - 1 > 0 for x in (centre - radius, centre + radius)], [False, True])

    def test_a_zero_just_off_the_real_line(self):
        keys = answer("-e", "x^19 - x - 1 + I/10^25", "--point", "1.0381880")
        self.assertIs(keys["real"], False)

    def test_a_smooth_point_of_a_surface(self):
        keys = answer("-e", "x^5 + y^5 + z^5 - 3*x*y*z - 1", "--point", "1.04318772,0.21234567,0.37654321")
        self.assertEqual((keys["dimension"], keys["evidence"], keys["corners"]), (2, "proved", ["x"]))
        self.assertIn("enclosure", keys)

    def test_a_multiple_root_has_none(self):
        self.assertNotIn("enclosure", answer("-e", "(x^19 - x - 1)^2", "--point", "1.0381880"))


class Certificates(unittest.TestCase):
    def test_one_point_of_each_kind_of_system(self):
        for system, point, dimension, real in (
                (("x^19 - x - 1",), "1.0381880", 0, 1),
                (("x^2 - 2.0000000000000004", "y - x/3"), "1.4142136,0.4714045", 0, 1),
                (("x^2 - pi*sqrt(-3)",), "1.6494542+1.6494542*I", 0, 0),
                (("cos(x) - x", "y^(3/2) - tan(x)/y"), "0.7390851,0.9636220", 0, 1),
                (("exp(x) - root(t^3 - t - 1, 1.3247)",), "0.2811996", 0, 1),
                (("(x/10^9)^19 - x/10^9 - 1", "10^12*y - x/10^9"), "1.0381880e9,1.0381880e-12", 0, 1),
                (("x^5 + y^5 + z^5 - 3*x*y*z - 1",), "1.04318772,0.21234567,0.37654321", 2, 0)):
            with self.subTest(system):
                keys = verify(certify(*equations(*system), "--point", point))
                self.assertEqual((keys["certificate_kind"], keys["dimension"], keys["proved_real"]),
                                 ("balls", dimension, real))

    def test_a_list_without_its_repeats_and_multiple_roots(self):
        path = scratch(self) / "proof.json"
        listed = [*points(*([z] for z in SEVENTH * 2)), "--point=3", "--point=5.0000001", "--point=9"]
        made = answer("certify", "-e", "(x^7 - 2)*(x - 3)*(x - 5)^2", *listed, "-o", path)
        self.assertEqual(made["left_out"], 2)
        keys = answer("verify", path)
        self.assertEqual([keys[f"proved_{key}"] for key in ("distinct", "real", "not_real")], [8, 2, 6])

    def test_a_list_with_nothing_to_certify(self):
        run("certify", "-e", "x^2*(x - 1)^2", "--point", "0", "--point", "1", status=3)

    def test_the_stored_sample(self):
        self.assertEqual(answer("verify", STORED)["proved_distinct"], 3)

    def test_false_statements_are_rejected(self):
        """The sample has x^3 = 2 and y = x^2, and its real zero first."""
        def forge(change):
            forged = copy.deepcopy(json.loads(STORED.read_text()))
            change(forged, forged["zeros"])
            return forged

        for step, change in (
                ("contraction", lambda file, _: file["equations"].__setitem__(0, "x^3 - 2 - 1/10^20")),
                ("contraction", lambda file, _: file["equations"].__setitem__(0, "(x^3 - 2)^2")),
                ("contraction", lambda file, _: file["equations"].__setitem__(0, "x^3 - ball(2, 1e-9)")),
                ("contraction", lambda _, zeros: zeros[0].update(radii=["3", "9"])),
                ("analytic", lambda file, _: file["equations"].__setitem__(1, "y - x^2 + 0*log(-x)")),
                ("analytic", lambda file, _: file["equations"].__setitem__(1, "(y - x^2)^2/(y - x^2)")),
                ("real", lambda _, zeros: zeros[0].update(real=False)),
                ("real", lambda _, zeros: zeros[1].update(real=True)),
                ("real", lambda file, _: file["equations"].__setitem__(0, "x^3 - 2 + I/10^60")),
                ("distinct", lambda _, zeros: zeros.append(zeros[1]))):
            self.assertEqual(verify(forge(change), status=1)["failed_step"], step)
        for change in (lambda _, zeros: zeros[0].update(radii=["0", "1e-30"]),
                       lambda _, zeros: zeros[0].update(radii=["-1e-30", "1e-30"]),
                       lambda _, zeros: zeros[0].update(center=["x", "1"]),
                       lambda _, zeros: zeros.clear(),
                       lambda file, _: file["equations"].__setitem__(0, "(" * 10**5),
                       lambda file, _: file["equations"].append("x"),
                       lambda file, _: file.update(variables=["x", "x"]),
                       lambda file, _: file.update(claim={})):
            run("verify", "-", stdin=json.dumps(forge(change)), status=2)


if __name__ == "__main__":
    main()
