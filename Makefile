# Sources are found by folder, so a new file needs no line here.
BUILD ?= build
OPTIMISE ?= -O2 -g
VERSION := 0.1.0

CPPFLAGS += -I. -I$(BUILD)/generated -D_GNU_SOURCE -DLAYOUTD_VERSION='"$(VERSION)"'
CFLAGS += -std=c11 $(OPTIMISE) -pthread -ffp-contract=off -Wall -Wextra -Wshadow -Wstrict-prototypes

sources = $(sort $(shell find $(1) -name '*.c' -not -path '*/node_modules/*' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(call sources,$(1)))

SERVER_LIBS := -levent -levent_pthreads -ljansson -lsqlite3 -lm
CLIENT_LIBS := -ljansson -ledit -lexpat -lm

.PHONY: all clean
all: $(BUILD)/layoutd $(BUILD)/layoutctl

$(BUILD)/layoutd: $(call objects,server storage protocol)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(SERVER_LIBS)

$(BUILD)/layoutctl: $(call objects,client/cli client/formats protocol)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(CLIENT_LIBS)

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
