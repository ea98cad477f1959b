"""For texts outside a QObject, which has its own `tr`. pyside6-lupdate finds both."""

from PySide6.QtCore import QCoreApplication

translate = QCoreApplication.translate
