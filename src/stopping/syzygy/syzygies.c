/* The unknowns are the products of a monomial and a generator. Most hold a term that no other has,
 * and so take part in no syzygy; striking those out, over and over, leaves a small matrix. */
#include "stopping/syzygy/syzygies.h"

#include <math.h>

#include "base/sort.h"
#include "field/dependencies.h"
#include "monomial/ideal.h"
#include "poly/span.h"

#define WORK_OF_AN_ENTRY 10
#define WORK_OF_A_PRODUCT 100

void nh_syzygies_init(nh_syzygies *syzygies, const nh_system *generators)
{
    *syzygies = (nh_syzygies){generators, NH_NEW(slong, generators->count), -1, {{0}, 0, 0, NULL}};
    nh_system_init(&syzygies->found, generators->ring.field, generators->ring.nvars + 1);
}

void nh_syzygies_clear(nh_syzygies *syzygies)
{
    nh_system_clear(&syzygies->found);
    nh_free(syzygies->shifts);
    *syzygies = (nh_syzygies){0};
}

/* Adds the variables that no generator in use has, which no multiplier needs. */
static void add_absent_variables(nh_monomials *absent, const nh_syzygies *syzygies)
{
    const nh_system *generators = syzygies->generators;
    const slong n = generators->ring.nvars;
    nh_exp *present = NH_NEW(nh_exp, 2 * n), *variable = present + n;
    for (slong k = 0; k < generators->count; k++)
        for (slong t = 0; t < generators->polys[k].length && syzygies->shifts[k] < NH_LEFT_OUT; t++)
            for (slong i = 0; i < n; i++)
                present[i] |= nh_poly_monomial(generators->ring, generators->polys + k, t)[i];
    for (slong i = 0; i < n; variable[i++] = 0) {
        variable[i] = 1;
        if (!present[i])
            nh_monomials_add(absent, variable);
    }
    nh_free(present);
}

double nh_syzygies_size(const nh_syzygies *syzygies)
{
    const nh_system *generators = syzygies->generators;
    nh_monomials absent = {.nvars = generators->ring.nvars};
    add_absent_variables(&absent, syzygies);
    double size = 0;
    for (slong k = 0; k < generators->count; k++)
        size +=
            nh_monomial_count(absent.nvars - absent.count,
                              syzygies->degree + 1 - syzygies->shifts[k]) *
            ((double)generators->polys[k].length + (double)WORK_OF_A_PRODUCT / WORK_OF_AN_ENTRY);
    nh_monomials_clear(&absent);
    return size;
}

static const nh_exp *highest_monomial(nh_ring ring, const nh_poly *f)
{
    const nh_exp *highest = f->exps;
    for (slong t = 1; t < f->length; t++)
        if (nh_monomial_compare(nh_poly_monomial(ring, f, t), highest, nh_local_order(ring)) > 0)
            highest = nh_poly_monomial(ring, f, t);
    return highest;
}

/* For each generator, the multipliers that a known syzygy can replace by lower products. Products
 * are ranked by shifted degree, then by generator, then by the local order. */
static nh_monomials *replaceable_multipliers(const nh_syzygies *syzygies)
{
    const nh_system *generators = syzygies->generators;
    const nh_ring ring = generators->ring;
    const slong *shifts = syzygies->shifts, count = generators->count;
    nh_monomials *leads = NH_NEW(nh_monomials, count), absent = {.nvars = ring.nvars};
    add_absent_variables(&absent, syzygies);
    const nh_exp **tops = NH_NEW(const nh_exp *, count);
    for (slong k = 0; k < count; k++) {
        nh_monomials_init(leads + k, ring.nvars);
        nh_monomials_set(leads + k, &absent);
        tops[k] = highest_monomial(ring, generators->polys + k);
    }
    for (slong k = 0; k < count; k++) {
        for (slong j = 0; j < k && shifts[k] < NH_LEFT_OUT; j++) {
            const slong at_k = nh_monomial_degree(tops[j], ring.nvars) + shifts[k];
            const slong at_j = nh_monomial_degree(tops[k], ring.nvars) + shifts[j];
            if (FLINT_MAX(at_k, at_j) <= syzygies->degree + 1)
                nh_monomials_add(leads + (at_k >= at_j ? k : j), tops[at_k >= at_j ? j : k]);
        }
    }
    for (slong k = 0; k < syzygies->found.count; k++) {
        const nh_exp *lead = syzygies->found.polys[k].exps;
        nh_monomials_add(leads + lead[ring.nvars], lead);
    }
    nh_free(tops);
    nh_monomials_clear(&absent);
    return leads;
}

