"""The main job as a library call, and corpus cases in the pieces that peers need."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import BUILD, expected, measure

INVARIANTS = ("corners", "dimension", "multiplicity", "hilbert_function", "hilbert_polynomial")


@dataclass(frozen=True)
class Call:
    seconds: float
    mib: float
    keys: dict[str, Any]


def call(path: Path, **options: object) -> Call:
    """The median time of the call, which must give a complete answer."""
    words = [word for name, value in options.items() for word in (name, value)]
    run = measure(BUILD / "bench" / "call", path, *words)
    if run.status != 0:
        raise RuntimeError(f"{path.name}: {run.stderr}")
    seconds, kib, keys = run.stdout.split(maxsplit=2)
    done = Call(float(seconds), int(kib) / 1024, json.loads(keys))
    if not done.keys["complete"]:
        raise RuntimeError(f"{path.name}: {done.keys['reason']}")
    return done


def require_proved(case: Path, keys: dict[str, Any]) -> None:
    answer = expected(case)
    if any(keys.get(key) != answer[key] for key in INVARIANTS) or keys["evidence"] != "proved":
        raise RuntimeError(f"{case.name} is not right and proved")


@dataclass(frozen=True)
class Pieces:
    variables: list[str]
    equations: list[str]
    point: list[str]
    constant: tuple[str, str, str] | None  # name, minimal polynomial in t, approximation


def pieces(case: Path) -> Pieces:
    lines = [line for line in case.read_text().splitlines() if not line.startswith("#")]
    fields = dict(line.split(":", 1) for line in lines if not line.startswith(" "))
    root = re.fullmatch(r" (\w+) = root\((.*), (.*)\)", fields.get("constants", ""))
    return Pieces(fields["variables"].replace(",", " ").split(),
                  [line.strip() for line in lines if line.startswith(" ")],
                  [coordinate.strip() for coordinate in fields["point"].split(",")],
                  (root[1], root[2], root[3]) if root else None)
