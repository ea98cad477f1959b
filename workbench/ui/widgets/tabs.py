"""The parts of a page as tabs. Its progress and buttons stand beside them, which saves height."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QTabBar, QVBoxLayout, QWidget

from workbench.ui.page import Page
from workbench.ui.widgets.parts import row


class Tabs(QStackedWidget):
    """Fills the page's body, hands the focus to the current part, and reopens where the user left it."""

    def __init__(
        self, page: Page, parts: Mapping[str, QWidget], *tools: QWidget, status: QWidget | None = None
    ) -> None:
        super().__init__()
        self._page, self._setting = page, f"tab of {type(page).__name__}"
        self.bar = QTabBar(documentMode=True, drawBase=False, expanding=False)
        self.bar.setAccessibleName(self.tr("Parts of this page"))
        self.bar.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for title, part in parts.items():
            self.addWidget(part)
            self.bar.addTab(title)
        heading = row(self.bar, status, *tools)
        heading.setContentsMargins(4, 2, 4, 0)
        heading.setSpacing(8)
        heading.setStretch(1, 1)
        layout = QVBoxLayout(page.body)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(heading)
        layout.addWidget(self, 1)
        self.bar.currentChanged.connect(self.setCurrentIndex)
        self.currentChanged.connect(self.bar.setCurrentIndex)
        self.setCurrentIndex(page.session.setting(self._setting, 0))
        page.setFocusProxy(self.part)
        self.currentChanged.connect(self._enter)

    @property
    def part(self) -> QWidget:
        part = self.currentWidget()
        assert part is not None
        return part

    def prefer(self, part: QWidget) -> None:
        """Show it, unless the user has been to another part of this project's page."""
        if self._page.session.setting(self._setting) is None:
            self.setCurrentWidget(part)

    def _enter(self, index: int) -> None:
        self._page.session.remember(self._setting, index)
        self._page.setFocusProxy(self.part)
        if self.isVisible() and not self.bar.hasFocus():
            self.part.setFocus()