/* Each product is a monomial and the number of its generator, lowest first. */
static nh_status list_products(nh_monomials *products, const nh_syzygies *syzygies)
{
    const nh_ring ring = syzygies->generators->ring;
    const slong count = syzygies->generators->count;
    nh_monomials *replaceable = replaceable_multipliers(syzygies);
    nh_monomials multipliers = {.nvars = ring.nvars};
    nh_exp *product = NH_NEW(nh_exp, ring.nvars + 1);
    nh_status status = NH_OK;
    for (slong degree = 0; degree <= syzygies->degree + 1; degree++) {
        for (slong k = 0; k < count && status == NH_OK; k++) {
            if (degree >= syzygies->shifts[k])
                status = nh_ideal_standard(&multipliers, ring.field->env, replaceable + k,
                                           degree - syzygies->shifts[k], nh_local_order(ring));
            product[ring.nvars] = (nh_exp)k;
            for (slong j = 0; j < multipliers.count; j++)
                nh_monomials_add(products, memcpy(product, nh_monomials_at(&multipliers, j),
                                                  (size_t)ring.nvars * sizeof *product));
            nh_monomials_clear(&multipliers);
        }
    }
    for (slong k = 0; k < count; k++)
        nh_monomials_clear(replaceable + k);
    nh_free(replaceable);
    nh_free(product);
    return status;
}

/* A linear form of the exponents, so that a product's hash is a sum. Two monomials with one hash
 * would only keep a product that could have gone. */
static uint64_t linear_hash(const nh_exp *m, slong nvars)
{
    uint64_t hash = 0, seed = 1;
    for (slong i = 0; i < nvars; i++)
        hash += nh_random(&seed) * (uint64_t)m[i];
    return hash;
}

/* For each monomial: how many products have it, and the sum of their numbers. */
typedef struct {
    struct term_slot {
        uint64_t hash;
        uint32_t count, owners;
    } * slots;
    int bits;
} term_table;

static struct term_slot *slot_of(const term_table *table, uint64_t hash)
{
    const uint64_t mask = (UINT64_C(1) << table->bits) - 1;
    hash |= 1;
    uint64_t at = hash >> (64 - table->bits);
    while (table->slots[at].hash != 0 && table->slots[at].hash != hash)
        at = (at + 1) & mask;
    table->slots[at].hash = hash;
    return table->slots + at;
}

static void strike_out(bool *struck, const nh_monomials *products, const nh_system *generators,
                       double entries)
{
    const slong n = generators->ring.nvars;
    uint64_t **hashes = NH_NEW(uint64_t *, generators->count);
    for (slong k = 0; k < generators->count; k++) {
        hashes[k] = NH_NEW(uint64_t, generators->polys[k].length);
        for (slong t = 0; t < generators->polys[k].length; t++)
            hashes[k][t] = linear_hash(generators->polys[k].exps + t * n, n);
    }
    term_table table = {.bits = 1 + (int)log2(1.25 * entries + 1)};
    table.slots = NH_NEW(struct term_slot, WORD(1) << table.bits);
    for (slong j = 0; j < products->count; j++) {
        const nh_exp *product = nh_monomials_at(products, j);
        const uint64_t hash = linear_hash(product, n);
        for (slong t = 0; t < generators->polys[product[n]].length; t++) {
            struct term_slot *slot = slot_of(&table, hash + hashes[product[n]][t]);
            slot->count++;
            slot->owners += (uint32_t)j;
        }
    }
    slong *queue = NH_NEW(slong, products->count), queued = 0;
    for (struct term_slot *slot = table.slots; slot < table.slots + (WORD(1) << table.bits); slot++)
        if (slot->count == 1 && !struck[slot->owners])
            struck[queue[queued++] = slot->owners] = true;
    for (slong next = 0; next < queued; next++) {
        const nh_exp *product = nh_monomials_at(products, queue[next]);
        const uint64_t hash = linear_hash(product, n);
        for (slong t = 0; t < generators->polys[product[n]].length; t++) {
            struct term_slot *slot = slot_of(&table, hash + hashes[product[n]][t]);
            slot->owners -= (uint32_t)queue[next];
            if (--slot->count == 1 && !struck[slot->owners])
                struck[queue[queued++] = slot->owners] = true;
        }
    }
    for (slong k = 0; k < generators->count; k++)
        nh_free(hashes[k]);
    nh_free(hashes);
    nh_free(queue);
    nh_free(table.slots);
}

