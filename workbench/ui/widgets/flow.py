"""A row of widgets that wraps, so that large text or a narrow window clips nothing."""

from PySide6.QtCore import QEvent, QPoint, QRect, QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

_SPACING = 4


class Flow(QWidget):
    def __init__(self, *widgets: QWidget) -> None:
        super().__init__()
        self._widgets = widgets
        for widget in widgets:
            widget.setParent(self)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def _arrange(self) -> None:
        shown = [widget for widget in self._widgets if not widget.isHidden()]
        height = max((widget.sizeHint().height() for widget in shown), default=0)
        corner = QPoint()
        for widget in shown:
            width = widget.sizeHint().width()
            if corner.x() and corner.x() + width > self.width():
                corner = QPoint(0, corner.y() + height + _SPACING)
            widget.setGeometry(QRect(corner, QSize(width, height)))
            corner += QPoint(width + _SPACING, 0)
        self.setFixedHeight(corner.y() + height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Show):
            self._arrange()
        return super().event(event)
