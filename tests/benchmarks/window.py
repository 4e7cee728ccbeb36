"""How quickly the window starts and paints, and how long its event loop stalls.

    python -m tests.benchmarks.window [--sizes 1000 10000] [--groups 0 50]

Run it on a display (`xvfb-run -a` will do). The baseline for frames is the usual way to build such a canvas: a
QGraphicsView with a stock Qt item for each box, text and edge of the same drawing. The baseline for the start is a
bare Qt window, and that for stalls is the same analysis and layout run on the GUI thread.
"""

import argparse
import itertools
import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPen, QTransform
from PySide6.QtWidgets import QApplication, QGraphicsScene, QGraphicsView

from a2thos_gui.formats import model_file
from a2thos_gui.model.groups import Group
from a2thos_gui.scene.card_shapes import RADIUS
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.ui.app import create_application, use_settings_folder
from a2thos_gui.ui.canvas.painting.graph import edge_path
from a2thos_gui.ui.printing.painting import qt_rect
from a2thos_gui.ui.window import MainWindow
from tests.support import ROOT, seeded_model
from tests.ui.canvas.hands import CTRL, LEFT, MIDDLE, PLAIN, Hands
from tests.ui.driving import action, wait_until

FRAMES = 60
MOST_SECONDS_OF_FRAMES = 3
LAUNCHES = 3
MOST_OPTIMISED = 2000
SECONDS_OPTIMISING = 8
BARE_START = """
import time
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.show()
while not window.windowHandle().isExposed():
    application.processEvents()
print(time.time())
"""
START = """
import os, sys, time
from pathlib import Path
from PySide6.QtCore import QTimer
from a2thos_gui.ui import app

app.use_settings_folder(Path(sys.argv[1]))
application, moments = app.create_application(), []

def painted(window, event):
    moments[:] = moments or [time.time()]

app.MainWindow.paintEvent = painted

def look():
    window = next((it for it in application.topLevelWidgets() if isinstance(it, app.MainWindow)), None)
    space = window and window.workspace
    if moments and space.results.nodes and not space.results.stale and "Arranging" not in space.jobs.titles:
        window.canvas.repaint()
        print(*moments, time.time(), flush=True)
        os._exit(0)

timer = QTimer(interval=5)
timer.timeout.connect(look)
timer.start()
app.run(Path(sys.argv[2]))
"""


def launch(script, *arguments):
    """The median seconds from starting a new interpreter to each moment that the script prints."""
    runs = []
    for _ in range(LAUNCHES):
        began, command = time.time(), [sys.executable, "-c", script, *map(str, arguments)]
        printed = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True, timeout=120).stdout
        runs.append([float(moment) - began for moment in printed.split()])
    return [statistics.median(moments) for moments in zip(*runs, strict=True)]


def frames(step):
    """The median and the 95th percentile of the time from an input event to the end of its painting."""
    times = []
    for index in range(FRAMES):
        began = time.perf_counter()
        step(index)
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - began))
        if index % 2 and sum(times) > 1000 * MOST_SECONDS_OF_FRAMES:
            break
    return f"{statistics.median(times):.1f} / {sorted(times)[math.ceil(len(times) * 0.95) - 1]:.1f} ms"


def wander(index):
    """A path to and fro, in steps of a brisk hand."""
    return QPoint(9, 4) * (abs(index % 30 - 15) - 8)


def dragging(hands, start, button):
    def send(kind, place, buttons):
        screen = QPointF(hands.canvas.mapToGlobal(place))
        QApplication.sendEvent(hands.canvas, QMouseEvent(kind, QPointF(place), screen, button, buttons, PLAIN))

    send(QMouseEvent.Type.MouseButtonPress, start, button)
    measured = frames(lambda index: hands.move(start + wander(index), button))
    assert hands.state.gesture is not None, "the gesture did not start"
    hands.canvas.pointer.cancel()
    send(QMouseEvent.Type.MouseButtonRelease, start, Qt.MouseButton.NoButton)
    hands.view.select(())
    return measured


class StockView(QGraphicsView):
    def __init__(self, canvas):
        self.drawing = QGraphicsScene()
        super().__init__(self.drawing)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSceneRect(-1e6, -1e6, 2e6, 2e6)
        scene, pen = canvas.state.scene, QPen(QColor("grey"), 1.3)
        self.edges = {edge: self.drawing.addPath(edge_path(drawn), pen) for edge, drawn in scene.edges.items()}
        self.boxes, box = {}, QPainterPath()
        box.addRoundedRect(qt_rect(Rect.around((0, 0))), RADIUS, RADIUS)
        for node_id, centre in scene.centres.items():
            card, item = canvas.state.cards.card(node_id), self.drawing.addPath(box, pen, QColor("white"))
            text = self.drawing.addSimpleText(f"{card.name}\n{card.gate} {card.own}\n{card.guarantee}")
            text.setParentItem(item)
            text.setPos(-78, -28)
            item.setPos(*centre)
            self.boxes[node_id] = item
        self.resize(canvas.size())

    def measure(self, camera, node_id):
        """(dragging, panning, zooming), with the same part of the drawing in view."""
        centre, zoom, box = QPointF(*camera.visible.centre), camera.zoom, self.boxes[node_id]
        home, attached = box.pos(), [item for edge, item in self.edges.items() if node_id in edge]
        self.setTransform(QTransform.fromScale(zoom, zoom))
        self.centerOn(centre)
        self.show()
        wait_until(self.windowHandle().isExposed)

        def drag(index):
            box.setPos(home + QPointF(wander(index)) / zoom)
            for item in attached:
                item.setPos(QPointF(wander(index)) / zoom)

        measured = (
            frames(drag),
            frames(lambda index: self.centerOn(centre + QPointF(wander(index)) / zoom)),
            frames(lambda index: self.scale(*[1.2 if index % 2 else 1 / 1.2] * 2)),
        )
        self.hide()
        return measured


