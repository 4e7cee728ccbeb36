"""Garbage collection on the GUI thread alone.

Python's cycle collector runs on whichever thread happens to allocate, and a Qt object destroyed on a worker crashes
the process. So the automatic collector is switched off, and a timer does its work.
"""

import gc
import sys
import threading

from PySide6.QtCore import QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QCursor, QGuiApplication

_TICK_MILLISECONDS = 50
_YOUNG_OBJECTS = 2000
_YOUNG_PER_MIDDLE = 4
_MIDDLE_PER_FULL = 25
_MIDDLE_PER_FORCED_FULL = 1000
_MODULES_WORTH_FREEZING = 100
_TICKS_OF_REST = 200


class GarbageCollector(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        self._modules_frozen = 0
        self._pointer, self._ticks_at_rest = QPoint(), 0
        timer = QTimer(self, interval=_TICK_MILLISECONDS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        young, middle, old = gc.get_count()
        quiet = threading.active_count() == 1 and QGuiApplication.mouseButtons() == Qt.MouseButton.NoButton
        if quiet and len(sys.modules) > self._modules_frozen + _MODULES_WORTH_FREEZING:
            # Libraries are most of what a full pass would look at, and they never become garbage.
            self._modules_frozen = len(sys.modules)
            gc.collect(1)
            gc.freeze()
        elif old >= _MIDDLE_PER_FORCED_FULL or (old >= _MIDDLE_PER_FULL and self._user_is_resting(quiet)):
            self._ticks_at_rest = 0
            gc.collect()
        elif young >= _YOUNG_OBJECTS:
            gc.collect(1 if middle >= _YOUNG_PER_MIDDLE else 0)

    def _user_is_resting(self, quiet: bool) -> bool:
        """A full pass over a large model takes half a second, so it waits until nobody would feel it."""
        before, self._pointer = self._pointer, QCursor.pos()
        self._ticks_at_rest = self._ticks_at_rest + 1 if quiet and self._pointer == before else 0
        elsewhere = QGuiApplication.applicationState() is not Qt.ApplicationState.ApplicationActive
        return quiet and (elsewhere or self._ticks_at_rest >= _TICKS_OF_REST)
