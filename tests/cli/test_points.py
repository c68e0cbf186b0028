"""Many points: order, threads, repeats, the table, shards and `summary`."""

import cmath
import json
import os
import re
import signal
import subprocess
import time
import unittest

from harness import (ENDLESS, FORMATS, PROGRAM, ROOT, answers, equations, main, needs, peer, run,
                     scratch)

OJIKA = ROOT / "examples" / "many-points.nh"
# The line x = 0, a double point at (1, 0), and simple points at (2, 0) and (3, 0).
MIXED = equations("x*(x - 1)^2*(x - 2)*(x - 3)", "x*y")
MIXED_POINTS = ("2, 0", "1.00000003, 1e-9", "5, 5", "0, 7", "1, 0", "3.0000000001, 0", "2.000000001, 0",
                "0.99999998, -2e-9")


def mixed(*more):
    return [*MIXED, *(word for point in MIXED_POINTS + more for word in ("--point", point))]


def totals(table):
    return dict(re.findall(r"^(?!read )([a-z][a-z -]*?)  +(.*)$", table, re.MULTILINE))


class OneRun(unittest.TestCase):
    def test_repeats_are_merged_and_a_bad_point_stops_nothing(self):
        found = answers(*mixed(), status=2)
        self.assertEqual([keys["index"] for keys in found], list(range(1, 9)))
        self.assertEqual([keys.get("same_as") for keys in found], [None] * 4 + [2, None, 1, 2])
        self.assertEqual([keys.get("multiplicity") for keys in found], [1, 2, None, 1, 2, 1, 1, 2])
        self.assertEqual([keys["index"] for keys in found if "error" in keys], [3])

    def test_the_table(self):
        done = run(*mixed(), status=2)
        rows = [line.split()[:3] for line in done.stdout.split("\n\n")[0].splitlines()[1:]]
        self.assertEqual(rows, [["1", "0", "1"], ["2", "0", "2"], ["3", "-", "-"], ["4", "1", "1"],
                                ["6", "0", "1"]])
        self.assertEqual(totals(done.stdout), {
            "points read": "8", "repeats": "3", "distinct solutions": "4",
            "isolated": "3: 2 of multiplicity 1, 1 of multiplicity 2", "total multiplicity": "4",
            "proved isolated": "3 distinct: 3 real, 0 not real",
            "not isolated": "1: 1 of dimension 1 and multiplicity 1", "not solutions": "1"})
        self.assertIn("(point 3)", done.stderr)
        self.assertEqual(run("-q", *mixed(), status=2).stderr, "")

    def test_close_roots_stay_apart(self):
        found = answers("-e", "(x - 1)*(x - 1 - 1/10^40)", "--point", "1", "--point", "1 + 1/10^40",
                        "--point", "1." + "0" * 39 + "1000000000000000000003")
        self.assertEqual([keys.get("same_as") for keys in found], [None, None, 2])

    def test_exact_roots_that_only_long_coefficients_tell_apart(self):
        found = answers("-e", "(x - 1)*(x - 1 - 1/10^80)", "--point", "1", "--point", "1 + 1/10^80")
        self.assertEqual([keys.get("same_as") for keys in found], [None, None])

    def test_proved_totals(self):
        """x^7 = 2 has one real root. Rounded coefficients change nothing."""
        roots = [2 ** (1 / 7) * cmath.exp(2j * cmath.pi * k / 7) for k in (*range(7), 0, 3)]
        points = [f"--point={z.real:.12f}{z.imag:+.12f}*I" for z in roots]
        for equation in ("x^7 - 2", "x^7 - 2.0000000000000004"):
            self.assertEqual(totals(run("-e", equation, *points).stdout)["proved isolated"],
                             "7 distinct: 1 real, 6 not real")

    def test_a_hard_point_does_not_hold_up_the_others(self):
        """The endless point comes first. A busy machine gets longer before it is interrupted."""
        points = ["--point=0,0,0", *["--point=1,0,0"] * 100]
        command = [PROGRAM, "--json", "--threads", "1", *ENDLESS, *points]
        for patience in (1, 4, 32):
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
                time.sleep(patience)
                child.send_signal(signal.SIGINT)
                found = [json.loads(line) for line in child.stdout]
            if len(found) == 101:
                break
        self.assertEqual(child.returncode, 3)
        self.assertEqual([keys.get("error_kind") for keys in found], [None] + ["not_a_solution"] * 100)
        self.assertIn("x^2", found[0]["corners"])

    def test_an_unreadable_point_is_reported_in_its_place(self):
        found = answers("-", stdin="equations:\nx^2 - x\npoint: 0\npoint: 1/0\npoint: 1\n", status=2)
        self.assertEqual([keys.get("error_kind") for keys in found], [None, "bad_input", None])
        self.assertIn(":4:", found[1]["error"])

    def test_the_time_limit_is_for_each_point(self):
        found = answers(*ENDLESS, *["--point", "0,0,0"] * 2, "--threads", 1, "--time-limit", 0.4,
                        status=3)
        for keys in found:
            self.assertIn("time limit", keys["reason"])
            self.assertIn("x^2", keys["corners"])
        self.assertEqual(found[1]["same_as"], 1)

    def test_a_solver_that_found_nothing(self):
        done = run("-", stdin="1\nx^2 + 1;\n\nTHE SOLUTIONS :\n0 1\n" + "=" * 75 + "\n", status=0)
        self.assertEqual(totals(done.stdout)["points read"], "0")
        self.assertIn("no points", done.stderr)

    def test_the_largest_exit_status_wins(self):
        words = [*equations("x^2 - x*y^3", "x^4"), "--point", "0,0", "--point", "0,1"]
        self.assertEqual([keys["member"] for keys in answers("member", "-f", "x", *words, status=1)],
                         [False, True])
        run("member", "-f", "x", *words, "--point", "1,1", status=2)
        run("--max-degree", 5, *words, "--point", "1,1", status=3)

    def test_the_output_does_not_depend_on_the_threads(self):
        words = mixed(*(f"0, {k}/7" for k in range(220)))  # more than the threads hold at once
        first, second = (run("--json", "-v", "--threads", count, *words, status=2) for count in (1, 3))
        self.assertEqual(first.stdout.count("\n"), 228)
        self.assertEqual((first.stdout, first.stderr), (second.stdout, second.stderr))

    @needs("phc")
    def test_multiplicities_after_phc_add_up_to_the_bezout_number(self):
        folder = scratch(self)
        (folder / "in").write_text("3\nx^3 + y^2 + z^2 - 1;\nx^2 + y^3 + z^2 - 1;\nx^2 + y^2 + z^3 - 1;\n")
        peer("phc", "-b", "-0123", "in", "out", cwd=folder)
        found = totals(run(folder / "in", status=0).stdout)
        self.assertEqual(found["isolated"], "18: 15 of multiplicity 1, 3 of multiplicity 4")
        self.assertEqual(found["total multiplicity"], "27")


