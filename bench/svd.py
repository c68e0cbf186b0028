"""The Jacobi SVD beside Macaulay2's, its kernels beside the processor's peak, and rank decisions."""

from __future__ import annotations

import os
from collections.abc import Iterator

from harness import BUILD, installed, measure, table

HELPER = BUILD / "bench" / "svd"
KERNELS = ("ifma", "avx2", "portable")
CORES = os.cpu_count() or 1
# Macaulay2 takes too long over the others.
WITH_PEER = ((60, 128), (60, 256), (120, 256), (60, 1024), (30, 4096))
ALONE = ((60, 4096), (120, 128), (120, 1024), (120, 4096), (400, 128), (400, 256))

# The residual and the departure from orthonormality are taken at 64 more bits, as ours are.
PEER_SCRIPT = """
n = {size}; p = {bits}; k = {{{parts}}};
a = matrix table(n, n, (i, j) -> toCC(p, k#(2*(n*i+j)) / 2^p, k#(2*(n*i+j)+1) / 2^p));
timed = elapsedTiming SVD a; seconds = timed#0; (s, u, vt) = timed#1;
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


def numbers(*arguments: object, kernel: str = "") -> list[float]:
    return [float(word) for word in (helper(*arguments, kernel=kernel) or "").split()]


def ours(size: int, bits: int, threads: int, kernel: str = "") -> tuple[float, float, float]:
    seconds, _, residual, departure = numbers("time", size, bits, threads, kernel=kernel)
    if max(residual, departure) > 3 - bits:
        raise AssertionError(f"the SVD of size {size} at {bits} bits is inaccurate")
    return seconds, residual, departure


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


def kernels() -> Iterator[list[object]]:
    for kernel in KERNELS:
        if not helper("product", 2, 64, kernel=kernel):
            continue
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
    table("Complex SVD with vectors; errors are log2 of the largest entries of U S V^H - A and of "
          "U U^H - I, V V^H - I",
          ["size", "bits", "ms, 1 thread", f"ms, {CORES} threads", "errors", "Macaulay2 ms",
           "its errors", "times as fast, 1 thread"], decompositions(installed("M2")))
    table("Kernels on one thread; rates are 10^9 products of 52-bit limbs a second",
          ["kernel", "bits", "rate", "peak", "share", "120 x 120 product, times as fast as MPC",
           "60 x 60 SVD, ms"], kernels())
    table("Values for a rank decision: real, 192 bits, one thread",
          ["rows", "columns", "rank", "ms"], rank_decisions())
