ACLOCAL_AMFLAGS = -I build-aux

AM_CPPFLAGS = -D_GNU_SOURCE -I$(top_srcdir)/include -I$(top_srcdir)/src
COMMON_CFLAGS = -std=c11 -pthread -Werror=implicit-function-declaration
AM_CFLAGS = $(COMMON_CFLAGS) -fvisibility=hidden $(STRICT_CFLAGS)

include_HEADERS = include/nhmp.h

# Unit tests link the core, where internal names are still visible.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =
lib_LTLIBRARIES = libnhmp.la
libnhmp_la_SOURCES =
# One set of position-independent objects serves the shared and the static library.
AM_LIBTOOLFLAGS = --tag=disable-static
libnhmp_la_LIBTOOLFLAGS =
libnhmp_la_LIBADD = libcore.la
libnhmp_la_LDFLAGS = -version-info 2:0:1 -no-undefined

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = nhmp.pc

# The command sees the public header alone. It holds its own copy of the library, which starts faster.
bin_PROGRAMS = nh-mp
nh_mp_SOURCES =
nh_mp_CPPFLAGS = -D_GNU_SOURCE -I$(top_srcdir)/include
nh_mp_LDADD = libcore.la

dist_man_MANS = doc/nh-mp.1
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = completion/nh-mp

install-data-local: install-manual install-macaulay2
uninstall-local: uninstall-manual uninstall-macaulay2
installcheck-local:
	CC='$(CC) $(CFLAGS)' $(SHELL) $(srcdir)/tests/installed.sh '$(bindir)' '$(libdir)' '$(datadir)' \
	  '$(docdir)/examples'

check_PROGRAMS = examples/local_structure
examples_local_structure_LDADD = libnhmp.la
EXTRA_PROGRAMS =
TESTS =
EXTRA_DIST =
CLEANFILES =
BENCH_HELPERS =

# Each folder uses only those before it.
include src/base/sources.am
include src/monomial/sources.am
include src/linalg/sources.am
include src/number_field/sources.am
include src/field/sources.am
include src/poly/sources.am
include src/expr/sources.am
include src/germ/sources.am
include src/dual/sources.am
include src/standard_basis/sources.am
include src/stopping/sources.am
include src/solve/sources.am
include src/point/sources.am
include src/peer/sources.am
include src/invariant/sources.am
include src/verifier/sources.am
include src/certificate/sources.am
include src/read/sources.am
include src/write/sources.am
include src/batch/sources.am
include src/api/sources.am
include src/cli/sources.am
include bindings/sources.am
include doc/install.am
include tests/tests.am

# These folders are distributed whole. So is bench, which as a prerequisite would run the benchmarks.
EXTRA_DIST += .ci doc examples scripts tests/cli tests/corpus tests/formats tests/peers
EXTRA_DIST += .clang-format .clang-tidy ruff.toml tests/installed.sh
dist-hook:
	$(MKDIR_P) $(distdir)/bench && cp -Rf $(srcdir)/bench/. $(distdir)/bench
	cd $(distdir) && chmod -R u+w . && find . \( -name __pycache__ -o -name .deps -o -name .libs \
	  -o -name .dirstamp -o -name '*.o' -o -name '*.log' -o -name '*.trs' \) -prune -exec rm -rf {} +

TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTHON)
PY_LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
AM_TESTS_ENVIRONMENT = export NH_BUILD='$(abs_builddir)' NH_CFLAGS='$(CFLAGS)' \
  NH_COMPILE='$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)' PYTHONDONTWRITEBYTECODE=1;
MISSING_TEST_TOOLS =
if HAVE_PYTHON
TESTS += tests/cli/all.py
else
MISSING_TEST_TOOLS += python3
endif
if !HAVE_CMOCKA
MISSING_TEST_TOOLS += libcmocka-dev
endif
check-local:
	@test -z "`echo $(MISSING_TEST_TOOLS)`" || { \
	  echo '*** NOT ALL TESTS CAN RUN: install $(MISSING_TEST_TOOLS) and run configure again,'; \
	  echo '*** or run scripts/test, which does both.'; exit 1; } >&2

# A part that needs a program of its own adds it to EXTRA_PROGRAMS and to BENCH_HELPERS.
EXTRA_PROGRAMS += bench/call
BENCH_HELPERS += bench/call
bench_call_LDADD = libcore.la
EXTRA_PROGRAMS += bench/svd
BENCH_HELPERS += bench/svd
bench_svd_LDADD = libcore.la
.PHONY: bench
bench: all $(BENCH_HELPERS)
	@NH_BUILD='$(abs_builddir)' $(PYTHON) -B $(srcdir)/bench/harness.py $(PARTS)

.PHONY: soak
soak: all
	@NH_BUILD='$(abs_builddir)' $(PYTHON) -B $(srcdir)/tests/peers/soak.py $(SOAK)
