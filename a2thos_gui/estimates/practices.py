"""What better operating practices would gain, by a leaky noisy-OR.

Source: Franke, Johnson, König and Marcks von Würtemberg, "Availability of enterprise IT systems – an expert-based
Bayesian model".
"""

import math
from collections.abc import Collection, Iterable
from fractions import Fraction

from a2thos_gui.estimates.solution import availability_from
from a2thos_gui.model.estimate.practices import Answer, Interval, Practice, Practices, PracticeStatus
from a2thos_gui.text.numbers import as_typed


class Forecast:
    """The availability that a part would have with more practices in place.

    A(L) = (1 − αp₀) · Π (1 − αpᵢ) / (1 − αp₀) over the lacking practices L, where pᵢ are their weights and p₀ is the
    leak. The scale α is fitted so that today's practices give today's figure. Sums of logarithms keep the digits of a
    small downtime.
    """

    def __init__(self, estimate: Practices) -> None:
        self._today = estimate.today
        self._leak = estimate.leak
        # A weight includes the leak. One below it would say that lacking the practice helps, so it gains nothing.
        self._weights = {
            practice.name: max(weight_of(practice), estimate.leak)
            for practice in estimate.practices
            if practice.status is not PracticeStatus.IN_PLACE
        }
        self.alpha = self._fit()

    def loss(self, name: str) -> float:
        """What lacking this practice adds to −log A. The losses of a combination add up."""
        return self._loss(self._weights[name], self.alpha)

    def availability(self, adopted: Collection[str]) -> Fraction:
        """The figure once these practices are adopted too, rounded down."""
        if not any(self.loss(name) for name in adopted):
            return self._today
        lacking = (weight for name, weight in self._weights.items() if name not in adopted)
        return max(self._today, availability_from(-math.expm1(-self._total_loss(lacking, self.alpha))))

    def ranked_gains(self, adopted: Collection[str] = ()) -> list[tuple[str, Fraction]]:
        """Each other missing practice, and the availability that it would add to these; the largest first."""
        base = self.availability(adopted)
        gains = [(name, self.availability({name, *adopted}) - base) for name in self._weights if name not in adopted]
        return sorted(gains, key=lambda gain: -gain[1])

    def _loss(self, weight: float, alpha: float) -> float:
        return -math.log1p(-alpha * (weight - self._leak) / (1 - alpha * self._leak))

    def _total_loss(self, weights: Iterable[float], alpha: float) -> float:
        return -math.log1p(-alpha * self._leak) + math.fsum(self._loss(weight, alpha) for weight in weights)

    def _fit(self) -> float:
        """The α that gives today's figure, by bisection. The upper end is kept, which predicts more downtime."""
        downtime = float(1 - self._today)
        wanted = -math.log1p(-downtime)
        heaviest = max(self._weights.values(), default=self._leak)
        low, high = 0.0, downtime / heaviest
        while high - low > 1e-14 * high and low < (middle := (low + high) / 2) < high:
            if self._total_loss(self._weights.values(), middle) < wanted:
                low = middle
            else:
                high = middle
        return high


def adopted_practices(estimate: Practices) -> list[str]:
    return [practice.name for practice in estimate.practices if practice.status is PracticeStatus.ADOPTED]


def weight_of(practice: Practice) -> float:
    return survey_weight(practice.answers) if practice.weight is None else practice.weight


def survey_weight(answers: Iterable[Answer]) -> float:
    """The mode of the answers: a point in the heaviest interval, drawn towards its heavier neighbour.

    Of equally heavy intervals the lowest is taken, and with no answer on either side of it, its middle.
    """
    totals = dict.fromkeys(Interval, Fraction(0))
    for answer in answers:
        totals[answer.interval] += as_typed(answer.certainty)
    weights = [Fraction(0), *totals.values(), Fraction(0)]
    heaviest = weights.index(max(weights), 1)
    below, above = weights[heaviest - 1], weights[heaviest + 1]
    low, high = list(Interval)[heaviest - 1].edges
    return float(low + (high - low) * (above / (above + below) if above + below else Fraction(1, 2)))
