#include "poly/spelling.h"

char *nh_spell_scalar(const nh_field *field, const void *scalar)
{
    nh_text text = {0};
    field->ops->write(field, &text, scalar);
    return nh_text_take(&text);
}

char *nh_spell_poly(nh_ring ring, const nh_poly *f, char *const *names)
{
    nh_text text = {0};
    nh_poly_write(&text, ring, f, names);
    return nh_text_take(&text);
}

nh_strings nh_spell_system(const nh_system *system, char *const *names)
{
    nh_strings list = nh_strings_empty();
    for (slong k = 0; k < system->count && nh_field_status(system->ring.field) == NH_OK; k++) {
        nh_text text = {0};
        nh_poly_write(&text, system->ring, system->polys + k, names);
        nh_strings_take(&list, &text);
    }
    return list;
}

nh_strings nh_spell_matrix(nh_field *field, const nh_vec *rows, slong nrows, slong ncols)
{
    nh_strings list = nh_strings_empty();
    for (slong i = 0; i < nrows && nh_field_status(field) == NH_OK; i++) {
        for (slong j = 0; j < ncols; j++) {
            const void *entry = nh_vec_find(field, rows + i, j);
            nh_text text = {0};
            if (entry)
                field->ops->write(field, &text, entry);
            nh_strings_add(&list, entry ? text.data : "0");
            nh_text_clear(&text);
        }
    }
    return list;
}

void nh_sort_for_reading(nh_ring ring, nh_poly *f)
{
    nh_poly_sort(ring, f, (nh_order){ring.nvars, NH_TIE_LEX, false});
    nh_poly sorted = {0};
    for (slong end = f->length, start = end; end > 0; end = start) {
        const slong degree = nh_monomial_degree(nh_poly_monomial(ring, f, end - 1), ring.nvars);
        while (start > 0 &&
               nh_monomial_degree(nh_poly_monomial(ring, f, start - 1), ring.nvars) == degree)
            start--;
        for (slong term = start; term < end; term++) {
            void *coefficient = nh_poly_push(ring, &sorted, nh_poly_monomial(ring, f, term));
            ring.field->ops->set(ring.field, coefficient, nh_poly_coeff(ring, f, term));
        }
    }
    nh_poly_clear(ring, f);
    *f = sorted;
}
