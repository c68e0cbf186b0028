"""Seeded germs whose Hilbert series is known by construction.

A monomial ideal, or a curve or cone from the literature, is hidden by steps that keep the local ring:
more variables that an equation fixes, a change of coordinates, units, and mixing the generators.
"""

import random
from dataclasses import dataclass
from itertools import accumulate, combinations

# Generators, variables, dimension and the numerator of the Hilbert series (Singular 4.3.1).
KNOWN = (
    (("{1}^2 - {0}*{2}", "{0}^3 - {1}*{2}", "{2}^2 - {0}^2*{1}"), 3, 1, [1, 2]),
    (("{0}^4 - {1}*{2}", "{1}^3 - {0}*{2}", "{2}^2 - {0}^3*{1}^2"), 3, 1, [1, 2, 0, 1]),
    (("{0}*{2} - {1}^2", "{0}*{3} - {1}*{2}", "{1}*{3} - {2}^2"), 4, 2, [1, 2]),
    (("{0}^2", "{0}*{1}", "{1}^2", "{0}*{2} - {1}*{3}"), 4, 2, [1, 2, -1]),
    (("{0}*{1} + {2}^3", "{0}*{2} + {3}^3"), 4, 2, [1, 2, 1, 1]),
    (("{0}*{1} + {2}^3", "{0}*{2} + {1}^4"), 3, 1, [1, 2, 1, 1]),
    (("{0}^2 - {0}*{1}^3", "{0}^4"), 2, 1, [1, 1, *[0] * 8, -1]),
    (("{0}", "{1}", "{0}*{2} + {1}^2"), 3, 1, [1]),
)
# Each is x + (higher powers of x).
BENDS = ("sin({})", "(exp({}) - 1)", "log(1 + {})", "tan({})", "({0}/(1 - {0}))", "sinh({})",
         "(2*sqrt(1 + {}) - 2)")


@dataclass
class Germ:
    """Equations with a zero at `point`, where the Hilbert series is numerator / (1 - t)^dimension."""

    names: list[str]
    equations: list[str]
    point: list[str]
    dimension: int
    numerator: list[int]
    model: tuple[str, ...]  # the generators before they were hidden, in these coordinates
    coordinates: list[str]

    def arguments(self) -> list[str]:
        equations = [word for f in self.equations for word in ("-e", f)]
        return ["--vars", ",".join(self.names), *equations, "--point", ",".join(self.point)]

    def agrees(self, keys: dict[str, object]) -> bool:
        return (keys["dimension"], keys["hilbert_numerator"]) == (self.dimension, self.numerator)


def monomial_series(monomials: list[list[int]], count: int) -> tuple[int, list[int]]:
    """By inclusion and exclusion."""
    numerator = [0] * (sum(map(sum, monomials)) + 1)
    for size in range(len(monomials) + 1):
        for subset in combinations(monomials, size):
            numerator[sum(map(max, zip(*subset)))] += (-1) ** size
    while sum(numerator) == 0:
        numerator, count = list(accumulate(numerator)), count - 1
    while numerator[-1] == 0:
        numerator.pop()
    return count, numerator


def monomial_germ(rng: random.Random) -> tuple[tuple[str, ...], int, int, list[int]]:
    count = rng.randint(1, 4)
    monomials = []
    for _ in range(rng.randint(1, 4)):
        exponents = [0] * count
        for _ in range(rng.randint(1, 3)):
            exponents[rng.randrange(count)] += rng.choice((1, 1, 1, 2))
        monomials.append(exponents)
    generators = tuple("*".join(f"{{{i}}}^{e}" for i, e in enumerate(m) if e) for m in monomials)
    return (generators, count, *monomial_series(monomials, count))


def planted(seed: int, kind: str = "exact", extra: int = 2) -> Germ:
    """`kind` is "exact", "noisy" (the point has 13 to 15 right digits) or "analytic"."""
    rng = random.Random(seed)
    generators, own, dimension, numerator = (rng.choice(KNOWN) if rng.random() < 0.3
                                             else monomial_germ(rng))
    names = [f"x{i + 1}" for i in range(own + rng.randint(0, extra))]
    centre = [rng.choice((0, 0, 1, -2, 3)) for _ in names]
    local = [f"({name} - ({a}))" if a else name for name, a in zip(names, centre)]
    if kind == "analytic":
        local = [rng.choice(BENDS).format(x) if rng.random() < 0.6 else x for x in local]

    def term(degree: int, among: list[str]) -> str:
        return "*".join([f"({rng.choice((-3, -2, -1, 1, 2, 3))})", *rng.choices(among, k=degree)])

    bent = [f"({x} + {term(2, local)})" if rng.random() < 0.4 else x for x in local]
    bent = [f"({x} + {term(1, bent[:i])})" if i and rng.random() < 0.3 else x
            for i, x in enumerate(bent)]
    rng.shuffle(bent)
    plain = [f.format(*bent) for f in generators]
    plain += [f"{bent[i]} + {term(rng.randint(1, 2), bent[:i])}" for i in range(own, len(names))]
    units = [f"({f})*(1 + {term(1, local)})" if rng.random() < 0.5 else f"({f})" for f in plain]
    equations = [f"{f} + {term(1, local)}*{rng.choice(units)}" if rng.random() < 0.5 else f
                 for f in units]
    point = [f"{a + rng.uniform(-1, 1) * 10 ** -rng.randint(13, 15):.16f}" if kind == "noisy"
             else str(a) for a in centre]
    return Germ(names, equations, point, dimension, numerator, generators, bent[:own])
