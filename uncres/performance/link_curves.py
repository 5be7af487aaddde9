"""Each link's curve: by the performance's quick way if it has one, and otherwise by tracing."""

from functools import partial

import numpy as np

from uncres._arrays import Ints
from uncres._progress import OnProgress
from uncres._workers import Workers
from uncres.performance.base import PerformanceBase
from uncres.performance.curves import LinkCurves, Polyline
from uncres.performance.hit import Hit, opposites

Group = tuple[int, ...]  # The links that are hit when one of them is.


def link_curves(
    performance: PerformanceBase,
    links: Ints,
    both_ways: bool,
    workers: Workers,
    progress: OnProgress,
) -> LinkCurves:
    """The curves of these links at least. Any other link may be given the flat curve."""
    quick = performance.quick_link_curves(both_ways, progress)
    if quick is not None:
        return quick

    group_of = _groups(performance, links, both_ways)
    groups = [group for group in dict.fromkeys(group_of.values()) if performance.may_lose(group)]
    traced = workers.map(
        partial(_curve, performance), groups, "Finding each link's curve", progress
    )

    span = performance.span
    shapes = [Polyline(share=np.array([0.0, 1.0]), level=np.array([span, span]))]
    number_of: dict[Group, int] = {}
    for group, curve in zip(groups, traced, strict=True):
        if curve.level[0] < span:
            number_of[group] = len(shapes)
            shapes.append(curve)

    curve_of = np.zeros(len(performance.network.links), np.intp)
    loss = np.zeros(len(curve_of))
    for link, group in group_of.items():
        curve_of[link] = number_of.get(group, 0)
        loss[link] = span - shapes[curve_of[link]].level[0]
        if not performance.parts.degradable[link]:
            loss[link] = max(loss[link], _loss_when_closed(performance, link))
    return LinkCurves(loss, curve_of, shapes)


def _groups(performance: PerformanceBase, links: Ints, both_ways: bool) -> dict[int, Group]:
    if not both_ways:
        return {link: (link,) for link in links.tolist()}
    against = opposites(performance.network)
    return {link: tuple(sorted([link, *against[link]])) for link in links.tolist()}


def _curve(performance: PerformanceBase, group: Group) -> Polyline:
    return Hit(performance, groups=[group], nodes=[]).curve()


def _loss_when_closed(performance: PerformanceBase, link: int) -> float:
    """A link that no hit degrades has a flat curve, but the network would still miss it."""
    if not performance.may_lose((link,)):
        return 0.0
    loss = performance.shortfall({link: 0.0})
    return loss if loss > performance.accuracy.level else 0.0
