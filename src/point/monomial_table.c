#include "point/monomial_table.h"

#include "base/memory.h"
#include "monomial/ideal.h"

/* The divisors in turn, as an odometer runs. */
static void add_pairs(nh_monomial_table *table, slong monomial)
{
    const slong n = table->order.nvars;
    const nh_exp *whole = nh_monomials_at(&table->monomials, monomial);
    nh_exp *left = NH_NEW(nh_exp, 2 * n), *right = left + n;
    slong count = table->pair_starts[monomial];
    for (bool more = true; more; count++) {
        for (slong v = 0; v < n; v++)
            right[v] = whole[v] - left[v];
        NH_GROW(table->pairs, table->pair_capacity, count + 1);
        table->pairs[count] =
            (nh_factor_pair){(int32_t)nh_monomials_find(&table->monomials, left),
                             (int32_t)nh_monomials_find(&table->monomials, right)};
        more = false;
        for (slong v = 0; v < n && !more; v++) {
            more = left[v] < whole[v];
            left[v] = more ? left[v] + 1 : 0;
        }
    }
    NH_GROW(table->pair_starts, table->pair_start_capacity, monomial + 2);
    table->pair_starts[monomial + 1] = count;
    nh_free(left);
}

static void end_degree(nh_monomial_table *table)
{
    NH_GROW(table->starts, table->start_capacity, table->degree + 2);
    table->starts[table->degree + 1] = table->monomials.count;
    for (slong m = table->starts[table->degree]; m < table->monomials.count; m++)
        add_pairs(table, m);
}

void nh_monomial_table_init(nh_monomial_table *table, nh_order order)
{
    *table = (nh_monomial_table){.order = order};
    nh_monomials_init(&table->monomials, order.nvars);
    nh_exp *one = NH_NEW(nh_exp, order.nvars);
    nh_monomials_add(&table->monomials, one);
    nh_free(one);
    NH_GROW(table->pair_starts, table->pair_start_capacity, 1);
    end_degree(table);
}

void nh_monomial_table_clear(nh_monomial_table *table)
{
    nh_monomials_clear(&table->monomials);
    nh_free(table->starts);
    nh_free(table->pair_starts);
    nh_free(table->pairs);
    *table = (nh_monomial_table){0};
}

nh_status nh_monomial_table_reach(nh_monomial_table *table, nh_env *env, slong degree)
{
    nh_monomials none;
    nh_monomials_init(&none, table->order.nvars);
    while (table->degree < degree) {
        NH_TRY(nh_ideal_standard(&table->monomials, env, &none, table->degree + 1, table->order));
        table->degree++;
        end_degree(table);
    }
    return NH_OK;
}
