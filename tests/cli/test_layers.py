"""The source keeps to its layers: the order in which Makefile.am lists the folders."""

import re
import unittest
from graphlib import CycleError, TopologicalSorter
from posixpath import dirname, normpath

from harness import ROOT, main

# The verifier is trusted, so it stays small; the command is a caller like any other.
USES_ONLY = {"verifier": {"base"}, "cli": set()}
COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'""", re.DOTALL)
DEFINITION = re.compile(r"^(?!static)\w[^;{}()#]*?\b(nh_\w+)\([^;{}]*\)\n\{", re.MULTILINE)


def folder_of(path):
    return path.split("/")[0]


def includes(path, sources):
    """The files of the source that one includes, however it spells them."""
    for name in re.findall(r'(?m)^\s*#\s*include\s*["<](.*?)[">]', sources[path]):
        yield from {normpath(f"{dirname(path)}/{name}"), normpath(name)} & sources.keys()


def may_use(user, used, order):
    return user == used or used in USES_ONLY.get(user, order[:order.index(user)])


def misplaced_includes(sources, order):
    return [f"{path} includes {header}" for path in sources for header in includes(path, sources)
            if not may_use(folder_of(path), folder_of(header), order)]


def misplaced_names(sources, order):
    """A declaration in an early header would get round the rule on includes."""
    code = {path: COMMENT_OR_STRING.sub("", text) for path, text in sources.items()}
    home = {name: folder_of(path) for path in code for name in DEFINITION.findall(code[path])}
    return [f"{path} names {name} of {home[name]}" for path in code if folder_of(path) != "cli"
            for name in sorted(home.keys() & re.findall(r"\b(nh_\w+)\(", code[path]))
            if not may_use(folder_of(path), home[name], order)]


def cycles(sources):
    """Within each folder, where NAME.c and NAME.h count as one."""
    uses = {path[:-2]: set() for path in sources}
    for path in sources:
        uses[path[:-2]] |= {header[:-2] for header in includes(path, sources)
                            if folder_of(header) == folder_of(path) and header[:-2] != path[:-2]}
    found = []
    while True:
        try:
            TopologicalSorter({user: sorted(used) for user, used in uses.items()}).prepare()
            return found
        except CycleError as error:
            cycle = error.args[1][::-1]
            found.append(" includes ".join(cycle))
            uses[cycle[0]].remove(cycle[1])


class Source(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.order = re.findall(r"(?m)^include src/(\w+)/sources\.am$",
                                (ROOT / "Makefile.am").read_text())
        self.sources = {path.relative_to(ROOT / "src").as_posix(): path.read_text(encoding="utf-8")
                        for path in sorted((ROOT / "src").rglob("*.[ch]"))}

    def test_each_folder_is_listed_once(self):
        self.assertCountEqual(self.order, set(map(folder_of, self.sources)))
        self.assertLessEqual(set(USES_ONLY), set(self.order))

    def test_a_folder_includes_only_those_before_it(self):
        self.assertEqual(misplaced_includes(self.sources, self.order), [])

    def test_a_folder_names_no_function_of_a_later_one(self):
        self.assertEqual(misplaced_names(self.sources, self.order), [])

    def test_no_folder_has_a_cycle(self):
        self.assertEqual(cycles(self.sources), [])


class PlantedFaults(unittest.TestCase):
    ORDER = ("base", "poly", "verifier", "cli")

    def test_includes(self):
        sources = {"base/a.h": '#include "../poly/b.h"', "poly/b.h": '#include "base/a.h"',
                   "verifier/c.c": '#include "base/a.h"\n#include <poly/b.h>',
                   "cli/d.c": '#include "nhmp.h"\n#include "base/a.h"'}
        self.assertEqual(misplaced_includes(sources, self.ORDER), [
            "base/a.h includes poly/b.h", "verifier/c.c includes poly/b.h", "cli/d.c includes base/a.h"])

    def test_names(self):
        sources = {"base/a.h": "int *nh_f(int a);", "base/b.h": "/* See nh_f(). */",
                   "poly/c.c": "int *nh_f(int a)\n{\n}"}
        self.assertEqual(misplaced_names(sources, self.ORDER), ["base/a.h names nh_f of poly"])

    def test_cycles(self):
        sources = {"poly/a.c": '#include "a.h"\n#include "poly/b.h"', "poly/a.h": "", "poly/b.h": ""}
        self.assertEqual(cycles(sources), [])
        self.assertEqual(cycles({**sources, "poly/b.c": '#include "poly/a.h"'}),
                         ["poly/a includes poly/b includes poly/a"])


if __name__ == "__main__":
    main()
