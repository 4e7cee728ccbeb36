"""The parts that keep a service from a better figure, and why none of them can be made better."""

from fractions import Fraction

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import apply_choice
from a2thos_gui.model.figures import OwnFigure, levels_of
from a2thos_gui.model.graph import Basis, Model, Node
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem
from a2thos_gui.optimisation.result import Hindrance, Obstacle
from a2thos_gui.runtime.control import Cancelled, Control

MOST_OBSTACLES = 20
_MOST_PARTS_TRIED = 100


def obstacles_to(problem: ChoiceProblem, node_id: str, best: Candidate, control: Control) -> tuple[Obstacle, ...]:
    """What the service would gain if each part never failed, the largest gain first. Raises `Cancelled`.

    For a guarantee, they are the parts that are down longest in the worst case: no repair gains more than that time.
    """
    model, analyser = apply_choice(problem.model, best.choice), Analyser()

    def judged(variant: Model) -> tuple[Fraction, NodeResult]:
        result = analyser.analyse(variant, [node_id], expected=False, control=control).nodes[node_id]
        if not result.exact or result.judged is None:
            raise Cancelled
        return result.judged, result

    figure, result = judged(model)
    times = {part: share * (1 - result.guaranteed) for part, share in result.contributions.items()}
    parts = sorted(times, key=lambda part: (-times[part], part))
    if result.basis is Basis.EXPECTED:
        offers, states = problem.offers, best.evaluation.states
        below = sorted(model.below([node_id]) & offers.figures.keys() & set(best.in_use))
        times = dict.fromkeys(parts, Fraction(1))
        times |= {part: _expected_downtime(model, offers.figures[part][states.get(part, 0)], node_id) for part in below}
        parts = list(dict.fromkeys([*parts, *below]))[:_MOST_PARTS_TRIED]
    else:
        # Parts that fill the whole period hide the others that are in the way, so look behind them.
        behind = result
        while behind.guaranteed == 0 and len(parts) < MOST_OBSTACLES:
            _, behind = judged(model.with_nodes(_flawless(model.nodes[part]) for part in parts))
            hidden = {
                part: it * (1 - behind.guaranteed) for part, it in behind.contributions.items() if part not in times
            }
            if not hidden:
                break
            times |= hidden
            parts += sorted(hidden, key=lambda part: (-times[part], part))
        parts = parts[:MOST_OBSTACLES]
    obstacles = []
    for part in parts:
        gain = judged(model.with_nodes([_flawless(model.nodes[part])]))[0] - figure
        if gain > 0 or result.basis is Basis.GUARANTEED:
            obstacles.append(Obstacle(part, times[part], gain, _hindrance(problem, part, best)))
    return tuple(sorted(obstacles, key=lambda obstacle: -obstacle.gain)[:MOST_OBSTACLES])


def _expected_downtime(model: Model, figure: OwnFigure, service: str) -> Fraction:
    hours = model.nodes[service].hours
    in_windows = Fraction((figure.terms.windows & hours).bit_count(), hours.bit_count())
    return in_windows + (1 - in_windows) * figure.down_probability(model.period)


def _flawless(node: Node) -> Node:
    """The node, there and never down by itself. It keeps what it needs, and its target."""
    k = None if node.unfinished else node.k
    unbought = node.replace(catalogue=None, options=(), terms=None, measured=None)
    return unbought.replace(availability=Fraction(1), k=k, left_out=False)


def _hindrance(problem: ChoiceProblem, part: str, best: Candidate) -> Hindrance:
    model, offers = problem.model, problem.offers
    if part not in best.in_use:
        return Hindrance.LEFT_OUT
    if part in offers.missing:
        return Hindrance.MISSING
    if part not in offers.picks:
        return Hindrance.FIXED
    allowed = max(pick.availability for pick in offers.picks[part])
    listed = [level.availability for level in levels_of(model, model.nodes[part])]
    listed += [bundle.availability[part] for bundle in model.bundles if part in bundle.availability]
    if max(listed) > allowed:
        return Hindrance.RESTRICTED
    taken = best.picks[part]
    higher = [pick for pick in offers.picks[part] if pick.availability > taken.availability]
    if not higher:
        return Hindrance.BEST_LEVEL
    return Hindrance.BUNDLED if taken.bundled or all(pick.bundled for pick in higher) else Hindrance.TERMS
