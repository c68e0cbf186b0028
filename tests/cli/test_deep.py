"""Deep roots, germs that pass for more than they are up to a high degree, and long sparse chains."""

import random
import unittest

from harness import CORPUS, answer, equations, expected, invariants, main


def hidden_coordinates(count, seed):
    """Linear forms in x1, x2, ..., with determinant 1. The first has the last variable in it."""
    generator = random.Random(seed)
    forms = [f"x{count - k}" for k in range(count)]
    for k in range(1, count):
        forms[k] = f"({forms[k]} + {generator.randint(1, 5)}*{forms[generator.randrange(k)]})"
    last = forms[-1]
    return [f"({form} - {generator.randint(1, 5)}*{last})" for form in forms[:-1]] + [last]


def squarings(u, scale="1"):
    """On their zeros each of the u has twice the order of the one before."""
    return [f"{after}*(1 + {u[0]}) - {scale}*{before}^2" for before, after in zip(u, u[1:])]


def size(keys):
    return keys["dimension"], keys["multiplicity"]


class Deep(unittest.TestCase):
    def test_the_corpus(self):
        case = CORPUS / "trap" / "chain-8.nh"
        got = answer(case)
        self.assertEqual((size(got), got["evidence"]), (size(expected(case)), "proved"))
        case = CORPUS / "deep" / "mora-4.nh"
        self.assertEqual(invariants(answer(case, "--check", "modular")), invariants(expected(case)))

    def test_a_root_of_breadth_one_at_any_scale(self):
        for seed, scale in enumerate(("1", "10^40", "1/10^40", "(1 + sqrt(2))/7^30")):
            u = hidden_coordinates(9, seed)
            got = answer(*equations(*squarings(u, scale), f"{u[-1]}^2"), "--check", "modular")
            self.assertEqual(size(got), (0, 512), scale)

    def test_a_root_deeper_than_any_staircase(self):
        u = [f"x{k}" for k in range(1, 18)]
        got = answer(*equations(*(f"{b} - {a}^2" for a, b in zip(u, u[1:])), "x17^2 + x1*x17^3"))
        self.assertEqual((size(got), got["evidence"]), ((0, 2**17), "proved"))

    def test_a_thick_line_is_no_surface(self):
        *u, v = hidden_coordinates(9, 1)
        for last, multiplicity in ((f"{u[-1]}^2", 256), (f"{u[-1]}^2*{v}/10^30", 257)):
            got = answer(*equations(*squarings(u), last), "--check", "modular")
            self.assertEqual(size(got), (1, multiplicity))

    def test_a_late_corner_on_a_true_component(self):
        """The line u = 0, of multiplicity 16, has an embedded point that shows in degree 33."""
        u, v = [f"(x{k} + {k}*x6)" for k in range(1, 5)], "(x5 + x1*x6)"
        system = [*squarings(u), f"{u[-1]}^2*{v}", f"{u[-1]}^4*{u[0]}", "x6 - x1*x5"]
        got = answer(*equations(*system), "--check", "modular")
        self.assertEqual(size(got), (1, 16))
        self.assertEqual(got["hilbert_function"][-2:], [17, 16])
        self.assertEqual(len(got["hilbert_function"]), 34)


class Sparse(unittest.TestCase):
    def test_chains_in_many_variables(self):
        n = 300
        for system, multiplicity in (
                ([*(f"x{i}^2 + x{i} - 2*x{i + 1}" for i in range(1, n)), f"x{n}^3"], 3),
                ([*(f"x{i}^3 + x{i}^2 - x{i + 1}" for i in range(1, n)), f"x{n}", "x1^5"], 5),
                ([f"x{(i - 1) % n} - 2*x{i} + x{(i + 1) % n} + x{i}^3" for i in range(n)], 3)):
            got = answer(*equations(*system), memory=400 << 20)
            self.assertEqual((size(got), got["evidence"]), ((0, multiplicity), "proved"))

    def test_an_approximate_root_of_a_ring(self):
        """Each variable is (1 + I*sqrt(7))/2."""
        n = 110
        ring = [f"x{i}^2 - x{(i + 1) % n} + 2 + (x{(i + 7) % n} - x{i})*{i % 5 * 4}" for i in range(n)]
        point = ", ".join(["0.5+1.3228756555*I"] * n)
        got = answer(*equations(*ring), "--point", point)
        self.assertEqual((size(got), got["evidence"]), ((0, 1), "proved"))

    def test_the_edges_of_a_path(self):
        """A path on 2k vertices has k + 1 largest sets without an edge, each of size k."""
        got = answer(*equations(*(f"x{i}*x{i + 1}" for i in range(1, 200))))
        self.assertEqual((size(got), got["evidence"]), ((100, 101), "proved"))

    def test_a_limit_ends_a_hilbert_series_of_exponential_cost(self):
        generator = random.Random(1)
        system = ["*".join(f"x{i}" for i in generator.sample(range(150), 3)) for _ in range(400)]
        got = answer(*equations("x0 + x1*x2", *system), "--time-limit", 0.3, status=3, timeout=60)
        self.assertIn("time limit", got["reason"])
        self.assertEqual(got["corners"], ["x0"])


if __name__ == "__main__":
    main()
