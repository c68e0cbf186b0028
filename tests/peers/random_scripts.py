#!/usr/bin/env python3
"""Seeded random scripts, run by Singular, Macaulay2 and SymPy themselves:

    python3 tests/peers/random_scripts.py [--count 300] [--first-seed 1] [LANGUAGE...]

Each script builds a system F step by step. `convert --to nh` must print the polynomials that the
language has in F, up to order, repeats, zeros and constant factors; or it must refuse the script.
Only a variable that has been substituted may be left out.
The exit status is 1 if any is misread, or if more than a third are refused.
"""

import argparse
import random
import re
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import peer, run

# $p is a polynomial, $v a variable, $k a small number, $i an index of F's first two entries.
COMMON = ["f = $p", "g = $p", "f = f*$v + g", "g = g - $k*f", "n = n + 1", "f = $v^n - g"]
LANGUAGES = {
    "singular": {
        "start": "ring r = 0,(x,y,z),dp; int n = 2; int k; poly f = $p; poly g = $p;\n"
                 "ideal F = $p, $p; ideal G = $p; matrix M[2][2] = $p, $v, $v, $p;\n"
                 "proc h(poly a, int m) { if (m > 1) { return(a^m); } return(a - $v); }",
        "steps": [*COMMON, "n++", "n--; n++", "f, g = g, f", "f, g = $p, $p",
                  "f = $k$v$k - $v$v^2 + 1/2$v",
                  "f = diff(g, $v) + $v", "g = subst(f, $v, $p)", "f = det(M)", "g = h(f, $k)",
                  "f = subst(g, x, y, y, z)", "M[$i,$i] = $p", "M = transpose(M)", "M = M*M",
                  "g = M[$i,$i]", "F[$i] = $p", "f = F[$i]*$v", "F = F, $p", "F = $p, $p, F",
                  "G = jacob(f)", "G = G, g", "F = F + G", "F = F*G", "G = G^2", "F = F, G",
                  "G = minor(M, $i)", "G = minor(jacob(F), 2)", "G = maxideal($k)", "F = f*F",
                  "F = subst(F, $v, $p)", "F[ncols(F) + 1] = g", "f = var($k)^(n div 2)",
                  "for (k = 1; k <= $k; k++) { F = F, diff(f, var(k)); }",
                  "if (n > 2) { f = $p; } else { g = $p; }", "while (n < 4) { n++; g = g*$v; }",
                  "if (deg(f) > 3) { F = F, $p; }", "size(F)", "lead(f)", "G = F[1..2]"],
        "end": ["F = F, f, G;", "F = F + G + g;\nsize(std(jet(F, 0)));", "F = F, g, G;\nprint(F);"],
        "line": "{};", "power": "^", "first": 1,
        "show": 'short = 0; print("@{} " + string(F)); kill r, n, k, h;',
        "command": ["Singular", "-q"],
    },
    "m2": {
        "start": "R = QQ[x,y,z]; n = 2; f = $p; g = $p; L = {$p, $p}; F = ideal L;\n"
                 "G = ideal($p); M = matrix{{$p, $v}, {$v, $p}}; h = (a, m) -> a^m - $v;",
        "steps": [*COMMON, "(f, g) = (g, f)", "f = diff($v, g) + $v", "g = sub(f, {$v => $p})",
                  "f = sub(g, {x => y, y => x})", "f = det M", "g = h(f, $k)", "M = transpose M",
                  "M = M*M", "g = M_($i,$i)", "f = L#$i*$v", "f = L_$i + R_$i", "L = append(L, $p)",
                  "L = L | {f}", "L = apply(L, a -> a*$v)", "L = L / (a -> a + g)", "f = sum L",
                  "L = for k from 1 to 3 list $v^k + f", "F = F + ideal L", "F = F*G", "G = G^2",
                  "G = ideal jacobian ideal f", "G = minors($k, jacobian F)", "G = minors(2, M)",
                  "F = F + ideal(f, g)", "F = ideal(gens F | gens G)", "G = ideal flatten entries M",
                  "G = ideal diff(vars R, g)", "scan($k, k -> G = G + ideal R_k^2)", "f = F_0",
                  "if n > 2 then f = $p else g = $p", "f = (map(R, R, {y, $p, x})) g",
                  "for k to 1 do g = g*L#k", "numgens F", "leadMonomial f"],
        "end": ["F = F + G + ideal L + ideal f;", "F = ideal(g) + F + G + ideal L;\nnumgens F;"],
        "line": "{};", "power": "^", "first": 0,
        "show": 'print("@{} " | demark(",", toString \\ F_*));',
        "command": ["M2", "--silent", "--no-debug", "--no-prompts", "-q"],
    },
    "python": {
        "start": "from sympy import *\nx, y, z = symbols('x y z')\nn = 2\nf = $p\ng = $p\n"
                 "F = [$p, $p]\nG = [$p]\nM = Matrix([[$p, $v], [$v, $p]])\n"
                 "def h(a, m):\n    if m > 1:\n        return a**m\n    return a - $v",
        "steps": [*(step.replace("^", "**") for step in COMMON), "n += 1", "f, g = g, f",
                  "f = diff(g, $v) + $v", "g = f.diff($v, 2) + $v", "g = f.subs($v, $p)",
                  "f = g.subs([(x, y), (y, z)])", "f = g.subs({x: y, y: x}, simultaneous=True)",
                  "f = M.det()", "g = h(f, $k)", "M[$i, $i] = $p", "M = M.T", "M = M*M",
                  "g = M[$i, $i]", "F[$i] = $p", "F[-1] = f", "f = F[$i]*$v", "F.append($p)",
                  "F += [g]", "F = F + G", "G = F", "G = F[:]", "G.append(f)", "G[0] = $p",
                  "F.extend([f, $p])", "G = [diff(f, v) for v in (x, y, z)]", "f = sum(F)",
                  "G = [a*b for a in F[:2] for b in G]", "G = list(Matrix(F).jacobian([x, y]))",
                  "for k in range($k):\n    F.append($v**(k + 1) - g)", "F[$i] *= $v",
                  "if n > 2:\n    f = $p\nelse:\n    g = $p", "f = (lambda a: a**2 - $v)(g)",
                  "f = expand(f*g)/$k", "print(len(F))", "F.insert(0, g)"],
        "end": ["F = F + G + [f]", "F = [g] + G + F\nprint(len(F))"],
        "line": "{}", "power": "**", "first": 0,
        "show": 'print("@{} " + ",".join(map(str, F)))',
        "command": ["/usr/bin/python3", "-"],
    },
}
POINTS = ({"x": Fraction(1009, 7), "y": Fraction(-313, 11), "z": Fraction(577, 13)},
          {"x": Fraction(-83, 17), "y": Fraction(941, 19), "z": Fraction(229, 23)})


