"""A warning that stays across the top of the window."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from workbench.ui.theme import colours
from workbench.ui.widgets.parts import button, label, row


class Notice(QWidget):
    acted = Signal()

    def __init__(self, action: str) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self.button = button(action, self.acted.emit)
        layout = row(self.text, self.button)
        layout.setStretch(0, 1)
        layout.setContentsMargins(10, 3, 6, 3)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str) -> None:
        """An empty text hides it."""
        self.text.setText(text)
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours().notice)
