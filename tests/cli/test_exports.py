"""--latex, --svg, and the scripts for Singular and Macaulay2."""

import json
import re
import unittest
from xml.etree import ElementTree

from harness import (CORPUS, FORMATS, ROOT, answer, answers, cases, equations, expected, invariants,
                     main, needs, peer, run, scratch)

LATE_CORNER = equations("x^2 - x*y^3", "x^4")
ODD_NAMES = ["α", "x_1", "u[1,2]", "theta2", "long_name_3", "ж", "é", "t", "d"]
ODD_SYSTEM = [*equations(*(f"{name}^2" for name in ODD_NAMES[:-1])), "--vars", ",".join(ODD_NAMES)]

MANY_POINTS = ROOT / "examples" / "many-points.nh"
CUBIC = [*equations("x^3 - x - 1", "(y - x^2)^2 - (x - root(t^3 - t - 1, 1.3))"), "--point",
         "1.3247179572447,1.7548776662467"]


def latex(*arguments, status=0):
    return " ".join(run(*arguments, "--latex", status=status).stdout.split())


class Latex(unittest.TestCase):
    def test_statement(self):
        text = latex(*LATE_CORNER)
        for words in ("dimension $1$ and multiplicity $1$", "$x^{2}$ and $x y^{9}$",
                      "$H(d) = 1$ for all $d \\ge 10$", "\\frac{1 + t - t^{10}}{1 - t}", "proved"):
            self.assertIn(words, text)
        self.assertNotIn("not a proof", text)

    def test_the_question_is_stated(self):
        text = latex("member", *LATE_CORNER, "-f", "x*y^9 - 1.4142135623730951p53*x^2", status=1)
        for words in ("x^{2} - x y^{3} &= 0", "x^{4} &= 0", "(0, 0)$",
                      "$x y^{9} - 1.4142135623730951 x^{2}$"):
            self.assertIn(words, text)
        self.assertIn("the given equations", latex("-e", " + ".join(f"x^{k}" for k in range(2, 1500))))

    def test_many_points_make_a_table_without_a_path(self):
        text = latex(MANY_POINTS, status=2)
        for words in ("x^{2} + y - 3 &= 0", "1 & $0$ & $3$ & proved", "2 & $0$ & $1$ & proved",
                      "5 & -- & -- & no solution", "total multiplicity $4$"):
            self.assertIn(words, text)
        self.assertEqual(text.count("\\tabularnewline"), 3)
        statements = latex("cone", MANY_POINTS, status=2)
        self.assertEqual(statements.count("x^{2} + y - 3"), 1)
        self.assertNotIn("many-points", text + statements)

    def test_projective_points_keep_their_homogeneous_equations(self):
        parabola = ["--projective", "-e", "x1*x2 - x0^2", "--point", "0,1,0"]
        self.assertIn("x_{1} x_{2} - x_{0}^{2} &= 0 \\end{align*} in the affine chart $x_{1} = 1$",
                      latex(*parabola))
        table = latex(*parabola, "--point", "0,0,1")
        for words in ("x_{1} x_{2} - x_{0}^{2}", "coordinates $(x_{0}, x_{1}, x_{2})$",
                      "${(0} :$ ${0} :$ ${1})$"):
            self.assertIn(words, table)

    @needs("phc")
    def test_a_solvers_list_may_lack_points(self):
        table = latex("milnor", "--solve", "-e", "y^2 - x^3*(x - 1)^2")
        for words in ("$\\mu$ & $\\tau$", "& $2$ & $2$ &", "Singular points: $2$", "can miss"):
            self.assertIn(words, table)

    def test_a_ball_and_a_backward_error(self):
        self.assertRegex(latex("-e", "cos(x) - x", "--point", "0.739085"),
                         r"lies within \$.*\$ of \$0.73908513321516\d*\$, and is real")
        self.assertRegex(latex("-e", "x^2 - 2.82842712474619*x + 2", "--point", "1.4142135"),
                         r"relative error of about \$\d.\d \\cdot 10\^\{-1\d\}\$")

    def test_weaker_evidence_is_called_so(self):
        for check in ("none", "modular"):
            self.assertIn("This is not a proof", latex(*LATE_CORNER, "--check", check))

    def test_partial_result_claims_no_invariant(self):
        text = latex(*LATE_CORNER, "--max-degree", 5, status=3)
        self.assertIn("partial", text)
        self.assertIn("up to degree $5$", text)
        for words in ("multiplicity", "for all", "series"):
            self.assertNotIn(words, text)

    def test_an_approximate_point_is_stated_where_the_result_holds(self):
        text = latex("-e", "x^2*y^2", "--point", "1e-9,0.123456789")
        self.assertIn("$(x, y) \\approx (0,", text)

    def test_dual_space_is_named(self):
        self.assertIn("Sylvester dual", latex("dual", *LATE_CORNER, "--degree", 4, "--sylvester"))
        self.assertIn("by the polynomial $y$", latex("dual", *LATE_CORNER, "--degree", 2, "--colon", "y"))

    def test_saved_results_keep_their_evidence_and_stay_text(self):
        saved = answer(*LATE_CORNER, "--check", "none")
        text = run("summary", "-", "--latex", stdin=json.dumps(saved) + "\n", status=0).stdout
        self.assertIn("numerical.\nThis is not a proof", text)
        for key in ("dimension", "corners", "variables", "reading", "hilbert_numerator", "point"):
            for value in ("\\input{x}", ["\\input{x}"], [[]], {}):
                line = json.dumps({**saved, key: value}) + "\n"
                done = run("summary", "-", "--latex", stdin=line, status=(0, 2))
                self.assertEqual(bool(done.stdout), done.returncode == 0)
                self.assertNotIn("\\input", done.stdout)

    def test_numbers(self):
        text = latex(*equations("2*x^2 - 1", "y^2 + 4", "3*z - 2"), "--point", "sqrt(2)/2,2*I,2/3")
        for words in ("\\sqrt{2}", "2 \\mathrm{i}", "\\tfrac{2}{3}"):
            self.assertIn(words, text)

    def test_a_factor_does_not_slip_under_a_slash(self):
        self.assertIn("\\sqrt{2}/2 \\cdot y + x/(1 + y) \\cdot z + x y &=",
                      latex("-e", "sqrt(2)/2*y + x/(1 + y)*z + x*y"))

    def test_names_stay_apart(self):
        self.assertIn("(\\text{\\textup{x1}}, \\text{\\textup{x\\_1}})",
                      latex("-e", "x1^2 - x_1^3", "--vars", "x1,x_1"))
        self.assertIn("$H(k) = 2$", latex("-e", "t^2 - d^3"))

    @needs("pdflatex")
    def test_compiles_with_amsmath_alone(self):
        commands = [LATE_CORNER, ODD_SYSTEM, ["dual", *ODD_SYSTEM, "--degree", 1],
                    [*LATE_CORNER, "--basis"], ["-e", "0*x"],
                    ["-e", "(x - pi)^2", "--point", "pi"], ["embedded", *LATE_CORNER],
                    ["milnor", "-e", "x^2*y"], ["compare", *LATE_CORNER],
                    ["dual", *equations("x^2 - y^2", "y^3")],
                    ["refine", "-e", "x^3 - 2", "--point", "1.259921"],
                    ["verify", FORMATS / "certificate-1-isolated.json"],
                    ["dual", *CUBIC], [CORPUS / "isolated" / "cmbs1-dense.nh"],
                    ["-e", "x^2*y", *(f"--point=0,{k}" for k in range(70))],
                    [CORPUS / "delicate" / "huge-point.nh"],
                    [CORPUS / "paper" / "cyclic-4-approximate.nh"]]
        parts = [run(*command, "--latex").stdout for command in commands]
        parts += [run(*command, "--latex", status=status).stdout for status, command in (
            (1, ["member", *LATE_CORNER, "-f", "x*y^8"]),
            (2, ["-e", "x_1^2 - 1", "--point", "1", "--point", "2"]),
            (3, [*LATE_CORNER, "--max-degree", 5]))]
        self.assertTrue(all(parts))
        folder = scratch(self)
        (folder / "paper.tex").write_text("\n".join(
            ["\\documentclass{article}\\usepackage{amsmath}\\begin{document}", *parts,
             "\\end{document}"]), encoding="ascii")
        peer("pdflatex", "-halt-on-error", "-no-shell-escape", "-draftmode", "paper.tex", cwd=folder)
        self.assertNotIn("Overfull \\vbox", (folder / "paper.log").read_text(errors="replace"))


