# `make test` runs every check, and installs what a fresh Debian or Ubuntu machine lacks for them.

VENV := target/venv

PAGE := web/node_modules/.package-lock.json

# cargo chooses the features of dependencies by the packages and targets that a command names.
# The tests and the Python module name the same, so that one compiled library serves them all.
TESTED := --locked --package dimtex --package dimtex-python

# zig links against the symbols of glibc 2.17, whichever this machine has.
PORTABLE := $(if $(filter Linux,$(shell uname)),--zig --compatibility manylinux2014)

.PHONY: test test-python lint tools web dist pictures

test: lint tools web test-python
	cargo test $(TESTED)
	cargo test $(TESTED) --test it -- --ignored $(if $(DIMTEX_FCA3),,--skip ::fca3_) $(if $(DIMTEX_FCA2),,--skip ::fca2_)
	cd web && npm test
	@$(if $(and $(DIMTEX_FCA3),$(DIMTEX_FCA2)),,echo "Tests with the real fca.sty stay ignored without DIMTEX_FCA3 and DIMTEX_FCA2.")

test-python: $(VENV)/ready
	cargo build $(TESTED) --lib --tests
	ln -sf ../../target/debug/lib_native.so python/dimtex/_native.abi3.so
	$(VENV)/bin/pytest --quiet

lint: $(VENV)/ready $(PAGE)
	cargo fmt --all --check
	rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
	cargo clippy --locked --workspace --all-targets --all-features -- -D warnings
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/ruff check
	$(VENV)/bin/mypy --strict
	cd web && npm run lint

tools:
	sh scripts/install-tools.sh

$(VENV)/ready: python/requirements.txt | tools
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --requirement $<
	touch $@

$(PAGE): web/package-lock.json | tools
	cd web && npm ci --no-audit --no-fund

# The editor as a static site, in target/site.
web:
	sh scripts/build-web.sh

# One wheel with the module and the command, for this kind of machine, in target/wheels.
dist:
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet 'maturin>=1.16,<2' 'ziglang~=0.17.1'
	$(VENV)/bin/python python/backend/notices.py
	rm -f target/wheels/dimtex-*.whl
	. $(VENV)/bin/activate && MATURIN_NO_MISSING_BUILD_BACKEND_WARNING=1 maturin build --release $(PORTABLE)

# The pictures of the README and of docs/.
pictures: tools
	cargo build --release
	python3 scripts/pictures.py target/release/dimtex
