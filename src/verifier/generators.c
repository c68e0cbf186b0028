#include "verifier/generators.h"

/* By column: what a variable is replaced by, or {0} if it stays. Terms above `top` are dropped. */
typedef struct {
    nh_checker *checker;
    nh_sparse *images;
    slong top;
} substitution;

static bool is_replaced(const substitution *map, slong column)
{
    return !fmpz_is_zero(map->images[column].denominator);
}

static void multiply_by_power(const substitution *map, nh_sparse *f, slong column, slong exponent)
{
    nh_sparse square = {0};
    const nh_sparse *power = &map->images[column];
    for (; exponent > 0 && f->length > 0; exponent /= 2, power = &square) {
        if (exponent % 2) {
            nh_sparse_add_product(map->checker, f, power, map->top);
            nh_sparse_take_reduced(map->checker, f);
        }
        if (exponent > 1) {
            nh_sparse_add_product(map->checker, power, power, map->top);
            nh_sparse_take_reduced(map->checker, &square);
        }
    }
    nh_sparse_clear(&square);
}

static slong highest_exponent(nh_checker *checker, const nh_sparse *f, const slong *terms,
                              slong count, slong column)
{
    slong highest = 0;
    for (slong i = 0; i < count; i++)
        highest = FLINT_MAX(highest, nh_checker_row(checker, f->monomials[terms[i]])[column]);
    nh_checker_spend(checker, count);
    return highest;
}

/* Some terms of f, with 1 for each variable that is replaced. */
static void sum_of_coefficients(const substitution *map, nh_sparse *value, const nh_sparse *f,
                                const slong *terms, slong count)
{
    nh_checker *checker = map->checker;
    for (slong i = 0; i < count; i++) {
        const int32_t *row = nh_checker_row(checker, f->monomials[terms[i]]);
        for (slong column = 0; column < checker->width; column++)
            checker->draft[column] = is_replaced(map, column) ? 0 : row[column];
        const slong monomial = nh_checker_monomial(checker);
        if (nh_checker_degree(checker, monomial) <= map->top)
            nh_sparse_add_like(checker, f, terms[i], monomial, &checker->one);
    }
    nh_sparse_take(checker, value);
}

/* Horner's rule, for some terms of f and the variables from `column` on. `value` starts as {0}. */
static void substitute(const substitution *map, nh_sparse *value, const nh_sparse *f, slong *terms,
                       slong count, slong column)
{
    nh_checker *checker = map->checker;
    slong exponent = 0;
    while (column < checker->width &&
           !(is_replaced(map, column) &&
             (exponent = highest_exponent(checker, f, terms, count, column)) > 0))
        column++;
    if (column == checker->width)
        sum_of_coefficients(map, value, f, terms, count);
    while (column < checker->width && count > 0 && checker->status == NH_OK) {
        slong gathered = 0;
        for (slong i = 0; i < count; i++) {
            const slong term = terms[i];
            if (nh_checker_row(checker, f->monomials[term])[column] == exponent) {
                terms[i] = terms[gathered];
                terms[gathered++] = term;
            }
        }
        nh_sparse coefficient = {0};
        substitute(map, &coefficient, f, terms, gathered, column + 1);
        nh_sparse_add_signed(checker, 1, 0, value);
        nh_sparse_add_signed(checker, 1, 0, &coefficient);
        nh_sparse_take(checker, value);
        nh_sparse_clear(&coefficient);
        terms += gathered;
        count -= gathered;
        const slong next = highest_exponent(checker, f, terms, count, column);
        multiply_by_power(map, value, column, exponent - next);
        exponent = next;
    }
}

/* The linear form, if any, that leads with a variable. */
static const nh_sparse *form_for(nh_checker *checker, const nh_sparse_list *forms, slong variable)
{
    for (slong k = 0; k < forms->count && nh_checker_spend(checker, forms->items[k].length); k++) {
        slong low, high;
        nh_sparse_degrees(checker, &forms->items[k], &low, &high);
        if (high == 1 && nh_sparse_lead(checker, &forms->items[k]) == variable)
            return &forms->items[k];
    }
    return NULL;
}

