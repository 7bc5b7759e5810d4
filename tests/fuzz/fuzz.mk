# Each tests/fuzz/NAME_fuzz.c is a libFuzzer target, which starts from the files in tests/fuzz/seeds/NAME.
#   make fuzz-NAME SECONDS=600   runs one under the sanitizers; findings land in build/fuzz
#   make fuzz                    runs each in turn
#   make test-seeds              passes every seed through its target, so a finding that is kept there is a test

SECONDS ?= 600
# clang counts a null pointer plus 0, which is the end of an empty vector, as an overflow. gcc checks real ones in CI.
FUZZ_SANITIZE := $(SANITIZE) -fno-sanitize=pointer-overflow -fsanitize=fuzzer-no-link
FUZZ_NAMES := $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*_fuzz.c))
FUZZ_HELPERS := $(filter-out %_test.o %_fuzz.o %/replay.o,$(call objects,tests/fuzz tests/server/layout tests/server/embedded.c))

# From an archive, a target takes only the code that it calls.
$(BUILD)/fuzzed.a: $(call library,server storage protocol client/cli) $(FUZZ_HELPERS)
	@rm -f $@
	@$(AR) rcs --thin $@ $^

$(BUILD)/%_fuzzer: $(BUILD)/objects/tests/fuzz/%_fuzz.o $(BUILD)/fuzzed.a
	$(LINK) -fsanitize=fuzzer $(SERVER_LIBS) $(CLIENT_LIBS) $$(pkg-config --libs check)

$(BUILD)/tests/%_replay: $(BUILD)/objects/tests/fuzz/%_fuzz.o $(BUILD)/objects/tests/fuzz/replay.o $(BUILD)/fuzzed.a
	@mkdir -p $(@D)
	$(LINK) $(SERVER_LIBS) $(CLIENT_LIBS) $$(pkg-config --libs check)

.PHONY: fuzz test-seeds
fuzz: $(addprefix fuzz-,$(FUZZ_NAMES))

fuzz-%:
	@.ci/setup build test fuzz
	@$(MAKE) BUILD=$(BUILD)/fuzz CC=clang OPTIMISE='$(FUZZ_SANITIZE)' $(BUILD)/fuzz/$*_fuzzer
	@mkdir -p $(BUILD)/fuzz/corpus/$*
	$(BUILD)/fuzz/$*_fuzzer -max_total_time=$(SECONDS) -timeout=20 -artifact_prefix=$(BUILD)/fuzz/$*- \
		$(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) $(BUILD)/fuzz/corpus/$* tests/fuzz/seeds/$*

test-seeds: $(FUZZ_NAMES:%=$(BUILD)/tests/%_replay)
	@for name in $(FUZZ_NAMES); do $(BUILD)/tests/$${name}_replay tests/fuzz/seeds/$$name/* || exit; done

test-c: test-seeds