class Summary(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.table = run(*mixed(), status=2).stdout
        cls.lines = run("--json", *mixed(), status=2).stdout
        cls.shards = [run("--json", "--shard", f"{k}/3", *mixed(), status=status).stdout
                      for k, status in ((1, 0), (2, 0), (3, 2))]

    def summary(self, *texts, words=(), status=2):
        folder = scratch(self)
        for number, text in enumerate(texts):
            (folder / f"part{number}").write_text(text)
        return run("summary", *words, *sorted(os.listdir(folder)), cwd=folder, status=status)

    def test_shards_deal_the_points_out(self):
        self.assertEqual([[json.loads(line)["index"] for line in shard.splitlines()]
                          for shard in self.shards], [[1, 4, 7], [2, 5, 8], [3, 6]])
        self.assertEqual(run("--json", "--shard", "9/9", *mixed(), status=0).stdout, "")

    def test_shards_in_any_order_give_the_whole_run(self):
        halves = [run("--json", "--shard", f"{k}/2", *mixed(), status=status).stdout
                  for k, status in ((1, 2), (2, 0))]
        self.assertEqual(self.summary(*reversed(halves)).stdout, self.table)
        self.assertEqual(self.summary(*halves, words=["--json"]).stdout, self.lines)
        twice = "".join(self.shards * 2).replace("\n", "\r\n")
        self.assertEqual(run("summary", "-", stdin=twice, status=2).stdout, self.table)

    def test_missing_shards_and_cut_off_lines_are_named(self):
        done = self.summary(self.shards[0][:-30], self.shards[2], status=3)
        self.assertRegex(done.stdout, r"missing points +4\nmissing shards +1/3 \(1 of its 3 points\)\n"
                                      r" +2/3\ncut-off lines +part0:3\n")
        self.assertIn("4 of 8 points are missing", done.stderr)
        unsharded = "".join(self.lines.splitlines(keepends=True)[:-1])
        self.assertIn("1 of 8 points", self.summary(unsharded, status=3).stderr)

    def test_a_second_attempt_may_be_appended(self):
        done = self.summary(self.shards[0][:50] + "".join(self.shards), status=3)
        self.assertEqual(done.stdout, self.table + "cut-off lines       part0:1\n")

    def test_a_complete_result_replaces_a_partial_one(self):
        partial = run("--json", "--max-degree", 1, *mixed(), status=3).stdout
        self.assertEqual(self.summary(self.lines, partial).stdout, self.table)

    def test_other_lists_for_the_same_system_are_merged(self):
        expanded = equations("x^5 - 7*x^4 + 17*x^3 - 17*x^2 + 6*x", "y*x")
        more = run("--json", *expanded, "--point", "3,0", "--point", "0,0").stdout
        found = totals(self.summary(self.lines, more).stdout)
        self.assertEqual((found["points read"], found["distinct solutions"]), ("10", "5"))

    def test_repeats_that_disagree_are_not_merged(self):
        lines = [json.loads(line) for line in self.lines.splitlines()]
        lines[4].update(multiplicity=3, hilbert_numerator=[1, 1, 1])
        done = self.summary("".join(json.dumps(keys) + "\n" for keys in lines), status=3)
        self.assertIn("point 2 again", done.stderr)

    def test_what_does_not_belong_is_refused(self):
        for text, cause in ((run("--json", "-e", "x*y").stdout, "different system"),
                            (run("embedded", "--json", *MIXED, status=1).stdout, "main job"),
                            (self.table, "not a JSON object"), ('{"a": 1}\n', "not the result")):
            done = self.summary(self.lines, text)
            self.assertRegex(done.stderr, f"^part1:1:1: .*{cause}")
            self.assertEqual(done.stdout, "")
        self.assertIn("no results", self.summary("").stderr)

    def test_stored_output_still_joins_with_new(self):
        stored = FORMATS / "results-1.jsonl"  # shard 1/2
        done = self.summary(stored.read_text(), run("--json", "--shard", "2/2", OJIKA).stdout)
        whole = totals(run(OJIKA, status=2).stdout)
        self.assertEqual({**totals(done.stdout), "proved isolated": ""}, {**whole, "proved isolated": ""})
        self.assertEqual(totals(done.stdout)["total multiplicity"], "4")

    @needs("parallel")
    def test_gnu_parallel_resumes_a_killed_shard(self):
        folder = scratch(self)
        points = "".join(f"point: {point}\n" for point in MIXED_POINTS if point != "5, 5")
        problem = f"equations:\n{MIXED[1]}\n{MIXED[3]}\n{points}"
        for k in (1, 3):
            (folder / f"in{k}").write_text(problem)
        os.mkfifo(folder / "in2")  # holds shard 2 back until it is killed
        command = ["parallel", "--will-cite", "--joblog", "log", "--resume-failed",
                   'echo $$ > pid{}; exec "$PROGRAM" --json --shard {}/3 in{} > out{}',
                   ":::", "1", "2", "3"]
        options = {"cwd": folder, "env": {**os.environ, "PROGRAM": str(PROGRAM), "HOME": str(folder),
                                          "PARALLEL_SHELL": "/bin/sh"}}
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as first:
            writer = None
            while writer is None:
                self.assertIsNone(first.poll())
                try:
                    writer = os.open(folder / "in2", os.O_WRONLY | os.O_NONBLOCK)
                except OSError:
                    time.sleep(0.02)
            os.kill(int((folder / "pid2").read_text()), signal.SIGKILL)
            os.close(writer)
        outputs = [folder / f"out{k}" for k in (1, 2, 3)]
        self.assertRegex(run("summary", *outputs, status=3).stdout, "missing shards +2/3\n")

        for name in ("in1", "in2", "in3"):  # so only shard 2 can be run again
            (folder / name).unlink()
        (folder / "in2").write_text(problem)
        peer(*command, **options)
        self.assertEqual(run("summary", *outputs, status=0).stdout, run(folder / "in2").stdout)


if __name__ == "__main__":
    main()
