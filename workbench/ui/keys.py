"""The list of keys that F1 shows, read from the actions themselves so that it cannot go out of date."""

from collections.abc import Iterable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from workbench.ui.widgets.matrix import Matrix
from workbench.ui.widgets.parts import key_names, label
from workbench.ui.widgets.table import Table


def key_rows(actions: Iterable[QAction]) -> list[tuple[str, str]]:
    rows = ((a.text().replace("&", "").rstrip("…"), "  or  ".join(key_names(a))) for a in actions)
    return list(dict.fromkeys(row for row in rows if all(row)))


class KeysDialog(QDialog):
    def __init__(self, window: QWidget, page: QWidget | None, menu_actions: Iterable[QAction]) -> None:
        super().__init__(window)
        self.setWindowTitle(self.tr("Keys"))
        rows = key_rows([*(page.findChildren(QAction) if page else ()), *menu_actions])
        if page and page.findChild(Matrix):
            rows[:0] = [
                (self.tr("Move along the source"), self.tr("Up, Down")),
                (self.tr("Move along the target"), self.tr("Left, Right")),
                (self.tr("Select a span"), self.tr("Shift with an arrow")),
            ]
        self.table = Table(self.tr("Keys"))
        self.table.set_rows((self.tr("Action"), self.tr("Keys")), rows)
        self.table.resizeColumnToContents(0)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        hint = self.tr("The keys of this page, then those of every page. Digits work in any keyboard layout.")
        layout.addWidget(label(hint, wrap=True))
        layout.addWidget(self.table)
        layout.addWidget(close)
        self.resize(640, 620)
