BIN := .venv/bin
LOCK := packaging/requirements.lock
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint $(LOCK) --editable

.PHONY: run test peers lock system

run: .venv/has-program
	$(BIN)/python main.py

test: .venv/has-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses 2 --dist loadfile

# The programs that benchmarks/ compares with.
peers: .venv/has-tests
	$(INSTALL) '.[peers]'

# Pins the newest versions that pyproject.toml allows.
lock: | system
	$(BIN)/python -m venv --clear build/lock
	build/lock/bin/python -m pip install --quiet '.[test,peers]'
	build/lock/bin/python -m pip list --format freeze --exclude alignment-workbench --exclude pip > $(LOCK)

system:
	@sh packaging/setup.sh

.venv/has-program: pyproject.toml $(LOCK) | system
	@echo "Installing the libraries. This needs the network once, and takes a minute or two."
	$(INSTALL) .
	@touch $@

.venv/has-tests: pyproject.toml $(LOCK) | system
	$(INSTALL) '.[test]'
	@touch $@ .venv/has-program
