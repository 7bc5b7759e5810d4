# The JavaScript: the editor's files go into the daemon without Node, which only tests and lint need.
#   make test-js              the npm package's tests and the browser tests
#   make test-js ONLY=word    those whose file has the word in its name
#   make test-firefox         the editor's browser tests, in Firefox
#   make bench-editor         frame times of panning and zooming
#   make lint-js, format-js

EDITOR_FILES := $(sort $(shell find client/web -name '*.js' -o -name '*.css' -o -name '*.html' -o -name '*.svg') \
	$(filter-out %/built.js,$(wildcard client/js/src/*.js client/js/src/transport/*.js client/js/src/local/*.js)))

# The folders are there so that a removed file is noticed.
$(BUILD)/generated/editor_files.inc: client/web/embed.sh $(EDITOR_FILES) $(sort $(dir $(EDITOR_FILES)))
	@mkdir -p $(@D)
	$(call show,EMBED,client/web) client/web/embed.sh $(EDITOR_FILES) >$@

$(BUILD)/objects/server/net/http_assets.o: $(BUILD)/generated/editor_files.inc

# Debian 12 has Node 18, which the tools have left behind. There Node 20 comes from npm, into the build folder.
WITH_NODE := PATH="$(abspath $(BUILD))/node/node_modules/.bin:$(abspath tests)/node_modules/.bin:$$PATH"
NODE_IS_RECENT := node -e 'process.exit(process.features.require_module ? 0 : 1)'
NODE_MODULES := client/js/node_modules/.package-lock.json tests/node_modules/.package-lock.json

.PHONY: recent-node test-js test-firefox bench-editor lint-js format-js
recent-node:
	@$(WITH_NODE) $(NODE_IS_RECENT) || npm install --prefix $(BUILD)/node "node-linux-$$(node -p process.arch)@20"

%/node_modules/.package-lock.json: %/package-lock.json | recent-node
	cd $* && $(WITH_NODE) npm ci --ignore-scripts --no-audit --no-fund

JS_TESTS := $(sort $(wildcard tests/client/*/*.test.js tests/protocol/*/*.test.js tests/browser/*.test.js))
JS_SOURCES := 'client/**/*.{js,jsx,ts,css}' 'tests/**/*.{js,jsx,ts}'
PRETTIER := prettier --log-level warn --ignore-path .gitignore --ignore-path client/js/.gitignore

test-js: all $(NODE_MODULES) recent-node
	@$(WITH_NODE) BUILD=$(BUILD) node --test --test-concurrency=1 --test-reporter=spec \
		$(foreach test,$(JS_TESTS),$(if $(findstring $(or $(ONLY),.),$(notdir $(test))),$(test)))

# tests/package.json holds Playwright at 1.64, since 1.66 sends a command that Debian's Firefox does not know.
test-firefox:
	@.ci/setup build test firefox
	@TEST_BROWSER=firefox $(MAKE) test-js ONLY=$(or $(ONLY),editor)

bench-editor: all $(NODE_MODULES) recent-node
	@$(WITH_NODE) BUILD=$(BUILD) node tests/browser/camera.bench.js

lint-js: $(NODE_MODULES) recent-node
	@$(WITH_NODE) eslint --config tests/eslint.config.js --max-warnings 0 client tests
	@$(WITH_NODE) client/js/node_modules/.bin/tsc --project client/js
	@$(WITH_NODE) $(PRETTIER) --check $(JS_SOURCES)

format-js: $(NODE_MODULES) recent-node
	@$(WITH_NODE) $(PRETTIER) --write $(JS_SOURCES)

test-all: test-js
ifeq ($(origin FILES),file)
lint: lint-js
endif
