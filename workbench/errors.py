"""The errors that a user is meant to read. Anything else is a bug."""


class WorkbenchError(Exception):
    """A failure whose message is one plain line for the user."""


class NotationError(WorkbenchError):
    """Constraints, links or segments that are written wrongly or do not fit their words."""


class InputError(WorkbenchError):
    """A file that cannot be used. `row` counts from 1, as the user's editor does."""

    def __init__(self, file: object, cause: str, row: int | None = None) -> None:
        self.file, self.cause, self.row = str(file), cause, row
        super().__init__(f"{file}: {cause}" if row is None else f"{file}, row {row}: {cause}")


class OutputError(WorkbenchError):
    """A file that could not be written. Whatever stood at that path is as it was."""

    def __init__(self, file: object, cause: str) -> None:
        self.file, self.cause = str(file), cause
        super().__init__(f"{file}: {cause}")


class TooLittleData(WorkbenchError):
    """A method that cannot run yet. The message says what it needs."""
