"""The built library from outside: its symbols, and the examples in C and Python."""

import os
import re
import shlex
import shutil
import sys
import unittest

from harness import BUILD, ROOT, main, peer, scratch

SHARED_LIBRARY = BUILD / ".libs" / "libnhmp.so"
needs_nm = unittest.skipUnless(shutil.which("nm"), "nm is not installed")
needs_shared_library = unittest.skipUnless(SHARED_LIBRARY.exists(), "no shared library was built")


def symbols(*words):
    return {line.split()[0].split("@")[0] for line in peer("nm", "-P", *words).splitlines()
            if not line.endswith(":") and line}


class Symbols(unittest.TestCase):
    @needs_nm
    @needs_shared_library
    def test_the_shared_library_exports_the_header_and_no_more(self):
        declared = set(re.findall(r"NH_API [^(;]*?(nh_\w+)\(", (ROOT / "include/nhmp.h").read_text()))
        self.assertEqual(symbols("-D", "--defined-only", SHARED_LIBRARY), declared)

    @needs_nm
    def test_the_archive_keeps_to_its_prefix_and_never_prints_or_exits(self):
        archive = BUILD / ".libs" / "libcore.a"
        defined = symbols("-g", "--defined-only", archive)
        self.assertIn("nh_run", defined)
        self.assertEqual({name for name in defined if not name.startswith(("nh_", "__odr_asan"))}, set())
        self.assertEqual(symbols("-u", archive) & {"stdout", "stderr", "printf", "puts", "exit",
                                                   "abort", "flint_printf"}, set())

    @needs_nm
    def test_assertions_are_in_the_build_that_asked_for_them_and_no_other(self):
        asked = "-DNH_ASSERTIONS" in (BUILD / "Makefile").read_text()
        used = symbols("-u", BUILD / ".libs" / "libcore.a")
        self.assertEqual(any("__assert" in name for name in used), asked)

    @needs_nm
    def test_the_command_uses_public_functions_alone(self):
        used = symbols("-u", *(BUILD / "src" / "cli").glob("*.o"))
        header = (ROOT / "include/nhmp.h").read_text()
        self.assertIn("nh_run", used)
        self.assertEqual([name for name in used
                          if re.match("nh_(?!cli_)", name) and f"{name}(" not in header], [])


class Examples(unittest.TestCase):
    def test_c(self):
        self.assertEqual(peer(BUILD / "examples" / "local_structure").splitlines(), [
            'at ["0", "0"]', "dimension 1, multiplicity 1", "H = 1 2 2 2 2 2 2 2 2 2 1 1",
            'corners ["x^2", "x*y^9"], proved',
            'at ["0", "1/3"]', "dimension 1, multiplicity 1", "H = 1 1 1 1 1 1 1 1 1 1 1 1",
            'corners ["x"], proved'])

    @needs_shared_library
    def test_python(self):
        printed = peer(sys.executable, ROOT / "examples" / "local_structure.py",
                       env={**os.environ, "NHMP_LIBRARY": str(SHARED_LIBRARY)})
        self.assertEqual(printed.splitlines(), [
            "dimension 1, multiplicity 1", "corners x^2 x*y^9 proved",
            "Milnor number 48, Tjurina number 40"])


@needs_shared_library
class Manual(unittest.TestCase):
    def blocks(self, language):
        found = re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / "doc" / "library.md").read_text())
        self.assertTrue(found)
        return found

    def test_the_c_program(self):
        program, libraries = scratch(self) / "program", SHARED_LIBRARY.parent
        peer(*shlex.split(os.environ.get("NH_COMPILE", "cc")), f"-I{ROOT / 'include'}", "-o", program,
             "-x", "c", "-", f"-L{libraries}", f"-Wl,-rpath,{libraries}", "-lnhmp",
             stdin=self.blocks("c")[0])
        self.assertEqual(peer(program), 'corners ["x^2", "x*y^9"]\n')


if __name__ == "__main__":
    main()
