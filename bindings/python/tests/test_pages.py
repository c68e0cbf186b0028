"""The notebook and the manual's examples run, and show what they say."""

import ast
import doctest
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import nhmp
import pytest

ROOT = Path(__file__).resolve().parents[3]


def run_cell(source, names):
    """The value of its last line, as a notebook would show it."""
    *statements, last = ast.parse(source).body
    if not isinstance(last, ast.Expr):
        statements, last = [*statements, last], ast.parse("None").body[0]
    exec(compile(ast.Module(statements, []), "cell", "exec"), names)
    return eval(compile(ast.Expression(last.value), "cell", "eval"), names)


def test_the_notebook(sympy, numpy):
    cells, names = json.loads((ROOT / "examples" / "nhmp.ipynb").read_text())["cells"], {}
    values = [run_cell("".join(cell["source"]), names) for cell in cells if cell["cell_type"] == "code"]
    pages = [value._repr_html_() for value in values if isinstance(value, (nhmp.Result, nhmp.Results))]
    assert "$x^{2}$ and $x y^{9}$" in pages[0] and "Staircase" in pages[0]
    assert any("<td>$3$</td>" in page for page in pages)
    for page in pages:
        root = ElementTree.fromstring(f"<div>{page}</div>".replace("<br>", "<br/>").replace("&ndash;", "-"))
        words = re.sub(r"(?s)\$\$.*?\$\$|\$.*?\$|\\begin\{align.*?\\end\S*", "", "".join(root.itertext()))
        assert "\\" not in words


@pytest.mark.parametrize("page", ["README.md", "doc/python.md"])
def test_the_manual(page, sympy, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(re.findall(r"(?s)```pycon\n(.*?)```", (ROOT / page).read_text()))
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert tried and not failed


def test_the_docstring():
    assert doctest.testmod(nhmp) == (0, 3)
