"""The textbook guarantee: list every minimal cut set, then solve one linear programme for each service."""

from itertools import combinations

from scipy.optimize import linprog
from scipy.sparse import csr_array

from a2thos_gui.estimates.figures import own_figures


def guarantees(model, control):
    """Service id → its guarantee as a float. Raises `Cancelled`."""
    downtime = {part: float(figure.downtime) for part, figure in own_figures(model).items()}
    needed, cuts = model.below(model.services), {}
    for node in (model.nodes[node_id] for node_id in model.bottom_up if node_id in needed):
        found = {frozenset([node.id])} if node.id in downtime else set()
        for failing in combinations(node.depends_on, len(node.depends_on) - node.needed + 1):
            joint = cuts[failing[0]]
            for name in failing[1:]:
                joint = _minimal(_products(joint, cuts[name], control), control)
            found.update(joint)
        cuts[node.id] = _minimal(found, control)
    return {node_id: _solve(cuts[node_id], downtime) for node_id in model.services}


def _products(left, right, control):
    products = set()
    for cut in left:
        control.check()
        products.update(cut | other for other in right)
    return products


def _minimal(cuts, control):
    kept, by_first_part = [], {}
    for cut in sorted(cuts, key=len):
        control.check()
        if not any(smaller <= cut for part in cut for smaller in by_first_part.get(part, ())):
            kept.append(cut)
            by_first_part.setdefault(min(cut), []).append(cut)
    return kept


def _solve(cuts, downtime):
    row_of = {part: row for row, part in enumerate(set().union(*cuts))}
    rows, columns = zip(*((row_of[part], column) for column, cut in enumerate(cuts) for part in cut), strict=True)
    uses = csr_array(([1.0] * len(rows), (rows, columns)))
    # In millionths, to stay clear of the solver's tolerances.
    answer = linprog([-1] * len(cuts), A_ub=uses, b_ub=[downtime[part] * 1e6 for part in row_of])
    return max(0.0, 1 + answer.fun / 1e6)
