# Sources are found by folder, so a new file needs no line here.
BUILD ?= build
OPTIMISE ?= -O2 -g
VERSION := 0.1.0

SANITIZE := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all

CPPFLAGS += -I. -I$(BUILD)/generated -D_GNU_SOURCE -DLAYOUTD_VERSION='"$(VERSION)"'
CFLAGS += -std=c11 $(OPTIMISE) -pthread -ffp-contract=off -Wall -Wextra -Wshadow -Wstrict-prototypes $(WERROR)

sources = $(sort $(shell find $(1) -name '*.c' -not -path '*/node_modules/*' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(call sources,$(1)))

SERVER_LIBS := -levent -lwslay -lmd -ljansson -lsqlite3 -lsodium -lexpat -lm
CLIENT_LIBS := -ljansson -ledit -lsodium -lexpat -lm

# V=1 shows the commands.
show = $(if $(V),,@echo '  $(1)' $(2);)
LINK = $(call show,LINK ,$@) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
MAKEFLAGS += --no-print-directory

.PRECIOUS: $(BUILD)/objects/%.o
.DELETE_ON_ERROR:
.PHONY: all run pictures clean
all: $(BUILD)/layoutd $(BUILD)/layoutctl

$(BUILD)/layoutd: $(call objects,server storage protocol)
	$(LINK) $(SERVER_LIBS)

$(BUILD)/layoutctl: $(call objects,client/cli protocol)
	$(LINK) $(CLIENT_LIBS)

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	$(call show,CC   ,$<) $(CC) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/objects/storage/open.o: schema.sql

# The engine reads only a cache that was written from the same source.
ENGINE_SOURCE := $(sort $(shell find server/layout -name '*.[ch]')) protocol/wire/vocabulary.h
$(BUILD)/objects/server/layout/saved/cache.o: $(ENGINE_SOURCE)
$(BUILD)/objects/server/layout/saved/cache.o: CPPFLAGS += \
	-DENGINE_CHECKSUM=$(firstword $(shell cat $(ENGINE_SOURCE) | cksum))U

run:
	@.ci/setup build run
	@$(MAKE) $(JOBS) all
	@docs/examples/run.sh $(BUILD)

pictures: all
	@docs/examples/pictures.sh $(BUILD)

clean:
	rm -rf $(BUILD)

include tests/tests.mk tests/fuzz/fuzz.mk .ci/lint.mk tests/bench/bench.mk server/deploy/install.mk client/web/web.mk \
	client/js/engine/engine.mk

-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
