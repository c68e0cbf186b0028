"""Long runs: Ctrl-C, threads, progress and memory."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import nhmp
import pytest

# It runs until it is stopped.
ENDLESS = ["x^2 - x*y^10000 + z^3", "x^3001 + x*z^2*y", "z^4001 + x*y*z^3"]
ENDLESS_OPTIONS = {"method": "macaulay"}


def run_alone(program):
    subprocess.run([sys.executable, "-c", f"import nhmp\n{program}"], check=True, timeout=120)


def test_ctrl_c_stops_a_run_and_leaves_no_process():
    run_alone(f"""
import os, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGALRM, lambda *_: os.kill(os.getpid(), signal.SIGINT))
signal.setitimer(signal.ITIMER_REAL, 0.3)
try:
    nhmp.local_structure({ENDLESS}, **{ENDLESS_OPTIONS})
except KeyboardInterrupt as stop:
    assert stop.result is None or not stop.result.complete
try:
    os.wait()
except ChildProcessError:
    raise SystemExit(nhmp.local_structure(["x^3"]).multiplicity != 3)
raise SystemExit("a process was left")
""")


def test_other_threads_run_meanwhile_and_progress_is_told():
    class Enough(Exception):
        pass

    begun, answered = threading.Event(), threading.Event()

    def progress(line):
        begun.set()
        if answered.is_set():
            raise Enough(line)

    with ThreadPoolExecutor(4) as pool:
        endless = pool.submit(nhmp.local_structure, ENDLESS, progress=progress, time_limit=60,
                              **ENDLESS_OPTIONS)
        assert begun.wait(60)
        found = list(pool.map(lambda k: nhmp.local_structure([f"x^{k}"]).multiplicity, range(1, 9)))
        answered.set()
        assert found == list(range(1, 9))
        assert "degree" in str(endless.exception())


def test_a_job_past_its_memory_raises():
    with pytest.raises(MemoryError) as caught:
        nhmp.local_structure(ENDLESS, max_memory="30M", **ENDLESS_OPTIONS)
    assert isinstance(caught.value, nhmp.Error) and not caught.value.result.complete


@pytest.mark.skipif("-fsanitize" in os.environ.get("NH_CFLAGS", ""), reason="sanitizers need address space")
def test_the_interpreter_outlives_refused_memory():
    run_alone(f"""
import resource
resource.setrlimit(resource.RLIMIT_AS, (90 << 20, 90 << 20))
try:
    nhmp.local_structure({ENDLESS}, prec=60000, max_memory="100G", threads=1, **{ENDLESS_OPTIONS})
except MemoryError:
    raise SystemExit(nhmp.local_structure(["x^3"]).multiplicity != 3)
raise SystemExit("it had memory enough")
""")


def test_a_forked_process_has_workers_of_its_own():
    run_alone("""
import multiprocessing
nhmp.local_structure(["x"])
with multiprocessing.get_context("fork").Pool(2) as pool:
    results = pool.map(nhmp.local_structure, [[f"x^{k}"] for k in range(1, 9)])
assert [result.multiplicity for result in results] == list(range(1, 9))
assert nhmp.local_structure(["x^2"]).multiplicity == 2
""")
