"""A workbook as a user edits it: by the names of its sheets, rows and headers."""

import openpyxl


def edited(path, changes):
    """Each change is a sheet, the first cell of a row or its number, a header, and the value. It gives the cells."""
    book, cells = openpyxl.load_workbook(path), []
    for title, row, header, value in changes:
        sheet = book[title]
        number = row if isinstance(row, int) else next(cell.row for cell in sheet["A"] if str(cell.value) == row)
        cell = sheet.cell(number, next(cell.column for cell in sheet[1] if cell.value == header))
        cell.value = value
        cells.append(f"[{title}] {cell.coordinate}")
    book.save(path)
    return cells