class Legibility(unittest.TestCase):
    def test_an_algebraic_number_is_named_once(self):
        report = run("algebra", *CUBIC).stdout
        self.assertEqual(report.count("root("), 1)
        self.assertRegex(report, r"\(a, a\^2\).*\n +where a = root\(t\^3 - t - 1, 1.325\)\n")
        text = latex("algebra", *CUBIC)
        self.assertEqual(text.count("is the solution of"), 1)
        self.assertIn("{\\alpha}^{3} - {\\alpha} - 1 = 0$ nearest to $1.325$", text)
        self.assertEqual(answer(*CUBIC)["exact_point"][1], "root(t^3 - t - 1, 1.325)^2")

    def test_its_name_is_no_variable(self):
        system = [*equations("a^3 - a - 1", "α"), "--point", "root(t^3 - t - 1, 1.3), 0"]
        self.assertIn("(r, 0)", run(*system).stdout)
        self.assertIn("({\\theta}, 0)", latex(*system))

    def test_corners_wrap_between_monomials(self):
        system = equations(*(f"first^{k}*second^{12 - k}" for k in range(13)))
        (rows,) = re.findall(r"^g-corners.*\n(?: .*\n)+", run(*system).stdout, re.MULTILINE)
        self.assertLessEqual(max(map(len, rows.splitlines())), 80)
        self.assertEqual(rows.replace(",", "").split()[1:], answer(*system)["corners"])


