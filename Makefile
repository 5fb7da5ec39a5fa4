# Everything built lands in $(BUILD). Sources are found by wildcard, so a new file needs no entry.

# Two goals need everything compiled their own way, so each has its own folder.
ifneq ($(filter fuzz,$(MAKECMDGOALS)),)
BUILD ?= build/fuzz
CC := clang
CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
	-include tests/fuzz/small_limits.h
# These parse nothing, and tracing their every branch would take most of the time.
$(addprefix $(BUILD)/obj/lib/,chips/%.o codecs/adpcm/beam%.o codecs/csm/trial%.o): \
	CFLAGS += -fno-sanitize=fuzzer-no-link
else ifneq ($(filter coverage,$(MAKECMDGOALS)),)
BUILD ?= build/coverage
CC := gcc
CFLAGS := -O1 --coverage
endif

BUILD ?= build
REFERENCE ?=
CFLAGS ?= -O2 -g
PYTHON ?= python3
FUZZ_SECONDS ?= 600

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

VERSION := $(shell sed -n 's/^.define FMK_VERSION "\(.*\)"/\1/p' lib/include/fmk/api.h)
SONAME := libfmkit.so.$(firstword $(subst ., ,$(VERSION)))

# Floating-point contraction is off so that every processor gives the same bytes.
BASE_FLAGS := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -ffp-contract=off -pthread \
	-Ilib/include -Ilib -Itools -I$(BUILD)/gen -isystem /usr/include/kissfft -Dkiss_fft_scalar=float
# The same objects go into both libraries. Only what stands after FMK_BEGIN_API is exported.
CODE_FLAGS := -fPIC -fvisibility=hidden -fno-semantic-interposition
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wformat=2
STRICT := $(WARNINGS) -Wpedantic -Wconversion -Wsign-conversion -Wmissing-prototypes -Wcast-qual \
	-Wvla -Wundef -Wwrite-strings
# Clang sees a promotion in every INFINITY, and a missing field in the idiom {VALUE}.
IS_CLANG := $(findstring clang,$(shell $(CC) --version 2>/dev/null))
STRICT += $(if $(IS_CLANG),-Wno-missing-field-initializers,-Wdouble-promotion)
# lib/audio/libraries.c loads the others when they are needed.
DEPENDENCIES := -lkissfft-float -lz -lm -ldl -pthread
LIBS := -Wl,--as-needed $(DEPENDENCIES)
TEST_LIBS = $$(pkg-config --libs check) -lz80ex -lpng

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
sources = $(sort $(shell find $(1) -name '*.c'))

