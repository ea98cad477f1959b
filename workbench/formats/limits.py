"""Sizes past which a file is refused, before it can exhaust the machine. All are far above real use."""

from workbench.errors import InputError

MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
# Rows times columns, since short rows are filled out to the width of the table.
MAX_CELLS = 50_000_000
MAX_LINE_LETTERS = 5_000_000
MAX_XML_DEPTH = 100


def check_unpacked(file: object, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(file, f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")


def check_lines(file: object, text: str) -> None:
    start = 0
    while len(text) - start > MAX_LINE_LETTERS:
        end = text.rfind("\n", start, start + MAX_LINE_LETTERS + 1)
        if end < 0:
            cause = f"it is longer than the limit of {MAX_LINE_LETTERS:,} letters"
            raise InputError(file, cause, text.count("\n", 0, start) + 1)
        start = end + 1


def check_shape(file: object, rows: int, columns: int = 1) -> None:
    for count, limit, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(file, f"it spans more than the limit of {limit:,} {unit}")