def longest_stall(hands, start):
    """The longest gap between the ticks of a timer, from `start` until every job has ended."""
    ticks = [time.perf_counter()]
    timer = QTimer(interval=2)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    start()
    hands.settle()
    timer.stop()
    ticks.append(time.perf_counter())
    return f"{1000 * max(later - earlier for earlier, later in itertools.pairwise(ticks)):.0f} ms"


def in_groups(model, count):
    """Runs of nodes that were made together as groups, of which every fifth holds the four after it."""
    node_ids, each = list(model.nodes), len(model.nodes) // max(count, 1)
    parents = [f"Group {index - index % 5}" if index % 5 else None for index in range(count)]
    groups = (Group(f"Group {n}", tuple(node_ids[n * each : (n + 1) * each]), parents[n]) for n in range(count))
    return model.replace(groups=tuple(groups))


def measure(size, groups, folder):
    from a2thos_gui.analysis.engine import analyse
    from a2thos_gui.scene.layout.layered import arrange

    model, path = in_groups(seeded_model("estate", size), groups), folder / f"estate-{size}.a2thos"
    model_file.save(model, path)
    up, coloured = launch(START, folder / f"settings-{size}", path)
    yield "launch to window", f"{up:.2f} s", f"{launch(BARE_START)[0]:.2f} s"
    yield "launch to arranged, coloured graph", f"{coloured:.2f} s", ""

    window = MainWindow()
    window.resize(1280, 720)
    window.show()
    wait_until(window.windowHandle().isExposed)
    hands = Hands(window)
    stall = longest_stall(hands, lambda: hands.workspace.document.reset(model))
    blocking = longest_stall(hands, lambda: (analyse(model, model.nodes), arrange(model)))
    yield "longest stall: opening, arranging, analysing", stall, blocking
    node = next(node for node in model.nodes.values() if node.id.startswith("firewall"))
    edited = model.with_nodes([node.replace(availability=node.availability**2)])
    hands.view.show_overview(False)
    hands.settle()
    stall = longest_stall(hands, lambda: hands.workspace.document.edit("Change", edited))
    yield "longest stall: an edit and its analysis", stall, longest_stall(hands, lambda: analyse(edited, edited.nodes))

    stock, camera = StockView(hands.canvas), hands.state.camera
    apps = [name for name in model.nodes if name.startswith("app")]
    held = apps[len(apps) // 2]
    for scale, show in (("zoom 1", lambda: camera.centre_on(hands.centres[held], 1)), ("all in view", hands.state.fit)):
        show()
        hands.settle()
        baseline, place = stock.measure(camera, held), hands.at(held)
        yield f"frame, dragging, {scale}", dragging(hands, place, LEFT), baseline[0]
        yield f"frame, panning, {scale}", dragging(hands, place, MIDDLE), baseline[1]
        zooming = frames(lambda index, place=place: hands.wheel(place, 1 if index % 2 else -1, CTRL))
        yield f"frame, zooming, {scale}", zooming, baseline[2]

    if size <= MOST_OPTIMISED and not groups:
        hands.open(seeded_model("sourced", size))
        QTimer.singleShot(1000 * SECONDS_OPTIMISING, hands.workspace.jobs.cancel)
        stall = longest_stall(hands, action(window, "Optimise").trigger)
        yield f"longest stall: optimising the sourced estate for {SECONDS_OPTIMISING} s", stall, ""
    hands.undo_stack.setClean()
    window.close()


def main(argv):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[1000, 10_000])
    parser.add_argument(
        "--groups", type=int, nargs="+", default=[0, 50], help="for the first size; the others have none"
    )
    arguments = parser.parse_args(argv)
    first, *others = arguments.sizes
    with tempfile.TemporaryDirectory() as folder:
        use_settings_folder(Path(folder))
        application = create_application()
        print(f"Window 1280×720 on {application.platformName()}; frames as median / 95th percentile.\n")
        print("| estate | measure | A²THOS | baseline |\n| --- | --- | --- | --- |")
        for size, groups in [*((first, count) for count in arguments.groups), *((size, 0) for size in others)]:
            for row in measure(size, groups, Path(folder)):
                print(f"| {size:,}{f' in {groups} groups' if groups else ''} | {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
