#include "stopping/continuation/finite_algebra.h"

static slong entry_count(const nh_finite_algebra *algebra)
{
    return (algebra->nvars * algebra->length + 1) * algebra->length;
}

void nh_finite_algebra_init(nh_finite_algebra *algebra, nh_arithmetic *arithmetic, slong nvars,
                            slong length)
{
    *algebra = (nh_finite_algebra){arithmetic, nvars, length, NULL, NULL};
    algebra->one = _acb_vec_init(entry_count(algebra));
    algebra->matrices = algebra->one + length;
}

void nh_finite_algebra_clear(nh_finite_algebra *algebra)
{
    if (algebra->one)
        _acb_vec_clear(algebra->one, entry_count(algebra));
}

/* Moves the coordinates of `vector` modulo the ideal to `image`. */
static void project(acb_ptr image, slong stride, const nh_elimination *ideal, acb_ptr vector)
{
    nh_elimination_reduce(ideal, vector);
    for (slong j = 0, next = 0; j < ideal->width; j++)
        if (ideal->pivot_of[j] < 0)
            acb_swap(image + stride * next++, vector + j);
}

void nh_finite_algebra_quotient(nh_finite_algebra *quotient, const nh_finite_algebra *algebra,
                                const nh_elimination *ideal)
{
    const slong length = algebra->length;
    nh_finite_algebra_init(quotient, algebra->arithmetic, algebra->nvars, length - ideal->rank);
    acb_ptr vector = _acb_vec_init(length);
    _acb_vec_set(vector, algebra->one, length);
    project(quotient->one, 1, ideal, vector);
    for (slong j = 0, next = 0; j < length; j++) {
        if (ideal->pivot_of[j] >= 0)
            continue;
        for (slong v = 0; v < algebra->nvars; v++) {
            for (slong r = 0; r < length; r++)
                acb_set(vector + r, nh_variable_matrix(algebra, v) + r * length + j);
            project(nh_variable_matrix(quotient, v) + next, quotient->length, ideal, vector);
        }
        next++;
    }
    _acb_vec_clear(vector, length);
}

nh_status nh_span_ideal(nh_elimination *ideal, slong rank, const nh_finite_algebra *closing)
{
    acb_ptr product = _acb_vec_init(ideal->width);
    nh_status status = NH_OK;
    while (ideal->rank != rank && status == NH_OK) {
        const nh_pivot pivot = nh_elimination_best(ideal, 0, ideal->width);
        if (rank < 0 && pivot.bits == 0)
            break;
        status = pivot.bits < NH_CLEAR_BITS ? NH_RETRY : nh_elimination_take(ideal, pivot);
        for (slong v = 0; closing && v < closing->nvars && status == NH_OK; v++) {
            nh_apply(product, ideal->arithmetic, nh_variable_matrix(closing, v),
                     nh_elimination_row(ideal, pivot.row), ideal->width);
            nh_elimination_append(ideal, product);
        }
    }
    _acb_vec_clear(product, ideal->width);
    return status;
}
