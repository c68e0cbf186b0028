"""Equations that are no polynomials."""

import cmath
import json
import random
import re
import unittest

from harness import CORPUS, FORMATS, INVARIANTS, answer, cases, equations, expected, main, run
from planted import planted

FOUR_BAR = CORPUS / "analytic" / "mech-four-bar-change-point.nh"
BRICARD = CORPUS / "analytic" / "mech-bricard-folded.nh"


class Corpus(unittest.TestCase):
    def test_every_case(self):
        numerical = {"dlz-example-3-rounded", "dlz-example-5-k2", "dlz-example-5-k10",
                     "hidden-identity"}
        for case in cases("analytic"):
            with self.subTest(case.stem):
                got, want = answer(case), expected(case)
                for key in want.keys() & set(INVARIANTS) - {"corners"}:
                    self.assertEqual(got[key], want[key], key)
                self.assertCountEqual(got["corners"], want.get("corners", got["corners"]))
                self.assertEqual(got["evidence"],
                                 "numerical" if case.stem in numerical else "proved")

    def test_the_classical_methods_that_read_a_degree_at_a_time(self):
        for method in ("macaulay", "mourrain", "staircase"):
            for case in (CORPUS / "analytic" / "dlz-intro.nh", FOUR_BAR):
                self.assertCountEqual(answer(case, "--method", method)["corners"],
                                      expected(case)["corners"])
        for method in ("homogenize", "sylvester", "mora"):
            self.assertIn("only polynomials", run(FOUR_BAR, "--method", method, status=2).stderr)


class Bending(unittest.TestCase):
    def test_planted_germs(self):
        for seed in range(40):
            germ = planted(seed, "analytic")
            got = answer(*germ.arguments())
            self.assertTrue(germ.agrees(got) and got["evidence"] == "proved", (seed, got))

    def test_a_change_that_is_the_identity_to_first_order_keeps_the_corners(self):
        terms = ("sin({})*{}", "(1 - cos({} - {}))", "log(1 + {}*{})", "{}*(exp({}) - 1)",
                 "{}*{}/(2 + {})", "(sqrt(1 + {}*{}) - 1)", "{}*atan({} + {})")
        germs = ((("x^2 - x*y^3", "x^4"), ["x^2", "x*y^9"]), (("x^2", "x*y"), ["x^2", "x*y"]),
                 (("x*y", "x*z", "y*z"), ["x*y", "x*z", "y*z"]),
                 (("x^2 + y^3", "x*y", "z"), ["z", "x^2", "x*y", "y^4"]))
        for seed in range(24):
            rng = random.Random(seed)
            polynomials, corners = germs[seed % len(germs)]
            images = {v: f"({v} + {rng.choice(terms).format(*rng.choices('xyz', k=3))})"
                      for v in "xyz"}
            bent = [re.sub("[xyz]", lambda v, to=images: to[v[0]], f) for f in polynomials]
            got = answer("--vars", "x,y,z", *equations(*bent))
            self.assertEqual((sorted(got["corners"]), got["evidence"]), (sorted(corners), "proved"),
                             bent)


class Truncation(unittest.TestCase):
    def test_a_late_term_is_not_lost(self):
        for order in (30, 120):
            got = answer("--vars", "y,x", "-e", "y - sin(x)",
                         "-e", f"(y - sin(x))*exp(x) + sin(x)^{order}*cos(y)")
            self.assertEqual((got["dimension"], got["multiplicity"]), (0, order))

    def test_functions_that_agree_to_a_high_order(self):
        got = answer("-e", "y - sin(tan(x))", "-e", "y - tan(sin(x))")
        self.assertEqual((got["dimension"], got["multiplicity"]), (0, 7))

    def test_identities(self):
        for f in ("sin(x)^2 + cos(x)^2 - 1", "sin(2*x) - 2*sin(x)*cos(x)", "sqrt(1 + x)^2 - x - 1",
                  "cos(x + y) - cos(x)*cos(y) + sin(x)*sin(y)", "cosh(x*y)^2 - sinh(x*y)^2 - 1",
                  "exp(x/2 - y)^2*exp(y) - exp(x - y)", "tan(x^2)*cos(x^2) - sin(x^2)"):
            got = answer("--vars", "x,y,z", "-e", f, "-e", "z^2")
            self.assertEqual((got["corners"], got["evidence"]), (["z^2"], "proved"), f)

    def test_a_function_keeps_its_argument_as_a_factor(self):
        for f in ("sin(x - 1)", "log(x)", "(exp(x - 1) - 1)", "(sqrt(x) - 1)", "atan(x - 1)"):
            got = answer("-e", f"{f}^2", "-e", "(x - 1)*y*exp(x - 1)", "--point", "1,0")
            self.assertEqual((sorted(got["corners"]), got["evidence"]), (["x*y", "x^2"], "proved"))

    def test_a_degree_limit_leaves_it_partial(self):
        got = answer("-e", "y - sin(x)", "-e", "y - sin(x) + (sin(x) - x)^5", "--max-degree", 10,
                     status=3)
        self.assertEqual(got["dimension_bounds"], [0, 1])


