PYTHON ?= python3
BIN := .venv/bin
# All but the benchmarks, which need Unix.
PRODUCT := cards sdf fortran_backend restructure course_languages sdfc

.PHONY: demo test lint bench

demo: .venv/installed
	$(BIN)/sdfc --run examples/primes.sdf

test: .venv/installed-dev
	$(BIN)/pytest -n auto

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform darwin --cache-dir .mypy_cache/darwin
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32 $(addprefix -p ,$(PRODUCT))

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks.run

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
