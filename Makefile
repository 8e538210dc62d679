PYTHON ?= python3
BIN := .venv/bin
SHARED := $(if $(filter Darwin,$(shell uname)),dylib,so)
LIBRARY := pyext/mincover/libmincover.$(SHARED)
GO_SOURCE := go.mod go.sum $(shell find core internal cbinding -type f \( -name '*.go' -o -name '*.s' -o -name '*.h' \) ! -name '*_test.go')
STATICCHECK := go run honnef.co/go/tools/cmd/staticcheck@v0.8.2

.PHONY: demo test lint check beside docs pictures lib wheels platforms gopy kernel lab notebooks bench fuzz clean

## demo: set up, and plan a survey of a generated company
demo: .venv/base $(LIBRARY)
	$(BIN)/mincover demo

## test: the Go and Python tests; MINCOVER_GRAPHS adds checks on real graphs, and WORKERS=0 runs the Python tests one at a time
WORKERS ?= 2
test: .venv/dev $(LIBRARY)
	go test ./...
	$(BIN)/pytest -q --numprocesses $(WORKERS) --dist loadgroup

## lint: formatting, vet, staticcheck, ruff and mypy, and the manual's links
lint: .venv/dev docs
	@test -z "$$(gofmt -l core internal cbinding kernel pyext)" || { gofmt -d core internal cbinding kernel pyext; exit 1; }
	go vet ./...
	for system in linux/arm64 windows/amd64 darwin/arm64; do \
		GOOS=$${system%/*} GOARCH=$${system#*/} CGO_ENABLED=0 go vet -trimpath $$(go list ./... | grep -v cbinding) || exit; done
	$(STATICCHECK) ./...
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	for system in linux win32 darwin; do $(BIN)/mypy --platform $$system --cache-dir .mypy_cache/$$system || exit; done

## check: the slower checks: races, the portable sweep, cgo's pointer rules, networkx's own tests, the wheel
check: .venv/dev $(LIBRARY)
	go test -race -short ./core ./core/graph ./core/internal/auto ./core/internal/base/work \
		./cbinding/internal/shards ./internal/read/files
	go test -race -short -run Threads ./core/internal/shrink/struction ./core/internal/prove/bound
	go test -tags purego ./core/internal/prove/bound ./core/internal/find/repair ./core/internal/find/anneal ./core/internal/find/maxsum ./core/internal/find/search ./internal/read/cells
	$(BIN)/pytest -q -m slow

## beside: list what has got worse since COMMIT, by default the last release; BESIDE may hold flags, such as --full
beside: .venv/dev $(LIBRARY)
	$(BIN)/python -m bench beside $(COMMIT) $(BESIDE)

## docs: the manual as a site in build/_site; any warning or broken link fails
docs: .venv/dev
	rm -rf build/_manual build/_site
	$(BIN)/python -m docs.tools.gather build/_manual
	PATH="$(CURDIR)/$(BIN):$$PATH" zensical build --strict --clean >build/docs.log 2>&1 || { cat build/docs.log; exit 1; }
	@! grep '^griffe:' build/docs.log  # faults in docstrings, which --strict lets pass

## pictures: draw the manual's pictures again; the screenshot needs Chromium
pictures: .venv/dev $(LIBRARY)
	$(BIN)/python -m docs.tools.pictures
	$(BIN)/python -m docs.tools.screenshot

## lib: the C library, beside its header in build/
lib:
	go build -buildmode=c-shared -o build/libmincover.$(SHARED) ./cbinding
	cp cbinding/mincover.h build/

## wheels: the source archive and a wheel for each platform in dist/; TARGETS may name some, such as macos-arm64
wheels: .venv/wheels
	$(BIN)/python packaging/wheels.py $(TARGETS)

## platforms: test the wheels for Windows under Wine and for Arm under qemu, and an installation without Go or a compiler
platforms: .venv/dev
	$(MAKE) wheels TARGETS="linux-x86_64 linux-arm64 windows-x86_64"
	$(BIN)/python packaging/platforms.py $(STEPS)

## gopy: the Python package mincover_go in build/gopy/, bound by the gopy on the PATH
gopy: .venv/gopy
	packaging/gopy.sh $(BIN)/python build/gopy

## kernel: build the Go kernel and its libraries, and register it with Jupyter; KERNEL_FLAGS may hold --prefix DIR
kernel: .venv/base
	$(BIN)/mincover kernel install $(KERNEL_FLAGS)

## lab: JupyterLab with both kernels, on the notebooks
lab: .venv/notebook $(LIBRARY)
	$(MAKE) kernel KERNEL_FLAGS="--prefix .venv"
	PATH="$(CURDIR)/$(BIN):$$PATH" jupyter lab $(LAB_FLAGS) notebooks

## notebooks: run the notebooks and store their outputs
notebooks: .venv/notebook $(LIBRARY)
	$(MAKE) kernel KERNEL_FLAGS="--prefix .venv"
	PATH="$(CURDIR)/$(BIN):$$PATH" jupyter execute --inplace notebooks/*.ipynb

## bench: the default method and the installed peers on the graphs in MINCOVER_GRAPHS
GRAPHS ?= hard/*
bench: .venv/dev $(LIBRARY)
	@test -n "$(MINCOVER_GRAPHS)" || { echo "Set MINCOVER_GRAPHS to a folder with a manifest.tsv: see docs/benchmarks.md"; exit 2; }
	$(BIN)/python -m bench compare "$(MINCOVER_GRAPHS)" --graphs '$(GRAPHS)' --time-limit 10 \
		--methods auto networkx chils onlinemis redumis --output bench/results/compare.jsonl

## fuzz: fuzz the file readers for a minute
fuzz:
	go test ./core/format -run '^$$' -fuzz FuzzRead -fuzztime 60s

clean:
	rm -rf .venv .platforms .cache build dist $(LIBRARY) pyext/*.egg-info

.venv/base: pyproject.toml setup.py
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

.venv/dev .venv/notebook .venv/gopy .venv/wheels: .venv/%: pyproject.toml setup.py
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e '.[$*]'
	touch $@ .venv/base

$(LIBRARY): $(GO_SOURCE)
	go build -buildmode=c-shared -buildvcs=false -trimpath -o $@ ./cbinding
	rm -f $(basename $@).h
	touch $@