class Functions(unittest.TestCase):
    def test_values_and_slopes_on_the_principal_branch(self):
        known = {name: getattr(cmath, name) for name in (
            "sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos",
            "atan", "asinh", "acosh", "atanh")}
        known |= {"log10": cmath.log10, "log2": lambda z: cmath.log(z, 2),
                  "log1p": lambda z: cmath.log(1 + z), "expm1": lambda z: cmath.exp(z) - 1}
        for name, base in {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh",
                           "sech": "cosh", "csch": "sinh"}.items():
            known[name] = lambda z, f=known[base]: 1 / f(z)
            known["a" + name] = lambda z, f=known["a" + base]: f(1 / z)
        for name, f in known.items():
            for z in (-1.5 + 0.25j, 0.25 - 1.5j):
                # The tangent is y = f'(z)*x, and w = f(z)*x.
                at = f"({z.real} + ({z.imag})*I + pi/10^20)"  # so that it is written in decimals
                cone = answer("cone", "--vars", "y,w,x", "-e", f"y - {name}({at} + x) + {name}{at}",
                              "-e", f"w - x*{name}({at} + x)")["tangent_cone"]
                slope, value = (-complex(re.search(r"\((.*)\*I\)", form)[1].replace(" ", "") + "j")
                                for form in cone)
                self.assertAlmostEqual(value, f(z), msg=(name, z))
                self.assertAlmostEqual(slope, (f(z + 1e-5) - f(z - 1e-5)) / 2e-5, msg=(name, z))

    def test_algebraic_coefficients_are_seen(self):
        for f, point, order in (("sin(x) - 1", "pi/2", 2), ("cos(3*x) + 1", "pi/3", 2),
                                ("3*sin(x) + 4*cos(x) - 5", "atan(3/4)", 2),
                                ("log(x) - log(2) - x/2 + 1", "2", 2),
                                ("exp(x) + 4*exp(-x) - 4", "log(2)", 2),
                                ("x^(1/3) - 2 - (x - 8)/12", "8", 2), ("acos(x) - pi/3", "1/2", 1)):
            got = answer("-e", f, "--point", point)
            self.assertEqual((got["multiplicity"], got["evidence"]), (order, "proved"), f)

    def test_what_is_not_analytic_is_named(self):
        for part, obstacle in {
                "1/x": "pole", "x^(-2)": "pole", "cot(x)": "pole", "tan(x + pi/2)": "pole",
                "sqrt(x)": "branch point", "x^x": "branch point", "acos(x + 1)": "branch point",
                "log(x - 1)": "branch cut", "(x - 1)^(1/3)": "branch cut",
                "asin(x + 2)": "branch cut", "atan(x + 2*I)": "branch cut"}.items():
            for f in (f"y + y*({part})", f"y + {part} - {part}"):
                self.assertRegex(run("-e", f, status=2).stderr,
                                 rf"^-e:1:\d+: {re.escape(part)} is not analytic.* {obstacle}")


