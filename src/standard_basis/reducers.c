#include "standard_basis/reducers.h"

#include "field/cost.h"

#define MOST_ROW_SIZE (WORD(1) << 23)
#define PRODUCT_COST 12
#define NEW_MONOMIAL_COST 150
#define NEW_WORD_COST 8

struct nh_known_divisor {
    int32_t checked; /* the elements that were looked at */
    int32_t divisor; /* plus 1 */
    int32_t row;     /* where the monomials of its multiple start, or 0 */
};

void nh_reducers_init(nh_reducers *self, nh_field *field, nh_order order, slong cut)
{
    *self = (nh_reducers){.field = field, .cut = cut};
    nh_table_init(&self->table, order);
}

void nh_reducers_clear(nh_reducers *self)
{
    for (slong k = 0; k < self->count; k++)
        nh_terms_clear(self->field, &self->items[k].terms);
    nh_table_clear(&self->table);
    nh_free(self->items);
    nh_free(self->leads);
    nh_free(self->known);
    nh_free(self->rows);
}

static void copy_leads(nh_reducers *self, slong first)
{
    const slong words = self->table.words;
    NH_GROW(self->leads, self->lead_capacity, self->count * words);
    for (slong k = first; k < self->count; k++)
        memcpy(self->leads + k * words,
               nh_table_at(&self->table, self->items[k].terms.monomials[0]),
               (size_t)words * sizeof(ulong));
}

bool nh_reducers_widen(nh_reducers *self, slong degree)
{
    if (nh_table_holds(&self->table, degree))
        return false;
    nh_table_widen(&self->table, degree);
    copy_leads(self, 0);
    self->work += (double)(self->table.count * (NEW_MONOMIAL_COST + 10 * self->table.order.nvars));
    return true;
}

void nh_reducers_set_cut(nh_reducers *self, slong cut)
{
    if (cut != self->cut && self->known) {
        memset(self->known, 0, (size_t)self->known_capacity * sizeof *self->known);
        self->row_size = 0;
    }
    self->cut = cut;
}

void nh_reducers_add(nh_reducers *self, nh_terms f)
{
    self->work += nh_terms_normalise(self->field, &f);
    double words = 0;
    for (slong k = 0; k < f.length && self->field->kind != NH_FIELD_MODULAR; k++)
        words += nh_scalar_words(self->field, nh_scalar_at(self->field, f.coeffs, k));
    NH_GROW(self->items, self->capacity, self->count + 1);
    self->items[self->count++] =
        (nh_reducer){.terms = f,
                     .ecart = nh_table_degree_of(&self->table, f.monomials[f.length - 1]) -
                              nh_table_degree_of(&self->table, f.monomials[0]),
                     .words = words / (double)f.length};
    copy_leads(self, self->count - 1);
}

static bool is_better(const nh_reducers *self, const nh_reducer *a, const nh_reducer *b)
{
    if (self->cut == NH_NO_CUT && a->ecart != b->ecart)
        return a->ecart < b->ecart;
    return (double)a->terms.length * (1 + a->words) < (double)b->terms.length * (1 + b->words);
}

static struct nh_known_divisor *known_divisor(nh_reducers *self, int32_t monomial)
{
    NH_GROW(self->known, self->known_capacity, monomial + 1);
    return self->known + monomial;
}

/* The first element from `from` on whose lead divides m; the count if there is none. */
static slong next_divisor(const nh_reducers *self, const ulong *m, slong from)
{
    const ulong *leads = self->leads, guards = self->table.guards;
    const slong count = self->count, words = self->table.words, last = words - 1;
    for (slong k = from; k < count; k++)
        if ((((m[0] - leads[k * words]) | (m[last] - leads[k * words + last])) & guards) == 0 &&
            nh_table_divides(&self->table, leads + k * words, m))
            return k;
    return count;
}

slong nh_reducers_divisor(nh_reducers *self, int32_t monomial, slong slack)
{
    struct nh_known_divisor *known = known_divisor(self, monomial);
    while (known->checked < self->count &&
           (known->divisor == 0 || self->items[known->divisor - 1].ecart > slack)) {
        const slong k = next_divisor(self, nh_table_at(&self->table, monomial), known->checked);
        self->work += 20 + 1.2 * (double)(k - known->checked);
        known->checked = (int32_t)FLINT_MIN(k + 1, self->count);
        if (k < self->count &&
            (known->divisor == 0 ||
             is_better(self, self->items + k, self->items + known->divisor - 1))) {
            known->divisor = (int32_t)k + 1;
            known->row = 0;
        }
    }
    return known->divisor - 1;
}

const int32_t *nh_reducers_multiple(slong *length, nh_reducers *self, slong element,
                                    int32_t monomial)
{
    struct nh_known_divisor *known = known_divisor(self, monomial);
    const bool best = known->divisor == element + 1;
    if (best && known->row > 0) {
        *length = self->rows[known->row - 1];
        return self->rows + known->row;
    }
    if (self->row_size > MOST_ROW_SIZE) {
        for (slong k = 0; k < self->known_capacity; k++)
            self->known[k].row = 0;
        self->row_size = 0;
    }
    const nh_terms *f = &self->items[element].terms;
    NH_GROW(self->rows, self->row_capacity, self->row_size + f->length);
    int32_t *row = self->rows + self->row_size + 1;
    const slong before = self->table.count;
    *length = nh_table_multiply(row, &self->table, monomial, f->monomials, f->length, self->cut);
    row[-1] = (int32_t)*length;
    if (best) {
        known->row = (int32_t)self->row_size + 1;
        self->row_size += 1 + *length;
    }
    self->work += (double)(*length * (PRODUCT_COST + 3 * self->table.words) +
                           (self->table.count - before) *
                               (NEW_MONOMIAL_COST + NEW_WORD_COST * self->table.words));
    return row;
}
