"""run.py BUILD REFERENCE PEERS [WORD...]: measures speed and memory, as ratios within one run.

Each file here named *_bench.py has a function `bench(work)`, which gets an empty directory and prints
its figures. Only files whose names hold any WORD are run. docs/performance.md has the method.
"""
import importlib
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
import measure

measure.BUILD, measure.REFERENCE = (Path(word).resolve() for word in sys.argv[1:3])
measure.PEERS = Path(sys.argv[3]).resolve() if sys.argv[3] else None

for path in sorted(Path(__file__).parent.glob("*_bench.py")):
    if any(word in path.stem for word in sys.argv[4:] or [""]):
        with tempfile.TemporaryDirectory() as directory:
            importlib.import_module(path.stem).bench(Path(directory))