class Pictures(unittest.TestCase):
    def draw(self, *arguments, status=0):
        path = scratch(self) / "picture.svg"
        run(*arguments, "--svg", path, status=status)
        self.assertNotRegex(path.read_text(), r"\b(nan|inf)\b")
        root = ElementTree.parse(path).getroot()
        self.words = [element.text for element in root.findall(".//{*}text")]
        self.corners = [(float(dot.get("cx")), float(dot.get("cy")))
                        for dot in root.findall(".//{*}circle") if dot.get("stroke") == "white"]
        return root

    def test_corners_stand_at_their_exponents(self):
        self.draw(*equations("x^3", "x*y^2", "y^5"))
        (x0, y0), (x1, y1), (x2, y2) = sorted(self.corners)
        self.assertAlmostEqual((x2 - x0) / (x1 - x0), 3, delta=0.02)
        self.assertAlmostEqual((y2 - y0) / (y2 - y1), 5 / 2, delta=0.02)
        self.assertLessEqual({"x³", "xy²", "y⁵", "Hilbert function", "Singular values"},
                             set(self.words))

    def test_a_panel_alone(self):
        self.draw(*LATE_CORNER, "--panel", "staircase")
        self.assertEqual((len(self.corners), "Hilbert function" in self.words), (2, False))
        self.draw(*LATE_CORNER, "--panel", "hilbert")
        self.assertEqual((self.corners, "Hilbert function" in self.words), ([], True))
        self.assertIn("needs --svg", run(*LATE_CORNER, "--panel", "hilbert", status=2).stderr)
        self.assertIn("not 'x'", run(*LATE_CORNER, "--svg", "-", "--panel", "x", status=2).stderr)

    def test_another_name_is_not_silently_given_svg(self):
        folder = scratch(self)
        self.assertIn(".svg", run(*LATE_CORNER, "--svg", folder / "a.PDF", status=2).stderr)
        self.assertEqual(list(folder.iterdir()), [])
        self.assertIn("will hold SVG", run(*LATE_CORNER, "--svg", folder / "a").stderr)
        for name in ("-", "/dev/null", folder / "a.svg"):
            self.assertEqual(run(*LATE_CORNER, "--svg", name).stderr, "")

    def test_three_faces_of_a_box(self):
        root = self.draw(*equations("x^2", "y^3", "z^4"))
        (faces,) = (group for group in root.findall("{*}g") if group.get("stroke"))
        self.assertEqual(len(faces), 2 * 3 + 3 * 4 + 2 * 4)
        self.assertEqual(len(self.corners), 3)

    def test_more_variables(self):
        self.draw(CORPUS / "isolated" / "caprasse.nh")
        self.assertIn("Not drawn, being corners themselves: x1, x2", self.words)
        self.draw(*ODD_SYSTEM)
        self.assertLessEqual({"g-corners", "α", "u[1,2]"}, set(self.words))

    def test_partial(self):
        self.draw(*LATE_CORNER, "--max-degree", 5, status=3)
        self.assertIn("Known up to degree 5 only; no polynomial is claimed.", self.words)

    def test_extremes(self):
        for arguments in (["-e", "x"], ["-e", "0*x*y*z*w"], equations("x^500", "y^2", "z^70"),
                          [*LATE_CORNER, "--method", "mora"], ["-e", "x^2 - 2", "--point", "1.41421"]):
            self.draw(*arguments)
            self.assertIn("Hilbert function", self.words)


