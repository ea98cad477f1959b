"""Collecting Python's garbage in short steps, on the window's thread only.

Left to itself, the collector may destroy a widget from a worker, which crashes Qt, and a full pass over
100,000 pairs stops the window for a quarter of a second.
"""

import gc

from PySide6.QtCore import QObject, QTimer


class GarbageCollector(QTimer):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, interval=40)
        self.timeout.connect(self._collect)

    def take_over(self) -> None:
        gc.disable()
        self.start()

    def hand_back(self) -> None:
        self.stop()
        gc.enable()

    def _collect(self) -> None:
        # The two young generations only. Closing a project collects the old one.
        if gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)
