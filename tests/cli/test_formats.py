"""Users' files through the command: solver output, conversion, and input past the limits."""

import json
import os
import random
import re
import subprocess
from collections import Counter
from unittest import TestCase, skipIf

from harness import (PROGRAM, SANITIZED, SHARED, answer, answers, cases, equations, invariants,
                     main, needs, needs_shared, peer, run, scratch)

SAMPLES = SHARED / "formats"
REFUSED = {"bertini/user_homotopy": "homotopy", "msolve/kat6-31": "positive characteristic"}
GIGABYTE = 1 << 30


def distinct(points):
    """The multiplicities of the isolated roots, and the dimensions at the other points."""
    roots = [point for point in points if "error" not in point and "same_as" not in point]
    assert all(root["complete"] for root in roots), roots
    return (sorted(root["multiplicity"] for root in roots if root["dimension"] == 0),
            [root["dimension"] for root in roots if root["dimension"] > 0])


def native(*arguments, **options):
    """The variables, equations and points of a problem, from its native file."""
    lines = run("convert", "--to", "nh", *arguments, status=0, **options).stdout.splitlines()
    return (lines[0].removeprefix("variables: ").split(", "),
            [line.strip() for line in lines if line.startswith("  ")],
            [line.removeprefix("point: ") for line in lines if line.startswith("point: ")])


def terms(text):
    """The terms of each equation. PHCpack's form is expanded, so equal polynomials give equal lists."""
    system = run("convert", "--to", "phc", "-", stdin=text, status=0).stdout.split("\n\n")[0]
    return [sorted(re.findall(r"(-?)[+ ]*([^-+ ;]+)", line)) for line in system.splitlines()]


@needs_shared
class Samples(TestCase):
    def arguments(self, expectation, expected):
        stem = expectation.name.removesuffix(".expected.json")
        files = [path for path in expectation.parent.glob(stem + ".*") if path.suffix != ".json"]
        if "system" in expected:
            return [*equations(*expected["system"]), "--points", files[0]]
        if "system_file" in expected:
            return [expectation.parent / expected["system_file"], "--points", files[0]]
        (system,) = [path for path in files if not path.suffix.endswith(("solutions", "points"))]
        points = expected.get("points_file")
        return [system, *(["--points", expectation.parent / points] if points else [])]

    def check_points(self, arguments, expected):
        wanted = expected.get("all_target_lists", expected)
        points = answers(*arguments, status=2 if wanted.get("not_solutions") else 0)
        if "lists" not in expected:
            self.assertEqual(len(points), expected["points"])
        multiplicities, dimensions = distinct(points)
        self.assertEqual(multiplicities, wanted["multiplicities"])
        self.assertEqual(dimensions, [expected.get("local_dimension")]
                         * expected.get("nonisolated_distinct_points", 0))
        self.assertEqual(sum("error" in point for point in points), wanted.get("not_solutions", 0))

    def check_isolated_points(self, arguments, multiplicities):
        """A sample of a long list. Only on a component may the answer be partial."""
        listed = len(native(*arguments)[2])
        step = 1 if listed <= 20 else 8
        points = answers(*arguments, "--shard", f"1/{step}", "--max-degree", 8, status=(0, 3))
        found = distinct([point for point in points if point["complete"]])[0]
        self.assertTrue(found)
        self.assertLessEqual(Counter(found), Counter(multiplicities))
        if step == 1:
            self.assertEqual(found, multiplicities)

    def test_every_sample(self):
        expectations = sorted(SAMPLES.glob("*/*.expected.json"))
        self.assertGreater(len(expectations), 40)
        for expectation in expectations:
            name = str(expectation.relative_to(SAMPLES)).removesuffix(".expected.json")
            expected = json.loads(expectation.read_text(encoding="utf-8"))
            with self.subTest(name):
                arguments = self.arguments(expectation, expected)
                if name in REFUSED:
                    self.assertIn(REFUSED[name], run(*arguments, status=2).stderr)
                    continue
                variables, polynomials, points = native(*arguments)
                if expected.keys() == {"multiplicities"}:
                    self.check_isolated_points(arguments, expected["multiplicities"])
                    continue
                self.assertEqual(variables, expected["variables"])
                self.assertEqual(len(polynomials), expected["equations"])
                if "multiplicities" in expected:
                    self.check_points(arguments, expected)
                else:
                    self.assertEqual(len(points), expected.get("points", 0))
                    if points:
                        self.assertEqual(len(answers(*arguments)), len(points))
                if "at" in expected:
                    point = ", ".join(map(str, expected["at"]["point"]))
                    self.assertEqual(answer(*arguments, "--point", point)["multiplicity"],
                                     expected["at"]["multiplicity"])

    def test_the_points_that_phcpack_finds_on_cyclic_4_are_embedded(self):
        points = answers("embedded", SAMPLES / "phcpack" / "cyclic4.phc")
        self.assertEqual(len({tuple(point["exact_point"]) for point in points}), 8)
        self.assertEqual({point["embedded_length"] for point in points}, {1})

    def test_each_of_bertinis_lists(self):
        system = SAMPLES / "bertini" / "run17.main_data"
        for kind in ("finite", "raw"):
            listed = native(system, "--points", system.with_suffix(f".{kind}_solutions"))
            self.assertEqual(listed, native(system))
        self.assertEqual(answers(system, "--points", system.with_suffix(".singular_solutions")), [])