class InexactData(unittest.TestCase):
    def test_planted_germs_at_noisy_points(self):
        for seed in range(1, 13):
            germ, rng = planted(seed, "analytic", extra=1), random.Random(seed)
            germ.point = [f"{int(a) + rng.uniform(-1e-13, 1e-13):.16f}" for a in germ.point]
            self.assertTrue(germ.agrees(answer(*germ.arguments())), seed)

    def test_a_linkage_at_angles_in_decimals(self):
        got = answer(BRICARD, "--point", ",".join(["3.14159265359"] * 6))
        self.assertCountEqual(got["corners"], expected(BRICARD)["corners"])
        got = answer("cone", FOUR_BAR, "--point", "1e-9,-2e-9,1e-9", "--tol", "1e-6")
        self.assertEqual((got["dimension"], got["multiplicity"]), (1, 2))

    def test_commands_at_a_rounded_zero(self):
        case = CORPUS / "analytic" / "dlz-example-3-rounded.nh"
        self.assertEqual(len(answer("dual", case)["dual_basis"]), 11)
        self.assertEqual(answer("milnor", case)["milnor"], 10)
        run("member", "-f", "sin(x - 1)^5", case)

    def test_a_cut_within_the_uncertainty(self):
        done = run("-e", "sqrt(x) - y", "-e", "y - I", "--point",
                   "-1.0000001 + 0.00000001*I, 1.0000001*I", status=2)
        self.assertRegex(done.stderr, r"sqrt\(x\) is not analytic.*branch cut")


class Commands(unittest.TestCase):
    def test_an_isolated_point_is_as_good_as_polynomials(self):
        """Each pair generates one ideal: the factors are units, and x^3 lies in it."""
        plain = equations("x^2 - y^2", "x*y")
        analytic = equations("(x^2 - y^2)*exp(x) + sin(x)^3", "tan(x*y)/(1 + y)")
        for command, key in ((["dual"], "dual_basis"), (["cone"], "tangent_cone"),
                             (["algebra"], "multiplication_matrices"),
                             (["--basis"], "standard_basis"), (["milnor"], "milnor"),
                             (["component"], "component_equations"),
                             (["dual", "--colon", "sin(x)"], "dual_basis")):
            self.assertEqual(answer(*command, *analytic)[key], answer(*command, *plain)[key])
        run("compare", *analytic)
        self.assertEqual(answer("component", "-e", "log(x)^2", "--point", 1)["component_equations"],
                         ["x^2 - 2*x + 1"])
        run("component", "-e", "sin(x)^2", "--point", "pi", status=3)
        run("member", "-f", "cos(x) - cos(y)", *analytic)
        run("member", "-f", "cos(x) - 1", *analytic, status=1)

    def test_membership_on_a_curve(self):
        curve = equations("x*(y - sin(x))", "y*(y - sin(x))")
        run("member", "-f", "(exp(x + y) - 1)*(y - sin(x))", *curve)
        self.assertEqual(answer("member", "-f", "x*(y - x)", *curve, status=1)["member"], False)

    def test_cone_and_dual_of_a_linkage(self):
        # With t1 = t3 = t5 = u and t2 = t4 = t6 = v, the motion is u^2 - 4*u*v + v^2 + ... = 0.
        self.assertEqual(answer("cone", BRICARD)["tangent_cone"],
                         ["t1 - t5", "t2 - t6", "t3 - t5", "t4 - t6", "t5^2 - 4*t5*t6 + t6^2"])
        self.assertEqual(len(answer("dual", "--degree", 3, FOUR_BAR)["dual_basis"]), 7)
        self.assertEqual(
            len(answer("dual", "--eliminate", "c", "--degree", 1, FOUR_BAR)["dual_basis"]), 4)

    def test_what_needs_all_the_terms_says_so(self):
        for command in (["--basis"], ["compare"], ["component"], ["dual", "--colon", "a"],
                        ["dual", "--sylvester", "--degree", "2"]):
            self.assertIn("only polynomials", run(*command, FOUR_BAR, status=2).stderr)
        self.assertIn("only polynomials", run("embedded", "-e", "sin(x)^2", "-e", "x*y*exp(x)",
                                              status=2).stderr)
        self.assertIn("cos(a)", run("convert", "--to", "singular", FOUR_BAR, status=2).stderr)

    def test_milnor_numbers(self):
        got = answer("milnor", "-e", "sin(y)^7 - log(1 + x)^9 + log(1 + x)^4*sin(y)^4")
        self.assertEqual((got["milnor"], got["tjurina"]), (48, 40))
        self.assertIsNone(answer("milnor", "-e", "sin(x)^2 - (exp(y) - 1)^2*z")["milnor"])
        self.assertEqual(answer("milnor", FOUR_BAR)["milnor"], 1)

    def test_the_native_file_keeps_the_functions(self):
        self.assertIn("atan(x) + y/tanh(x + 1)^2 - x^(-1/2)",
                      run("convert", "--to", "nh", "-e", "ArcTan[x]+y/tanh(x+1)^2-x^(-1/2)").stdout)


