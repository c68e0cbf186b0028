/* The state of a verification, and its monomials. */
#include "verifier/sparse.h"

#define WORK_BETWEEN_CHECKS 2000
#define MAX_MONOMIALS (1 << 29)

void nh_checker_fail(nh_checker *checker, nh_status status, const char *step, const char *format,
                     ...)
{
    if (checker->status != NH_OK)
        return;
    nh_text message = {0};
    va_list arguments;
    va_start(arguments, format);
    nh_text_vprintf(&message, format, arguments);
    va_end(arguments);
    checker->status = nh_fail(checker->env, status, "%s", nh_text_string(&message));
    checker->failed_step = step;
    nh_text_clear(&message);
}

bool nh_checker_spend(nh_checker *checker, slong work)
{
    checker->work += work;
    if (checker->work > WORK_BETWEEN_CHECKS && checker->status == NH_OK) {
        checker->work = 0;
        checker->status = nh_env_check(checker->env);
    }
    return checker->status == NH_OK;
}

bool nh_checker_reserve(nh_checker *checker, double bytes)
{
    if (checker->status == NH_OK)
        checker->status = nh_env_reserve(checker->env, bytes, "the verification");
    return checker->status == NH_OK;
}

/* The slot that holds the row's monomial plus 1, or the empty slot where it belongs. */
static int32_t *find_slot(const nh_checker *checker, const int32_t *row)
{
    uint64_t hash = 0;
    for (slong i = 0; i < checker->width; i++)
        hash = (hash + (uint64_t)row[i]) * UINT64_C(0x9e3779b97f4a7c15);
    for (uint64_t at = nh_random(&hash);; at++) {
        int32_t *slot = &checker->slots[at & (uint64_t)(2 * checker->capacity - 1)];
        if (*slot == 0 || memcmp(nh_checker_row(checker, *slot - 1), row,
                                 (size_t)checker->width * sizeof *row) == 0)
            return slot;
    }
}

static void *doubled(void *items, slong capacity, size_t size)
{
    return nh_grow(items, &capacity, FLINT_MAX(2 * capacity, 4), size);
}

static void double_capacity(nh_checker *checker)
{
    const slong old = checker->capacity;
    checker->exponents = doubled(checker->exponents, old, (size_t)checker->width * sizeof(int32_t));
    checker->position = doubled(checker->position, old, sizeof(slong));
    checker->sum.monomials = doubled(checker->sum.monomials, old, sizeof(slong));
    checker->sum.numerators = doubled(checker->sum.numerators, old, sizeof(fmpz));
    checker->capacity = FLINT_MAX(2 * old, 4);
    nh_free(checker->slots);
    checker->slots = NH_NEW(int32_t, 2 * checker->capacity);
    for (slong i = 0; i < checker->count; i++)
        *find_slot(checker, nh_checker_row(checker, i)) = (int32_t)(i + 1);
}

void nh_checker_start(nh_checker *checker, slong nvars)
{
    checker->width = NH_COLUMN_VARIABLES + nvars;
    checker->draft = NH_NEW(int32_t, checker->width);
    double_capacity(checker);
    nh_checker_monomial(checker);
    fmpz_one(checker->sum.denominator);
    checker->one = (nh_sparse){1, NH_NEW(slong, 1), NH_NEW(fmpz, 1), {1}};
    fmpz_one(checker->one.numerators);
}

void nh_checker_clear(nh_checker *checker)
{
    nh_free(checker->exponents);
    nh_free(checker->slots);
    nh_free(checker->draft);
    nh_free(checker->position);
    nh_sparse_clear(&checker->sum);
    nh_sparse_clear(&checker->one);
    nh_sparse_clear(&checker->power);
}

