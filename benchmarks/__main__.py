"""Print the tables of docs/performance.md: python benchmarks [PART ...]"""

import argparse
import importlib
import io
import os
import sys

# Before NumPy loads: idle BLAS threads would count as processor time.
os.environ.update(OPENBLAS_NUM_THREADS="1", TQDM_DISABLE="1")

PARTS = ["rounds", "scaling", "scoring", "comparators", "sliders", "lessons", "marking"]

parser = argparse.ArgumentParser(prog="python benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", metavar="PART", help=f"by default all of {PARTS}")
parts = parser.parse_args().parts or PARTS
if unknown := set(parts) - set(PARTS):
    parser.error(f"there is no part {unknown.pop()!r}; there are {', '.join(PARTS)}")
if isinstance(sys.stdout, io.TextIOWrapper):
    sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)

for part in parts:
    module = importlib.import_module(part)
    print(f"\n## {part}\n")
    if hasattr(module, "main"):
        module.main()
    else:
        print("| What | Measured | Ratio | Target |\n|---|---|---|---|")
        for row in module.measure():
            print(row)
