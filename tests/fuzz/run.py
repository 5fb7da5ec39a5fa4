"""run.py BUILD SECONDS [WORD...]: runs each fuzzer whose name holds any WORD, one after the other.

What a fuzzer has learnt stays in BUILD/corpus/NAME for its next run. Its log is BUILD/NAME.log, and
an input that breaks it is saved in BUILD/findings.
"""
import os
import re
import resource
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(sys.argv[1]).resolve()
WORK = BUILD / "work"


def cpu_seconds():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def fuzz(name):
    corpus, log, words = BUILD / "corpus" / name, BUILD / f"{name}.log", HERE / f"{name}.dict"
    corpus.mkdir(parents=True, exist_ok=True)
    command = [BUILD / "fuzzers" / name, corpus, WORK / "seeds" / name, f"-max_total_time={sys.argv[2]}",
               "-max_len=20000", "-timeout=60", "-print_final_stats=1", f"-artifact_prefix={BUILD}/findings/{name}-"]
    started, used = time.monotonic(), cpu_seconds()
    with log.open("wb") as output:
        status = subprocess.run(command + [f"-dict={words}"] * words.exists(), cwd=WORK, stdin=subprocess.DEVNULL,
                                stderr=output).returncode
    text = log.read_text(errors="replace")
    runs, edges = (["0", *re.findall(pattern, text)][-1] for pattern in (r"executed_units: (\d+)", r" cov: (\d+)"))
    print(f"{name:8} {time.monotonic() - started:4.0f} s ({cpu_seconds() - used:.0f} s of CPU), {runs} executions, "
          f"{edges} edges{f'; FAILED, see {log}' if status else ''}", flush=True)
    return status == 0


def main():
    for folder in WORK, BUILD / "findings":
        folder.mkdir(exist_ok=True)
    subprocess.run([HERE / "seeds.sh"], cwd=WORK, check=True, env={**os.environ, "PATH": f"{BUILD}/bin:{os.environ['PATH']}"})
    names = [path.stem for path in sorted(HERE.glob("*.c")) if any(word in path.stem for word in sys.argv[3:] or [""])]
    results = [fuzz(name) for name in names]
    print(f"{sum(results)} passed, {len(results) - sum(results)} failed")
    return not results or not all(results)


sys.exit(main())
