#include "monomial/spelling.h"

#include "base/sort.h"

nh_strings nh_spell_monomials(const nh_monomials *monomials, char *const *names)
{
    nh_strings list = nh_strings_empty();
    for (slong k = 0; k < monomials->count; k++) {
        nh_text text = {0};
        nh_monomial_write(&text, nh_monomials_at(monomials, k), monomials->nvars, names);
        nh_strings_take(&list, &text);
    }
    return list;
}

typedef struct {
    const nh_monomials *monomials;
    nh_strings spellings;
} spelled_set;

static int compare_spellings(const void *context, slong a, slong b)
{
    const spelled_set *set = context;
    const slong n = set->monomials->nvars;
    const slong excess = nh_monomial_degree(nh_monomials_at(set->monomials, a), n) -
                         nh_monomial_degree(nh_monomials_at(set->monomials, b), n);
    if (excess != 0)
        return excess < 0 ? -1 : 1;
    return strcmp(set->spellings.items[a], set->spellings.items[b]);
}

void nh_monomials_sort_spelled(nh_monomials *sorted, const nh_monomials *monomials,
                               char *const *names)
{
    spelled_set set = {monomials, nh_spell_monomials(monomials, names)};
    slong *order = nh_range(monomials->count);
    nh_sort(order, monomials->count, compare_spellings, &set);
    nh_monomials_init(sorted, monomials->nvars);
    for (slong k = 0; k < monomials->count; k++)
        nh_monomials_add(sorted, nh_monomials_at(monomials, order[k]));
    nh_free(order);
    nh_strings_clear(&set.spellings);
}

static bool read_monomial(nh_exp *m, const char *at, const nh_strings *names)
{
    memset(m, 0, (size_t)names->count * sizeof *m);
    do {
        const size_t length = strcspn(at, "*^");
        slong i = 0;
        while (i < names->count &&
               (strncmp(names->items[i], at, length) != 0 || names->items[i][length]))
            i++;
        char *end = NULL;
        const slong power = at[length] == '^' ? strtol(at + length + 1, &end, 10) : 1;
        if (i == names->count || power < 1 || power > INT32_MAX - m[i])
            return false;
        m[i] += (nh_exp)power;
        at = end ? end : at + length;
    } while (*at++ == '*');
    return at[-1] == '\0';
}

bool nh_monomials_read(nh_monomials *monomials, const nh_strings *spellings,
                       const nh_strings *names)
{
    nh_monomials_init(monomials, names->count);
    nh_exp *m = NH_NEW(nh_exp, names->count);
    for (slong k = 0; k < spellings->count && read_monomial(m, spellings->items[k], names); k++)
        nh_monomials_add(monomials, m);
    nh_free(m);
    return spellings->items && monomials->count == spellings->count;
}

static nh_strings spell_integers(const fmpz *integers, slong count)
{
    nh_strings list = nh_strings_empty();
    for (slong i = 0; i < count; i++) {
        nh_text text = {0};
        nh_text_add_fmpz(&text, integers + i);
        nh_strings_take(&list, &text);
    }
    return list;
}

nh_strings nh_spell_hilbert_function(const nh_hilbert *series, slong count)
{
    fmpz *values = _fmpz_vec_init(count);
    nh_hilbert_values(values, series, count);
    const nh_strings list = spell_integers(values, count);
    _fmpz_vec_clear(values, count);
    return list;
}

nh_strings nh_spell_hilbert_polynomial(const nh_hilbert *series)
{
    fmpq_poly_t polynomial;
    fmpq_t coefficient;
    fmpq_poly_init(polynomial);
    fmpq_init(coefficient);
    nh_hilbert_polynomial(polynomial, series);
    nh_strings list = nh_strings_empty();
    for (slong i = 0; i < polynomial->length; i++) {
        nh_text text = {0};
        fmpq_poly_get_coeff_fmpq(coefficient, polynomial, i);
        nh_text_add_fmpq(&text, coefficient);
        nh_strings_take(&list, &text);
    }
    fmpq_clear(coefficient);
    fmpq_poly_clear(polynomial);
    return list;
}

nh_strings nh_spell_hilbert_numerator(const nh_hilbert *series)
{
    return spell_integers(series->numerator->coeffs, series->numerator->length);
}

bool nh_hilbert_read(nh_hilbert *series, const nh_strings *numerator, slong dimension)
{
    nh_hilbert_init(series);
    series->dimension = dimension;
    fmpz_t coefficient;
    fmpz_init(coefficient);
    slong i = 0;
    for (; i < numerator->count && fmpz_set_str(coefficient, numerator->items[i], 10) == 0; i++)
        fmpz_poly_set_coeff_fmpz(series->numerator, i, coefficient);
    fmpz_clear(coefficient);
    return i > 0 && i == numerator->count;
}
