#include "stopping/lifting/matrix.h"

/* An entry with fewer terms multiplies faster without a transform. */
#define LEAST_TRANSFORMED WORD(8)
#define BUTTERFLY_COST 2.0
#define POINTWISE_COST 2.0

void nh_series_matrix_init(nh_series_matrix *matrix, const nh_univariate_ring *ring, slong size)
{
    *matrix = (nh_series_matrix){.size = size, .entries = nh_univariate_new(ring, size * size)};
}

void nh_series_matrix_clear(nh_series_matrix *matrix, const nh_univariate_ring *ring)
{
    for (int level = 0; level <= NH_MOST_TRANSFORM_LEVEL; level++) {
        for (slong k = 0; matrix->spectra[level] && k < matrix->size * matrix->size; k++)
            nh_free(matrix->spectra[level][k]);
        nh_free(matrix->spectra[level]);
    }
    nh_univariate_free(ring, matrix->entries, matrix->size * matrix->size);
    *matrix = (nh_series_matrix){0};
}

typedef struct {
    nh_series_matrix *matrix;
    nh_univariate_ring *ring;
    nh_transforms *transforms;
    const nh_univariate *vector;
    slong low, high;
    int level;       /* of the transforms; 0 for none */
    ulong **spectra; /* of the vector, as they are needed */
} product;

static double transform_cost(int level)
{
    return NH_TRANSFORM_PRIMES * (double)(WORD(1) << level) * (2 + BUTTERFLY_COST * level / 2);
}

/* Of the terms below t^length. */
static const ulong *spectrum_of(ulong **spectrum, const product *self, const nh_univariate *a,
                                slong length)
{
    const slong size = WORD(1) << self->level;
    if (!*spectrum) {
        *spectrum = NH_NEW(ulong, NH_TRANSFORM_PRIMES * size);
        nh_transform(*spectrum, self->transforms, size, a->modular.coeffs,
                     FLINT_MIN(a->modular.length, length));
        self->ring->work += transform_cost(self->level);
    }
    return *spectrum;
}

static void add_convolutions(nh_univariate *result, const product *self, const ulong *const *left,
                             const ulong *const *right, slong count)
{
    const slong size = WORD(1) << self->level, length = self->high - self->low;
    nh_univariate *sum = nh_univariate_new(self->ring, 1);
    nmod_poly_fit_length(&sum->modular, length);
    nh_transform_dot(sum->modular.coeffs, self->transforms, size, left, right, count, self->low,
                     self->high, self->ring->field->mod);
    sum->modular.length = length;
    _nmod_poly_normalise(&sum->modular);
    nh_univariate_add(self->ring, result, sum, 0, false);
    nh_univariate_free(self->ring, sum, 1);
    self->ring->work += 1500 + transform_cost(self->level) + 30 * (double)length +
                        NH_TRANSFORM_PRIMES * POINTWISE_COST * (double)(size * (count + 2));
}

/* Terms that wrap around in a convolution land below t^low, or there are none. */
static nh_status multiply_row(nh_univariate *result, const product *self, slong row)
{
    const slong n = self->matrix->size, size = WORD(1) << self->level;
    const ulong **left = NH_NEW(const ulong *, 2 * n), **right = left + n;
    slong count = 0;
    nh_status status = NH_OK;
    for (slong j = 0; j < n && status == NH_OK; j++) {
        const nh_univariate *entry = self->matrix->entries + row * n + j, *x = self->vector + j;
        if (self->level > 0 &&
            FLINT_MIN(entry->modular.length, x->modular.length) >= LEAST_TRANSFORMED) {
            left[count] = spectrum_of(self->matrix->spectra[self->level] + row * n + j, self, entry,
                                      self->low > 0 ? size : size / 2);
            right[count++] = spectrum_of(self->spectra + j, self, x, size);
        } else {
            nh_univariate_add_product(self->ring, result, entry, x, self->high, false);
        }
        status = nh_univariate_status(self->ring);
    }
    nh_univariate_slice(self->ring, result, result, self->low, self->high);
    if (count > 0)
        add_convolutions(result, self, left, right, count);
    nh_free(left);
    return status;
}

nh_status nh_series_matrix_apply(nh_univariate *result, nh_series_matrix *matrix,
                                 nh_univariate_ring *ring, nh_transforms *transforms,
                                 const nh_univariate *vector, slong low, slong high)
{
    const slong n = matrix->size;
    product self = {matrix, ring, transforms, vector, low, high, 0, NH_NEW(ulong *, n)};
    if (ring->field->kind == NH_FIELD_MODULAR && n > 1 && high > 2 * LEAST_TRANSFORMED) {
        self.level = (int)FLINT_CLOG2((ulong)high) + (low == 0);
        nh_transforms_prepare(transforms, WORD(1) << self.level);
        if (!matrix->spectra[self.level])
            matrix->spectra[self.level] = NH_NEW(ulong *, n * n);
    }
    nh_status status = NH_OK;
    for (slong i = 0; i < n && status == NH_OK; i++)
        status = multiply_row(result + i, &self, i);
    for (slong j = 0; j < n; j++)
        nh_free(self.spectra[j]);
    nh_free(self.spectra);
    return status;
}
