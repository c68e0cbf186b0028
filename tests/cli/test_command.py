"""The command line itself: options, exit statuses, output files, signals and the terminal."""

import json
import os
import pty
import re
import resource
import select
import signal
import subprocess
import threading
import unittest

from harness import ENDLESS, PROGRAM, ROOT, SANITIZED, answer, equations, main, run, scratch

PAPER = equations("x^2 - x*y^3", "x^4")


class Options(unittest.TestCase):
    def test_the_report(self):
        done = run("--prec", 256, *PAPER, "--point", "0,0", status=0)
        self.assertEqual(done.stderr, "")
        self.assertEqual(done.stdout.splitlines()[:9], [
            "read                2 equations in x, y",
            "point               (0, 0), exact",
            "dimension           1",
            "multiplicity        1",
            "g-corners           x^2, x*y^9",
            "Hilbert function    1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, ...",
            "Hilbert polynomial  1, from degree 10",
            "Hilbert series      (1 + t - t^10) / (1 - t)",
            "evidence            proved: 256-bit SVD and exact rational arithmetic agree"])

    def test_ways_to_write_arguments(self):
        for words in (["-e", "-(x+1)^3", "--point", "-1"], ["-e(x+1)^3", "--point=-1"],
                      ["--point", "-1", "-"], ["--point", "-1"]):
            self.assertEqual(answer(*words, stdin="(x+1)^3")["multiplicity"], 3, words)
        self.assertEqual(answer("-e", "x^4 + y^2", "milnor")["milnor"], 3)

    def test_files_with_awkward_names(self):
        folder = scratch(self)
        for name in ("-v", "dual"):
            (folder / name).write_text("x^2")
            self.assertRegex(run("--", name, cwd=folder, status=0).stdout, "multiplicity +2")

    def test_refusals_name_the_cause(self):
        for words, cause in (
                ([], "no file or -e"), (["-e", "x - 1"], "this is the origin"),
                (["--jsno"], "did you mean --json"), (["--prec"], "needs a value"),
                (["--prec", "many", *PAPER], "whole number"), (["--json=1"], "takes no value"),
                (["--prec", "512", "--max-prec", "256", *PAPER], "above --max-prec"),
                (["--method", "fast", *PAPER], "sylvester-mourrain"),
                (["--degree", "3", *PAPER], "nh-mp dual"), (["svd", *PAPER], "does not apply"),
                (["--json", "--latex", *PAPER], "not both"), (["member", *PAPER], "-f POLY"),
                (["member", "-f", "x", "-f", "y", *PAPER], "one polynomial"),
                (["memebr", *PAPER], "neither a command nor a file"),
                ([PROGRAM, *PAPER], "not both"), (["dual", "a", "b"], "one too many"),
                (["convert", *PAPER], "--to"), (["--shard", "3/2", *PAPER], "K/N"),
                (["-", "--points", "-"], "standard input"), (["absent.nh"], "absent.nh"),
                (["--svg", "-", "-e", "x^2 - x", "--point", "0", "--point", "1"], "--shard K/2")):
            done = run(*words, status=2)
            self.assertIn(cause, done.stderr, words)
            self.assertEqual(done.stdout, "")

    def test_a_syntax_error_starts_with_its_place(self):
        folder = scratch(self)
        (folder / "bad.nh").write_text("equations:\n  x^2 + * y\n")
        self.assertRegex(run("bad.nh", cwd=folder, status=2).stderr, r"^bad\.nh:2:9: ")

    def test_a_point_that_is_no_zero(self):
        words = [*equations("x - 1", "y^2 - 3"), "--point", "1,2"]
        self.assertRegex(run(*words, status=2).stderr, r"equation 2\b.*\b1\b")
        keys = answer(*words, status=2)
        self.assertEqual((keys["complete"], keys["error_kind"]), (False, "not_a_solution"))

    def test_verbose_leaves_the_output_alone(self):
        done = run("-v", *PAPER, status=0)
        self.assertRegex(done.stderr, "degree 10.*rank")
        self.assertEqual(done.stdout, run(*PAPER).stdout)

    def test_version(self):
        version = re.search(r"AC_INIT\(\[nh-mp\], \[(.*?)\]", (ROOT / "configure.ac").read_text())
        self.assertEqual(run("--version", status=0).stdout, f"nh-mp {version[1]}\n")


