"""The size of certificates, and the time to write and to verify them, beside the time to solve."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import cases, expected, nh_mp, table

LIMIT = 60
SHOWN_FROM_BYTES = 4096  # the other cases are summed up by group
TOO_LONG = ("mora-8",)  # its certificate is not written within the limit


def measure_case(case: Path, proof: Path) -> tuple[str, int, float, float, float]:
    solve = nh_mp(case, "--json", timeout=LIMIT, repeats=3)
    certify = nh_mp("certify", case, "-o", proof, timeout=LIMIT, repeats=3)
    if solve.status != 0 or certify.status != 0:
        raise RuntimeError(f"{case.stem} was not certified within {LIMIT} s")
    verify = nh_mp("verify", proof, "--json", timeout=LIMIT, repeats=3)
    known = expected(case)
    if verify.status != 0 or any(verify.objects()[0][key] != known[key]
                                 for key in ("corners", "dimension", "multiplicity") if key in known):
        raise RuntimeError(f"the certificate of {case.stem} does not prove the expected answer")
    return (verify.objects()[0]["certificate_kind"], proof.stat().st_size,
            solve.seconds, certify.seconds, verify.seconds)


def rows(proof: Path) -> Iterator[list[object]]:
    for group in ("paper", "isolated", "positive", "delicate", "large", "component"):
        small = []
        for case in cases(group):
            if "exact_case" in expected(case) or case.stem in TOO_LONG:
                continue
            kind, size, *seconds = measure_case(case, proof)
            figures = [size / 1024, *(1000 * value for value in seconds)]
            if size >= SHOWN_FROM_BYTES or group == "large":
                yield [f"{group}/{case.stem}", kind, *figures]
            else:
                small.append(figures)
        if small:
            yield [f"{group}, the most of {len(small)} others", None, *map(max, zip(*small))]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table("Certificates (certify solves, finds the witness and verifies it)",
              ["case", "kind", "KiB", "solve, ms", "certify, ms", "verify, ms"],
              rows(Path(folder) / "proof.json"))