@needs("phc")
class RealSolver(TestCase):
    def solve(self, system):
        folder = scratch(self)
        (folder / "in").write_text(system)
        peer("phc", "-b", "-0123", folder / "in", folder / "out")
        return folder / "in", folder / "out"

    def test_multiplicities_add_up_to_the_bezout_number(self):
        # The leading forms x^3, y^3, z^3 have no common zero, so all 27 roots are finite.
        for path in self.solve("3\n x^3 - y*z;\n y^3 - x*z;\n z^3 - x*y;\n"):
            self.assertEqual(distinct(answers(path)), ([1] * 16 + [11], []))

    def test_phc_reads_the_long_integers_that_convert_writes(self):
        written = run("convert", "--to", "phc", "-e", "10^25*x/(10^22 + 1) - 3000", "-e", "y - x")
        for path in self.solve(written.stdout):
            self.assertEqual(distinct(answers(path)), ([1], []))

    def test_phc_solves_what_convert_writes(self):
        written = run("convert", "--to", "phc", "--vars", "β,e", "-e", "(e - I/3)^2*(e + 2)",
                      "-e", "β^2 - 2/3*e*β", status=0).stdout
        for path in self.solve(written):
            self.assertEqual(distinct(answers(path)), ([1, 1, 2, 2], []))


@needs("Singular")
class ShortNotation(TestCase):
    def test_random_polynomials_mean_what_they_do_in_singular(self):
        draw = random.Random(1)

        def monomial():
            letters = "".join(letter + draw.choice(("", "", "2", "3"))
                              for letter in draw.sample("xye", draw.randint(1, 3)))
            return draw.choice(("", "", "2", "3/4")) + letters

        def factor(depth):
            base = draw.choice((monomial(), monomial(), "5/3", "x2"))
            if depth and draw.random() < 0.3:
                base = f"({polynomial(depth - 1)})"
            return base + draw.choice(("", "", "^2", "**2", "^2^1"))

        def polynomial(depth):
            return "".join(draw.choice("-+" if k else ("", "-"))
                           + "*".join(factor(depth) for _ in range(draw.randint(1, 2)))
                           for k in range(draw.randint(1, 3)))

        ring = "ring r = 0,(x,y,e,x2),dp;\n"
        ideal = ring + "ideal I = " + ",".join(polynomial(1) for _ in range(60)) + ";\n"
        printed = peer("Singular", "-q", stdin=ideal + "string(I); quit;")
        plain = "variables: x, y, e, x2\n" + printed.replace(",", "\n")
        self.assertEqual(terms(ideal), terms(plain))


