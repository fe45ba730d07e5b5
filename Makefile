PYTHON ?= python3
BIN := .venv/bin
SOURCES := $(shell find clpgenet -name '*.py' -o -name '*.pxd')

.PHONY: demo test test-checked test-install test-minizinc wheel lint format clean

demo: .venv/built
	$(BIN)/clpgenet programs/duties/duties.clp -d programs/duties/staff.csv
	@echo
	$(BIN)/clpgenet programs/hamiltonian_path.clp --solver lazy --stats

NEWER_MINIZINC := tests/flatzinc/test_newer_minizinc.py

test: .venv/built .venv/tools
	$(BIN)/pytest -q -n auto --ignore $(NEWER_MINIZINC)

test-minizinc: .venv/built .venv/tools .venv/minizinc
	$(BIN)/pytest -q -n auto $(NEWER_MINIZINC)

lint: .venv/built .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/tools
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

# The solver tests on a copy in which every array access is checked, and every reason audited.
# Needs GCC's sanitizers.
test-checked: .venv/built .venv/tools
	mkdir -p build/checked
	tar -c --exclude='*.so' --exclude=__pycache__ benchmarks clpgenet docs grammar programs tests \
		setup.py pyproject.toml README.md | tar -x -C build/checked
	cd build/checked && CLPGENET_CHECKED=1 ../../$(BIN)/python setup.py -q build_ext --inplace
	cd build/checked && CLPGENET_CHECKED=1 ASAN_OPTIONS=detect_leaks=0 \
		LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
		../../$(BIN)/pytest -q -n auto -k 'not cpsat' tests/checkers tests/search tests/test_session.py

# A wheel for this Python and processor, which installs with no compiler on most Linux systems. It is
# built from the source distribution, so that is tested too.
wheel: .venv/tools
	rm -rf build/wheel dist/*.whl && mkdir -p build
	$(BIN)/python -m build --outdir build/wheel . >build/wheel.log 2>&1 || (cat build/wheel.log; false)
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair --wheel-dir dist build/wheel/*.whl

test-install: wheel
	bash tests/install.sh $(BIN)/python dist/*.whl

clean:
	rm -rf .venv build dist *.egg-info
	find clpgenet -name '*.so' -delete

.venv/installed:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

LIST_REQUIREMENTS = import tomllib; \
	project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
	lists = [project["dependencies"], *project["optional-dependencies"].values()]; \
	print(*(r for e in lists for r in e if "clpgenet" not in r), sep="\n")

# Read from pyproject.toml, since `pip install -e '.[dev]'` would compile everything again.
.venv/tools: .venv/installed pyproject.toml
	$(BIN)/python -c '$(LIST_REQUIREMENTS)' >.venv/tools.txt
	$(BIN)/pip install -q -r .venv/tools.txt
	touch $@

# MiniZinc 2.10, as WebAssembly.
.venv/minizinc: .venv/installed
	npm install --silent --no-save --no-package-lock --prefix $@ minizinc@4.5
	touch $@

.venv/built: .venv/installed pyproject.toml setup.py $(SOURCES)
	@if [ -n "$$(find pyproject.toml setup.py $(SOURCES) -newer .venv/installed)" ]; then \
		$(MAKE) .venv/tools && $(BIN)/python setup.py -q build_ext --inplace; fi
	$(BIN)/python -m compileall -q clpgenet
	touch $@
