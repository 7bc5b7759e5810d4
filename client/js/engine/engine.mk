# The engine as WebAssembly, and the npm package that holds it. Nothing else needs this toolchain.
#   make npm         installs the toolchain, and leaves build/layoutd-VERSION.tgz
#   make wasm        only client/js/src/local/built.js, which {local: true} loads
#   make example-workflow, make example-bpmn   serve an example, at PORT or else 8000
#   make test-npm    the tests that need it; ONLY=word picks files

WASM := $(BUILD)/wasm
JANSSON ?= $(WASM)/jansson
BUILT_ENGINE := client/js/src/local/built.js

WASM_FOLDERS := client/js/engine server/session server/document server/layout protocol/base protocol/wire
JANSSON_SOURCES := $(patsubst %,$(JANSSON)/src/%.c,error hashtable hashtable_seed load memory strbuffer strconv utf value)

# Where most of the time goes, the code is compiled for speed. All else is for size, since the whole must be fetched.
WASM_HOT := $(call sources,$(addprefix server/layout/,base geometry order solve) protocol/base) \
	$(wildcard server/layout/route/grid*.c server/layout/route/prices.c)
WASM_HOT_OBJECTS := $(patsubst %.c,$(WASM)/%.o,$(WASM_HOT))

# SIMD shortens the code that copies structs. Contraction stays off, as for the daemon, so that both round alike.
WASM_CFLAGS = $(CPPFLAGS) -std=c11 -flto -msimd128 -mnontrapping-fptoint -msign-ext -ffp-contract=off \
	-include unistd.h -Darc4random_buf=getentropy \
	-I$(JANSSON)/src -I$(JANSSON)/android -DHAVE_STDINT_H -DHAVE_UNISTD_H -DHAVE_GETTIMEOFDAY -DHAVE_SYS_TIME_H
# With this file in its sum, it takes no daemon's cache, whose structs are laid out otherwise, for its own.
WASM_CHECKSUM = -DENGINE_CHECKSUM=$(firstword $(shell cat $(ENGINE_SOURCE) client/js/engine/engine.mk | cksum))U
# binaryen's own inlining makes huge functions, which gzip badly.
WASM_LDFLAGS := --no-entry -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=30 -sWASM_BIGINT \
	-sALLOW_MEMORY_GROWTH -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0 -sENVIRONMENT=web -sFILESYSTEM=0 \
	-sDYNAMIC_EXECUTION=0 -sINCOMING_MODULE_JS_API=instantiateWasm \
	-sEXPORTED_FUNCTIONS=_engine_start,_engine_reserve,_engine_run,_engine_answer,_engine_answer_size
WASM_INPUTS := $(shell find $(WASM_FOLDERS) -name '*.h') $(JANSSON)/LICENSE client/js/engine/engine.mk

$(JANSSON)/LICENSE:
	$(call show,FETCH,jansson) client/js/engine/get-jansson.sh $(JANSSON)

$(WASM)/%.o: %.c $(WASM_INPUTS)
	@mkdir -p $(@D)
	$(call show,EMCC ,$<) emcc $(WASM_CFLAGS) -Os -sINLINING_LIMIT=0 -fno-vectorize -c -o $@ $<

# The rest in one call, since emcc takes longer to start than to compile a file. Only Debian's own Node looks for
# emscripten's modules where Debian puts them.
$(WASM)/module.mjs: $(filter-out $(WASM_HOT),$(call sources,$(WASM_FOLDERS))) $(WASM_HOT_OBJECTS) $(WASM_INPUTS)
	$(call show,EMCC ,$@) NODE_PATH=/usr/share/nodejs emcc $(WASM_CFLAGS) $(WASM_CHECKSUM) -Oz $(WASM_LDFLAGS) -o $@ \
		$(filter %.c %.o,$^) $(JANSSON_SOURCES)

$(BUILT_ENGINE): $(WASM)/module.mjs client/js/engine/wrap.js $(addprefix client/js/src/local/,engine.js worker.js) \
	client/js/node_modules/.package-lock.json
	$(call show,WRAP ,$@) $(WITH_NODE) node client/js/engine/wrap.js $< $(JANSSON)/LICENSE $@

.PHONY: npm wasm test-npm example-workflow example-bpmn
wasm:
	@.ci/setup npm
	@$(MAKE) $(JOBS) $(BUILT_ENGINE)

npm: wasm
	@$(WITH_NODE) npm pack --loglevel warn --pack-destination $(BUILD) ./client/js

example-workflow example-bpmn: example-%: wasm
	@$(WITH_NODE) node client/js/examples/serve.js $* $(PORT)

test-npm: npm
	@$(MAKE) $(JOBS) test-js JS_TESTS='$(sort $(wildcard tests/npm/*.test.js))'
