# docs/architecture.md says what each target does.

PORT ?= 8080

GOLANGCI_VERSION := v2.15.0
GOLANGCI := .cache/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
NPM_BIN := node_modules/.bin
NPM_INSTALLED := node_modules/.package-lock.json
FOR_WASM := GOOS=js GOARCH=wasm
BIOME := $(NPM_BIN)/biome check --config-path=build/biome-config.json wasm ui public build/api build/installs build/prepare.js
VERSION = $(shell node -p 'require("./package.json").version')

# Builds, tests and the linter then share what Go has compiled.
export GOFLAGS := $(shell go env GOFLAGS) -trimpath

.PHONY: build command site package dist serve clean

build: command site

command:
	go build -o dist/sojourn ./cmd/sojourn

site: $(NPM_INSTALLED)
	go run ./build/site dist/site

# npm runs build/prepare.js before it packs.
package: $(NPM_INSTALLED)
	mkdir -p dist
	rm -f dist/sojourn-*.tgz
	npm pack --pack-destination dist --loglevel=warn

dist: site package
	rm -f dist/sojourn-*.zip dist/sojourn-*.tar.gz
	go run ./build/archives dist/site $(VERSION)

serve: site
	go run ./build/serve -port $(PORT) dist/site

clean:
	rm -rf dist .cache node_modules

$(NPM_INSTALLED): package-lock.json
	npm ci --ignore-scripts

.PHONY: check api test test-short test-go test-race test-wasm test-browser test-installs test-baseline fuzz

check: lint test-short

test: test-go test-browser test-race

# The linter does the vetting. Go passes the whole environment to WebAssembly, which has little room for it.
GO_TEST := go test -vet=off -timeout=20m
WASM_TEST = $(FOR_WASM) $(GO_TEST) -exec "env -i PATH='$$PATH' $$(go env GOROOT)/lib/wasm/go_js_wasm_exec"

test-short: $(NPM_INSTALLED)
	$(GO_TEST) -short ./...

test-go: $(NPM_INSTALLED)
	$(GO_TEST) ./...
	$(WASM_TEST) ./ui/jsvalue $(addprefix ./engine/internal/,random service discipline infer/sampled/partial stats fit limit)

test-race:
	@test "$$(go env CGO_ENABLED)" = 1 || test "$$(go env GOOS)" = darwin || { \
		echo 'The race detector needs cgo. Install a C compiler (sudo apt-get install gcc), and do not set CGO_ENABLED=0.' >&2; exit 1; }
	$(GO_TEST) -race -run Concurrent ./engine ./engine/study

# Rewrites build/api/current, and then checks the module's types against Go's.
api: $(NPM_INSTALLED)
	$(GO_TEST) -count=1 ./build/api ./cmd/sojourn -run Listing -refresh
	$(GO_TEST) ./wasm

test-wasm:
	$(WASM_TEST) -timeout=1h ./engine/...

# One file at a time: a fit takes every core.
define run-node-tests
	build/ensure-browsers.sh
	rm -rf .cache/$@
	$(NPM_BIN)/esbuild $(1) --bundle --platform=node --format=esm \
		--packages=external --sourcemap=inline --log-level=warning --outdir=.cache/$@
	node --enable-source-maps --test --test-concurrency=1 --test-reporter=spec $$(find .cache/$@ -name '*.test.js')
endef

TESTS ?= wasm/*.test.ts ui/*/*.test.ts
test-browser: command site package
	$(call run-node-tests,$(TESTS))

INSTALLS ?= build/installs/*.test.ts
test-installs: dist
	$(call run-node-tests,$(INSTALLS))

test-baseline:
	go test ./engine/internal/dev/bench -run Baseline -count=1 -timeout=30m -v -baseline

# Go fuzzes one function of one package at a time.
FUZZTIME ?= 10s
fuzz:
	@set -e; for package in $$(go list -f '{{.Dir}}' ./...); do \
		for name in $$(sed -n 's/^func \(Fuzz[A-Za-z0-9_]*\)(.*/\1/p' "$$package"/*.go); do \
			echo "$$name"; go test "$$package" -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 20x; \
		done; \
	done

.PHONY: lint lint-go lint-web format

lint: lint-go lint-web

lint-go: $(GOLANGCI)
	$(GOLANGCI) run --config build/golangci.yml ./...
	$(FOR_WASM) $(GOLANGCI) run --config build/golangci.yml ./engine/... ./wasm/... ./ui/...

lint-web: $(NPM_INSTALLED)
	$(NPM_BIN)/tsc --noEmit --project build/tsconfig.json
	$(NPM_BIN)/tsc --noEmit --project build/tsconfig.offline.json
	$(BIOME) --error-on-warnings

format: $(GOLANGCI) $(NPM_INSTALLED)
	$(GOLANGCI) fmt --config build/golangci.yml
	$(BIOME) --write

# Installed apart from go.mod, so that users of the engine do not inherit its dependencies.
$(GOLANGCI):
	GOBIN=$(abspath $(@D)) go install -ldflags='-s -w' github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

.PHONY: calibrate calibrate-forecasts calibrate-comparisons calibrate-detection calibrate-classes gauntlet bench studies

CASES ?=
SETS ?= 200
calibrate:
	@go run ./engine/internal/dev/calibrate -cases '$(CASES)' -sets $(SETS)

calibrate-forecasts:
	go test ./engine -run 'ClosedForms|Reruns' -count=1 -timeout=2h -v -forecast-sets $(SETS)

calibrate-comparisons:
	go test ./engine -run ComparisonRates -count=1 -timeout=2h -v -compare-sets $(SETS)

calibrate-detection:
	go test ./engine -run DetectionRates -count=1 -timeout=2h -v -detect-sets $(SETS)

calibrate-classes:
	go test ./engine -run 'BlameOnRandomSites|FalseAlarmsAboutClasses|ASampleNamesTheCause' -count=1 -timeout=2h -v -class-sets $(SETS) -class-sweeps 4000

SYSTEMS ?= 504
gauntlet:
	go test ./engine -run Gauntlet -count=1 -timeout=2h -v -gauntlet-first 1008 -gauntlet-systems $(SYSTEMS)

ONLY ?=
LENGTH ?= 1
bench: site
	@go run ./engine/internal/dev/bench -only '$(ONLY)' -length $(LENGTH)

STUDIES ?= prediction diagnosis detection
studies: command
	@set -e; for name in $(STUDIES); do dist/sojourn study $$name --figures docs/figures; echo; done
