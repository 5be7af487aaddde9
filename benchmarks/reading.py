"""Reading a large CSV file, beside Python's csv module: python -m benchmarks.reading"""

import csv
import random
import resource
import tempfile
from functools import partial
from pathlib import Path

import uncres
from benchmarks.timing import best_time, print_row, print_title


def split_only(path):
    with path.open() as file:
        return sum(1 for _ in csv.reader(file))


if __name__ == "__main__":
    print_title("links in a CSV file", "read_network", "csv.reader alone", "ratio", "peak memory")
    with tempfile.TemporaryDirectory() as folder:
        path, draw = Path(folder) / "links.csv", random.Random(0)
        for count in (10_000, 100_000, 1_000_000):
            with path.open("w") as file:
                file.write("id,from,to,capacity\n")
                for link in range(count):
                    ends = (f"n{draw.randrange(count // 3)}" for _ in range(2))
                    file.write(f"L{link},{','.join(ends)},{draw.uniform(1, 5000):.3f}\n")
            ours = best_time(partial(uncres.read_network, path), 1)[1]
            peer, memory = best_time(partial(split_only, path))[1], resource.getrusage(0).ru_maxrss
            times = f"{ours:.2f} s", f"{peer:.2f} s", f"{ours / peer:.0f}"
            print_row(f"{count:,}", *times, f"{memory / 1024:.0f} MB")
