"""Markdown tables, and the time that a call takes."""

import os
import time
from pathlib import Path


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_title(*headers):
    print()
    print_row(*headers)
    print_row(*["---"] * len(headers))


def best_time(function, repeats=3):
    """The function's result, and the least of a few times."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - start)
    return result, min(times)


def public_data(wanted_for):
    if folder := os.environ.get("UNCRES_DATA"):
        return Path(folder)
    print(f"\nSkipped {wanted_for}: set UNCRES_DATA to a folder of the public networks.")
    return None
