"""How `evaluate` grows: python -m benchmarks.growth"""

import multiprocessing
import resource
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import uncres
from benchmarks.timing import best_time, print_row, print_title


def grid(links):
    """A square of streets in both directions, of random widths, from its left side to its right."""
    side = round((links / 4) ** 0.5) + 1
    node = np.arange(side * side).reshape(side, side)
    pairs = [(node[:, :-1], node[:, 1:]), (node[:-1], node[1:])]
    tail, head = (
        np.concatenate([p[k].ravel() for p in pairs for k in ends]) for ends in ((0, 1), (1, 0))
    )
    return (
        tail,
        head,
        np.random.default_rng(0).uniform(500, 5000, len(tail)).round(1),
        node[:, 0],
        node[:, -1],
    )


def chain(links):
    return np.arange(links), np.arange(links) + 1, np.ones(links), [0], [links]


def measure(shape, links):
    tail, head, capacity, sources, sinks = shape(links)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "links.csv"
        np.savetxt(
            path,
            np.column_stack([tail, head, capacity]),
            "%d,%d,%.1f",
            header="from,to,capacity",
            comments="",
        )
        network, reading = best_time(
            partial(uncres.read_network, path, source=sources, sink=sinks), 1
        )
    uncres.evaluate(uncres.read_network("road7"))
    result, ours = best_time(partial(uncres.evaluate, network), 1)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024

    from benchmarks.peers import OrTools, merged  # now, so that its memory is not counted

    weakest = int(result.links.column("loss").argmax())
    flow, peer = best_time(partial(OrTools(*merged(network)).without, weakest), 1)
    if abs(result.max_flow - result.links[weakest].loss - flow) > 0.01:
        raise SystemExit(f"OR-Tools disagrees on the {shape.__name__} of {links} links")
    return (
        shape.__name__,
        f"{len(tail):,}",
        f"{reading:.2f} s",
        f"{ours:.2f} s",
        f"{memory:,.0f} MB",
        f"{peer:.2f} s",
    )


def main():
    print_title("shape", "links", "reading", "evaluate", "peak memory", "OR-Tools, one link's loss")
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        for shape in (grid, chain):
            for links in (10_000, 100_000, 1_000_000):
                print_row(*pool.submit(measure, shape, links).result())


if __name__ == "__main__":
    main()
