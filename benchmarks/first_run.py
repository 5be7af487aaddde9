"""How soon a command answers where nothing is compiled yet: python -m benchmarks.first_run"""

import os
import subprocess
import sys
import tempfile
from functools import partial

from benchmarks.timing import best_time, print_row, print_title

COMMANDS = [
    "evaluate road7",
    "compare road7",
    "info road7",
    "recover ports23",
    "importance grid30",
    "paths rail10",
    "cascade metro14",
    "design road20",
]


def run(command, cache, always_compile):
    variables = {"NUMBA_CACHE_DIR": cache, "UNCRES_ALWAYS_COMPILE": str(int(always_compile))}
    subprocess.run(
        [sys.executable, "-m", "uncres", *command.split()],
        env=os.environ | variables,
        check=True,
        capture_output=True,
    )


def run_for_the_first_time(command):
    with tempfile.TemporaryDirectory() as cache:
        run(command, cache, always_compile=False)


def main():
    print_title("command", "first run", "once compiled", "ratio", "machine code only")
    with tempfile.TemporaryDirectory() as cache:
        for command in ["--help", *COMMANDS]:
            _, first = best_time(partial(run_for_the_first_time, command))
            run(command, cache, always_compile=True)
            _, later = best_time(partial(run, command, cache, always_compile=False))
            _, compiled = best_time(partial(run, command, cache, always_compile=True))
            ratio = f"{first / later:.1f}"
            print_row(
                f"`{command}`", f"{first:.2f} s", f"{later:.2f} s", ratio, f"{compiled:.2f} s"
            )


if __name__ == "__main__":
    main()
