PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin

.PHONY: install run test quick lint bench fuzz messages

install: .venv/requirements.done

.venv/%.done: %.txt requirements.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r $<
	touch $@

# PORT, DATA_DIR and MODELS reach the command through the environment.
run: install
	@exec $(BIN)/python manage.py run

test: .venv/requirements-dev.done
	$(BIN)/pytest $(ARGS)

# The tests that need a database run only where ARGS names some.
quick: .venv/requirements-dev.done
	FEWER_SEEDS=1 $(BIN)/pytest -q -n auto -m "not slow$(if $(ARGS),, and not database)" $(ARGS)

lint: .venv/requirements-dev.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/djlint templates --check --lint

bench: install
	@$(MAKE) --no-print-directory .venv/requirements-bench.done || echo "Some peers could not be installed."
	$(BIN)/python -m benchmarks $(ARGS)

fuzz: .venv/requirements-fuzz.done
	$(BIN)/python -m fuzz $(ARGS)

# Needs GNU gettext. Brings the .po files up to date with the source, and compiles them.
messages: install
	VARITAB_STATELESS=1 $(BIN)/python manage.py makemessages --all --no-location --no-obsolete --no-wrap --ignore data
	VARITAB_STATELESS=1 $(BIN)/python manage.py compilemessages --ignore .venv
