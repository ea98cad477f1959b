"""A table and a search box for text in any script and direction."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from workbench.lexicon.tokens import is_right_to_left
from workbench.ui.widgets.table import Index, Table
from workbench.ui.widgets.word_box import WordBox


class _OwnDirection(QStyledItemDelegate):
    """Else the full stop of an Arabic sentence would stand at its start, and its start be cut off."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if is_right_to_left(option.text):
            option.direction = Qt.LayoutDirection.RightToLeft


def text_table(name: str) -> Table:
    table = Table(name)
    table.setItemDelegate(_OwnDirection(table))
    return table


def share_width(table: Table, *columns: int) -> None:
    """These columns share the room that the others leave."""
    header = table.horizontalHeader()
    header.setStretchLastSection(False)
    for column in columns:
        header.setSectionResizeMode(column, header.ResizeMode.Stretch)


def search_box(name: str, changed: Callable[[], object]) -> WordBox:
    box = WordBox(name)
    box.line.setPlaceholderText(name)
    box.line.setClearButtonEnabled(True)
    box.line.textChanged.connect(lambda: changed())
    return box
