"""`compare`: what would probability theory have said?"""

from dataclasses import asdict

from uncres._frozen import FrozenMap
from uncres._rows import Rows, with_columns
from uncres.resilience.evaluation import Evaluator
from uncres.resilience.monte_carlo import MonteCarlo
from uncres.resilience.records import LinkComparison, ScenarioComparison, ScenarioResilience
from uncres.resilience.results import Comparison
from uncres.resilience.sampling import Draws


def compare_with_probability(evaluator: Evaluator, draws: Draws) -> Comparison:
    evaluation = evaluator.evaluate()
    exposure = evaluator.exposure
    monte_carlo = MonteCarlo(draws, evaluator.workers, evaluator.progress)
    probabilities, intervals = monte_carlo.of_cases(exposure)
    exposure_of = {each.name: each for each in evaluator.scenarios}

    def with_probability(scenario: ScenarioResilience) -> ScenarioComparison:
        probability, interval = monte_carlo.of_scenario(exposure_of[scenario.name])
        return ScenarioComparison(**asdict(scenario), probability=probability, interval=interval)

    unnamed = with_probability(evaluation.scenario) if evaluation.scenario else None
    named = [with_probability(each) for each in evaluation.scenarios]
    listed_cases = exposure.case_of[evaluator.listed_links]
    sampling = {"samples": draws.samples, "law": draws.law, "seed": draws.seed}
    return Comparison(
        settings=FrozenMap({**evaluation.settings, **sampling}),
        notes=tuple(dict.fromkeys([*evaluation.notes, *evaluator.workers.notes])),
        network=evaluation.network,
        max_flow=evaluation.max_flow,
        resilience=evaluation.resilience,
        probability=evaluator.of_network(
            by_link=probabilities[exposure.case_of],
            unnamed=unnamed.probability if unnamed else None,
            named=[each.probability for each in named],
        ),
        trips=evaluation.trips,
        unserved_trips=evaluation.unserved_trips,
        suggested_threshold=evaluation.suggested_threshold,
        scenario=unnamed,
        scenarios=Rows.from_records(ScenarioComparison, named),
        explanation=evaluation.explanation,
        links=with_columns(
            evaluation.links,
            LinkComparison,
            probability=probabilities[listed_cases],
            interval=[intervals[case] for case in listed_cases],
        ),
        _exposure=exposure,
    )
