/* GMP, MPFR, MPC and FLINT, in the one order that suits FLINT 2.9 + Arb and FLINT 3 alike. */
#ifndef NH_BASE_NUMBERS_H
#define NH_BASE_NUMBERS_H

/* clang-format off */
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gmp.h>
#include <mpfr.h>
#include <mpc.h>

#include <flint/flint.h>
#include <flint/ulong_extras.h>
#include <flint/nmod.h>
#include <flint/nmod_vec.h>
#include <flint/nmod_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpq_poly.h>

#if __FLINT_RELEASE >= 30000
#include <flint/mag.h>
#include <flint/arf.h>
#include <flint/arb.h>
#include <flint/acb.h>
#else
#include <acb.h>
#endif
/* clang-format on */

#endif
