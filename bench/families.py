"""Systems of any size, as native files, each at the origin."""

from __future__ import annotations

import random


def native(equations: list[str]) -> str:
    return "".join(f"{equation}\n" for equation in equations)


def kss(count: int) -> str:
    """Kobayashi, Suzuki and Sakai's system, moved to its multiple root."""
    total = " + ".join(f"x{i}" for i in range(1, count + 1))
    return native([f"x{i}^2 + {total}" for i in range(1, count + 1)])


def chain(count: int) -> str:
    """Li and Zhi's system of breadth one: multiplicity 3 in any number of variables."""
    return native([*(f"x{i}^2 + x{i} - x{i + 1}" for i in range(1, count)), f"x{count}^3"])


def complete_intersection(order: int) -> str:
    """Three seeded equations in x, y, z with all terms of two degrees: multiplicity order^3."""
    generator = random.Random(order)

    def equation() -> str:
        return " + ".join(f"({generator.choice((-1, 1)) * generator.randint(1, 9)})"
                          f"*x^{i}*y^{j}*z^{degree - i - j}"
                          for degree in (order, order + 1)
                          for i in range(degree + 1) for j in range(degree + 1 - i))

    return native([equation() for _ in range(3)])
