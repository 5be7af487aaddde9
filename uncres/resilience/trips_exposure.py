"""Each link's response where performance is the trips that fit: a whole curve for each link."""

from functools import cached_property, partial

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._progress import OnProgress, Progress
from uncres._workers import Workers
from uncres.network.model import Network, require_network
from uncres.network.trips import Trips
from uncres.performance.flow.solver import Cut
from uncres.performance.trips.program import TripsCarrier
from uncres.resilience.disruption import Disruption
from uncres.resilience.exposure import Exposure
from uncres.resilience.hit import Hit, Points, opposites
from uncres.resilience.response import curve_shortfalls


class TripsExposure(Exposure):
    def __init__(
        self,
        network: Network,
        disruption: Disruption,
        progress: OnProgress,
        both_ways: bool,
        trips: Trips,
    ) -> None:
        require_network(network)
        progress(Progress("Finding the trips that fit"))
        self.network, self._trips, self.files = network, trips, trips.files
        program, none = self.carrier, np.zeros(0, np.intp)
        super().__init__(
            network, disruption, Cut(program.binding, none, none, program.intact), both_ways
        )
        self.notes, self.wanted = program.notes, program.wanted
        missing = self.wanted - program.intact
        self.unserved = missing if missing > program.precision else 0.0

    @cached_property
    def carrier(self) -> TripsCarrier:
        return TripsCarrier(self.network, self._trips)

    def follow(self, links: Ints, workers: Workers, progress: OnProgress) -> None:
        program, count = self.carrier, len(self.network.links)
        against = opposites(self.network) if self.both_ways else [[]] * count
        groups = {link: tuple(sorted([link, *against[link]])) for link in links.tolist()}
        # Without a link that carries no trips, the same trips still fit.
        loaded = [g for g in dict.fromkeys(groups.values()) if program.load[list(g)].sum() > 0]
        work = partial(_curve, self)
        found = workers.map(work, loaded, "Finding each link's curve", progress)
        curves = dict(zip(loaded, found, strict=True))
        self.link_loss = np.zeros(count)
        for link, group in groups.items():
            if group in curves:
                self.link_loss[link] = program.intact - curves[group].flow[0]
        exposed = np.flatnonzero(self.link_loss).tolist()
        for link in links[np.isinf(program.limits[links]) & (program.load[links] > 0)]:
            with program.trial():  # no hit degrades it, but it has a loss all the same
                left = program.probe(np.array([link]), np.zeros((1, 1)))[0][0]
            if program.intact - left > max(program.precision, self.link_loss[link]):
                self.link_loss[link] = program.intact - left
        keys = self._sort_into_cases(exposed, [groups[link] for link in exposed], ())
        whole = np.array([0.0, 1.0]), np.full(2, program.intact)
        self._curves = [(curves[key].time, curves[key].flow) if key else whole for key in keys]

    def shortfall(self, cases: Ints, drop: Floats, repair: Floats) -> Floats:
        out, order = np.empty(len(cases)), np.argsort(cases, kind="stable")
        for part in np.split(order, np.flatnonzero(np.diff(cases[order])) + 1):
            if len(part):
                share, flow = self._curves[int(cases[part[0]])]
                out[part] = curve_shortfalls(self.service, share, flow, drop[part], repair[part])
        return out


def _curve(exposure: TripsExposure, links: tuple[int, ...]) -> Points:
    return Hit(exposure.carrier, [list(links)], []).curve()
