"""Layered layout by Graphviz's `dot`.

Gansner, Koutsofios, North and Vo, "A technique for drawing directed graphs", IEEE Transactions on Software
Engineering 19(3), 1993.
"""

import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from a2thos_gui.model.graph import Model, Point
from a2thos_gui.runtime.control import Control
from a2thos_gui.scene.geometry import COLUMN_GAP, NODE_SIZE, ROW_GAP, Size

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_POINTS_AN_INCH = 72
_POLL_SECONDS = 0.02
_MOST_AT_FULL_EFFORT = 400
"""Beyond this many nodes, dot's last iterations take most of its time and hardly show."""
_one_at_a_time = threading.Lock()  # Graphviz keeps its state in globals.


def source_of(model: Model, sizes: Sequence[Size] = ()) -> str:
    """The model's graph in the DOT language, with its services on the top layer. Nodes are standard by default."""
    number = {node_id: index for index, node_id in enumerate(model.nodes)}
    effort = "nslimit=8" if len(number) <= _MOST_AT_FULL_EFFORT else "nslimit=0.6; mclimit=0.3; searchsize=10"
    edges = ((number[node.id], number[name], 1) for node in model.nodes.values() for name in node.depends_on)
    on_top = " ".join(str(number[node_id]) for node_id in model.services if not model.dependants[node_id])
    boxes = sizes or [NODE_SIZE] * len(number)
    # Blocks that nothing needs may be no services at all, and are best left near what they need.
    ranks = "" if sizes else f"{{ rank=min; {on_top} }}"
    return dot_source(boxes, edges, (COLUMN_GAP, ROW_GAP), f"{effort}; {ranks}")


def dot_source(sizes: Iterable[Size], edges: Iterable[tuple[int, int, int]], gaps: Size, extra: str) -> str:
    """Boxes and (tail, head, weight) edges in the DOT language. Boxes go by number, so that no name needs quoting."""
    inch = _POINTS_AN_INCH
    lines = [f"digraph {{ splines=none; nodesep={gaps[0] / inch:.4f}; ranksep={gaps[1] / inch:.4f};"]
    lines.append('node [shape=box, fixedsize=true, label=""];')
    lines += (f"{box} [width={x / inch:.4f}, height={y / inch:.4f}];" for box, (x, y) in enumerate(sizes))
    lines += (f"{tail} -> {head} [weight={weight}];" for tail, head, weight in edges)
    return "\n".join([*lines, extra, "}"])


def lay_out(source: str) -> list[Point]:
    """The nodes' centres, in the order of their numbers. No other Python thread runs meanwhile."""
    import pygraphviz

    with _one_at_a_time:
        graph = pygraphviz.AGraph(string=source)
        try:
            graph.layout("dot")
            places = [graph.get_node(index).attr["pos"].split(",") for index in range(len(graph))]
        finally:
            graph.close()
    top = max(float(y) for _, y in places)
    return [(float(x), top - float(y)) for x, y in places]


def lay_out_in_subprocess(source: str, control: Control) -> list[Point] | None:
    """`lay_out` in a child process, which blocks no thread and can be stopped. None if it is stopped or fails."""
    import multiprocessing

    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    child = context.Process(target=_serve, args=(theirs,), daemon=True)
    try:
        with theirs:
            child.start()
        ours.send(source)
        while not control.should_stop:
            if ours.poll(_POLL_SECONDS):
                centres: list[Point] = ours.recv()
                return centres
    except (EOFError, OSError):
        pass
    finally:
        ours.close()
        if child.pid is not None:
            child.kill()
            child.join()
    return None


def _serve(connection: "Connection") -> None:
    with suppress(ImportError):
        connection.send(lay_out(connection.recv()))
