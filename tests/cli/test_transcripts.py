"""Every command that a page shows runs, and prints what is shown. Pages are found, not listed.

A transcript is a line `$ COMMAND` and what it prints, fenced or indented. A line of three dots
stands for any lines. `$ cat FILE` makes a file for the later commands of its page. The exit status
must be the one that the shown answer calls for, or the one shown under a following `$ echo $?`.
Commands without a prompt, in `sh` blocks and in the man page, must succeed.
"""

import os
import re
import shutil
import subprocess
import unittest

from harness import BUILD, ROOT, absent, main, scratch

PAGES = [ROOT / "README.md", *sorted((ROOT / "doc").rglob("*.md"))]
TRANSCRIPT = re.compile(r"^( *)\$ ((?:.*\\\n)*.*)\n((?:(?! *(?:\$ |```))(?:\1.*)?\n)*)", re.MULTILINE)
STATUS_SHOWN = {r"^(incomplete|undecided)  ": 3, r"  no solution  ": 2, r"^\S.*  no: ": 1}
OTHER_PROGRAMS = {"Singular", "M2", "phc", "parallel"}

# What the manual leaves to its reader.
PHC_SYSTEM = "2\nx^2 - y;\ny^2 - x*y;\n"
READERS_FILES = {"in": PHC_SYSTEM, "system.phc": PHC_SYSTEM, "system.nh": "x^2 - x*y^3\nx^4\n"}
READERS_VARIABLES = {"SLURM_ARRAY_TASK_ID": "1", "SLURM_CPUS_PER_TASK": "2"}


def transcripts(text):
    """(command, what it prints) for each prompt."""
    return [(command, re.sub(rf"(?m)^{indent}", "", re.sub(r"(?m)^\n+\Z", "", shown)))
            for indent, command, shown in TRANSCRIPT.findall(text)]


def commands_in(block):
    lines = block.replace("\\\n", " ").splitlines()
    return [line for line in lines if re.match(r"([^#]*[ '])?nh-mp ", line)]


def pattern(shown):
    return "".join(r"(?:.*\n)*" if line == "...\n" else re.escape(line)
                   for line in shown.splitlines(keepends=True))


def status_shown(shown):
    return max((status for sign, status in STATUS_SHOWN.items()
                if re.search(sign, shown, re.MULTILINE)), default=0)


class Pages(unittest.TestCase):
    def readers_folder(self):
        folder = scratch(self)
        shutil.copytree(ROOT / "examples", folder / "examples", copy_function=shutil.copyfile)
        (folder / "examples").chmod(0o755)
        (folder / "tests").symlink_to(ROOT / "tests")
        for name, text in READERS_FILES.items():
            (folder / name).write_text(text)
        return folder

    def check(self, folder, command, shown="", status=0):
        for program in OTHER_PROGRAMS.intersection(command.replace("--solve", "phc").split()):
            if absent(program):
                self.skipTest(absent(program))
        environment = {**os.environ, **READERS_VARIABLES, "HOME": str(folder),
                       "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}"}
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=folder, env=environment,
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300,
                              check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        if shown and not re.fullmatch(pattern(shown), done.stdout):
            self.fail(f"the page shows\n{shown}\nbut it prints\n{done.stdout}")

    def test_transcripts(self):
        self.assertTrue(transcripts(PAGES[0].read_text()))
        for page in PAGES:
            folder, steps = self.readers_folder(), transcripts(page.read_text())
            for (command, shown), following in zip(steps, [*steps[1:], ("", "")]):
                made = re.fullmatch(r"cat ([\w.-]+)", command)
                if made and not (folder / made[1]).exists():
                    self.assertNotRegex(shown, r"(?m)^nh-mp ", "a prompt is missing")
                    (folder / made[1]).write_text(shown)
                elif command != "echo $?":
                    status = int(following[1]) if following[0] == "echo $?" else status_shown(shown)
                    with self.subTest(f"{page.name}: {command}"):
                        self.check(folder, command, shown, status)

    def test_no_transcript_goes_unseen(self):
        for page in PAGES:
            with self.subTest(page.name):
                self.assertNotRegex(page.read_text(), r"```console\n(?! *\$ )")
                rest = TRANSCRIPT.sub("", page.read_text())
                self.assertNotRegex(rest, r"(?m)^\W*[$%] nh-mp ")
                self.assertNotRegex(rest, r"(?m)^ *(point|multiplicity|g-corners|evidence)  +\S")

    def test_commands_without_a_prompt(self):
        man_page = (ROOT / "doc" / "nh-mp.1").read_text()
        for escape, character in ((r"\-", "-"), (r"\(aq", "'"), (r"\(ha", "^")):
            man_page = man_page.replace(escape, character)
        blocks = re.findall(r"(?ms)^\.EX\n(.*?)^\.EE", man_page)
        for page in PAGES:
            blocks += re.findall(r"(?s)```(?:sh|bash|shell)\n(.*?)```", page.read_text())
        scripts = [commands for commands in map(commands_in, blocks) if commands]
        self.assertTrue(scripts)
        for commands in scripts:
            folder, skipped = self.readers_folder(), False
            for command in commands:
                # What follows GNU parallel reads the files that it makes.
                if not skipped:
                    skipped = "parallel" in command.split() and bool(absent("parallel"))
                    with self.subTest(command):
                        self.check(folder, command)

    def test_both_layouts_are_read(self):
        page = "```console\n$ a \\\n  b\n1\n\n 2\n$ c\n```\ntext\n\n    $ d\n    3\n     4\n\ntext\n"
        self.assertEqual(transcripts(page), [("a \\\n  b", "1\n\n 2\n"), ("c", ""), ("d", "3\n 4\n")])


if __name__ == "__main__":
    main()