static nh_status add_dependencies(nh_system *found, const nh_system *generators,
                                  const nh_monomials *products)
{
    const nh_ring ring = generators->ring;
    nh_monomials columns = {.nvars = ring.nvars};
    nh_vec *vectors = NH_NEW(nh_vec, products->count);
    for (slong j = 0; j < products->count && nh_field_status(ring.field) == NH_OK; j++) {
        const nh_exp *product = nh_monomials_at(products, j);
        nh_multiple_to_vec(ring, vectors + j, generators->polys + product[ring.nvars], product,
                           &columns, WORD_MAX);
    }
    nh_vec *dependencies = NULL;
    slong count = 0;
    const nh_status status =
        nh_dependencies(&dependencies, &count, ring.field, vectors, products->count, columns.count);
    for (slong k = 0; k < count; k++) {
        nh_poly *syzygy = nh_system_push(found);
        nh_poly_push_vec(found->ring, syzygy, dependencies + k, products);
        nh_poly_reverse(found->ring, syzygy);
    }
    nh_vecs_free(ring.field, dependencies, count);
    nh_vecs_free(ring.field, vectors, products->count);
    nh_monomials_clear(&columns);
    return status;
}

nh_status nh_syzygies_extend(nh_syzygies *syzygies)
{
    const nh_system *generators = syzygies->generators;
    nh_field *field = generators->ring.field;
    const double size = nh_syzygies_size(syzygies);
    const double n = (double)generators->ring.nvars; /* each product has so many exponents */
    NH_TRY(nh_field_charge(field, fmax(WORK_OF_AN_ENTRY, n / 4) * size));
    NH_TRY(nh_env_reserve(field->env, (3.0 * sizeof(struct term_slot) + n) * size, "the syzygies"));
    nh_monomials products = {.nvars = generators->ring.nvars + 1}, kept = products;
    nh_status status = list_products(&products, syzygies);
    if (status == NH_OK) {
        bool *struck = NH_NEW(bool, products.count);
        strike_out(struck, &products, generators, size);
        for (slong j = 0; j < products.count; j++)
            if (!struck[j])
                nh_monomials_add(&kept, nh_monomials_at(&products, j));
        nh_free(struck);
        status = add_dependencies(&syzygies->found, generators, &kept);
    }
    syzygies->degree += status == NH_OK;
    nh_monomials_clear(&kept);
    nh_monomials_clear(&products);
    return status;
}

/* The generators' numbers, by degree and then by length. */
static slong *shortest_first(const nh_system *generators)
{
    slong *ranking = nh_range(generators->count), *keys = NH_NEW(slong, generators->count);
    for (slong k = 0; k < generators->count; k++)
        keys[k] = generators->polys[k].length;
    nh_sort_by_key(ranking, generators->count, keys);
    for (slong k = 0; k < generators->count; k++)
        keys[k] = nh_poly_degree(generators->ring, generators->polys + k);
    nh_sort_by_key(ranking, generators->count, keys);
    nh_free(keys);
    return ranking;
}

/* By Nakayama's lemma only the constant terms of the multipliers matter. */
nh_status nh_syzygies_redundant(bool *redundant, const nh_syzygies *syzygies)
{
    const nh_system *found = &syzygies->found;
    nh_field *field = found->ring.field;
    const slong count = syzygies->generators->count, n = found->ring.nvars - 1;
    slong *ranking = shortest_first(syzygies->generators);
    nh_monomials columns = {.nvars = n + 1};
    nh_exp *unit = NH_NEW(nh_exp, n + 1);
    for (slong j = count - 1; j >= 0; j--) {
        unit[n] = (nh_exp)ranking[j];
        nh_monomials_add(&columns, unit);
    }
    nh_vec *rows = NH_NEW(nh_vec, found->count);
    for (slong k = 0; k < found->count; k++)
        nh_poly_to_vec(found->ring, rows + k, found->polys + k, &columns);
    nh_lu lu;
    const nh_status status = nh_factor(field, &lu, rows, found->count, count);
    for (slong k = 0; k < lu.rank && status == NH_OK; k++)
        redundant[ranking[count - 1 - lu.column[k]]] = true;
    nh_lu_clear(field, &lu);
    nh_vecs_free(field, rows, found->count);
    nh_monomials_clear(&columns);
    nh_free(unit);
    nh_free(ranking);
    return status;
}

nh_status nh_regular_generators(bool *regular, const nh_system *generators)
{
    const nh_ring ring = generators->ring;
    slong *ranking = shortest_first(generators);
    nh_monomials variables = {.nvars = ring.nvars};
    nh_vec *parts = NH_NEW(nh_vec, generators->count);
    for (slong k = 0; k < generators->count; k++)
        nh_multiple_to_vec(ring, parts + k, generators->polys + ranking[k], NULL, &variables, 1);
    nh_vec *rows = nh_vecs_transpose(ring.field, parts, generators->count, variables.count);
    nh_lu lu;
    const nh_status status = nh_factor(ring.field, &lu, rows, variables.count, generators->count);
    for (slong k = 0; k < lu.rank && status == NH_OK; k++)
        regular[ranking[lu.column[k]]] = true;
    nh_lu_clear(ring.field, &lu);
    nh_vecs_free(ring.field, rows, variables.count);
    nh_vecs_free(ring.field, parts, generators->count);
    nh_monomials_clear(&variables);
    nh_free(ranking);
    return status;
}
