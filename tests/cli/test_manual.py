"""The help, the man page, the reference and the completion all know every command and option."""

import re
import unittest

from harness import PROGRAM, ROOT, main, peer, run

SYNTAX = (ROOT / "src/cli/syntax.c").read_text()
COMMANDS = [name for name in re.findall(r'\{[A-Z]+, "(\w+)",', SYNTAX) if name != "main"]
OPTIONS = {"--" + name for name in re.findall(r'''\{"([a-z-]+)", (?:0|'.'),''', SYNTAX)}


def options_in(text):
    return set(re.findall(r"--[a-z][a-z-]*", text))


def completions(*words):
    script = ('. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _nh_mp; '
              'printf "%s\\n" "${COMPREPLY[@]}"')
    return peer("bash", "-c", script, "bash", ROOT / "completion/nh-mp", PROGRAM, *words).split()


class Manual(unittest.TestCase):
    def test_each_page_has_every_command_and_option(self):
        self.assertGreater(len(COMMANDS), 12)
        self.assertGreater(len(OPTIONS), 30)
        man_page = (ROOT / "doc/nh-mp.1").read_text().replace("\\-", "-")
        for page, entry in ((run("--help", status=0).stdout, r"\n  {} "), (man_page, r"\n\.BI? {}\b"),
                            ((ROOT / "doc/commands.md").read_text(), r"\| `nh-mp {}\b")):
            self.assertEqual(options_in(page), OPTIONS)
            for command in COMMANDS:
                self.assertRegex(page, entry.format(command))

    def test_each_command_has_its_help(self):
        for command in COMMANDS:
            self.assertTrue(run(command, "--help", status=0).stdout.startswith(f"Usage: nh-mp {command} "))

    def test_completion(self):
        self.assertLessEqual(set(COMMANDS), set(completions("")))
        offered = {command: set(completions(command, "--")) for command in ["-q", *COMMANDS]}
        self.assertEqual(set().union(*offered.values()), OPTIONS)
        self.assertNotIn("--degree", offered["member"])
        for option in ("--method", "--check", "--order", "--with", "--to", "--from"):
            command = next(name for name in offered if option in offered[name])
            refusal = run(command, option, "nonsense", "-e", "x", status=2).stderr
            self.assertGreater(len(completions(option, "")), 1)
            for word in completions(option, ""):
                self.assertIn(word, refusal)

    def test_links_lead_somewhere(self):
        pages = [ROOT / "README.md", *(ROOT / "doc").glob("*.md")]
        for page in pages:
            for target in re.findall(r"\]\(([\w./-]+\.\w+)(?:#[^)]*)?\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")
        for page in pages[1:]:
            self.assertIn(f"(doc/{page.name})", pages[0].read_text())


if __name__ == "__main__":
    main()
