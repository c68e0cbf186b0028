"""The library's LaTeX statement as HTML, whose formulas a notebook typesets."""

from __future__ import annotations

import html
import re
from collections.abc import Mapping, Sequence

PANELS = ("svg-staircase", "svg-hilbert")
MATH = re.compile(r"((?<!\\)\$(?:\\.|[^$\\])*\$|\\\[.*?\\\]|\\begin\{\w+\*\}.*?\\end\{\w+\*\})", re.DOTALL)

TEXT_RULES = [(r"\\texttt\{(.*?)\}", r"<code>\1</code>"), (r"\\textbf\{(.*?)\}", r"<b>\1</b>"),
              (r"\\(?:begin|end)\{flushleft\}|\\\\\[1ex\]", "<br>"), (r"``|''", '"'),
              (r"\\(?:begin|end)\{\w+\}|\\(?:noindent|medskip|raggedright|hline|tabularnewline)", " "),
              (r"\\([#%&_^~])", r"\1"), (r"(?<!-)--(?!\w)", "&ndash;"), (r"[{}]", "")]
ROW = re.compile(r"(?ms)^(?:point|\d+) & .*?(?= \\\\\n| \\tabularnewline)")
MOST_ROWS = 200  # a browser takes seconds to typeset more


def _text(latex: str) -> str:
    text = html.escape(latex, quote=False)
    for pattern, replacement in TEXT_RULES:
        text = re.sub(pattern, replacement, text)
    return text


def _math(latex: str) -> str:
    # Notebooks lack these two commands, and not all of them take \[.
    latex = re.sub(r"\\allowbreak\b|\\textup\b", "", latex)
    return html.escape(f"$${latex[2:-2]}$$" if latex.startswith("\\[") else latex, quote=False)


def prose(latex: str) -> str:
    parts = MATH.split(re.sub(r"(?m)^%.*\n", "", latex))
    return "".join(_math(part) if i % 2 else _text(part) for i, part in enumerate(parts))


def statement(forms: Mapping[str, str]) -> str:
    pictures = "".join(forms.get(panel, "") for panel in PANELS)
    return (f"<p>{prose(forms['latex'])}</p>\n"
            f'<div style="display: flex; flex-wrap: wrap; gap: 1em">{pictures}</div>')


def table(heading: str, rows: Sequence[str], totals: str) -> str:
    lines: list[str] = []
    # The first row of LaTeX also holds the columns' names.
    for row in ROW.findall("".join(rows[:MOST_ROWS])):
        tag = "td" if lines else "th"
        lines.append("".join(f"<{tag}>{prose(cell)}</{tag}>" for cell in row.split(" & ", 4)))
    if len(rows) > MOST_ROWS:
        lines.append(f'<td colspan="5">and {len(rows) - MOST_ROWS} more</td>')
    body = "".join(f"<tr>{line}</tr>\n" for line in lines)
    return f"<p>{prose(heading)}</p>\n<table>\n{body}</table>\n<p>{prose(totals)}</p>"
