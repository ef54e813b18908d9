# Reads and resets LibreOffice's document through UNO. Answers one JSON call a line.
import json
import sys
import time

import uno
from com.sun.star.connection import NoConnectException

BOLD = 150


def connect():
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    while True:
        try:
            return resolver.resolve(f"uno:pipe,name={sys.argv[1]};urp;StarOffice.ServiceManager")
        except NoConnectException:
            time.sleep(0.1)


def each(container):
    parts = container.createEnumeration()
    while parts.hasMoreElements():
        yield parts.nextElement()


def first_document(desktop):
    while not desktop.Components.hasElements():
        time.sleep(0.1)
    return next(each(desktop.Components))


office = connect()
document = first_document(office.createInstance("com.sun.star.frame.Desktop"))
toolkit = office.createInstance("com.sun.star.awt.Toolkit")
# Calc's start ends in a chain of timers, of which one closes a cell that is being typed in.
for _ in range(5):
    time.sleep(0.2)
    toolkit.processEventsToIdle()


class Methods:
    def text():
        return "\n".join(paragraph.String for paragraph in each(document.Text))

    def runs():
        return [
            {"text": run.String, "isBold": run.CharWeight >= BOLD, "link": run.HyperLinkURL}
            for paragraph in each(document.Text)
            for run in each(paragraph)
        ]

    def clear():
        document.Text.String = ""

    def clearFormatting():
        cursor = document.Text.createTextCursor()
        cursor.setAllPropertiesToDefault()

    def cells():
        filled = document.Sheets[0].queryContentCells(1 | 2 | 4 | 16).Cells
        return {cell.AbsoluteName.split(".")[1].replace("$", ""): cell.Formula for cell in each(filled)}

    def fill(cells, current):
        sheet = document.Sheets[0]
        sheet.clearContents(1023)
        for name, text in cells.items():
            sheet.getCellRangeByName(name).String = text
        document.CurrentController.select(sheet.getCellRangeByName(current))

    def restsOn(name):
        isThere = document.CurrentSelection.AbsoluteName.replace("$", "").endswith(f".{name}")
        toolkit.processEventsToIdle()
        return isThere


for line in sys.stdin:
    call = json.loads(line)
    result = getattr(Methods, call["method"])(*call["args"])
    print(json.dumps({"id": call["id"], "result": result}), flush=True)
