/* The kind `buchberger`: elements of the ideal, each made from earlier ones, and identities among
 * them that meet Buchberger's criterion. */
#include "verifier/kinds.h"
#include "verifier/pairs.h"

typedef struct {
    nh_checker *checker;
    nh_sparse_list elements;
    nh_corners leads;
    nh_known_pair *known;
    slong count, capacity;
} derivation;

/* Notes the lead of the next element. A monomial times a unit becomes the monomial. */
static void admit(derivation *all)
{
    nh_checker *checker = all->checker;
    nh_sparse *g = &all->elements.items[all->leads.count];
    const slong lead = nh_sparse_lead(checker, g);
    if (g->length == 0)
        NH_REJECT(checker, "basis", "element #%ld is zero", all->leads.count + 1);
    nh_corners_push(&all->leads, lead);
    for (slong i = 0; i < g->length; i++)
        if (!nh_checker_divides(checker, lead, g->monomials[i]))
            return;
    nh_sparse_add_signed(checker, 1, lead, &checker->one);
    nh_sparse_take(checker, g);
}

/* A combination equals element `value`, or 0 if that is negative. If just two elements have
 * products that lead this identity, and at their lcm, it is a standard representation for that
 * pair. */
static void note_pair(derivation *all, const nh_sparse *combination, slong value)
{
    nh_checker *checker = all->checker;
    const slong *leads = all->leads.items;
    slong top = value < 0 ? -1 : leads[value], first = value, second = -1;
    bool more = false;
    for (slong i = 0; i < combination->length && checker->status == NH_OK; i++) {
        const slong term = combination->monomials[i];
        const slong k = nh_checker_row(checker, term)[NH_COLUMN_TAG] - 1;
        const slong multiplier = nh_checker_with(
            checker, nh_checker_with(checker, term, NH_COLUMN_TAG, 0), NH_COLUMN_GENERATOR, 0);
        const slong product = nh_checker_product(checker, multiplier, leads[k]);
        if (top < 0 || nh_checker_leads(checker, product, top)) {
            top = product;
            first = k;
            second = -1;
            more = false;
        } else if (product == top && k != first && k != second) {
            more = second >= 0;
            second = k;
        }
    }
    if (second < 0 || more || nh_checker_lcm(checker, leads[first], leads[second]) != top)
        return;
    NH_GROW(all->known, all->capacity, all->count + 1);
    all->known[all->count++] = (nh_known_pair){first, second, top};
}

void nh_check_buchberger(nh_corners *corners, const nh_generators *generators,
                         const nh_witness *witness)
{
    nh_checker *checker = generators->checker;
    derivation all = {.checker = checker};
    nh_generators_terms(&all.elements, generators, WORD_MAX);
    while (all.leads.count < all.elements.count)
        admit(&all);
    for (slong k = 0; k < witness->elements.count && checker->status == NH_OK; k++) {
        nh_sparse value = {0};
        nh_combination_value(checker, &value, &witness->elements.items[k], &all.elements);
        slong low, high;
        nh_sparse_degrees(checker, &value, &low, &high);
        if (high > INT32_MAX / 4)
            nh_checker_fail(checker, NH_ELIMIT, NULL, "an element has too high a degree");
        *nh_sparse_push(&all.elements) = value;
        admit(&all);
        note_pair(&all, &witness->elements.items[k], all.elements.count - 1);
    }
    nh_check_syzygies(checker, &witness->syzygies, &all.elements);
    for (slong k = 0; k < witness->syzygies.count; k++)
        note_pair(&all, &witness->syzygies.items[k], -1);
    nh_check_pairs_suffice(corners, checker, &all.leads, all.known, all.count, 0);
    nh_free(all.known);
    nh_free(all.leads.items);
    nh_sparse_list_clear(&all.elements);
}
