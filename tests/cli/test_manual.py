"""The help, the man page, the reference and the completion all know every command and option, and
the installed manual's links lead somewhere."""

import os
import re
import unittest

from harness import PROGRAM, ROOT, main, peer, run, scratch

SYNTAX = (ROOT / "src/cli/syntax.c").read_text()
COMMANDS = [name for name in re.findall(r'\{[A-Z]+, "(\w+)",', SYNTAX) if name != "main"]
OPTIONS = {"--" + name for name in re.findall(r'''\{"([a-z-]+)", (?:0|'.'),''', SYNTAX)}


def options_in(text):
    return set(re.findall(r"--[a-z][a-z-]*", text))


def completions(*words):
    script = ('. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _nh_mp; '
              'printf "%s\\n" "${COMPREPLY[@]}"')
    return peer("bash", "-c", script, "bash", ROOT / "completion/nh-mp", PROGRAM, *words).split()


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text())


def anchors(page):
    """Those that GitHub makes of the headings."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)", prose(page))}


def links(page):
    """(file, anchor) for each link that does not leave the manual."""
    found = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", re.sub(r"`[^`]*`", "", prose(page)))
    return [((page.parent / (file or page.name)).resolve(), anchor) for file, anchor in found]


def make(target, folder):
    peer("make", "-f", ROOT / "doc/install.am", target, f"srcdir={ROOT}", f"docdir={folder}", "DESTDIR=",
         "MKDIR_P=mkdir -p", "INSTALL_DATA=install -m 644", env={"PATH": os.environ["PATH"]})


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

    def test_every_format_is_listed_everywhere(self):
        refusal = run("--from", "nonsense", "-e", "x", status=2).stderr
        formats = set(re.findall(r"\w+", refusal.split("choose")[1])) - {"or"}
        self.assertEqual(set(completions("--from", "")), formats)
        pages = [(ROOT / "doc" / name).read_text() for name in ("nh-mp.1", "commands.md")]
        for page in (run("--help").stdout, *pages):
            listed = re.search(r"(?s)from\W+FORMAT(.*?)where", page)[1]
            self.assertEqual(set(re.findall(r"\w+", listed)) - {"or"}, formats)

    def test_each_stopped_by_leads_to_its_theorem(self):
        names = set(re.findall(r'\[NH_STOP_\w+\] = "(.*)"', (ROOT / "src/dual/outcome.c").read_text()))
        linked = re.findall(r"\[`([a-z-]+)`\]\(internals/\w+\.md#", (ROOT / "doc/evidence.md").read_text())
        self.assertEqual({"none", *linked}, names)

    def test_links_lead_somewhere_once_installed(self):
        folder = scratch(self).resolve()
        make("install-manual", folder)
        pages = [folder / "README.md"]
        for page in pages:
            for file, anchor in links(page):
                with self.subTest(f"{page.relative_to(folder)} links to {file.name}#{anchor}"):
                    self.assertTrue(file.is_file() and folder in file.parents)
                    if anchor:
                        self.assertIn(anchor, anchors(file))
                    if file.suffix == ".md" and file not in pages:
                        pages.append(file)
        self.assertEqual({page.relative_to(folder) for page in pages[1:]},
                         {page.relative_to(ROOT) for page in (ROOT / "doc").rglob("*.md")})
        make("uninstall-manual", folder)
        self.assertEqual(list(folder.iterdir()), [])


if __name__ == "__main__":
    main()
