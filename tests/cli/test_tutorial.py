"""The commands in the tutorial and on the page of invariants print what is shown."""

import os
import re
import subprocess
import unittest

from harness import BUILD, ROOT, main


def pattern(shown):
    """A line of three dots stands for any lines."""
    return "".join(r"(?:.*\n)*" if line == "...\n" else re.escape(line)
                   for line in shown.splitlines(keepends=True))


class Transcripts(unittest.TestCase):
    def check(self, page, least):
        text = (ROOT / "doc" / page).read_text()
        transcripts = re.findall(r"^\$ (nh-mp .*)\n((?:(?!\$ |```).*\n)*)", text, re.MULTILINE)
        self.assertGreaterEqual(len(transcripts), least)
        environment = {**os.environ, "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}"}
        for command, shown in transcripts:
            with self.subTest(command=command):
                done = subprocess.run(["sh", "-c", command], cwd=ROOT, env=environment, text=True,
                                      capture_output=True, timeout=300, check=False)
                self.assertIn(done.returncode, (0, 1, 3))
                self.assertRegex(done.stdout, rf"\A{pattern(shown)}\Z")

    def test_tutorial(self):
        self.check("tutorial.md", 15)

    def test_invariants(self):
        self.check("invariants.md", 9)


if __name__ == "__main__":
    main()
