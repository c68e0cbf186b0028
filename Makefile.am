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
libnhmp_la_LIBADD = libcore.la
libnhmp_la_LDFLAGS = -version-info 1:0:0 -no-undefined

bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
TESTS =
EXTRA_DIST =
CLEANFILES =

include src/sources.am
include tests/tests.am
