"""certify and verify: true certificates pass, and false ones do not."""

import copy
import json
import re
import unittest

from harness import (CORPUS, FORMATS, INVARIANTS, ROOT, answer, cases, equations, expected,
                     invariants, main, run, scratch)

KINDS = {1: ("isolated", "curve", "homogenized", "regular-sequence"),
         2: ("cohen-macaulay", "syzygies", "buchberger", "interpolation", "redundant",
             "common-factor", "groups")}
SAMPLES = {kind: FORMATS / f"certificate-{version}-{kind}.json"
           for version, kinds in KINDS.items() for kind in kinds}


def sample(kind):
    return json.loads(SAMPLES[kind].read_text())


def verify(certificate, *arguments, **options):
    return run("verify", "-", *arguments, stdin=json.dumps(certificate), **options)


def leaves(value, path=()):
    """The path of every value in a JSON tree, containers included."""
    items = (value.items() if isinstance(value, dict)
             else enumerate(value) if isinstance(value, list) else ())
    for key, item in items:
        yield (*path, key), item
        yield from leaves(item, (*path, key))


def altered(certificate, path, value=None, remove=False):
    changed = holder = copy.deepcopy(certificate)
    for key in path[:-1]:
        holder = holder[key]
    if remove:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return changed


def variants(value):
    """Each number in the value raised by one, in turn; and a term or a factor more."""
    if isinstance(value, int):
        yield from (value + 1, value - 1)
    elif isinstance(value, str):
        for number in re.finditer(r"\d+", value):
            yield f"{value[:number.start()]}{int(number[0]) + 1}{value[number.end():]}"
        yield from (f"{value} + 1", f"{value}*y")


def as_native(certificate):
    field, lines = certificate["field"], [f"variables: {', '.join(certificate['variables'])}"]
    if field:
        name, root = field["generator"], field["root"]
        lines.append(f"constants: {name} = root({field['minimal_polynomial'].replace(name, 't')}, "
                     f"{root['real']} + ({root['imaginary']})*I)")
    return "\n".join([*lines, "equations:", *certificate["equations"],
                      f"point: {', '.join(certificate['point'])}"])


