"""The same window in Qt 6. Answers one JSON call a line; see apps.ts."""

import json
import os
import sys

from PyQt6.QtCore import QPoint, QSocketNotifier, Qt
from PyQt6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit, QVBoxLayout, QWidget

app = QApplication(sys.argv)
app.setDesktopFileName("org.example.QtFields")
fields = {"view": QPlainTextEdit(), "entry": QLineEdit(), "password": QLineEdit()}
fields["password"].setEchoMode(QLineEdit.EchoMode.Password)

window = QWidget(None, Qt.WindowType.FramelessWindowHint)
window.setWindowTitle(sys.argv[1])
column = QVBoxLayout(window)
column.setContentsMargins(100, 120, 100, 300)
for field in fields.values():
    column.addWidget(field)
window.showMaximized()


def focus(name):
    fields[name].setFocus()
    return window.isActiveWindow()


def bounds(name):
    corner = fields[name].mapTo(window, QPoint(0, 0))
    return {"x": corner.x(), "y": corner.y(), "windowHeight": window.height()}


methods = {
    "text": lambda name: fields[name].toPlainText() if name == "view" else fields[name].text(),
    "setText": lambda name, text: (fields[name].setPlainText if name == "view" else fields[name].setText)(text),
    "focus": focus,
    "bounds": bounds,
}


def answer():
    lines = os.read(0, 1 << 16).splitlines()
    if not lines:
        app.quit()
    for call in map(json.loads, lines):
        print(json.dumps({"id": call["id"], "result": methods[call["method"]](*call["args"])}), flush=True)


notifier = QSocketNotifier(0, QSocketNotifier.Type.Read)
notifier.activated.connect(answer)
app.exec()
