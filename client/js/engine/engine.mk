# The engine as WebAssembly, and the npm package that holds it. Nothing else needs this toolchain.
#   make npm         installs the toolchain, and leaves build/layoutd-VERSION.tgz
#   make wasm        only client/js/src/local/built.js, which {local: true} loads
#   make example-workflow, make example-bpmn   serve an example, at PORT or else 8000
#   make test-npm    the tests that need it; ONLY=word picks files

WASM := $(BUILD)/wasm
JANSSON ?= $(WASM)/jansson
BUILT_ENGINE := client/js/src/local/built.js

WASM_OBJECTS := $(patsubst %.c,$(WASM)/%.o,$(call sources,client/js/engine server/session server/document server/layout \
	protocol/base protocol/wire))
JANSSON_OBJECTS := $(patsubst %,$(WASM)/jansson-objects/%.o,error hashtable hashtable_seed load memory strbuffer strconv \
	utf value)

# For size. SIMD halves the code that copies structs, and binaryen's inlining makes huge functions that gzip badly.
WASM_SIZE := -Oz -flto -msimd128 -mnontrapping-fptoint -msign-ext
# Contraction stays off, as for the daemon, so that both round alike.
WASM_CFLAGS := -std=c11 $(WASM_SIZE) -ffp-contract=off -I$(JANSSON)/src -I$(JANSSON)/android
WASM_LDFLAGS := $(WASM_SIZE) -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=30 \
	--no-entry -sWASM_BIGINT -sALLOW_MEMORY_GROWTH -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0 \
	-sENVIRONMENT=web -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0 -sINCOMING_MODULE_JS_API=instantiateWasm \
	-sEXPORTED_FUNCTIONS=_engine_start,_engine_reserve,_engine_run,_engine_answer,_engine_answer_size

$(JANSSON)/LICENSE:
	$(call show,FETCH,jansson) client/js/engine/get-jansson.sh $(JANSSON)

$(WASM)/jansson-objects/%.o: $(JANSSON)/LICENSE
	@mkdir -p $(@D)
	$(call show,EMCC ,jansson/$*.c) emcc $(WASM_CFLAGS) -w -D_GNU_SOURCE -DHAVE_STDINT_H -DHAVE_UNISTD_H -DHAVE_GETTIMEOFDAY \
		-DHAVE_SYS_TIME_H -c -o $@ $(JANSSON)/src/$*.c

# With this file in its sum, it takes no daemon's cache, whose structs are laid out otherwise, for its own.
$(WASM)/server/layout/saved/cache.o: $(ENGINE_SOURCE)
$(WASM)/server/layout/saved/cache.o: CPPFLAGS += \
	-DENGINE_CHECKSUM=$(firstword $(shell cat $(ENGINE_SOURCE) client/js/engine/engine.mk | cksum))U

$(WASM_OBJECTS) $(JANSSON_OBJECTS): client/js/engine/engine.mk
$(WASM)/protocol/base/hash.o: CPPFLAGS += -include unistd.h -Darc4random_buf=getentropy
$(WASM)/%.o: %.c | $(JANSSON)/LICENSE
	@mkdir -p $(@D)
	$(call show,EMCC ,$<) emcc $(CPPFLAGS) $(WASM_CFLAGS) -Wall -MMD -MP -c -o $@ $<

# Only Debian's own Node looks for emscripten's modules where Debian puts them.
$(WASM)/module.mjs: $(WASM_OBJECTS) $(JANSSON_OBJECTS)
	$(call show,LINK ,$@) NODE_PATH=/usr/share/nodejs emcc $(WASM_LDFLAGS) -o $@ $^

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

-include $(WASM_OBJECTS:.o=.d)
