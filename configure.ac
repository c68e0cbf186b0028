AC_PREREQ([2.69])
AC_INIT([nh-mp], [1.1.0])
AC_CONFIG_SRCDIR([include/nhmp.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT

AC_DEFUN([NH_NEED],
  [AC_SEARCH_LIBS([$1], [$2], [],
    [AC_MSG_ERROR([$3 is missing; on Debian and Ubuntu, install $4])])])
NH_NEED([log2], [m], [the maths library], [libc6-dev])
NH_NEED([pthread_create], [pthread], [the POSIX threads library], [libc6-dev])
NH_NEED([__gmpz_init], [gmp], [GMP], [libgmp-dev])
NH_NEED([mpfr_init2], [mpfr], [MPFR], [libmpfr-dev])
NH_NEED([mpc_init2], [mpc], [MPC], [libmpc-dev])
NH_NEED([fmpq_mpoly_init], [flint], [FLINT 2.9 or later], [libflint-dev])
dnl Adds nothing on FLINT 3, which contains Arb.
NH_NEED([acb_approx_dot], [flint-arb arb], [Arb, which FLINT 2.9 needs,], [libflint-arb-dev])

AC_MSG_CHECKING([for the headers of MPC and of FLINT 2.9 or later])
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
#include <mpc.h>
#include <flint/flint.h>
#if __FLINT_RELEASE < 20900
#error FLINT is too old
#elif __FLINT_RELEASE < 30000
#include <acb.h>
#endif]])], [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([MPC and FLINT 3, or FLINT 2.9 with Arb, are needed; for a FLINT in DIR, give
CPPFLAGS=-IDIR/include LDFLAGS="-LDIR/lib -Wl,-rpath,DIR/lib"])])

dnl Without these their caches and flags are shared by all threads, and answers would be corrupted.
AC_MSG_CHECKING([whether FLINT is thread-safe])
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
#include <flint/flint.h>
#if !FLINT_USES_TLS || !(FLINT_USES_PTHREAD || FLINT_REENTRANT)
#error FLINT is not thread-safe
#endif]])], [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([FLINT must be built with thread-local storage and POSIX threads, as is its default])])

AC_MSG_CHECKING([whether MPFR is thread-safe])
AC_RUN_IFELSE([AC_LANG_PROGRAM([[#include <mpfr.h>]], [[return mpfr_buildopt_tls_p() ? 0 : 9;]])],
  [AC_MSG_RESULT([yes])],
  [AS_CASE([$ac_status],
    [9], [AC_MSG_RESULT([no])
          AC_MSG_ERROR([MPFR must be built with --enable-thread-safe])],
    [AC_MSG_RESULT([unknown])
     AC_MSG_ERROR([a program linked with these libraries does not run; see config.log. For libraries
in DIR, give LDFLAGS="-LDIR/lib -Wl,-rpath,DIR/lib"])])],
  [AC_MSG_RESULT([assumed, since this is a cross build])])

AC_CHECK_HEADER([cmocka.h], [have_cmocka=yes], [have_cmocka=no],
  [#include <stdarg.h>
   #include <stddef.h>
   #include <setjmp.h>])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_PATH_PYTHON([3.9], [], [:])
AM_CONDITIONAL([HAVE_PYTHON], [test "$PYTHON" != :])

AC_ARG_ENABLE([strict],
  [AS_HELP_STRING([--enable-strict], [compile the source with strict warnings, as errors])])
AS_IF([test "$enable_strict" = yes],
  [STRICT_CFLAGS="-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
-Wmissing-prototypes -Wformat=2 -Wundef -Wvla -Werror"])
AC_SUBST([STRICT_CFLAGS])

AC_ARG_ENABLE([assertions],
  [AS_HELP_STRING([--enable-assertions], [test internal invariants, and abort where one fails])])
AS_IF([test "$enable_assertions" = yes],
  [AC_DEFINE([NH_ASSERTIONS], [1], [Define to test internal invariants.])])

AC_CONFIG_FILES([Makefile nhmp.pc])
AC_OUTPUT
