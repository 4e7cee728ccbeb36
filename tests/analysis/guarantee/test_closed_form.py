import random
from fractions import Fraction
from math import ceil

from a2thos_gui.analysis.guarantee.closed_form import safe_downtime, threshold_downtime


def test_the_closed_form_is_the_longest_outage_that_the_inputs_can_fill_and_is_rounded_up():
    rng = random.Random(0)
    for _ in range(300):
        downtimes = [rng.randrange(20) for _ in range(rng.randint(1, 6))]
        failures = rng.randint(1, len(downtimes))
        worst = threshold_downtime(failures, downtimes)
        for length, fits in ((worst, True), (worst + Fraction(1, 1000), False)):
            assert (sum(min(downtime, length) for downtime in downtimes) >= failures * length) == fits
        assert safe_downtime(failures, downtimes) == ceil(worst)