class Traps(TestCase):
    def test_the_residuals_tell_whether_phc_misread_a_power(self):
        solved = ("1\n x - 2^3;\nTHE SOLUTIONS :\n1 1\n=====\nsolution 1 :\n"
                  "the solution for t :\n x : {} 0.0\n== err : 0.0 ==\n")
        self.assertEqual(answer("-", stdin=solved.format("8.0"))["multiplicity"], 1)
        self.assertIn("phc can misread", run("-", stdin=solved.format("2.0"), status=2).stderr)


class Reports(TestCase):
    SCRIPT = "ring r = (0,a),(y,x),ds;\nideal i = x2, y3-a;\nideal s = std(i);\nvdim(s);\n"

    def test_every_report_says_what_was_read(self):
        read = "2 equations in y, x, from i, line 2, with values for a"
        for words in ([], ["dual"], ["member", "-f", "x^2"], ["--point", "0,0", "--point", "0,0"]):
            shown = run(*words, "--set", "a=0", "-", stdin=self.SCRIPT).stdout
            self.assertRegex(shown, rf"(?m)^read +{read}$")
        self.assertEqual(answer("--set", "a=0", "-", stdin=self.SCRIPT)["read"], read)

    def test_set_may_be_repeated(self):
        found = answer("-e", "x^a - b*x", "--set", "a=3", "--set", "b=0")
        self.assertEqual((found["variables"], found["multiplicity"]), (["x"], 3))

    def test_a_free_coordinate_is_named_with_its_value(self):
        shown = run("-e", "x^2*y", "--point", "[(0, y)]").stdout
        self.assertRegex(shown, r"\(0, \d+/\d+\), exact: at a general value .*\(y\)")
        self.assertRegex(shown, r"multiplicity +2")

    def test_a_slip_gets_a_hint(self):
        self.assertIn("with -e", run("y^2-x^3", status=2).stderr)
        self.assertIn("did you mean 'milnor'", run("milnr", status=2).stderr)

    def test_a_files_name_cannot_drive_the_terminal(self):
        self.assertIn("a?[31m???b", run("a\x1b[31m\r\x9bb", status=2).stderr)

    def test_summary_takes_an_array(self):
        words = ("-e", "x^2 - x", "--point", "0", "--point", "1")
        array = json.dumps(answers(*words), indent=2)
        self.assertEqual(run("summary", "-", stdin=array).stdout, run(*words).stdout)


class Convert(TestCase):
    PROBLEMS = (
        "variables: y, x\nx^2 - x*y^3\nx^4\npoint: 0, 0\npoint: 1/3, 0",
        "variables: x, y\n(x - I/2)^2\n(y - 10^30/7)^3*(2 - I)\npoint: I/2, 10^30/7",
        "x^2 - 2\n(y - x)^2\npoint: 1.41421356, 1.41421357",
    )
    ALGEBRAIC = ("variables: α, x[1]\nconstants: a = root(t^3 - 2, -0.63 + 1.09*I)\n"
                 "(α - a)^2\n(x[1] - sqrt(3)*α)^3\npoint: a, sqrt(3)*a")

    def check(self, problem, form, same_spelling=True):
        written = run("convert", "--to", form, "-", stdin=problem, status=0).stdout
        for before, after in zip(answers("-", stdin=problem), answers("-", stdin=written),
                                 strict=True):
            self.assertEqual(after["variables"], before["variables"])
            self.assertEqual(invariants(after), invariants(before))
            if same_spelling:
                self.assertEqual(after["point"], before["point"])
            if same_spelling or form != "phc":  # which has no algebraic coefficients
                self.assertEqual(after["evidence"], before["evidence"])

    def test_every_format_reads_back(self):
        for form in ("nh", "phc", "singular", "m2"):
            for problem in self.PROBLEMS:
                with self.subTest(form=form, problem=problem):
                    self.check(problem, form)
            with self.subTest(form=form, problem="algebraic"):
                self.check(self.ALGEBRAIC, form, same_spelling=form == "nh")

    def test_the_equations_are_the_same_polynomials(self):
        for case in cases("paper", "delicate")[::3]:
            problem = case.read_text()
            for form in ("nh", "phc", "singular", "m2"):
                with self.subTest(case=case.name, form=form):
                    written = run("convert", "--to", form, case, status=0).stdout
                    self.assertEqual(terms(written), terms(problem))

    def test_a_bad_point_or_format_writes_nothing(self):
        for arguments in (("--to", "nh", "--point", "1, 2"), ("--to", "maple")):
            self.assertEqual(run("convert", "-e", "x", *arguments, status=2).stdout, "")


