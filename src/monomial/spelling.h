/* Monomials and Hilbert series as strings, and monomials back from them. */
#ifndef NH_MONOMIAL_SPELLING_H
#define NH_MONOMIAL_SPELLING_H

#include "base/strings.h"
#include "monomial/hilbert.h"

static inline const char *nh_tie_name(nh_tie tie)
{
    return tie == NH_TIE_LEX ? "Ds" : "ds";
}

/* In their own order. */
nh_strings nh_spell_monomials(const nh_monomials *monomials, char *const *names);
/* Initialises `sorted` with the same monomials, by degree and then bytewise by their spelling. */
void nh_monomials_sort_spelled(nh_monomials *sorted, const nh_monomials *monomials,
                               char *const *names);
/* Initialises `monomials`. False unless the strings are distinct products of powers of names. */
bool nh_monomials_read(nh_monomials *monomials, const nh_strings *spellings,
                       const nh_strings *names);

/* H(0), ..., H(count - 1). */
nh_strings nh_spell_hilbert_function(const nh_hilbert *series, slong count);
/* These two give ascending coefficients. */
nh_strings nh_spell_hilbert_polynomial(const nh_hilbert *series);
nh_strings nh_spell_hilbert_numerator(const nh_hilbert *series);
/* Initialises `series`. False unless the strings are integers. */
bool nh_hilbert_read(nh_hilbert *series, const nh_strings *numerator, slong dimension);

#endif
