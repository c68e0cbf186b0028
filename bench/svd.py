"""The Jacobi SVD beside Macaulay2's and one on FLINT's nfloat, its kernels beside the processor's
peak, and rank decisions. NH_FLINT3 names the prefix of a FLINT 3.2 or later, if not the system's.
"""

from __future__ import annotations

import decimal
import functools
import math
import os
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from harness import BUILD, PROGRAM, ROOT, Run, installed, measure, table

HELPER = BUILD / "bench" / "svd"
KERNELS = ("ifma", "avx2", "portable")
CORES = os.cpu_count() or 1
# Macaulay2 takes too long over the others.
WITH_PEER = ((60, 128), (60, 256), (120, 256), (60, 1024), (30, 4096))
ALONE = ((60, 4096), (120, 128), (120, 1024), (120, 4096), (400, 128), (400, 256))
VALUES = ((60, 256), (120, 256), (60, 1024), (120, 1024))
# The contenders take turns, since a shared machine has slow spells, and the least time counts.
TURNS, TURN_SECONDS = 5, 0.2
# The bidiagonalization squares the condition number, and has no guard bits.
NFLOAT_LOST_BITS = 40

# The residual and the departure from orthonormality are taken at 64 more bits, as ours are.
# `timing` gives CPU time.
PEER_SCRIPT = """
n = {size}; p = {bits}; k = {{{parts}}};
a = matrix table(n, n, (i, j) -> toCC(p, k#(2*(n*i+j)) / 2^p, k#(2*(n*i+j)+1) / 2^p));
timed = timing SVD a; seconds = timed#0; (s, u, vt) = timed#1;
if seconds < 5 then for i to 3 do seconds = min(seconds, (timing SVD a)#0);
wide = m -> matrix applyTable(entries m, z -> toCC(p + 64, z));
star = m -> matrix applyTable(entries transpose m, conjugate);
largest = m -> toRR(53, log(2, max(abs \\ flatten entries m)));
(u, vt) = (wide u, wide vt);
residual = largest(u * wide diagonalMatrix apply(toList s, x -> toCC(p, x)) * vt - wide a);
departure = max apply({{u, vt}}, m -> largest(m * star m - id_(source m)));
print(toString seconds | " " | toString residual | " " | toString departure);
exit 0
"""


def helper(*arguments: object, kernel: str = "") -> str | None:
    """What the helper prints, or None if this processor lacks the kernel."""
    run = measure(HELPER, *arguments, env={"NH_KERNEL": kernel})
    if run.status != 0 and not (kernel and "NH_KERNEL" in run.stderr):
        raise RuntimeError(f"svd {arguments} failed: {run.stderr}")
    return run.stdout if run.status == 0 else None


@functools.cache
def runs_here(kernel: str) -> bool:
    return helper("product", 2, 64, kernel=kernel) is not None


def numbers(*arguments: object, kernel: str = "") -> list[float]:
    return [float(word) for word in (helper(*arguments, kernel=kernel) or "").split()]


def ours(size: int, bits: int, threads: int, kernel: str = "") -> tuple[float, float, float]:
    seconds, _, residual, departure = numbers("time", size, bits, threads, kernel=kernel)
    if max(residual, departure) > 3 - bits:
        raise AssertionError(f"the SVD of size {size} at {bits} bits is inaccurate")
    return seconds, residual, departure


@functools.cache
def theirs(size: int, bits: int) -> tuple[float, float, float]:
    parts = ",".join((helper("matrix", size, bits) or "").split())
    script = PEER_SCRIPT.format(size=size, bits=bits, parts=parts)
    run = measure("M2", "--script", "/dev/stdin", stdin=script)
    if run.status != 0:
        raise RuntimeError(f"Macaulay2 failed: {run.stderr}")
    seconds, residual, departure = map(float, run.stdout.split())
    return seconds, residual, departure


def decompositions(has_peer: bool) -> Iterator[list[object]]:
    for size, bits in WITH_PEER + ALONE:
        seconds, residual, departure = ours(size, bits, 1)
        row: list[object] = [size, bits, 1000 * seconds, 1000 * ours(size, bits, CORES)[0],
                             f"{residual:.1f}, {departure:.1f}"]
        if has_peer and (size, bits) in WITH_PEER:
            peer_seconds, residual, departure = theirs(size, bits)
            yield [*row, 1000 * peer_seconds, f"{residual:.1f}, {departure:.1f}",
                   peer_seconds / seconds]
        else:
            yield [*row, None, None, None]


def repeated(*command: object, stdin: str = "", kernel: str = "") -> list[Run]:
    runs: list[Run] = []
    while sum(run.cpu_seconds for run in runs) < TURN_SECONDS:
        runs.append(measure(*command, stdin=stdin, env={"NH_KERNEL": kernel}))
    return runs