GRAMMARS := $(basename $(notdir $(wildcard grammar/*.y)))
PARSERS := $(GRAMMARS:%=$(BUILD)/gen/%_parser.c)
SCANNERS := $(GRAMMARS:%=$(BUILD)/gen/%_scanner.c)
Z80_SOURCES := $(shell find lib -name '*.asm' -o -name '*.z80')
Z80_INCLUDES := $(patsubst %.asm,$(BUILD)/gen/%.bin.inc,$(filter %.asm,$(Z80_SOURCES))) \
	$(Z80_SOURCES:%=$(BUILD)/gen/%.inc)
LIB_SOURCES := $(call sources,lib)
LIB_OBJECTS := $(call objects,$(LIB_SOURCES)) $(PARSERS:.c=.o) $(SCANNERS:.c=.o)
LIBRARY := $(BUILD)/libfmkit.a
SHARED_LIBRARY := $(BUILD)/libfmkit.so.$(VERSION)
LANGUAGE_PAGE := $(BUILD)/fmkit-mml.5

TOOL_NAMES := $(patsubst tools/%/main.c,%,$(wildcard tools/*/main.c))
TOOLS := $(addprefix $(BUILD)/bin/,$(TOOL_NAMES) fmrender)
TOOL_SOURCES := $(call sources,tools render)
TOOL_COMMON := $(call objects,$(call sources,tools/common))
tool_objects = $(call objects,$(call sources,$(if $(filter fmrender,$(1)),render,tools/$(1))))

TEST_SOURCES := $(call sources,tests examples)
TEST_SUPPORT := $(BUILD)/libtests.a
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/unit/%,$(wildcard tests/unit/*.c))
TEST_PROGRAMS := $(patsubst tests/programs/%.c,$(BUILD)/tests/%,$(wildcard tests/programs/*.c))
FAULTY_TOOLS := $(TOOLS:$(BUILD)/bin/%=$(BUILD)/tests/faulty/%)
FUZZERS := $(patsubst tests/fuzz/%.c,$(BUILD)/fuzzers/%,$(wildcard tests/fuzz/*.c))

.PHONY: all deps demo check conformance mgsdrv bench lint format clean test-programs
.PHONY: install uninstall installcheck dist deb fuzz coverage valgrind
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:

all: $(LIBRARY) $(TOOLS)

deps:
	@scripts/install-packages.sh $(addprefix scripts/packages/,build $(PACKAGES))

# In `make -j deps demo`, nothing may be built before the packages are there.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))

# ---- The library and the tools

$(BUILD)/gen/%_parser.c $(BUILD)/gen/%_parser.h: grammar/%.y | $(AFTER_DEPS)
	@mkdir -p $(@D)
	bison -Wall -Werror --header=$(BUILD)/gen/$*_parser.h -o $(BUILD)/gen/$*_parser.c $<

$(BUILD)/gen/%_scanner.c: grammar/%.l $(BUILD)/gen/%_parser.h
	flex -o $@ $<

# A Z80 program NAME.asm, with the NAME.z80 files that it includes, goes into the library as lists of
# bytes for C to #include: NAME.bin.inc is the assembled code, and NAME.asm.inc or NAME.z80.inc the text.
bytes_of = od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@

$(BUILD)/gen/%.bin: %.asm $(Z80_SOURCES) | $(AFTER_DEPS)
	@mkdir -p $(@D)
	pasmo -I $(<D) --bin $< $@

$(BUILD)/gen/%.bin.inc: $(BUILD)/gen/%.bin
	$(bytes_of)

$(Z80_SOURCES:%=$(BUILD)/gen/%.inc): $(BUILD)/gen/%.inc: %
	@mkdir -p $(@D)
	$(bytes_of)

$(BUILD)/gen/%.o: $(BUILD)/gen/%.c
	$(CC) $(BASE_FLAGS) $(CODE_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/%.o: %.c | $(AFTER_DEPS) $(Z80_INCLUDES)
	@mkdir -p $(@D)
	$(CC) $(BASE_FLAGS) $(CODE_FLAGS) $(STRICT) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(LIBRARY): $(LIB_OBJECTS)
	@rm -f $@
	$(AR) rcs $@ $^

link = mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(SHARED_LIBRARY): $(LIB_OBJECTS)
	$(link) -shared -Wl,-soname,$(SONAME)

.SECONDEXPANSION:
$(BUILD)/bin/%: $$(call tool_objects,$$*) $(TOOL_COMMON) $(LIBRARY)
	$(link)

$(LANGUAGE_PAGE): scripts/language-page.sh $(wildcard $(patsubst %,docs/%.md,mml msx-audio x1 x68000)) \
		| $(AFTER_DEPS)
	@mkdir -p $(@D)
	$^ >$@

demo: $(TOOLS)
	@mkdir -p $(BUILD)/demo
	$(RUN) $(BUILD)/bin/mmlc examples/harbour.mml -o $(BUILD)/demo/harbour.bgm
	$(RUN) $(BUILD)/bin/fmrender $(BUILD)/demo/harbour.bgm -o $(BUILD)/demo/harbour.wav

valgrind: RUN := valgrind --quiet --error-exitcode=99 --leak-check=full --errors-for-leak-kinds=definite,indirect,possible
valgrind: demo
	$(RUN) $(BUILD)/bin/mmlc examples/market.mml -o $(BUILD)/demo/market.mbs
	$(RUN) $(BUILD)/bin/csmgen examples/sounds/choir.wav -o $(BUILD)/demo/choir.csm

# ---- Installing (docs/install.md)

install: $(LIBRARY) $(SHARED_LIBRARY) $(TOOLS) $(LANGUAGE_PAGE)
install uninstall:
	@BUILD='$(BUILD)' VERSION='$(VERSION)' SONAME='$(SONAME)' TOOLS='$(notdir $(TOOLS))' \
		DEPENDENCIES='$(DEPENDENCIES)' DESTDIR='$(DESTDIR)' PROGRAM_PREFIX='$(PROGRAM_PREFIX)' \
		PREFIX='$(call home,$(PREFIX))' BINDIR='$(call home,$(BINDIR))' LIBDIR='$(call home,$(LIBDIR))' \
		INCLUDEDIR='$(call home,$(INCLUDEDIR))' DATADIR='$(call home,$(DATADIR))' scripts/install.sh $@

# Not every shell expands the tilde in PREFIX=~/.local.
home = $(patsubst ~/%,$(HOME)/%,$(1))

dist:
	@scripts/dist.sh fmkit-$(VERSION) $(BUILD)

deb: dist | $(AFTER_DEPS)
	rm -rf $(BUILD)/deb && mkdir $(BUILD)/deb
	tar -C $(BUILD)/deb -xzf $(BUILD)/fmkit-$(VERSION).tar.gz
	cd $(BUILD)/deb/fmkit-$(VERSION) && env -u MAKEFLAGS -u BUILD dpkg-buildpackage --build=binary --no-sign

# ---- Tests

$(BUILD)/obj/tests/%.o: tests/%.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(CC) $(BASE_FLAGS) -Itests $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(TEST_SUPPORT): $(call objects,$(call sources,tests/models tests/support))
	@rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/tests/unit/%: $(BUILD)/obj/tests/unit/%.o $(TEST_SUPPORT) $(LIBRARY)
	$(link) $(TEST_LIBS)

$(BUILD)/tests/%: $(BUILD)/obj/tests/programs/%.o $(TEST_SUPPORT) $(LIBRARY)
	$(link) $(TEST_LIBS)

$(BUILD)/tests/play: $(BUILD)/obj/examples/play.o $(LIBRARY)
	$(link)

# Each tool again, with these calls led through tests/faults/inject.c.
FAULTY_CALLS := malloc calloc realloc aligned_alloc strdup strndup linkat

$(FAULTY_TOOLS): $(BUILD)/tests/faulty/%: $$(call tool_objects,$$*) $(BUILD)/obj/tests/faults/inject.o \
		$(TOOL_COMMON) $(LIBRARY)
	$(link) $(FAULTY_CALLS:%=-Wl,--wrap=%)

$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(LIBRARY)
	$(link) -fsanitize=fuzzer

test-programs: $(TOOLS) $(UNIT_TESTS) $(TEST_PROGRAMS) $(FAULTY_TOOLS) $(BUILD)/tests/play

check: test-programs
	@$(PYTHON) tests/run.py $(BUILD) $(ONLY)

installcheck: dist | $(AFTER_DEPS)
	@tests/install/run.sh $(BUILD)/fmkit-$(VERSION).tar.gz

coverage: test-programs
	@find $(BUILD) -name '*.gcda' -delete
	@$(PYTHON) tests/run.py $(BUILD) $(ONLY); status=$$?; $(PYTHON) tests/coverage.py $(BUILD) && exit $$status

fuzz: $(FUZZERS) $(TOOLS)
	@$(PYTHON) tests/fuzz/run.py $(BUILD) $(FUZZ_SECONDS) $(ONLY)

conformance: $(TOOLS) $(TEST_PROGRAMS)
	@$(PYTHON) tests/conformance/run.py $(BUILD) "$(REFERENCE)" $(ONLY)

# PEERS is a folder in which `npm install mgsc-js libkss-js` was run.
mgsdrv: $(TOOLS)
	@$(PYTHON) tests/peers/mgsdrv.py $(BUILD) "$(PEERS)" \
		$(wildcard $(addprefix $(REFERENCE)/corpus/mml/mgsc/*.,mml MUS))

bench: $(TOOLS) $(TEST_PROGRAMS)
	@$(PYTHON) tests/bench/run.py $(BUILD) "$(or $(REFERENCE),../shared)" "$(PEERS)" $(ONLY)

# ---- Lint. A stamp for each file lets -j share the work, and a second run skip what is unchanged.

C_FILES := $(sort $(shell find lib tools render tests examples -name '*.[ch]'))
LINT_STAMPS := $(patsubst %,$(BUILD)/lint/%.ok,$(LIB_SOURCES) $(TOOL_SOURCES) $(TEST_SOURCES))

$(BUILD)/lint/%.c.ok: %.c $(BUILD)/obj/%.o .clang-tidy
	@mkdir -p $(@D)
	@$(if $(filter tests/%,$<),true,$(CC) $(BASE_FLAGS) $(STRICT) -Werror -fsyntax-only $<)
	@clang-tidy --quiet $< -- $(BASE_FLAGS) -Itests >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

lint: $(LINT_STAMPS)
	@clang-format --dry-run -Werror $(C_FILES)
	@shellcheck .ci/run scripts/*.sh tests/install/*.sh tests/fuzz/*.sh completions/fmkit.bash

format:
	@clang-format -i $(C_FILES)

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj $(BUILD)/gen -name '*.d' 2>/dev/null)