slong nh_checker_monomial(nh_checker *checker)
{
    int32_t *row = checker->draft;
    row[NH_COLUMN_DEGREE] = 0;
    for (slong i = NH_COLUMN_HOMOGENIZER; i < checker->width; i++)
        row[NH_COLUMN_DEGREE] += row[i];
    checker->work += checker->width;
    if (checker->count == checker->capacity) {
        if (checker->count >= MAX_MONOMIALS)
            nh_checker_fail(checker, NH_ELIMIT, NULL, "the verification meets too many monomials");
        if (!nh_checker_reserve(checker, 8.0 * (double)(checker->count * (checker->width + 16))))
            return 0;
        double_capacity(checker);
    }
    int32_t *slot = find_slot(checker, row);
    if (*slot == 0) {
        memcpy(checker->exponents + checker->count * checker->width, row,
               (size_t)checker->width * sizeof *row);
        *slot = (int32_t)++checker->count;
    }
    return *slot - 1;
}

slong nh_checker_with(nh_checker *checker, slong monomial, slong column, slong exponent)
{
    memcpy(checker->draft, nh_checker_row(checker, monomial),
           (size_t)checker->width * sizeof(int32_t));
    checker->draft[column] = (int32_t)exponent;
    return nh_checker_monomial(checker);
}

slong nh_checker_product(nh_checker *checker, slong a, slong b)
{
    if (a == 0 || b == 0)
        return a + b;
    const int32_t *left = nh_checker_row(checker, a), *right = nh_checker_row(checker, b);
    for (slong i = 0; i < checker->width; i++)
        checker->draft[i] = left[i] + right[i];
    return nh_checker_monomial(checker);
}

slong nh_checker_colon(nh_checker *checker, slong a, slong b)
{
    const int32_t *left = nh_checker_row(checker, a), *right = nh_checker_row(checker, b);
    for (slong i = 0; i < checker->width; i++)
        checker->draft[i] = FLINT_MAX(left[i] - right[i], 0);
    return nh_checker_monomial(checker);
}

slong nh_checker_lcm(nh_checker *checker, slong a, slong b)
{
    return nh_checker_product(checker, a, nh_checker_colon(checker, b, a));
}

bool nh_checker_leads(const nh_checker *checker, slong first, slong second)
{
    const int32_t *a = nh_checker_row(checker, first), *b = nh_checker_row(checker, second);
    if (a[NH_COLUMN_DEGREE] != b[NH_COLUMN_DEGREE])
        return a[NH_COLUMN_DEGREE] < b[NH_COLUMN_DEGREE];
    if (a[NH_COLUMN_HOMOGENIZER] != b[NH_COLUMN_HOMOGENIZER])
        return a[NH_COLUMN_HOMOGENIZER] > b[NH_COLUMN_HOMOGENIZER];
    for (slong i = 0; i < checker->width - NH_COLUMN_VARIABLES; i++) {
        const slong column =
            checker->lexicographic ? NH_COLUMN_VARIABLES + i : checker->width - 1 - i;
        if (a[column] != b[column])
            return (a[column] > b[column]) == checker->lexicographic;
    }
    if (a[NH_COLUMN_TAG] != b[NH_COLUMN_TAG])
        return a[NH_COLUMN_TAG] > b[NH_COLUMN_TAG];
    return a[NH_COLUMN_GENERATOR] > b[NH_COLUMN_GENERATOR];
}

bool nh_checker_divides(const nh_checker *checker, slong divisor, slong monomial)
{
    const int32_t *low = nh_checker_row(checker, divisor);
    const int32_t *high = nh_checker_row(checker, monomial);
    for (slong i = 0; i < checker->width; i++)
        if (low[i] > high[i])
            return false;
    return true;
}

bool nh_checker_is_minimal(nh_checker *checker, const slong *monomials, slong count, slong i)
{
    for (slong j = 0; j < count && nh_checker_spend(checker, checker->width); j++)
        if (monomials[j] == monomials[i] ? j < i
                                         : nh_checker_divides(checker, monomials[j], monomials[i]))
            return false;
    return true;
}

slong nh_checker_minimalize(nh_checker *checker, slong *monomials, slong count)
{
    slong *minimal = NH_NEW(slong, count), kept = 0;
    for (slong i = 0; i < count; i++)
        if (nh_checker_is_minimal(checker, monomials, count, i))
            minimal[kept++] = monomials[i];
    for (slong i = 0; i < kept; i++)
        monomials[i] = minimal[i];
    nh_free(minimal);
    return kept;
}
