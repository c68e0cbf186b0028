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