def build_nfloat(folder: Path) -> Path | None:
    prefix, program = os.environ.get("NH_FLINT3"), folder / "svd_nfloat"
    places = [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib"] if prefix else []
    run = measure(os.environ.get("CC", "cc"), "-O2", ROOT / "bench" / "svd_nfloat.c", *places,
                  "-lflint", "-lmpfr", "-lgmp", "-o", program)
    if run.status != 0 and prefix:
        raise RuntimeError(f"svd_nfloat.c does not build against {prefix}: {run.stderr}")
    if run.status != 0:
        print("NH_FLINT3 is not set, so nfloat is left out.\n")
    return program if run.status == 0 else None


def market(size: int, bits: int) -> str:
    """The helper's matrix, transposed, in decimals as long as its bits."""
    places = math.ceil(bits * math.log10(2))
    parts = [f"{Decimal(int(word)) / 2**bits:.{places}f}"
             for word in (helper("matrix", size, bits) or "").split()]
    entries = "".join(f"{re} {im}\n" for re, im in zip(parts[::2], parts[1::2]))
    return f"%%MatrixMarket matrix array complex general\n{size} {size}\n{entries}"


def nfloat_seconds(program: Path, path: Path, bits: int, wanted: list[str]) -> float:
    """Of the decomposition alone. Its values must be ours."""
    outputs = [run.stdout.split() for run in repeated(program, bits, stdin=path.read_text())]
    found = sorted(map(Decimal, outputs[0][1:]), reverse=True)
    errors = [abs(x / Decimal(y) - 1) for x, y in zip(found, wanted)]
    if len(found) != len(wanted) or max(errors) > Decimal(2) ** (NFLOAT_LOST_BITS - bits):
        raise AssertionError(f"nfloat and nh-mp disagree on {path.name}")
    return min(float(output[0]) for output in outputs)


def values(folder: Path, nfloat: Path | None, has_peer: bool) -> Iterator[list[object]]:
    for size, bits in VALUES:
        decimal.getcontext().prec = bits
        path = folder / f"{size}-{bits}.mtx"
        path.write_text(market(size, bits))
        command = (PROGRAM, "svd", "--json", "--threads", 1, "--prec", bits, path)
        wanted = measure(*command).objects()[0]["singular_values"]
        baselines: list[float] = []
        times: dict[str, list[tuple[float, float]]] = {k: [] for k in KERNELS[:2] if runs_here(k)}
        times = times or {"portable": []}
        for _ in range(TURNS):
            if nfloat:
                baselines.append(nfloat_seconds(nfloat, path, bits, wanted))
            for kernel, turns in times.items():
                runs = repeated(*command, kernel=kernel)
                if any(run.objects()[0]["singular_values"] != wanted for run in runs):
                    raise AssertionError(f"the kernel {kernel} has its own values for {path.name}")
                turns.append((numbers("values", size, bits, kernel=kernel)[0],
                              min(run.cpu_seconds for run in runs)))
        baseline = min(baselines, default=None)
        for kernel, turns in times.items():
            alone, whole = min(turn[0] for turn in turns), min(turn[1] for turn in turns)
            yield [size, bits, kernel, 1000 * alone, 1000 * whole, baseline and 1000 * baseline,
                   baseline and baseline / alone, baseline and baseline / whole,
                   theirs(size, bits)[0] / whole if has_peer and (size, bits) in WITH_PEER else None]


def kernels() -> Iterator[list[object]]:
    for kernel in filter(runs_here, KERNELS):
        for bits in (256, 1024):
            rate, peak = numbers("kernel", bits, kernel=kernel)
            seconds, mpc_seconds = numbers("product", 120, bits, kernel=kernel)
            yield [kernel, bits, rate / 1e9, peak / 1e9, f"{rate / peak:.0%}", mpc_seconds / seconds,
                   1000 * ours(60, bits, 1, kernel)[0]]


def rank_decisions() -> Iterator[list[object]]:
    for rows, cols, rank in ((3, 3, 2), (20, 20, 15), (1000, 130, 60), (3000, 500, 100)):
        seconds, found = numbers("rank", rows, cols, rank, 192)
        if found != rank:
            raise AssertionError(f"rank {found:.0f} was found, and {rank} planted")
        yield [rows, cols, rank, 1000 * seconds]


def main() -> None:
    has_peer = installed("M2")
    with tempfile.TemporaryDirectory() as name:
        nfloat = build_nfloat(Path(name))
        table("Complex singular values; least CPU time on one thread",
              ["size", "bits", "kernel", "SVD, ms", "command, ms", "nfloat, ms", "nfloat / SVD",
               "nfloat / command", "Macaulay2 / command"], values(Path(name), nfloat, has_peer))
    table("Complex SVD with vectors; errors are log2 of the largest entries of U S V^H - A and of "
          "U U^H - I, V V^H - I",
          ["size", "bits", "ms, 1 thread", f"ms, {CORES} threads", "errors", "Macaulay2 ms",
           "its errors", "times as fast, 1 thread"], decompositions(has_peer))
    table("Kernels on one thread; rates are 10^9 products of 52-bit limbs a second",
          ["kernel", "bits", "rate", "peak", "share", "120 x 120 product, times as fast as MPC",
           "60 x 60 SVD, ms"], kernels())
    table("Values for a rank decision: real, 192 bits, one thread",
          ["rows", "columns", "rank", "ms"], rank_decisions())
