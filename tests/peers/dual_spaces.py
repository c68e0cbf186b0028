#!/usr/bin/env python3
"""Checks colon ideals, eliminating duals, embedded lengths, standard bases, tangent cones and
membership on random ideals against Singular, and dual spaces against Macaulay2.

    tests/peers/dual_spaces.py [FIRST_SEED [COUNT]]
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import answer, equations, peer, run

DEGREE = 4
ORDER = 1
MOST_STALLS = 0.2  # the share of the ideals on which Singular may run out of time

SINGULAR = """
LIB "elim.lib";
LIB "sing.lib";
// Whether independent functionals are a basis of the dual of a zero-dimensional ideal.
proc is_dual(ideal functionals, ideal J) {
  J = std(J);
  if (size(functionals) != vdim(J)) { return(0); }
  if (size(functionals) == 0) { return(1); }
  ideal multiples = J; int i; int j; int k;
  for (k = 1; k <= deg(highcorner(J)); k++) { multiples = multiples, J * maxideal(k); }
  for (i = 1; i <= ncols(functionals); i++) { for (j = 1; j <= ncols(multiples); j++) {
    if (jet(contract(multiples[j], functionals[i])[1, 1], 0) != 0) { return(0); }
  } }
  return(1);
}
proc inside(ideal A, ideal B) { return(size(reduce(A, std(B), 1)) == 0); }
"""

MACAULAY2 = """
needsPackage "NoetherianOperators";
sameSpan = (A, B) -> (
    size := M -> if numcols M == 0 then 0 else rank lift(last coefficients M, QQ);
    if size A == size B and size A == size (A | B) then 1 else 0);
"""


def polynomial(rng, names, degrees):
    return " + ".join(f"({rng.choice((1, -1, 2, -3))})*"
                      + "*".join(rng.choices(names, k=rng.choice(degrees)))
                      for _ in range(rng.randint(1, 3)))


def listed(strings):
    return ", ".join(strings) or "0"


def scripts(seed):
    """What Singular and Macaulay2 must confirm: each prints lines `SEED CHECK 1`."""
    rng = random.Random(seed)
    names = "xyz"[:rng.choice((2, 3))]
    factor = polynomial(rng, names, (1, 2))
    system = [f"({factor if rng.random() < 0.5 else 1})*({polynomial(rng, names, (1, 2, 2, 3))})"
              for _ in range(rng.randint(2, 3))]
    g = polynomial(rng, names, (1, 1, 2))
    f = f"({polynomial(rng, names, (1, 2, 3))})*({rng.choice((factor, system[0]))})"
    problem = (*equations(*system), "--vars", ",".join(names))

    main = answer("--basis", *problem)
    colon = answer("dual", "--colon", g, "--degree", DEGREE, *problem)["dual_basis"]
    length = answer("embedded", *problem, status=(0, 1))["embedded_length"]
    member = answer("member", "-f", f, *problem, status=(0, 1))["member"]
    cone = answer("cone", *problem)["tangent_cone"]
    checks = {
        "colon": f"is_dual(ideal({listed(colon)}), quotient(I, {g}) + maxideal({DEGREE + 1}))",
        "basis": "inside(G, I) && inside(lead(std(I)), lead(G))",
        "member": f"inside(ideal({f}), I) == {int(member)}",
        "cone": "inside(C, tangentcone(I)) && inside(tangentcone(I), C) "
                "&& size(C) == size(minbase(C))",
    }
    if main["dimension"] > 0:
        checks["embedded"] = f"vdim(std(modulo(sat(I, maxideal(1))[1], I))) == {length}"
    spans = {}  # Macaulay2's truncatedDual has factorials, and its eliminatingDual has none.
    eliminate = ("dual", "--eliminate", "x", "--degree", ORDER, *problem)
    done = run(*eliminate, "--json", status=(0, 2))
    if done.returncode == 0:
        dual = json.loads(done.stdout)["dual_basis"]
        checks["eliminate"] = f"is_dual(ideal({listed(dual)}), I + x^{ORDER + 1})"
        spans["eliminate"] = (f"eliminatingDual(P, I, {{0}}, {ORDER})", dual)
    else:
        checks["eliminate-infinite"] = "dim(std(I + x)) > 0"
    if colon:
        spans["colon"] = (f"eliminatingDual(P, I : ({g}), toList(0..<numgens R), {DEGREE})", colon)
    if main["dimension"] == 0 and main["regularity"] <= DEGREE + 1:
        operators = answer("dual", *problem)["differential_operators"]
        spans["operators"] = (f"truncatedDual(P, I, {DEGREE})",
                              [operator.replace("d", "") for operator in operators])
    m2 = (f"R = QQ[{','.join(names)}]; I = ideal({listed(system)});"
          "P = point{toList(numgens R:0_QQ)};"
          + "".join(f'print("{seed} m2-{name} " | toString sameSpan(gens {theirs}, '
                    f"matrix(R, {{{{{listed(ours)}}}}})));" for name, (theirs, ours) in spans.items()))
    singular = (f"ring R = 0, ({','.join(names)}), ds; ideal I = {listed(system)};"
                f"ideal G = {listed(main['standard_basis'])}; ideal C = {listed(cone)};\n"
                + "".join(f'"{seed} {name}", {test};\n' for name, test in checks.items()))
    return singular, len(checks), m2 + "\n"


def main():
    first, count = (list(map(int, sys.argv[1:])) + [1, 100][len(sys.argv) - 1:])[:2]
    output, expected, stalls, program = "", 0, 0, MACAULAY2
    for seed in range(first, first + count):
        singular, checks, m2 = scripts(seed)
        try:
            output += peer("Singular", "-q", stdin=SINGULAR + singular, timeout=10)
        except subprocess.TimeoutExpired:
            print(f"seed {seed}: Singular ran out of time")
            stalls += 1
            continue
        expected += checks + m2.count("print(")
        program += m2
    with tempfile.NamedTemporaryFile("w", suffix=".m2") as file:
        file.write(program)
        file.flush()
        output += peer("M2", "--script", file.name, timeout=1800)
    verdicts = re.findall(r"^(\d+) (\S+) ([01])$", output, re.MULTILINE)
    print("agree:", dict(Counter(name for _, name, right in verdicts if right == "1")))
    wrong = [(seed, name) for seed, name, right in verdicts if right == "0"]
    print("differ:", wrong, "unanswered:", expected - len(verdicts))
    return int(bool(wrong) or len(verdicts) != expected or stalls > count * MOST_STALLS)


if __name__ == "__main__":
    sys.exit(main())
