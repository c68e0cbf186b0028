"""Many points: lists beside PHCpack, and the cost of ten times the points or the terms."""

from __future__ import annotations

import itertools
import math
import random
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from harness import PROGRAM, Run, installed, measure, nh_mp, table


def checked(path: Path, distinct: int, *options: object) -> Run:
    run = nh_mp(*options, path)
    if run.status != 0 or not re.search(rf"^distinct solutions +{distinct}$", run.stdout, re.M):
        raise RuntimeError(f"{path.name}: not {distinct} solutions\n{run.stdout[-500:]}{run.stderr}")
    return run


def peak_mib(path: Path) -> float:
    """From /proc, since the figure of wait4() starts at this interpreter's size."""
    peak = math.nan
    with subprocess.Popen([PROGRAM, path], stdout=subprocess.DEVNULL) as child:
        status = Path(f"/proc/{child.pid}/status")
        while child.poll() is None and status.exists():
            found = re.search(r"VmHWM:\s*(\d+)", status.read_text())
            peak = int(found[1]) / 1024 if found else peak
            time.sleep(0.002)
    return peak


def cyclic(n: int) -> list[str]:
    sums = [" + ".join("*".join(f"x{(start + k) % n}" for k in range(size)) for start in range(n))
            for size in range(1, n)]
    return [*sums, "*".join(f"x{k}" for k in range(n)) + " - 1"]


def katsura(n: int) -> list[str]:
    sums = [" + ".join(f"x{abs(i)}*x{abs(m - i)}" for i in range(m - n, n + 1)) + f" - x{m}"
            for m in range(n)]
    return [" + ".join(f"x{abs(i)}" for i in range(-n, n + 1)) + " - 1", *sums]


def noon(n: int) -> list[str]:
    return [" + ".join(f"10*x{i}*x{j}^2" for j in range(n) if j != i) + f" - 11*x{i} + 10"
            for i in range(n)]


def kss(n: int) -> list[str]:
    """One root has multiplicity 2^(n - 1), for odd n."""
    return [f"x{i}^2 - 2*x{i} + " + " + ".join(f"x{j}" for j in range(n)) + f" - {n - 1}"
            for i in range(n)]


def beside_phc(folder: Path) -> Iterator[list[object]]:
    for name, system, distinct in (("cyclic-7", cyclic(7), 924), ("katsura-9", katsura(9), 512),
                                   ("noon-6", noon(6), 717), ("kss-5", kss(5), 17)):
        path = folder / name
        path.write_text(f"{len(system)}\n" + "".join(f"{f};\n" for f in system))
        solver = measure("phc", "-b", "-0123", path, folder / f"{name}.out")
        own = checked(path, distinct, "--threads", 1).cpu_seconds
        yield [name, distinct, solver.cpu_seconds, own, solver.cpu_seconds / own]


def grid(folder: Path, points: int, terms: int) -> Path:
    """Simple roots of x^47 = y^47 = z^47 = 2, to 15 digits. A dense multiple of the second equation,
    added to the first, sets the number of terms."""
    side = 47
    chance = random.Random(1)
    monomials = sorted(itertools.product(range(45), repeat=2), key=sum)
    factor = " + ".join(f"{chance.randint(1, 99)}*y^{i}*z^{j}" for i, j in monomials[:terms // 2])
    path = folder / f"grid-{points}-{terms}.nh"
    with path.open("w") as file:
        print(f"equations:\nx^{side} - 2 + (y^{side} - 2)*({factor})/1000",
              f"y^{side} - 2", f"z^{side} - 2", sep="\n", file=file)
        roots = [2 ** (1 / side) * complex(math.cos(angle), math.sin(angle))
                 for angle in (2 * math.pi * k / side for k in range(side))]
        for point in itertools.islice(itertools.product(roots, repeat=3), points):
            print("point:", ", ".join(f"{z.real:.14e}{z.imag:+.14e}*I" for z in point), file=file)
    return path


def growth(folder: Path, sizes: list[tuple[int, int]]) -> Iterator[list[object]]:
    before = 0.0
    for points, terms in sizes:
        path = grid(folder, points, terms)
        seconds = checked(path, points).seconds
        yield [points, terms, seconds, seconds / before if before else None, peak_mib(path),
               path.stat().st_size / 2**20]
        before = seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if installed("phc"):
            table("Classifying and proving what phc finds, in CPU time",
                  ["system", "solutions", "phc -b, s", "nh-mp, s", "ratio"],
                  beside_phc(folder))
        header = ["points", "terms", "seconds", "times the row above", "peak MiB", "input MiB"]
        table("Ten times the points", header, growth(folder, [(1000, 20), (10000, 20), (100000, 20)]))
        table("Ten times the terms", header, growth(folder, [(1000, 20), (1000, 200), (1000, 2000)]))
