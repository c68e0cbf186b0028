#include "field/dependencies.h"

/* Fewer vectors are eliminated faster than a prime is found. */
#define WORTH_A_PRIME 40

static nh_status eliminate(nh_vec **dependencies, slong *found, nh_field *field,
                           const nh_vec *vectors, slong count, slong width)
{
    nh_vec *rows = nh_vecs_transpose(field, vectors, count, width);
    nh_lu lu;
    nh_status status = nh_factor(field, &lu, rows, width, count);
    *found = status == NH_OK ? count - lu.rank : 0;
    *dependencies = status == NH_OK ? nh_lu_kernel(field, &lu, count) : NULL;
    nh_lu_clear(field, &lu);
    nh_vecs_free(field, rows, width);
    status = nh_field_status(field);
    if (status != NH_OK) {
        nh_vecs_free(field, *dependencies, *found);
        *dependencies = NULL;
        *found = 0;
    }
    return status;
}

/* Gives the length -1 to the views that take part in no dependency modulo a prime. */
static void keep_dependent(nh_vec *views, nh_field *field, slong count, slong width)
{
    nh_field modular;
    uint64_t seed = (uint64_t)count;
    nh_field_init_modular(&modular, field->env, field, &seed);
    nh_vec *images = NH_NEW(nh_vec, count), *dependencies = NULL;
    for (slong j = 0; j < count; j++) {
        for (slong i = 0; i < views[j].length; i++) {
            ulong image;
            nh_scalar_map(&modular, &image, field, nh_vec_value(field, views + j, i));
            if (image != 0)
                *(ulong *)nh_vec_push(&modular, images + j, views[j].index[i]) = image;
        }
    }
    slong found = 0;
    if (eliminate(&dependencies, &found, &modular, images, count, width) == NH_OK) {
        bool *involved = NH_NEW(bool, count);
        for (slong k = 0; k < found; k++)
            for (slong i = 0; i < dependencies[k].length; i++)
                involved[dependencies[k].index[i]] = true;
        for (slong j = 0; j < count; j++)
            views[j].length = involved[j] ? views[j].length : -1;
        nh_free(involved);
    }
    field->work += modular.work;
    nh_vecs_free(&modular, dependencies, found);
    nh_vecs_free(&modular, images, count);
    nh_field_clear(&modular);
}

nh_status nh_dependencies(nh_vec **dependencies, slong *found, nh_field *field,
                          const nh_vec *vectors, slong count, slong width)
{
    if (field->kind == NH_FIELD_MODULAR || !nh_field_is_exact(field) || count < WORTH_A_PRIME)
        return eliminate(dependencies, found, field, vectors, count, width);
    nh_vec *views = memcpy(NH_NEW(nh_vec, count), vectors, (size_t)count * sizeof *views);
    keep_dependent(views, field, count, width);
    int32_t *numbers = NH_NEW(int32_t, count);
    slong kept = 0;
    for (slong j = 0; j < count; j++) {
        numbers[kept] = (int32_t)j;
        if (views[j].length >= 0)
            views[kept++] = views[j];
    }
    const nh_status status = eliminate(dependencies, found, field, views, kept, width);
    for (slong k = 0; k < *found; k++)
        for (slong i = 0; i < (*dependencies)[k].length; i++)
            (*dependencies)[k].index[i] = numbers[(*dependencies)[k].index[i]];
    nh_free(numbers);
    nh_free(views);
    return status;
}
