/* The elements of a basis in the making. Each monomial remembers its best divisor among them, and
 * the monomials of the multiple that cancels it, since the same ones come up in most divisions. */
#ifndef NH_STANDARD_BASIS_REDUCERS_H
#define NH_STANDARD_BASIS_REDUCERS_H

#include "standard_basis/terms.h"

#define NH_NO_CUT WORD_MAX

typedef struct {
    nh_terms terms; /* as nh_terms_normalise() leaves them */
    slong ecart;    /* the degree, less that of the lead */
    double words;   /* in a typical coefficient */
    bool retired;   /* takes part in no new pair */
} nh_reducer;

typedef struct {
    nh_field *field;
    nh_table table;
    nh_reducer *items;
    ulong *leads; /* their words, side by side */
    slong count, capacity, lead_capacity;
    slong cut; /* terms above this degree are dropped, and with one ecarts do not matter */

    struct nh_known_divisor *known; /* for each monomial */
    slong known_capacity;
    int32_t *rows; /* each is its length, and then the monomials */
    slong row_size, row_capacity;
    double work;
} nh_reducers;

void nh_reducers_init(nh_reducers *self, nh_field *field, nh_order order, slong cut);
void nh_reducers_clear(nh_reducers *self);
/* Makes room for monomials up to `degree`, and says whether that changed their words. */
bool nh_reducers_widen(nh_reducers *self, slong degree);
void nh_reducers_set_cut(nh_reducers *self, slong cut);
/* Takes over f, which is not zero. */
void nh_reducers_add(nh_reducers *self, nh_terms f);

/* An element whose lead divides the monomial, or -1. The search goes from the oldest on, for the
 * least ecart and then the least size, and stops at one whose ecart is at most `slack`. */
slong nh_reducers_divisor(nh_reducers *self, int32_t monomial, slong slack);
/* The monomials of the multiple of an element that leads with `monomial`, less that lead and those
 * past the cut. They last until the next call. */
const int32_t *nh_reducers_multiple(slong *length, nh_reducers *self, slong element,
                                    int32_t monomial);

static inline const ulong *nh_reducers_lead(const nh_reducers *self, slong element)
{
    return self->leads + element * self->table.words;
}

#endif
