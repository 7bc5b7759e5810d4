#   make bench                      prints every section; ONLY='sizes kinds' picks some
#   make bench GRAPH=FILE           on a graph of one's own, in any format that layoutctl reads
#   make bench NODES=10000          with no graph larger than that
#   make bench ONLY=soak            a million edits, which are not part of the usual run
#   make bench-docs                 also fills the tables and the plot into the manual

$(BUILD)/bench: $(call objects,tests/bench server/layout) $(call library,client/cli protocol) \
	$(addprefix $(BUILD)/objects/tests/server/layout/support/,scene.o notation.o memory.o)
	$(LINK) $(CLIENT_LIBS)

BENCH = $(WITH_NODE) $(BUILD)/bench $(if $(ONLY),-s '$(ONLY)') $(if $(NODES),-n $(NODES))

.PHONY: bench bench-docs bench-ready
bench-ready:
	@.ci/setup build bench
	@$(MAKE) $(JOBS) all $(BUILD)/bench
	@{ command -v npm >/dev/null && $(MAKE) tests/node_modules/.package-lock.json; } >/dev/null || \
		echo "Going on without elkjs and dagre, which need Node and npm."
	@$(if $(filter wasm,$(or $(ONLY),wasm)),$(MAKE) wasm >/dev/null || echo "Going on without the WebAssembly engine.")

bench: bench-ready
	@$(BENCH) $(if $(GRAPH),-g '$(GRAPH)')

bench-docs: bench-ready
	@mkdir -p docs/images
	@$(BENCH) -p docs/images/edit-time.svg $(wildcard docs/*.md)
