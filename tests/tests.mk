# One Check program for each part of the project, from every C file in the part's test folder.
#   make test-layout             builds and runs one part's tests, and needs only that part
#   make test-layout ONLY=word   runs those whose file or name has the word

library = $(filter-out %/main.o,$(call objects,$(1)))
TEST_SUPPORT := $(call objects,tests/support)

$(BUILD)/tests/layout: $(call objects,tests/server/layout server/layout protocol/base protocol/wire)
$(BUILD)/tests/layout: LDFLAGS += -Wl,--wrap=realloc
$(BUILD)/tests/protocol: $(filter-out $(call objects,tests/protocol/formats),$(call objects,tests/protocol protocol)) \
	$(TEST_SUPPORT)
$(BUILD)/tests/storage: $(call objects,tests/storage storage protocol) $(TEST_SUPPORT)
$(BUILD)/tests/server: $(filter-out $(call objects,tests/server/layout),$(call objects,tests/server)) \
	$(TEST_SUPPORT) $(call library,server storage protocol)
$(BUILD)/tests/formats: $(call objects,tests/protocol/formats protocol) \
	$(addprefix $(BUILD)/objects/tests/,support/json.o support/scratch.o fuzz/files.o)
$(BUILD)/tests/cli: $(call objects,tests/client/cli) $(TEST_SUPPORT) $(call library,client/cli protocol)

# tests/steps counts the engine's basic blocks. The sanitizers would learn nothing more from it.
COUNTED_ENGINE := $(subst /objects/,/objects/counted/,$(call objects,server/layout))
$(BUILD)/objects/counted/%.o: %.c
	@mkdir -p $(@D)
	$(call show,CC   ,$< counted) $(CC) $(CPPFLAGS) $(CFLAGS) -Og -g0 -fsanitize-coverage=trace-pc -MMD -MP -c -o $@ $<
$(BUILD)/tests/steps: $(COUNTED_ENGINE) $(call objects,tests/steps protocol/base protocol/wire) \
	$(addprefix $(BUILD)/objects/tests/server/layout/support/,scene.o notation.o memory.o)

# tests/server/faults.c makes allocations fail.
$(BUILD)/tests/server: LDFLAGS += -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

TEST_FOLDERS := tests/protocol tests/storage tests/server/layout tests/protocol/formats tests/server tests/client/cli \
	tests/steps
TEST_PARTS := $(notdir $(TEST_FOLDERS))
ORPHAN_TESTS := $(filter-out $(addsuffix /%,$(TEST_FOLDERS)),$(filter %_test.c,$(call sources,tests)))
$(if $(ORPHAN_TESTS),$(error No test program holds $(ORPHAN_TESTS); see tests/tests.mk))

TEST_CPPFLAGS := -DBUILD_DIR='"$(abspath $(BUILD))"'
$(BUILD)/objects/tests/%.o: CPPFLAGS += $(TEST_CPPFLAGS)

$(addprefix $(BUILD)/tests/,$(TEST_PARTS)): $(BUILD)/objects/tests/runner.o
	@mkdir -p $(@D)
	$(LINK) $(SERVER_LIBS) $(CLIENT_LIBS) $$(pkg-config --libs check)

.PHONY: test test-c test-all test-sanitized test-threads $(addprefix test-,$(TEST_PARTS))
$(addprefix test-,$(TEST_PARTS)): test-%: $(BUILD)/tests/%
	@$< $(ONLY)

# These start the real programs.
test-server: $(BUILD)/layoutd
test-cli: all

# Installing these programs' packages would start servers, so they are only unpacked.
$(BUILD)/tools/promtool: PACKAGE := prometheus
$(BUILD)/tools/nginx: PACKAGE := nginx
$(BUILD)/tools/%:
	@mkdir -p $(@D)
	@if found=$$(PATH="$$PATH:/usr/sbin" command -v $*); then ln -sf "$$found" $@; else cd $(@D) && \
		apt-get download -qq $(PACKAGE) && dpkg-deb --fsys-tarfile $(PACKAGE)_*.deb | \
		tar -x --strip-components=3 --wildcards './usr/*bin/$*' && rm $(PACKAGE)_*.deb; fi

test-server: $(BUILD)/tools/promtool
test-js: $(BUILD)/tools/nginx

# What the sanitizers run too. Tests in other languages add themselves to test-all.
test-c: $(addprefix test-,$(filter-out steps,$(TEST_PARTS)))
test-all: test-c test-steps

test-sanitized:
	@$(MAKE) BUILD=$(BUILD)/sanitized OPTIMISE='$(SANITIZE)' test-c

# ThreadSanitizer, on the tests in which several threads work at once.
THREADED_TESTS := versions_test crowd_test durability_test server/net server/people
test-threads:
	@$(MAKE) BUILD=$(BUILD)/threads OPTIMISE='-O1 -g -fsanitize=thread' test-storage \
		$(BUILD)/threads/layoutd $(BUILD)/threads/tests/server $(BUILD)/threads/tools/promtool
	@for file in $(THREADED_TESTS); do TSAN_OPTIONS=halt_on_error=1 $(BUILD)/threads/tests/server $$file || exit; done

test:
	@.ci/setup build run test
	@$(MAKE) $(JOBS) --output-sync=target test-all

# make keep-format FORMAT=N records a release's conversation and database as tests.
.PHONY: keep-format
keep-format: $(BUILD)/layoutd
	tests/server/released/keep $< tests/server/released/format-$(or $(FORMAT),$(error Give FORMAT=N))