PEERS = {"singular": ("Singular", "-q"), "m2": ("M2", "--script")}


def recompute(folder, dialect, *arguments):
    """What the script prints for each point, under the keys of --json."""
    script = folder / "check"
    script.write_text(run("convert", "--to", dialect, *arguments, status=0).stdout)
    printed = peer(*PEERS[dialect], script)
    pattern = r"corners: (.*)\ndimension: (.*)\nmultiplicity: (.*)\nHilbert function: (.*)\n"
    return [{"corners": sorted(set(re.findall(r"[^, ]+", corners)) - {"0"}),
             "dimension": int(dimension), "multiplicity": int(multiplicity),
             "hilbert_function": [int(value) for value in values.split(",")]}
            for corners, dimension, multiplicity, values in re.findall(pattern, printed)]


def comparable(keys):
    return {"corners": sorted(keys["corners"]),
            **{key: keys[key] for key in ("dimension", "multiplicity", "hilbert_function")}}


class Scripts(unittest.TestCase):
    SEVERAL_FIELDS = [*equations("(x^2 + 1)^2*(x^2 - 2)*x", "(y^2 - x*y)*(1 + y^14)"),
                      "--point", "I,0", "--point", "0,0", "--point", "sqrt(2),0",
                      "--point", "0,1/2"]

    def agrees(self, dialect, *arguments, count=1, status=0):
        ours = [comparable(keys) for keys in answers(*arguments, status=status) if keys["complete"]]
        self.assertEqual(len(ours), count)
        self.assertEqual(recompute(scratch(self), dialect, *arguments), ours)

    @needs("Singular")
    def test_singular(self):
        self.agrees("singular", *self.SEVERAL_FIELDS, count=3, status=2)
        self.agrees("singular", "-e", "x*z - y^2", "--order", "Ds")
        for case in cases("paper"):
            self.assertEqual(recompute(scratch(self), "singular", case), [comparable(expected(case))])

    @needs("M2")
    def test_macaulay2(self):
        self.agrees("m2", *self.SEVERAL_FIELDS, count=3, status=2)

    def test_scripts_read_back(self):
        gaussian = CORPUS / "isolated" / "overdetermined-gaussian.nh"
        conjugate = ["-e", "(x + sqrt(2))^2*(x - sqrt(2))", "--point", "-sqrt(2)"]
        for dialect in PEERS:
            for arguments in ([gaussian], conjugate, ODD_SYSTEM, LATE_CORNER):
                script = run("convert", "--to", dialect, *arguments, status=0).stdout
                self.assertEqual(invariants(answer("-", stdin=script)), invariants(answer(*arguments)))

    def test_no_name_becomes_code(self):
        for dialect in PEERS:
            script = run("convert", "--to", dialect, "-e", "write^2 - exit^3", status=0).stdout
            (line,) = (line for line in script.splitlines() if "write" in line)
            self.assertRegex(line, r"^(//|--) nh-mp: variables: exit, write$")


if __name__ == "__main__":
    main()