class Certificates(unittest.TestCase):
    def certify(self, *arguments):
        return json.loads(run("certify", *arguments).stdout)

    def verify(self, certificate, status):
        return run("verify", "-", stdin=json.dumps(certificate), status=status)

    def test_what_is_proved_is_certified(self):
        for case in cases("analytic"):
            if case.stem.startswith(("dlz-example-5", "dlz-example-3-r", "hidden")):
                run("certify", case, status=3)
            else:
                self.assertEqual(self.certify(case)["claim"]["multiplicity"],
                                 expected(case)["multiplicity"])
        for seed in range(100, 112):
            germ = planted(seed, "analytic")
            self.assertTrue(germ.agrees(self.certify(*germ.arguments())["claim"]), seed)

    def test_each_rule(self):
        rules = set()
        for f in ("sin(2*x - y) - 2*sin(x - y/2)*cos(x - y/2)", "sinh(x)*2*exp(x) - exp(2*x) + 1",
                  "x*(sin(x + pi/3)^2 + cos(x + pi/3)^2 - 1)", "((1 + x)^(1/3))^3 - 1 - x",
                  "z^2*log(1 + x*y)*atan(x)*exp(x)/(x + I)"):
            certificate = self.certify("--vars", "x,y,z", "-e", f, "-e", "z^2")
            self.assertEqual(certificate["claim"]["corners"], ["z^2"])
            rules |= {rule["rule"] for rule in certificate["witness"].get("rules", ())}
        self.assertEqual(rules, {"value", "function", "angle", "angle-factor", "exponent",
                                 "exponent-factor"})

    def test_the_samples_and_their_forgeries(self):
        for kind, changes in {
            "taylor": (("sin(", "cos(", "vanish"), ("cos(y)", "cos(1 + y)", "not 0"),
                       ("cos(y)", "exp(y)", "equation"), ("cos(y)", "inv(y)", "divisor"),
                       ("cos(y)", "sqrt(4 + y)", "not 1"), ("cos(y)", "cos(y", "misspelled"),
                       ("cos(y)", "2/2^2", "misspelled")),
            # With sin(y)^40 the point is isolated, which no term up to the last corner shows.
            "relaxation": (('"x*cos(y)"', '"x*cos(y) + sin(y)^40"', "equation"),
                           ('"angle-factor"', '"angle"', "equation"),
                           ('"for": "y"', '"for": "(1 + y)"', "does not vanish"),
                           ('"for": "y"', '"for": "y + x"', "misspelled"),
                           ('"x*cos(y)"', '"x*cos(y)*y"', "misspelled|rank")),
        }.items():
            text = (FORMATS / f"certificate-2-{kind}.json").read_text()
            self.verify(json.loads(text), 0)
            for old, new, cause in changes:
                self.assertIn(old, text)
                done = self.verify(json.loads(text.replace(old, new)), (1, 2))
                self.assertRegex(done.stdout + done.stderr, cause)

    def test_a_witness_that_reads_all_terms_cannot_be_about_series(self):
        certificate = json.loads((FORMATS / "certificate-2-relaxation.json").read_text())
        witness = certificate["witness"]
        certificate["witness"] = {"kind": "taylor", "prime": witness["prime"],
                                  "next": {"kind": "homogenized", "homogenizer": "h", "basis": ["x"]}}
        self.assertIn("all the terms", self.verify(certificate, 2).stderr)

    def test_corners_that_are_not_all_are_rejected(self):
        """The relaxation's own witness is sound, and only its series tells."""
        certificate = json.loads((FORMATS / "certificate-2-relaxation.json").read_text())
        certificate["equations"] = ["x", "sin(y)^9"]
        certificate["witness"] |= {
            "rules": [{"rule": "value", "for": "x"}, {"rule": "value", "for": "sin(y)"}],
            "next": {"kind": "regular-sequence", "basis": ["w1", "w2^9"]}}
        self.assertIn("Hilbert series", self.verify(certificate, 1).stdout)


if __name__ == "__main__":
    main()
