/* Products of residues, added up unreduced. */
#ifndef NH_FIELD_WIDE_SUM_H
#define NH_FIELD_WIDE_SUM_H

#include "base/numbers.h"

typedef struct {
    ulong low, middle, high;
} nh_wide_sum;

static inline void nh_wide_add_product(nh_wide_sum *total, ulong a, ulong b)
{
    ulong high = 0, low = 0;
    umul_ppmm(high, low, a, b);
    add_sssaaaaaa(total->high, total->middle, total->low, total->high, total->middle, total->low,
                  UWORD(0), high, low);
}

static inline ulong nh_wide_reduce(const nh_wide_sum *total, nmod_t mod)
{
    if ((total->high | total->middle | total->low) == 0)
        return 0;
    const ulong high = total->high ? total->high % mod.n : 0;
    return n_lll_mod_preinv(high, total->middle, total->low, mod.n, mod.ninv);
}

#endif
