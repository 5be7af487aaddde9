import numpy as np

from tests.design.problems import brute_force, problem_of, random_problem
from uncres.design.cuts.separation import Separation


def test_no_row_excludes_a_feasible_design_that_reaches_its_flow():
    checked = 0
    for seed in range(60):
        network, options, belief = random_problem(seed, most_links=9)
        problem = problem_of(network, belief, **options)
        links = np.arange(len(network.links))
        designs = brute_force(network, **options)
        feasible = [np.isin(links, rows) for _, reached, rows in designs if reached > belief + 1e-6]
        flows = [problem.flow(built) for built in feasible]
        separation, generator = Separation(problem), np.random.default_rng(seed)
        for flow_bound in {problem.least_feasible_flow(), *flows[:3]}:
            rows = separation.violated_rows(generator.random(len(links)) / 2, flow_bound)
            for built, flow in zip(feasible, flows, strict=True):
                if flow >= flow_bound:
                    assert all(row.deficit(built) <= 0 for row in rows), seed
                    checked += len(rows)
    assert checked > 1000
