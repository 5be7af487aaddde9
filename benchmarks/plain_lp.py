"""The trips that fit, as one program with a flow for each origin on each link: the peer."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog


def trips_that_fit(network, trips, capacity):
    """`trips` maps pairs of ids to their number. Each call builds and solves from nothing."""
    links, nodes = network.links, network.nodes
    position = {name: row for row, name in enumerate(nodes.id)}
    pairs = np.array([[position[name] for name in pair] for pair in trips])
    origins, origin_of = np.unique(pairs[:, 0], return_inverse=True)
    link = np.append(np.arange(len(links)), np.flatnonzero(~links.directed))
    tail = np.append(links.tail, links.head[~links.directed])
    head = np.append(links.head, links.tail[~links.directed])

    def ones(rows, count):
        return sparse.csr_array((np.ones(len(rows)), (rows, range(len(rows)))), (count, len(rows)))

    each, size = sparse.eye_array(len(origins)), len(origins) * len(nodes)
    moving = sparse.kron(each, ones(tail, len(nodes)) - ones(head, len(nodes)))
    start, end = (ones(origin_of * len(nodes) + side, size) for side in pairs.T)
    loads = sparse.kron(np.ones((1, len(origins))), ones(link, len(links)))
    barred = nodes.closed_zone[tail] & (tail != origins[:, None])
    most = np.append(np.where(barred, 0, np.inf), list(trips.values()))
    return -linprog(
        np.append(np.zeros(barred.size), -np.ones(len(pairs))),
        A_ub=sparse.hstack([loads, sparse.csr_array((len(links), len(pairs)))]),
        b_ub=capacity,
        A_eq=sparse.hstack([moving, end - start]),
        b_eq=np.zeros(size),
        bounds=np.column_stack([np.zeros(len(most)), most]),
    ).fun
