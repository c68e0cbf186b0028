"""The packages in bindings/, each by its own tests, on this build."""

import os
import re
import shutil
import subprocess
import sys
import unittest

from harness import BUILD, ROOT, main, needs, peer, scratch

WORKER = BUILD / "bindings" / "python" / "worker"


def python_with_pytest():
    """The system's packages serve the system's Python, which may not be the first on the path."""
    for python in (sys.executable, "/usr/bin/python3"):
        if shutil.which(python) and subprocess.run(
                [python, "-c", "import pytest"], capture_output=True, check=False).returncode == 0:
            return python
    return None


class Packages(unittest.TestCase):
    def test_python(self):
        python, folder = python_with_pytest(), scratch(self)
        if not python and os.environ.get("NH_PEERS") != "all":
            self.skipTest("pytest is not installed")
        (folder / "nhmp").mkdir()
        for module in (ROOT / "bindings" / "python" / "nhmp").glob("*.py"):
            shutil.copyfile(module, folder / "nhmp" / module.name)
        (folder / "nhmp" / "nhmp-worker").symlink_to(WORKER)
        peer(python, "-B", "-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider",
             ROOT / "bindings" / "python" / "tests", cwd=folder, timeout=600,
             env={**os.environ, "PYTHONPATH": str(folder), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"})

    def macaulay2(self, program):
        folder = scratch(self)
        (folder / "run.m2").write_text(f'path = prepend("{ROOT}/bindings/macaulay2/", path);\n{program}')
        return peer("M2", "--script", "run.m2", cwd=folder, timeout=600, env={
            **os.environ, "HOME": str(folder), "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}"})

    @needs("M2")
    def test_macaulay2(self):
        self.macaulay2("""
            P = installPackage("NhMp", FileName => (first path) | "NhMp.m2", InstallPrefix => "prefix/",
                               IgnoreExampleErrors => false, MakeInfo => false, MakeLinks => false);
            check P""")

    @needs("M2")
    def test_macaulay2_in_the_manual(self):
        for page in ("README.md", "doc/macaulay2.md"):
            lines = "".join(re.findall(r"(?s)```macaulay2\n(.*?)```", (ROOT / page).read_text()))
            shown = re.findall(r"(?m) +-- (.*)$", lines)
            printed = self.macaulay2(re.sub(r"(?m)^(.*?) +-- .*$", r"print toString(\1)", lines))
            self.assertTrue(shown)
            self.assertEqual(printed.splitlines(), shown)


if __name__ == "__main__":
    main()
