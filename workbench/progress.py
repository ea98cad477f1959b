"""How long work reports to whoever waits for it, and how it is stopped."""


class Cancelled(Exception):
    """Raised inside a job that is no longer wanted."""


class Progress:
    """Listens to nothing and never cancels. The window and the terminal subclass it."""

    def check(self) -> None:
        """Raise `Cancelled` if the work should stop. Call it at least every 50 ms."""

    def step(self, fraction: float, message: str = "") -> None:
        """Report the share of the work that is done, from 0 to 1. Also checks for cancellation."""
        self.check()

    def partial(self, result: object) -> None:
        """Hand over a result that is worth showing before the final one."""

    def part(self, start: float, end: float) -> "Progress":
        """A view for one stage, whose 0 to 1 fills `start` to `end` of the whole."""
        return _Part(self, start, end)


class _Part(Progress):
    def __init__(self, whole: Progress, start: float, end: float) -> None:
        self._whole, self._start, self._end = whole, start, end

    def check(self) -> None:
        self._whole.check()

    def step(self, fraction: float, message: str = "") -> None:
        self._whole.step(self._start + fraction * (self._end - self._start), message)


SILENT = Progress()