/* Each variable x goes to its coordinate plus x, less its form. */
static void evaluate(nh_sparse_list *values, const nh_generators *generators,
                     const nh_sparse_list *forms, slong top)
{
    nh_checker *checker = generators->checker;
    const substitution map = {checker, NH_NEW(nh_sparse, checker->width), top};
    const nh_sparse zero = {0};
    for (slong column = NH_COLUMN_VARIABLES; column < checker->width; column++) {
        const slong variable = nh_checker_with(checker, 0, column, 1);
        const nh_sparse *form = form_for(checker, forms, variable);
        const nh_sparse *coordinate =
            generators->point ? &generators->point[column - NH_COLUMN_VARIABLES] : &zero;
        if (!form && coordinate->length == 0)
            continue;
        nh_sparse_add_signed(checker, 1, 0, coordinate);
        nh_sparse_add_signed(checker, 1, variable, &checker->one);
        nh_sparse_add_signed(checker, -1, 0, form ? form : &zero);
        nh_sparse_take(checker, &map.images[column]);
    }
    for (slong k = 0; k < generators->polynomials.count; k++) {
        const nh_sparse *f = &generators->polynomials.items[k];
        slong *terms = NH_NEW(slong, f->length);
        for (slong i = 0; i < f->length; i++)
            terms[i] = i;
        substitute(&map, nh_sparse_push(values), f, terms, f->length, NH_COLUMN_VARIABLES);
        nh_free(terms);
    }
    nh_sparse_free(map.images, checker->width);
}

nh_generators nh_generators_like(const nh_generators *other)
{
    return (nh_generators){.checker = other->checker, .contents = other->contents};
}

void nh_generators_terms(nh_sparse_list *terms, const nh_generators *generators, slong top)
{
    if (generators->expand)
        generators->expand(terms, generators, top);
    else
        evaluate(terms, generators, &(nh_sparse_list){0}, top);
}

void nh_generators_restrict(nh_sparse_list *terms, const nh_generators *generators,
                            const nh_sparse_list *forms)
{
    evaluate(terms, generators, forms, WORD_MAX);
}

void nh_combination_value(nh_checker *checker, nh_sparse *value, const nh_sparse *combination,
                          const nh_sparse_list *polynomials)
{
    for (slong i = 0; i < combination->length && checker->status == NH_OK; i++) {
        const slong term = combination->monomials[i];
        const slong k = nh_checker_row(checker, term)[NH_COLUMN_TAG];
        if (k > polynomials->count)
            NH_REJECT(checker, "syzygies", "there is no polynomial #%ld", k);
        else
            nh_sparse_add_like(checker, combination, i,
                               nh_checker_with(checker, term, NH_COLUMN_TAG, 0),
                               &polynomials->items[k - 1]);
    }
    nh_sparse_take_reduced(checker, value);
}

void nh_check_syzygies(nh_checker *checker, const nh_sparse_list *syzygies,
                       const nh_sparse_list *polynomials)
{
    nh_sparse value = {0};
    for (slong k = 0; k < syzygies->count && checker->status == NH_OK; k++) {
        nh_combination_value(checker, &value, &syzygies->items[k], polynomials);
        if (value.length > 0)
            NH_REJECT(checker, "syzygies", "syzygy %ld does not have the value 0", k + 1);
    }
    nh_sparse_clear(&value);
}

bool *nh_marked_generators(nh_checker *checker, const nh_json *numbers, slong count,
                           const char *step)
{
    bool *marked = NH_NEW(bool, count);
    for (slong i = 0; i < numbers->count; i++) {
        const slong k = strtol(numbers->items[i]->text, NULL, 10);
        if (k < 1 || k > count || marked[k - 1])
            NH_REJECT(checker, step, "%.20s is listed twice, or is no generator's number",
                      numbers->items[i]->text);
        else
            marked[k - 1] = true;
    }
    return marked;
}