class Certificates(unittest.TestCase):
    def setUp(self):
        self.path = scratch(self) / "proof.json"

    def certify(self, *arguments):
        run("certify", "-o", self.path, *arguments, status=0)
        return json.loads(self.path.read_text())

    def rejected(self, certificate, step):
        keys = json.loads(verify(certificate, "--json", status=1).stdout)
        self.assertEqual((keys["verified"], keys["failed_step"]), (False, step))
        self.assertNotIn("corners", keys)

    def test_corpus(self):
        for case in cases("paper", "isolated", "positive", "delicate"):
            if "exact_case" not in expected(case):
                with self.subTest(case.name):
                    self.certify(case)
                    self.assertEqual(invariants(answer("verify", self.path)),
                                     invariants(expected(case)))

    def test_points_on_components(self):
        slow = ("bench-8", "bench-10", "mech-cube-collapsed", "mora-8")
        for case in cases("component"):
            if case.stem not in slow:
                with self.subTest(case.name):
                    self.certify(case)
                    proved, known = answer("verify", self.path), expected(case)
                    for key in known.keys() & set(INVARIANTS):
                        self.assertEqual(proved[key], known[key])

    def test_new_kinds_over_a_number_field(self):
        """Stretching a variable keeps the corners."""
        kinds = set()
        for name in ("cubic-cone-n4-l0", "ci-surface-n4-l0", "bench-15", "ribbon-n6-l1"):
            case = CORPUS / "component" / f"{name}.nh"
            head, body = case.read_text().split("equations:")
            text = head + "equations:" + re.sub(r"\by\b", "((1 + sqrt(2))*y)", body)
            run("certify", "-", "-o", self.path, stdin=text)
            kinds.update(re.findall(r'"kind": "(.*)"', self.path.read_text()))
            self.assertEqual(answer("verify", self.path)["corners"], answer(case)["corners"])
        self.assertLessEqual({"cohen-macaulay", "syzygies", "buchberger", "redundant"}, kinds)

    def test_deep_root_of_breadth_one(self):
        chain = [f"x{i + 1} - x{i}^2" for i in range(1, 12)]
        self.assertEqual(self.certify(*equations(*chain, "x12^2"))["claim"]["multiplicity"], 2**12)

    def test_stored_samples(self):
        for kind in SAMPLES:
            self.assertEqual(answer("verify", SAMPLES[kind])["certificate_kind"], kind)

    def test_the_manuals_example(self):
        manual = (ROOT / "doc/internals/certificate-format.md").read_text()
        verify(json.loads(re.search(r"```json(.*?)```", manual, re.S)[1]), status=0)

    def test_statement_has_the_original_system_and_the_root_meant(self):
        self.certify("-e", "(x^2 - 2)^2", "-e", "y - x^2", "--point", "-sqrt(2),2")
        keys = answer("verify", self.path)
        self.assertEqual(keys["equations"], ["x^4 - 4*x^2 + 4", "-x^2 + y"])
        sign = {"a": 1, "-a": -1}[keys["point"][0]]
        self.assertAlmostEqual(sign * float(keys["field"]["root"]["real"]), -2**0.5, places=5)
        text = run("verify", self.path, status=0).stdout
        for words in ("x^4 - 4*x^2 + 4", "root of a^2 - 2 within", "a, 2)", "1, 1, 0"):
            self.assertIn(words, text)

    def test_same_bytes(self):
        written = set()
        for options in (("--threads", 1), ("--threads", 3), ("--prec", 300, "--check", "none")):
            self.certify(CORPUS / "isolated" / "caprasse.nh", *options)
            written.add(self.path.read_bytes())
        self.assertEqual(len(written), 1)

    def test_variables_named_like_the_certificates_own(self):
        certificate = self.certify(*equations("(a^2 + 1)^2 - (a^2 + 1)*h^3", "(a^2 + 1)^4"),
                                   "--point", "I,0")
        self.assertEqual(certificate["claim"]["corners"], ["a^2", "a*h^9"])
        verify(certificate, status=0)

    def test_recognised_point(self):
        case = CORPUS / "paper" / "sphere-plane-approximate.nh"
        self.assertEqual(invariants(self.certify(case)["claim"]), invariants(expected(case)))

    def test_no_file_without_a_proof(self):
        for arguments in (("-e", "(x - pi)^2", "--point", "pi"),
                          (*equations("x^2 - x*y^3", "x^4"), "--max-degree", 5)):
            run("certify", "-o", self.path, *arguments, status=3)
            self.assertFalse(self.path.exists())

    def test_each_field_altered(self):
        """What still passes must still be true, as Mora's algorithm judges it."""
        for kind in KINDS[1]:
            original = sample(kind)
            for path, value in leaves(original):
                if kind != "homogenized" and path[0] == "claim" and "corners" not in path:
                    continue  # the same code checks these in every kind
                changes = [altered(original, path, other) for other in variants(value)]
                for changed in (*changes, altered(original, path, remove=True)):
                    with self.subTest(kind=kind, path=path):
                        if verify(changed, status=(0, 1, 2)).returncode == 0:
                            self.assertNotIn(path[0], ("format", "version", "claim", "order"))
                            truth = answer("-", "--method", "mora", "--order", changed["order"],
                                           stdin=as_native(changed))
                            self.assertEqual(invariants(truth), invariants(changed["claim"]))

    def test_each_polynomial_of_version_2_altered(self):
        """A term of low degree is added. No sample has a polynomial that it does not need."""
        for kind in KINDS[2]:
            original = sample(kind)
            for path, value in leaves(original):
                if (path[0] in ("equations", "witness") and isinstance(path[-1], int)
                        and isinstance(value, str) and "variables" not in path):
                    with self.subTest(kind=kind, path=path):
                        term = "5*#1" if "#" in value else "5"
                        verify(altered(original, path, f"{value} + {term}"), status=1)

    def test_an_equation_more(self):
        """A high power of a variable that no corner divides is a corner that the claim lacks."""
        for kind in KINDS[2]:
            forged = sample(kind)
            free = next(name for name in forged["variables"] if not any(
                re.fullmatch(rf"{name}(\^\d+)?", corner) for corner in forged["claim"]["corners"]))
            with self.subTest(kind):
                verify({**forged, "equations": [*forged["equations"], f"{free}^50"]}, status=1)

    def test_wrong_types_and_extra_keys_are_malformed(self):
        original = sample("isolated")
        for path, value in leaves(original):
            with self.subTest(path=path):
                verify(altered(original, path, 1.5), status=2)
                if isinstance(value, dict):
                    verify(altered(original, (*path, "note"), 1), status=2)
        verify({**original, "note": 1}, status=2)
        for version in (2, 99):
            self.assertIn(f"version {version}",
                          verify({**original, "version": version}, status=2).stderr)
        for text in ("", "[]", json.dumps(original)[:-1], '{"format": 1, "format": 2}'):
            run("verify", "-", stdin=text, status=2)
        for equation in ("1/0*x", "x^99999999999", "x^600000*x^600000", "(x)", "x +", "2*3", "q"):
            self.assertIn('entry 1 of "equations"',
                          verify(altered(original, ("equations", 0), equation), status=2).stderr)

    def test_each_step_names_itself(self):
        good = self.certify(*equations("x^2 + y^2 - 2", "x^2 - 2"), "--point", "sqrt(2),0")
        for step, path, value in (
                ("field", ("field", "minimal_polynomial"), "a^4 - 4"),
                ("field", ("field", "minimal_polynomial"), "a^4 - 4*a^2 + 4"),
                ("root", ("field", "root", "radius"), "3"),
                ("prime", ("witness", "prime"), "3215031751"),  # fools the bases 2, 3, 5 and 7
                ("prime", ("witness", "residue"), "1"),
                ("point", ("point", 1), "1"),
                ("basis", ("witness", "basis", 0), "2*x"),
                ("basis", ("witness", "basis", 0), "a*x + x"),
                ("basis", ("witness", "basis", 0), "1"),
                ("basis", ("witness", "basis"), ["x", "y^2", "x*y"]),
                ("corners", ("claim", "corners"), ["y", "x^2"]),  # the same Hilbert function
                ("corners", ("claim", "corners"), ["x", "x"]),
                ("invariants", ("claim", "multiplicity"), 3),
                ("equations", ("witness", "basis", 0), "x - y^2 + a*x*y"),
                ("regular sequence", ("witness", "kind"), "regular-sequence")):
            with self.subTest(step=step, value=value):
                changed = altered(good, path, value)
                if step == "equations":
                    changed["equations"][0] = "x + y - a"
                self.rejected(changed, step)

    def test_certificate_of_another_ideal(self):
        for small, large in ((["x^2 - y^2", "x^2 - y^2 + y^3"], ["x^2 - y^2", "x*y", "y^3"]),
                             (["x^2 - x*y^2", "x^3"], ["x^2 - x*y^2", "x^3", "x*y^3"])):
            of_small = self.certify(*equations(*small))
            of_large = self.certify(*equations(*large))
            self.rejected({**of_large, "equations": of_small["equations"]}, "rank")
            self.rejected({**of_small, "equations": of_large["equations"]}, "equations")

    def test_generators_passed_off_as_a_basis(self):
        """They generate the ideal, and the claim follows from them; only a pair gives them away."""
        for generators, leads in ((["x^2 + y^3", "x*y", "y^5"], ["x^2", "x*y", "y^5"]),
                                  (["x^2 + y^2", "x*y"], ["x^2", "x*y"])):
            forged = self.certify(*equations(*leads))
            forged["equations"] = forged["witness"]["basis"] = generators
            self.rejected(forged, "pairs")

    def test_truncation_cannot_hide_a_late_corner(self):
        forged = self.certify("-e", "x^2", "--vars", "x,y")
        forged["equations"] = ["x^2 - x*y^3", "x^4"]
        self.rejected(forged, "regular sequence")
        self.rejected(altered(forged, ("witness", "kind"), "isolated"), "isolated")

    def test_curve_whose_hilbert_function_only_pauses(self):
        """Up to degree 9 it is (x^2, x*y, y^3), and the section agrees; but it has four equations."""
        forged = self.certify(*equations("x^2", "x*y", "y^3"), "--vars", "x,y,z")
        basis = ["x^2", "x*y", "y^3"]
        forged.update(version=1, witness={"kind": "curve", "prime": "7", "basis": basis,
                                          "section": ["z"], "section_basis": ["z", *basis]})
        forged["equations"].append("y*z^9")
        self.rejected(forged, "curve")

    def test_curve_cut_short(self):
        """The last corner is dropped, and with it a step of the Hilbert function."""
        true = self.certify(*equations("x^2 + z^5", "x*y + y^4"))
        self.assertEqual(true["witness"]["kind"], "curve")
        corners = true["claim"]["corners"][:-1]
        forged = {**true, "claim": self.certify(*equations(*corners), "--vars", "x,y,z")["claim"]}
        forged["witness"]["basis"].pop()
        self.rejected(forged, "curve")

    def forge(self, system, corners, witness, variables="x,y"):
        """A certificate that claims these corners for the system."""
        forged = self.certify(*equations(*corners), "--vars", variables)
        return {**forged, "version": 2, "equations": system, "witness": {"prime": "7", **witness}}

    def test_no_kind_hides_a_late_corner(self):
        """Up to degree 9 the system looks like x^2, and its last corner is x*y^9."""
        system, square = ["x^2 - x*y^3", "x^4"], {"kind": "regular-sequence", "basis": ["x^2"]}
        larger = {"kind": "interpolation", "basis": ["x^2 - x*y^3"]}
        relations = {"kind": "syzygies", "basis": ["x^2 - x*y^3"], "solved": [], "solved_basis": [],
                     "syzygies": []}
        for step, witness in (
                ("sections", {"kind": "cohen-macaulay", "degree": 4, "basis": ["x^2 - x*y^3"],
                              "sections": [{"section": ["y"], "section_basis": ["y", "x^2"]}]}),
                *(("relations", {**relations, "level": level, "degree": degree})
                  for level, degree in ((2, 2), (2, 9), (4, 4), (6, 9), (9, 2))),
                ("equations", {**relations, "level": 2, "degree": 10}),
                ("pairs", {"kind": "buchberger", "elements": [], "syzygies": []}),
                ("pairs", {"kind": "buchberger", "elements": ["#2 - x^2*#1"], "syzygies": []}),
                ("syzygies", {"kind": "buchberger", "elements": [], "syzygies": ["#2 - x^2*#1"]}),
                ("regular sequence", {**larger, "component": ["x^2"], "next": square}),
                ("component", {**larger, "component": ["x^2"], "next": {
                    "kind": "homogenized", "homogenizer": "h", "basis": ["x^2", "x*y^3"]}}),
                ("component", {**larger, "component": ["x + 1"], "next": square}),
                ("redundant", {"kind": "redundant", "redundant": [2], "next": square,
                               "syzygies": ["x^3*#1 - x*#2 + y^3*#2"]}),
                ("syzygies", {"kind": "redundant", "redundant": [2], "next": square,
                              "syzygies": ["#2 - x^2*#1"]}),
                ("factor", {"kind": "common-factor", "factor": ["x^2"], "cofactors": ["1", "x^2"],
                            "next": square}),
                ("groups", {"kind": "groups", "groups": [{"variables": ["x"], **square}]})):
            with self.subTest(step=step, witness=witness):
                self.rejected(self.forge(system, ["x^2"], witness), step)

    def test_each_part_of_a_witness_is_needed(self):
        for kind, step, path in (("syzygies", "relations", ("syzygies", 0)),
                                 ("syzygies", "solved", ("solved", 0)),
                                 ("buchberger", "pairs", ("syzygies", -1)),
                                 ("redundant", "redundant", ("syzygies", 0)),
                                 ("cohen-macaulay", "sections", ("sections", 1)),
                                 ("groups", "groups", ("groups", 0))):
            with self.subTest(kind=kind, path=path):
                self.rejected(altered(sample(kind), ("witness", *path), remove=True), step)
        self.rejected(altered(sample("syzygies"), ("witness", "level"), 2), "pairs")

    def test_two_generators_cannot_replace_each_other(self):
        witness = {"kind": "redundant", "redundant": [2, 3], "syzygies": ["#2 - #3", "#3 - #2"],
                   "next": {"kind": "regular-sequence", "basis": ["x"]}}
        self.rejected(self.forge(["x", "y", "y"], ["x"], witness), "redundant")

    def test_interpolated_equations_cannot_add_a_corner(self):
        witness = {"kind": "interpolation", "basis": ["x"], "component": ["x"],
                   "next": {"kind": "regular-sequence", "basis": ["x"]}}
        verify(self.forge(["x + x*y"], ["x"], witness), status=0)
        self.rejected(self.forge(["x*y"], ["x"], witness), "rank")

    def test_groups_share_no_variable(self):
        forged = sample("groups")
        forged["witness"]["groups"][0]["variables"].append("z")
        self.assertIn("taken", verify(forged, status=2).stderr)

    def test_version_1_has_no_later_kind(self):
        verify({**sample("groups"), "version": 1}, status=2)

    def test_unlucky_prime(self):
        """Modulo 32003 the second system is the first."""
        modular = self.certify(*equations("x + y^2", "x", "y^3"))
        true = self.certify(*equations("x + y^2", "x + 32003*y", "y^3"))
        forged = altered({**modular, "equations": true["equations"]}, ("witness", "prime"), "32003")
        self.rejected(forged, "equations")
        verify(altered(true, ("witness", "prime"), "32009"), status=0)
        self.rejected(altered(true, ("witness", "prime"), "32003"), "rank")

    def test_certify_passes_over_an_unlucky_prime(self):
        usual = self.certify("-e", "x")["witness"]["prime"]
        self.assertNotEqual(self.certify("-e", f"{usual}*x")["witness"]["prime"], usual)

    def test_limits(self):
        slow = self.certify("-e", "x - 1", "--point", "1")
        slow["witness"].update(kind="homogenized", homogenizer="h")
        slow["equations"] = ["x^1000000 - 1"]
        self.assertIn("time limit", verify(slow, "--time-limit", 0.1, status=3, timeout=30).stdout)


if __name__ == "__main__":
    main()
