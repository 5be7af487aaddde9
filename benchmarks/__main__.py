"""Every table of docs/performance.md, or the named ones: python -m benchmarks [NAME ...]"""

import subprocess
import sys

NAMES = [
    "first_run",
    "evaluate",
    "growth",
    "reading",
    "hazards",
    "recovery",
    "topology",
    "workers",
    "design",
    "large_design",
    "upgrades",
]

if unknown := set(sys.argv[1:]) - set(NAMES):
    raise SystemExit(f"There is no benchmark {unknown.pop()}; choose from {', '.join(NAMES)}.")
for name in sys.argv[1:] or NAMES:
    # Each in a process of its own: OR-Tools and highspy bring rival copies of HiGHS.
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
