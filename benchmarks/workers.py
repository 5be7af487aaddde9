"""Two local workers beside one: python -m benchmarks.workers"""

from functools import partial

import uncres
from benchmarks.timing import best_time, print_row, print_title


def main():
    print_title("importance samples on grid30", "--jobs 1", "--jobs 2", "ratio")
    rank = partial(
        uncres.rank_components, uncres.read_network("grid30"), failures=12, time_limit=600
    )
    for samples in (20, 1000, 5000):
        (alone, one), (shared, two) = (
            best_time(partial(rank, samples=samples, jobs=n), 2) for n in (1, 2)
        )
        if alone != shared:
            raise SystemExit("two workers disagree with one")
        print_row(f"{samples:,}", f"{one:.2f} s", f"{two:.2f} s", f"{one / two:.2f}")


if __name__ == "__main__":
    main()
