/* One step of Newton's iteration on a branch. */
#include "stopping/lifting/branch.h"

#include "base/assert.h"

/* Of making and freeing a partial derivative, which in many variables is mostly zero. */
#define PARTIAL_COST 15

/* The equations are evaluated with their gradients. An element of this algebra is NULL for zero, or
 * points to a value modulo t^order and its c partial derivatives modulo t^gain. */
typedef struct {
    nh_branch *branch;
    slong order, gain;
} step;

static void init_element(void *context, void *x)
{
    (void)context;
    *(nh_univariate **)x = NULL;
}

static void clear_element(void *context, void *x)
{
    const nh_branch *branch = ((const step *)context)->branch;
    nh_univariate_free(&branch->ring, *(nh_univariate **)x, 1 + branch->rank);
}

/* x += a * b, for a series a and an element b. Parts of x before `first` are left alone. */
static void add_scaled(const step *self, nh_univariate *x, const nh_univariate *a,
                       const nh_univariate *b, slong first, bool subtract)
{
    for (slong k = first; k <= self->branch->rank; k++)
        nh_univariate_add_product(&self->branch->ring, x + k, a, b + k,
                                  k == 0 ? self->order : self->gain, subtract);
}

static void add_product(const step *self, nh_univariate *x, nh_product product)
{
    nh_univariate_ring *ring = &self->branch->ring;
    const nh_univariate *left = product.left ? *(nh_univariate *const *)product.left : NULL;
    const nh_univariate *right = product.right ? *(nh_univariate *const *)product.right : NULL;
    if ((product.left && !left) || (product.right && !right))
        return;
    const slong size = right && product.scalar ? 2 + self->branch->rank : 1;
    nh_univariate *scalar = nh_univariate_new(ring, size), *scaled = scalar + 1;
    nh_univariate_set_scalar(ring, scalar, product.scalar);
    if (!left) {
        nh_univariate_add(ring, x, scalar, 0, product.subtract);
    } else if (!right) {
        add_scaled(self, x, scalar, left, 0, product.subtract);
    } else {
        if (product.scalar) {
            add_scaled(self, scaled, scalar, left, 0, false);
            left = scaled;
        }
        add_scaled(self, x, left, right, 0, product.subtract);
        add_scaled(self, x, right, left, 1, product.subtract);
    }
    nh_univariate_free(ring, scalar, size);
}

static nh_status sum_products(void *context, void *x, const nh_product *products, slong count)
{
    const step *self = context;
    nh_univariate *sum = nh_univariate_new(&self->branch->ring, 1 + self->branch->rank);
    *(nh_univariate **)x = sum;
    self->branch->ring.work += PARTIAL_COST * (double)(self->branch->rank * (1 + count));
    for (slong k = 0; k < count; k++) {
        NH_TRY(nh_univariate_status(&self->branch->ring));
        add_product(self, sum, products[k]);
    }
    return NH_OK;
}

/* Sets an element for each equation. */
static nh_status evaluate(nh_univariate **values, const step *self, const nh_algebra *algebra)
{
    nh_branch *branch = self->branch;
    const slong nvars = branch->germ->nvars;
    nh_univariate **offsets = nh_elements_new(algebra, nvars);
    for (slong k = 0; k < nvars; k++) {
        const slong v = branch->variables[k];
        offsets[v] = nh_univariate_new(&branch->ring, 1 + branch->rank);
        nh_univariate_add(&branch->ring, offsets[v], branch->curve + v, 0, false);
        if (k < branch->rank)
            nh_univariate_set_scalar(&branch->ring, offsets[v] + 1 + k, NULL);
    }
    nh_evaluator evaluator;
    nh_status status = nh_evaluator_init(&evaluator, branch->germ, branch->ring.field, self->order);
    if (status == NH_OK)
        status = nh_evaluate(values, &evaluator, algebra, offsets);
    for (slong k = 0; k < nh_germ_count(branch->germ); k++)
        if (!values[k])
            values[k] = nh_univariate_new(&branch->ring, 1 + branch->rank);
    nh_evaluator_clear(&evaluator);
    nh_elements_free(algebra, offsets, nvars);
    return status;
}

static bool is_zero(const nh_branch *branch, const nh_univariate *vector)
{
    for (slong i = 0; i < branch->rank; i++)
        if (nh_univariate_length(&branch->ring, vector + i) > 0)
            return false;
    return true;
}

/* Solves J x = b modulo t^order, into zeros, and destroys b. By halves, since products with a
 * vector cost c times less than those that would invert J in full. */
static nh_status solve(nh_branch *branch, nh_univariate *x, nh_series_matrix *jacobian,
                       nh_univariate *b, slong order)
{
    nh_univariate_ring *ring = &branch->ring;
    if (is_zero(branch, b))
        return NH_OK;
    if (order <= branch->inverse_order)
        return nh_series_matrix_apply(x, &branch->inverse, ring, &branch->transforms, b, 0, order);
    const slong c = branch->rank;
    slong half = 1;
    while (2 * half < order)
        half *= 2;
    nh_univariate *low = nh_univariate_new(ring, 3 * c), *excess = low + c, *high = excess + c;
    for (slong i = 0; i < c; i++)
        nh_univariate_slice(ring, low + i, b + i, 0, half);
    nh_status status = solve(branch, x, jacobian, low, half);
    if (status == NH_OK)
        status =
            nh_series_matrix_apply(excess, jacobian, ring, &branch->transforms, x, half, order);
    for (slong i = 0; i < c; i++) {
        nh_univariate_slice(ring, b + i, b + i, half, order);
        nh_univariate_add(ring, b + i, excess + i, 0, true);
    }
    if (status == NH_OK)
        status = solve(branch, high, jacobian, b, order - half);
    for (slong i = 0; i < c; i++)
        nh_univariate_add(ring, x + i, high + i, half, false);
    nh_univariate_free(ring, low, 3 * c);
    return status;
}