@needs("Singular")
class SingularScript(TestCase):
    def test_exponents_past_16_bits(self):
        script = run("convert", "--to", "singular", "-e", "w - x^40000", "-e", "y^2", "-e", "z^2")
        self.assertIn("dimension: 1\nmultiplicity: 4\n", peer("Singular", "-q", stdin=script.stdout))
        self.assertEqual(native("-", stdin=script.stdout)[0], ["w", "x", "y", "z"])


class Limits(TestCase):
    def test_refusals_fit_in_a_gigabyte(self):
        for text, cause in (("x - 9^9999999999", "limit"), ("(x+y+z)^100000", "limit"),
                            ("x - 1e999999999", "limit"), ("(" * 10**6, "limit"),
                            ("x/0", "zero"), ("x^-1", "pole"),
                            ("x" + " + 1e99999" * 10**4, "limit"),
                            ("\n".join(f"x{k}" for k in range(2000)), "1000 variables")):
            with self.subTest(text[:30]):
                done = run("-", stdin=text, status=2, memory=GIGABYTE)
                self.assertRegex(done.stderr, rf"<stdin>:\d+:\d+: .*{cause}")

    def test_a_file_past_the_size_limit(self):
        path = scratch(self) / "sparse"
        with open(path, "wb") as file:
            file.truncate(2 * GIGABYTE)
        self.assertIn("limit of 2000000000 bytes", run(path, status=2).stderr)

    def test_definitions_that_double_are_not_copied(self):
        steps = "".join(f"s{k + 1} = s{k} + s{k};\n" for k in range(200))
        system = f"variable_group x;\nfunction f;\ns0 = x^2;\n{steps}f = s200;\nEND;\n"
        self.assertEqual(answer("-", stdin=system)["multiplicity"], 2)


class LargeFiles(TestCase):
    """A file of over half a megabyte is read through a window, in place or from a copy."""

    @staticmethod
    def points(count):
        return "[" + ", ".join(f"[{k}, -{k}/7]" for k in range(count)) + "]\n"

    def test_in_place_decoded_and_piped(self):
        text, path = self.points(40000), scratch(self) / "points"
        wanted = [f"{k}, -{k}/7" for k in range(40000)]
        for encoding in ("utf-8", "utf-16"):
            path.write_text(text, encoding=encoding)
            self.assertEqual(native("-e", "x + 7*y", "--points", path)[2], wanted)
        self.assertEqual(native("-e", "x + 7*y", "--points", "-", stdin=text)[2], wanted)

    @skipIf(SANITIZED, "the sanitizers hold on to freed memory")
    def test_memory_does_not_grow_with_the_points(self):
        def peak_kilobytes(count):
            path = scratch(self) / "points"
            with open(path, "w", encoding="ascii") as file:
                file.writelines(f"{k}, -{k}/7 # {'padding ' * 25}\n" for k in range(count))
            with subprocess.Popen([PROGRAM, "-e", "x + 7*y", "--points", path, "--json", "--shard",
                                   f"1/{count}"], stdout=subprocess.DEVNULL) as process:
                _, status, usage = os.wait4(process.pid, 0)
            self.assertEqual(status, 0)
            return usage.ru_maxrss

        self.assertLess(peak_kilobytes(50000), peak_kilobytes(5000) + 2000)


if __name__ == "__main__":
    main()
