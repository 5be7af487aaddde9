"""One result of every kind, on a network whose ids are awkward."""

from functools import cache

import uncres
from tests.oracles import network_of

IDS = ["</script><b>", "$x^$", "=1+1", "郑州"]
COMMANDS = {
    "evaluate": (uncres.evaluate, {}),
    "scenarios": (uncres.evaluate, {"scenarios": {IDS[1]: {"hit_links": IDS[:2]}}}),
    "hit": (uncres.evaluate, {"hit_nodes": [IDS[3]], "explain": IDS[0]}),
    "trips": (uncres.evaluate, {"trips": {("S", "T"): 9, ("S", IDS[3]): 2}}),
    "safe": (uncres.evaluate, {"threshold": 0}),
    "compare": (uncres.compare, {"samples": 100}),
    "design": (uncres.optimize_design, {"min_flow": 3, "belief": 0.1}),
    "no design": (uncres.optimize_design, {"min_flow": 99}),
    "frontier": (uncres.design_frontier, {"min_flow": 3}),
    "no frontier": (uncres.design_frontier, {"min_flow": 99}),
    "recover": (uncres.plan_recovery, {"failed_links": "all", "crews": 2}),
    "instant": (uncres.plan_recovery, {"failed_links": "all", "repair": 0}),
    "importance": (uncres.rank_components, {"failed_links": "all"}),
    "random": (uncres.rank_components, {"samples": 60, "failures": 3}),
    "too few": (uncres.rank_components, {"samples": 2, "failures": 1}),
    "paths": (uncres.path_resilience, {}),
    "cascade": (uncres.simulate_cascade, {"attack": [IDS[3]]}),
    "sweep": (uncres.simulate_cascade, {"sweep": True}),
    "info": (uncres.describe, {}),
    "fit": (lambda network: uncres.fit({name: [(1, 0.1), (2, 0.6), (5, 0.9)] for name in IDS}), {}),
    "model": (
        lambda network: uncres.evaluate_model(lambda t, x: x + t, "linear(0, 9)", undisturbed=9),
        {},
    ),
}


def awkward_network():
    ends = [("S", IDS[3]), (IDS[3], "T"), ("S", IDS[1]), (IDS[1], "T"), ("T", "S"), ("T", "T")]
    names = [*IDS, "_back", "loop"]
    pairs = enumerate(zip(ends, names, strict=True))
    return network_of(
        *((*pair, 3 + at, {"id": name, "cost": 1 + at}) for at, (pair, name) in pairs)
    )


@cache
def result_of(kind):
    function, options = COMMANDS[kind]
    return function(awkward_network(), **options)
