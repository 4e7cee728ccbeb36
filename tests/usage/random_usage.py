"""Seeded functions and user classes over a given graph."""

from decimal import Decimal
from itertools import pairwise

from a2thos_gui.model.usage import EXIT, START, Function, FunctionPath, Move, UserClass


def shares(rng, count):
    cuts = [0, *sorted(rng.sample(range(1, 100), count - 1)), 100]
    return [Decimal(high - low) / 100 for low, high in pairwise(cuts)]


def with_usage(model, rng, functions, *, paths=3, path_length=3, moves=3, among=None):
    ids = list(among or model.nodes)
    names = [f"f{number}" for number in range(functions)]
    made = [
        Function(
            name,
            tuple(
                FunctionPath(share, tuple(rng.sample(ids, rng.randint(1, min(path_length, len(ids))))))
                for share in shares(rng, rng.randint(1, paths))
            ),
        )
        for name in names
    ]
    profile = []
    for source in [START, *names]:
        destinations = [*rng.sample(names, min(moves, functions)), EXIT]
        profile += map(Move, [source] * len(destinations), destinations, shares(rng, len(destinations)))
    return model.replace(functions=tuple(made), user_classes=(UserClass("visitor", tuple(profile)),))
