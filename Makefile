PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
NODE_READY := node_modules/.ready
EXAMPLES := $(wildcard examples/*/*)
DEMO := examples/beats/raga.bpm

.PHONY: demo test lint examples bench vsix

# Transpile an example, run it, make its viewer and its page, and say which files it made.
demo: $(READY)
	@mkdir -p build/demo
	$(BIN)/bpm2py $(DEMO) -o build/demo/raga.py
	cd build/demo && ../../$(BIN)/python raga.py
	$(BIN)/bpm2py $(DEMO) --export build/demo/raga.html --export build/demo/raga.pdf
	@echo "Made:"; ls -1 build/demo/raga.* | sed 's/^/  /'

test: $(READY)
	$(BIN)/pytest -q -n auto

lint: $(READY) $(NODE_READY)
	$(BIN)/ruff check .
	$(BIN)/black --check --quiet .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports
	npm run --silent lint

# Bring output/ up to date with examples/.
examples: $(READY)
	$(BIN)/bpm2py --strict $(EXAMPLES) -o output/

bench: $(READY)
	$(BIN)/pip install --quiet --editable '.[bench]'
	$(BIN)/python -m benchmarks

# The VS Code extension, as build/bpm2py.vsix.
vsix: $(READY)
	@mkdir -p build
	$(BIN)/python -m transpile.highlighting.textmate editors/vscode/syntaxes
	cp LICENSE editors/vscode/
	cd editors/vscode && npm ci --ignore-scripts --no-audit --no-fund
	cd editors/vscode && npx vsce package --allow-missing-repository -o ../../build/bpm2py.vsix

$(READY): setup.cfg
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

$(NODE_READY): package-lock.json
	npm ci --silent --no-audit --no-fund
	touch $@