/* Doubles the order of the inverse, if that costs less than it saves in solving modulo t^gain. */
static nh_status extend_inverse(nh_branch *branch, nh_series_matrix *jacobian, slong gain)
{
    nh_univariate_ring *ring = &branch->ring;
    const slong c = branch->rank, order = 2 * branch->inverse_order;
    if (2 * c * order > gain)
        return NH_OK;
    nh_series_matrix inverse;
    nh_series_matrix_init(&inverse, ring, c);
    nh_status status = NH_OK;
    for (slong j = 0; j < c && status == NH_OK; j++) {
        nh_univariate *column = nh_univariate_new(ring, 2 * c), *unit = column + c;
        nh_univariate_set_scalar(ring, unit + j, NULL);
        status = solve(branch, column, jacobian, unit, order);
        for (slong i = 0; i < c; i++)
            nh_univariate_add(ring, inverse.entries + i * c + j, column + i, 0, false);
        nh_univariate_free(ring, column, 2 * c);
    }
    nh_series_matrix_clear(&branch->inverse, ring);
    branch->inverse = inverse;
    branch->inverse_order = order;
    return status;
}

/* Takes the gradients out of the values. */
static nh_status find_correction(nh_univariate *correction, const step *self,
                                 nh_univariate *const *values)
{
    nh_branch *branch = self->branch;
    const slong c = branch->rank;
    nh_series_matrix jacobian;
    nh_series_matrix_init(&jacobian, &branch->ring, c);
    nh_univariate *residual = nh_univariate_new(&branch->ring, c);
    for (slong i = 0; i < c; i++) {
        nh_univariate_swap(residual + i, values[branch->equations[i]]);
        for (slong j = 0; j < c; j++)
            nh_univariate_swap(jacobian.entries + i * c + j, values[branch->equations[i]] + 1 + j);
    }
    nh_status status =
        is_zero(branch, residual) ? NH_OK : extend_inverse(branch, &jacobian, self->gain);
    if (status == NH_OK)
        status = solve(branch, correction, &jacobian, residual, self->gain);
    nh_univariate_free(&branch->ring, residual, c);
    nh_series_matrix_clear(&jacobian, &branch->ring);
    return status;
}

/* The curve loses t^order * correction. The square of that is out of sight, so the other equations
 * change by their gradients alone, and need no new evaluation. */
static nh_status find_contact(slong *contact, const step *self, nh_univariate *const *values,
                              const nh_univariate *correction)
{
    nh_branch *branch = self->branch;
    *contact = -1;
    for (slong k = branch->rank; k < nh_germ_count(branch->germ); k++) {
        nh_univariate *value = values[branch->equations[k]];
        for (slong j = 0; j < branch->rank; j++) {
            nh_univariate_add_product(&branch->ring, value, value + 1 + j, correction + j,
                                      self->gain, true);
            NH_TRY(nh_univariate_status(&branch->ring));
        }
        const slong valuation = nh_univariate_valuation(&branch->ring, value);
        if (valuation >= 0 && (*contact < 0 || branch->order + valuation < *contact))
            *contact = branch->order + valuation;
    }
    return NH_OK;
}

static nh_status correct(const step *self, nh_univariate *const *values)
{
    nh_branch *branch = self->branch;
    nh_univariate_ring *ring = &branch->ring;
    const slong c = branch->rank;
    for (slong k = 0; k < nh_germ_count(branch->germ); k++) {
        NH_ASSERT(nh_univariate_length(ring, values[k]) == 0 ||
                  nh_univariate_valuation(ring, values[k]) >= branch->order);
        nh_univariate_slice(ring, values[k], values[k], branch->order, self->order);
    }
    nh_univariate *correction = nh_univariate_new(ring, c);
    nh_status status = find_correction(correction, self, values);
    slong contact = -1;
    if (status == NH_OK)
        status = find_contact(&contact, self, values, correction);
    if (status == NH_OK) {
        for (slong i = 0; i < c; i++)
            nh_univariate_add(ring, branch->curve + branch->variables[i], correction + i,
                              branch->order, true);
        branch->order = self->order;
        branch->contact = contact;
    }
    nh_univariate_free(ring, correction, c);
    return status;
}

nh_status nh_branch_extend(nh_branch *branch, slong order)
{
    NH_ASSERT(branch->contact < 0 && branch->order < order && order <= 2 * branch->order);
    step self = {branch, order, order - branch->order};
    const nh_algebra algebra = {.size = sizeof(nh_univariate *),
                                .context = &self,
                                .init = init_element,
                                .clear = clear_element,
                                .sum = sum_products};
    const slong count = nh_germ_count(branch->germ);
    nh_univariate **values = nh_elements_new(&algebra, count);
    nh_status status = evaluate(values, &self, &algebra);
    if (status == NH_OK)
        status = correct(&self, values);
    nh_elements_free(&algebra, values, count);
    return status;
}
