PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
EXAMPLES := $(wildcard examples/*/*)

.PHONY: demo test lint examples bench

# Transpile an example, run it, and say which files it made.
demo: $(READY)
	@mkdir -p build/demo
	$(BIN)/bpm2py examples/beats/raga.bpm -o build/demo/raga.py
	cd build/demo && ../../$(BIN)/python raga.py
	@echo "Made:"; ls -1 build/demo/raga.* | sed 's/^/  /'

test: $(READY)
	$(BIN)/pytest -q -n auto

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/black --check --quiet .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

# Bring output/ up to date with examples/.
examples: $(READY)
	$(BIN)/bpm2py --strict $(EXAMPLES) -o output/

bench: $(READY)
	$(BIN)/pip install --quiet --editable '.[bench]'
	$(BIN)/python -m benchmarks

$(READY): setup.cfg
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
