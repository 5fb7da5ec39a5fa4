"""run.py BUILD [WORD...]: runs the unit tests, system tests and golden cases whose names hold any WORD.

A golden case is tests/cli/GROUP/NAME.cmd, a shell script, with NAME.golden: its output, its errors
and its status. It runs in an empty directory with the tools on its PATH, $DATA set to tests/data and
$ROOT to the checkout. With UPDATE=1 the golden files are rewritten; read them before committing.
A system test is tests/system/NAME.py. It runs in the same way, and prints "N passed, N failed".
"""
import difflib
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TESTS = Path(__file__).resolve().parent
BUILD = Path(sys.argv[1]).resolve()
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if name not in ("FMKIT_VOICES", "MAKEFLAGS", "MAKELEVEL")},
    "PATH": f"{BUILD}/bin:{BUILD}/tests:{os.environ['PATH']}",
    "PYTHONPATH": str(TESTS / "support"),
    "PYTHONDONTWRITEBYTECODE": "1",
    "LC_ALL": "C",
    "DATA": str(TESTS / "data"),
    "ROOT": str(TESTS.parent),
    "BUILD": str(BUILD),
    # Fresh heap memory holds FEh, so that reading it before it is written changes a result.
    "MALLOC_PERTURB_": "1",
    # A sanitizer's report must not pass for bad input.
    "ASAN_OPTIONS": "exitcode=99",
    "UBSAN_OPTIONS": "exitcode=99",
}


def run(command):
    with tempfile.TemporaryDirectory() as directory:
        done = subprocess.run(command, cwd=directory, env=ENVIRONMENT, stdin=subprocess.DEVNULL, capture_output=True, timeout=600)
    return done.returncode, *(text.decode(errors="backslashreplace") for text in (done.stdout, done.stderr))


def run_counting(source):
    status, out, errors = run([sys.executable, source] if source.suffix == ".py" else [BUILD / "tests/unit" / source.stem])
    counts = re.search(r"(\d+) passed, (\d+) failed", out)
    passed, failed = map(int, counts.groups()) if counts else (0, 1)
    return passed, max(failed, status != 0), out + errors


def run_golden(case):
    status, out, errors = run(["sh", case])
    found = f"{out}--- stderr\n{errors}--- status {status}\n".replace(f"{TESTS.parent}/", "")
    golden = case.with_suffix(".golden")
    if os.environ.get("UPDATE"):
        golden.write_bytes(found.encode())
    expected = golden.read_bytes().decode() if golden.exists() else ""
    difference = difflib.unified_diff(expected.splitlines(True), found.splitlines(True), str(golden), "found")
    return int(found == expected), int(found != expected), "".join(difference)


def main():
    cases = [case for pattern in ("system/*.py", "unit/*.c", "cli/*/*.cmd") for case in sorted(TESTS.glob(pattern))]
    cases = [case for case in cases if any(word in str(case.relative_to(TESTS)) for word in sys.argv[2:] or [""])]
    passed = failed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for good, bad, report in pool.map(lambda case: (run_golden if case.suffix == ".cmd" else run_counting)(case), cases):
            passed, failed = passed + good, failed + bad
            if bad:
                print(report.replace(" passed, ", " good, "))
    print(f"{passed} passed, {failed} failed")
    return failed or not passed


sys.exit(bool(main()))