class Output(unittest.TestCase):
    @unittest.skipUnless(os.path.exists("/dev/full"), "there is no /dev/full")
    def test_a_full_disk_is_an_error(self):
        for words in (PAPER, ["--help"], ["convert", "--to", "nh", *PAPER]):
            with open("/dev/full", "wb") as full:
                self.assertIn("No space left", run(*words, stdout=full, status=2).stderr)

    def test_a_closed_pipe_is_an_error_and_said_once(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        done = run("-e", "x^2 - x", *["--point", "0", "--point", "1"] * 200, stdout=writer, status=2)
        self.assertEqual(done.stderr, "nh-mp: cannot write the output: Broken pipe\n")

    def test_a_file_is_replaced_whole_or_not_at_all(self):
        folder = scratch(self)
        picture = folder / "picture.svg"
        picture.write_text("old")
        picture.chmod(0o640)
        (folder / "link").symlink_to(picture)
        done = run("--svg", picture, *PAPER, status=2,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertIn("File too large", done.stderr)
        run("certify", "-o", picture, *PAPER, "--point", "1,1", status=2)
        self.assertEqual(picture.read_text(), "old")

        run("--svg", folder / "link", *PAPER, status=0)
        self.assertIn("</svg>", picture.read_text())
        self.assertEqual(picture.stat().st_mode & 0o777, 0o640)
        self.assertEqual(sorted(os.listdir(folder)), ["link", "picture.svg"])

    def test_a_bad_path_is_refused_before_the_work(self):
        folder = scratch(self)
        self.assertIn("No such file", run("--svg", folder / "a/b", *ENDLESS, status=2).stderr)
        self.assertIn("Is a directory", run("--svg", folder, *ENDLESS, status=2).stderr)
        (folder / "in").write_text("x^2")
        self.assertIn("is the input", run("certify", "-o", "in", "./in", cwd=folder, status=2).stderr)

    def test_pipes_are_written_to_and_not_replaced(self):
        folder = scratch(self)
        plain = run("certify", *PAPER, status=0).stdout
        (folder / "stdout").symlink_to("/dev/stdout")
        self.assertEqual(run("certify", "-o", folder / "stdout", *PAPER, status=0).stdout, plain)

        fifo, received = folder / "fifo", []
        os.mkfifo(fifo)
        reader = threading.Thread(target=lambda: received.append(fifo.read_text()), daemon=True)
        reader.start()
        run("certify", "-o", fifo, *PAPER, status=0)
        reader.join(60)
        self.assertEqual(received, [plain])
        self.assertTrue(fifo.is_fifo())

    @unittest.skipIf(SANITIZED, "the sanitizers need an unlimited address space")
    def test_running_out_of_memory_ends_tidily(self):
        def starts(cap):
            return subprocess.run([PROGRAM, "--version"], capture_output=True, check=False,
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
                                  ).returncode == 0

        least = next(cap for cap in range(8 << 20, 1 << 30, 2 << 20) if starts(cap))
        done = run("--json", "--threads", 1, stdin="x" + "+x*y" * 1000000, memory=least + (12 << 20),
                   status=3)
        self.assertIn("memory", done.stderr)
        for line in done.stdout.splitlines():
            self.assertFalse(json.loads(line)["complete"])


class LongRuns(unittest.TestCase):
    def interrupt(self, *words):
        """The output of a run that gets Ctrl-C once its progress line shows, and that line."""
        terminal, stderr = pty.openpty()
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([PROGRAM, *words], stdout=subprocess.PIPE, stderr=stderr, text=True,
                              env={**os.environ, "TERM": "xterm"}) as child:
            os.close(stderr)
            try:
                shown = ""
                while "degree" not in shown and select.select([terminal], [], [], 60)[0]:
                    shown += os.read(terminal, 4096).decode()
                child.send_signal(signal.SIGINT)
                stdout = child.communicate(timeout=60)[0]
            finally:
                child.kill()
        self.assertEqual(child.returncode, 3)
        return stdout, shown

    def test_ctrl_c_gives_a_partial_result(self):
        stdout, shown = self.interrupt("--json", *ENDLESS)
        self.assertRegex(shown, r"\r.*[\d.]+ s: .*degree \d+")
        keys = json.loads(stdout)
        self.assertEqual((keys["complete"], keys["reason"]), (False, "interrupted"))
        self.assertIn("x^2", keys["corners"])
        self.assertEqual(len(keys["hilbert_function"]), keys["degree_reached"] + 1)
        self.assertNotIn("multiplicity", keys)

    def test_ctrl_c_among_many_points(self):
        stdout, shown = self.interrupt("--threads", "2", *ENDLESS, *["--point", "0,0,0"] * 9)
        self.assertIn("0 of 9 points done", shown)
        counts = dict(re.findall(r"(points read|missing points) +(\d+)\n", stdout))
        self.assertEqual(sum(map(int, counts.values())), 9)
        self.assertIn("undecided", stdout)

    def test_no_progress_line_off_a_terminal(self):
        done = run("--time-limit", 0.6, *ENDLESS, status=3)
        self.assertEqual(done.stderr, "nh-mp: the time limit of 0.6 s was reached\n")


if __name__ == "__main__":
    main()
