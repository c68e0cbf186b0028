"""Time and memory against multiplicity, variables and precision. Draws scaling.svg in the build."""

from __future__ import annotations

import math
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from calls import call
from families import chain, complete_intersection, kss
from harness import BUILD, table

WIDTH, HEIGHT, LEFT, TOP = 300, 230, 52, 34
PLOT_WIDTH, PLOT_HEIGHT = WIDTH - LEFT - 14, HEIGHT - TOP - 44


@dataclass(frozen=True)
class Curve:
    quantity: str
    against: str
    sizes: list[int]
    values: list[float]

    def fit(self) -> statistics.LinearRegression:
        return statistics.linear_regression([math.log10(size) for size in self.sizes],
                                            [math.log10(value) for value in self.values])


def sweep(against: str, runs: list[tuple[int, str, int, int]]) -> list[Curve]:
    """Each run is a size, a system, its multiplicity and a precision."""
    calls = []
    with tempfile.TemporaryDirectory() as folder:
        for _, system, multiplicity, precision in runs:
            path = Path(folder) / "system.nh"
            path.write_text(system)
            calls.append(done := call(path, prec=precision, threads=1))
            if (done.keys["multiplicity"], done.keys["evidence"]) != (multiplicity, "proved"):
                raise RuntimeError(f"{against}: {done.keys}")
    sizes = [run[0] for run in runs]
    table(f"Against {against}, on one thread", [against, "seconds", "MiB"],
          ([size, done.seconds, done.mib] for size, done in zip(sizes, calls)))
    return [Curve("seconds", against, sizes, [done.seconds for done in calls]),
            Curve("MiB", against, sizes, [done.mib for done in calls])]


def panel(curve: Curve) -> str:
    low = math.floor(math.log10(min(curve.values)))
    high = math.ceil(math.log10(max(curve.values)))
    first, last = math.log10(curve.sizes[0]), math.log10(curve.sizes[-1])
    slope, intercept = curve.fit()

    def x(log_size: float) -> float:
        return round(LEFT + PLOT_WIDTH * (0.04 + 0.92 * (log_size - first) / (last - first)), 1)

    def y(log_value: float) -> float:
        return round(TOP + PLOT_HEIGHT * (high - log_value) / (high - low), 1)

    middle, bottom = LEFT + PLOT_WIDTH / 2, TOP + PLOT_HEIGHT
    marks = [f'<text x="{middle}" y="20" font-weight="bold">{curve.quantity}: '
             f'exponent {slope:.1f}</text>',
             f'<text x="{middle}" y="{bottom + 34}">{curve.against}</text>']
    for power in range(low, high + 1):
        marks += [f'<path d="M{LEFT} {y(power)}h{PLOT_WIDTH}" stroke="#ccc"/>',
                  f'<text x="{LEFT - 6}" y="{y(power) + 4}" text-anchor="end">{10.0**power:g}</text>']
    marks.append(f'<path d="M{x(first)} {y(intercept + slope * first)}'
                 f'L{x(last)} {y(intercept + slope * last)}" stroke="#d55e00"/>')
    for size, value in zip(curve.sizes, curve.values):
        at = x(math.log10(size))
        marks += [f'<circle cx="{at}" cy="{y(math.log10(value))}" r="3.5" fill="#0072b2"/>',
                  f'<text x="{at}" y="{bottom + 16}">{size}</text>']
    return "\n".join(marks)


def picture(columns: list[list[Curve]]) -> str:
    panels = "".join(f'<g transform="translate({WIDTH * i} {HEIGHT * j})">\n{panel(curve)}\n</g>\n'
                     for i, column in enumerate(columns) for j, curve in enumerate(column))
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH * len(columns)}" '
            f'height="{2 * HEIGHT}" font-family="sans-serif" font-size="12" text-anchor="middle">\n'
            f'<rect width="100%" height="100%" fill="white"/>\n{panels}</svg>\n')


def main() -> None:
    columns = [
        sweep("multiplicity", [(d**3, complete_intersection(d), d**3, 128) for d in (5, 6, 8, 10, 12)]),
        sweep("variables", [(n, chain(n), 3, 128) for n in (40, 70, 125, 225, 400)]),
        sweep("precision", [(bits, kss(9), 256, bits) for bits in (256, 512, 1024, 2048, 4096)]),
    ]
    table("Fitted exponents", ["against", "time", "memory"],
          ([time.against, time.fit().slope, memory.fit().slope] for time, memory in columns))
    (BUILD / "scaling.svg").write_text(picture(columns))
