#include "field/field.h"

#include "base/assert.h"

void nh_vec_clear(const nh_field *field, nh_vec *vector)
{
    nh_scalars_free(field, vector->values, vector->length);
    nh_free(vector->index);
    *vector = (nh_vec){0};
}

void nh_vecs_free(const nh_field *field, nh_vec *vectors, slong count)
{
    for (slong i = 0; vectors && i < count; i++)
        nh_vec_clear(field, &vectors[i]);
    nh_free(vectors);
}

void nh_vec_reserve(const nh_field *field, nh_vec *vector, slong capacity)
{
    if (capacity <= vector->capacity)
        return;
    vector->index = flint_realloc(vector->index, (size_t)capacity * sizeof *vector->index);
    vector->values = flint_realloc(vector->values, (size_t)capacity * field->size);
    vector->capacity = capacity;
}

void *nh_vec_push(const nh_field *field, nh_vec *vector, slong index)
{
    NH_ASSERT(0 <= index && index <= INT32_MAX);
    NH_ASSERT(vector->length == 0 || vector->index[vector->length - 1] < index);
    NH_ASSERT(vector->length <= vector->capacity); /* so it is no view of another */
    if (vector->length == vector->capacity)
        nh_vec_reserve(field, vector, 2 * vector->length + 1);
    vector->index[vector->length] = (int32_t)index;
    void *value = nh_vec_value(field, vector, vector->length++);
    field->ops->init(field, value);
    return value;
}

void nh_vec_set(const nh_field *field, nh_vec *vector, const nh_vec *source)
{
    nh_vec copy = {0};
    nh_vec_reserve(field, &copy, source->length);
    for (slong i = 0; i < source->length; i++)
        field->ops->set(field, nh_vec_push(field, &copy, source->index[i]),
                        nh_vec_value(field, source, i));
    nh_vec_clear(field, vector);
    *vector = copy;
}

nh_vec nh_vec_from(const nh_field *field, const nh_vec *vector, slong index)
{
    slong low = 0, high = vector->length;
    while (low < high) {
        const slong middle = (low + high) / 2;
        if (vector->index[middle] < index)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == vector->length)
        return (nh_vec){0};
    return (nh_vec){vector->length - low, 0, vector->index + low, nh_vec_value(field, vector, low)};
}

const void *nh_vec_find(const nh_field *field, const nh_vec *vector, slong index)
{
    const nh_vec rest = nh_vec_from(field, vector, index);
    return rest.length > 0 && rest.index[0] == index ? rest.values : NULL;
}

nh_vec *nh_vecs_transpose(const nh_field *field, const nh_vec *rows, slong nrows, slong ncols)
{
    for (slong r = 0; r < nrows; r++)
        NH_ASSERT(rows[r].length == 0 || rows[r].index[rows[r].length - 1] < ncols);
    nh_vec *columns = NH_NEW(nh_vec, ncols);
    for (slong r = 0; r < nrows; r++)
        for (slong i = 0; i < rows[r].length; i++)
            field->ops->set(field, nh_vec_push(field, &columns[rows[r].index[i]], r),
                            nh_vec_value(field, &rows[r], i));
    return columns;
}