def script(language, seed):
    draw = random.Random(seed)

    def polynomial():
        terms = [f"{draw.choice(('', '2*', '3*'))}{draw.choice('xyz')}"
                 + draw.choice(("", f"{language['power']}2", f"*{draw.choice('xyz')}"))
                 for _ in range(draw.randint(1, 2))]
        return draw.choice((" + ", " - ")).join(terms)

    fill = {"p": polynomial, "v": lambda: draw.choice("xyz"), "k": lambda: str(draw.randint(1, 3)),
            "i": lambda: str(language["first"] + draw.randint(0, 1))}
    steps = [language["line"].format(draw.choice(language["steps"]))
             for _ in range(draw.randint(2, 8))]
    text = "\n".join([language["start"], *steps, draw.choice(language["end"]), ""])
    return re.sub(r"\$(\w)", lambda hole: fill[hole[1]](), text)


def fingerprints(polynomials):
    """The ratio of each one's values at two points, which constant factors do not change."""
    ratios = set()
    for text in polynomials:
        code = re.sub(r"\d+", r"Q(\g<0>)", text).replace("^", "**")
        first, second = (eval(code, {"Q": Fraction, **point}) for point in POINTS)
        if second != 0:
            ratios.add(first / second)
    return {1} if 1 in ratios else ratios  # Singular drops what stands beside a constant


def check(name, seeds):
    """How many scripts are read rightly, refused and misread."""
    language = LANGUAGES[name]
    scripts = {seed: script(language, seed) for seed in seeds}
    printed = peer(*language["command"], timeout=600, stdin="".join(
        f"{text}{language['show'].format(seed)}\n" for seed, text in scripts.items()))
    systems = dict(re.findall(r"@(\d+) (.*)", printed))
    tally = Counter()
    for seed, text in scripts.items():
        done = run("convert", "--to", "nh", "-", stdin=text, status=(0, 2))
        ours = [line for line in done.stdout.splitlines() if line.startswith("  ")]
        theirs = filter(None, systems[str(seed)].split(","))
        verdict = ("refused" if done.returncode else
                   "right" if (done.stdout.startswith("variables: x, y, z\n") or ".subs" in text)
                   and fingerprints(ours) == fingerprints(theirs) else "misread")
        tally[verdict] += 1
        if verdict != "right":
            print(f"{name} {seed} {verdict}", done.stderr.split(". To export")[0] or f"\n{text}")
    return tally


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("languages", nargs="*", default=list(LANGUAGES))
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--first-seed", type=int, default=1)
    options = parser.parse_args()
    failed = False
    for name in options.languages:
        tally = check(name, range(options.first_seed, options.first_seed + options.count))
        print(name, dict(tally))
        failed |= tally["misread"] > 0 or 3 * tally["refused"] > options.count
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
