# make lint and make format take every C file, or those in FILES (files or folders).
FILES ?= server storage protocol client tests
LINTED := $(sort $(shell find $(FILES) -name '*.[ch]' -not -path '*/node_modules/*' 2>/dev/null))
TIDIED := $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(LINTED)))

.PHONY: lint lint-format lint-shell lint-includes format
lint: lint-format $(TIDIED)

lint-format:
	@clang-format --dry-run --Werror $(LINTED)

ifeq ($(origin FILES),file)
lint: lint-shell lint-includes
endif

lint-shell:
	@shellcheck .ci/run .ci/setup .ci/check-install .ci/check-includes client/cli/completion/bash \
		$(shell find $(FILES) docs -name '*.sh' -not -path '*/node_modules/*')

lint-includes: all
	@.ci/check-includes $(BUILD)/objects

format:
	@clang-format -i $(LINTED)

# The analyzer gives up on a function after this many states. Its default of 225,000 makes lint three times as slow.
ANALYZER_BUDGET := -Xclang -analyzer-config -Xclang max-nodes=50000

# By way of its object, a file is checked again when a header changes, and finds its generated headers.
$(BUILD)/tidy/%.ok: $(BUILD)/objects/%.o .clang-tidy tests/.clang-tidy
	@echo "  TIDY  $*.c"
	@clang-tidy --quiet $*.c -- -std=c11 -fno-caret-diagnostics $(ANALYZER_BUDGET) $(CPPFLAGS) $(TEST_CPPFLAGS)
	@mkdir -p $(@D) && touch $@
