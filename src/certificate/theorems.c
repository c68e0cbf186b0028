#include "certificate/theorems.h"

#include "certificate/write.h"
#include "dual/lift.h"
#include "poly/span.h"

void nh_draft_set_kind(nh_draft *draft, const char *kind)
{
    nh_json_set(draft->object, "kind", nh_json_string(kind));
}

void nh_draft_set(nh_draft *draft, const char *key, const nh_system *polynomials)
{
    nh_json_set(draft->object, key,
                nh_certificate_polynomials(polynomials, draft->germ, draft->names));
}

/* Clears `basis`. Sorted terms make the bytes the same, whichever method found it. */
static void take_basis(nh_draft *draft, const char *key, nh_system *basis, nh_order order)
{
    for (slong k = 0; k < basis->count; k++)
        nh_poly_sort(basis->ring, basis->polys + k, order);
    nh_draft_set(draft, key, basis);
    nh_system_clear(basis);
}

nh_status nh_draft_set_basis(nh_draft *draft, const char *key, const nh_system *generators,
                             slong degree)
{
    nh_system basis = {.ring = generators->ring};
    const nh_order order = nh_local_order(basis.ring);
    const nh_status status = nh_truncated_basis(&basis, generators, order, degree);
    take_basis(draft, key, &basis, order);
    return status;
}

void nh_draft_set_numbers(nh_draft *draft, const char *key, const bool *marked, slong count)
{
    nh_json *numbers = nh_json_set(draft->object, key, nh_json_new(NH_JSON_ARRAY));
    for (slong k = 0; k < count; k++)
        if (marked[k])
            nh_json_push(numbers, nh_json_int(k + 1));
}

/* Clears `forms`. */
static nh_status set_graded_basis(nh_draft *draft, nh_system *forms, nh_order order)
{
    nh_system basis = {.ring = forms->ring};
    const nh_status status = nh_homogeneous_basis(&basis, forms, order);
    take_basis(draft, "basis", &basis, order);
    nh_system_clear(forms);
    return status;
}

nh_status nh_witness_regular(nh_draft *draft, const nh_system *generators)
{
    const nh_ring ring = generators->ring;
    nh_system forms = {.ring = ring};
    for (const nh_poly *f = generators->polys; f < generators->polys + generators->count; f++)
        nh_poly_slice(ring, nh_system_push(&forms), f, 0, nh_poly_order(ring, f));
    nh_draft_set_kind(draft, "regular-sequence");
    return set_graded_basis(draft, &forms, nh_local_order(ring));
}

nh_status nh_witness_homogenized(nh_draft *draft, const nh_system *generators)
{
    nh_system forms;
    nh_system_homogenize(&forms, generators);
    nh_draft_set_kind(draft, "homogenized");
    nh_json_set(draft->object, "homogenizer", nh_json_string(draft->names[draft->germ->nvars]));
    return set_graded_basis(draft, &forms, nh_homogenized_order(generators->ring));
}

/* Each solved variable less its series, and the power of the free one. */
static nh_status lift_basis(nh_system *basis, const nh_germ *germ, const nh_monomials *corners,
                            slong multiplicity)
{
    const nh_ring ring = basis->ring;
    nh_monomials linear = {.nvars = ring.nvars};
    nh_exp *m = NH_NEW(nh_exp, ring.nvars);
    slong free_variable = 0;
    for (slong v = 0; v < ring.nvars; m[v++] = 0) {
        m[v] = 1;
        if (nh_monomials_find(corners, m) >= 0)
            nh_monomials_add(&linear, m);
        else
            free_variable = v;
    }
    nh_system curve;
    const nh_status status = nh_lift_curve(&curve, ring.field, germ, &linear, multiplicity);
    for (slong v = 0, k = 0; v < ring.nvars && status == NH_OK; v++) {
        if (v == free_variable)
            continue;
        nh_poly *g = nh_system_push(basis);
        nh_poly_push_monomial(ring, g, nh_monomials_at(&linear, k++));
        for (slong t = 0; t < curve.polys[v].length; t++) {
            m[free_variable] = curve.polys[v].exps[t];
            ring.field->ops->neg(ring.field, nh_poly_push(ring, g, m),
                                 nh_poly_coeff(curve.ring, curve.polys + v, t));
        }
    }
    m[free_variable] = (nh_exp)multiplicity;
    nh_poly_push_monomial(ring, nh_system_push(basis), m);
    nh_system_clear(&curve);
    nh_free(m);
    nh_monomials_clear(&linear);
    return status;
}

static bool has_breadth_one(const nh_hilbert *series)
{
    return fmpz_poly_length(series->numerator) > 1 && fmpz_is_one(series->numerator->coeffs + 1);
}

nh_status nh_witness_isolated(nh_draft *draft, bool symbolic)
{
    const nh_germ *germ = draft->germ;
    const slong nilpotency = nh_hilbert_regularity(draft->series);
    nh_system terms = {0}, basis = {.ring = {germ->field, germ->nvars}};
    const nh_order order = nh_local_order(basis.ring);
    nh_outcome outcome;
    nh_outcome_init(&outcome, germ->nvars);
    nh_status status = NH_OK;
    if (has_breadth_one(draft->series) && nh_germ_is_polynomial(germ)) {
        status = lift_basis(&basis, germ, draft->corners, nilpotency);
    } else {
        status = nh_germ_terms(&terms, NULL, germ, germ->field, nilpotency);
        if (status == NH_OK)
            status = symbolic ? nh_standard_basis(&basis, &outcome, &terms)
                              : nh_truncated_basis(&basis, &terms, order, nilpotency);
    }
    nh_draft_set_kind(draft, "isolated");
    take_basis(draft, "basis", &basis, order);
    nh_outcome_clear(&outcome);
    nh_system_clear(&terms);
    return status;
}

/* The last form of the section, and its basis. */
static nh_status set_section(nh_draft *draft, const nh_system *generators, slong index,
                             slong degree)
{
    nh_system cut;
    nh_cut_by_forms(&cut, generators, index);
    nh_draft_set(draft, "section", &(nh_system){cut.ring, 1, 1, cut.polys + cut.count - 1});
    const nh_status status = nh_draft_set_basis(draft, "section_basis", &cut, degree);
    nh_system_clear(&cut);
    return status;
}

nh_status nh_witness_sections(nh_draft *draft, const nh_system *generators, slong r)
{
    const slong dimension = draft->series->dimension, top = nh_monomials_top_degree(draft->corners);
    if (dimension == 1) {
        const slong regularity = nh_hilbert_regularity(draft->series);
        nh_draft_set_kind(draft, "curve");
        NH_TRY(nh_draft_set_basis(draft, "basis", generators, FLINT_MAX(regularity, top)));
        return set_section(draft, generators, 0, r + 1);
    }
    nh_draft_set_kind(draft, "cohen-macaulay");
    nh_json_set(draft->object, "degree", nh_json_int(r));
    NH_TRY(nh_draft_set_basis(draft, "basis", generators, FLINT_MAX(r, top)));
    nh_json *sections = nh_json_set(draft->object, "sections", nh_json_new(NH_JSON_ARRAY));
    for (slong i = 0; i < dimension; i++) {
        nh_draft section = *draft;
        section.object = nh_json_push(sections, nh_json_new(NH_JSON_OBJECT));
        NH_TRY(set_section(&section, generators, i, r + (i + 1 == dimension)));
    }
    return NH_OK;
}

nh_status nh_witness_syzygies(nh_draft *draft, const nh_search *search)
{
    const nh_system *generators = &search->generators;
    const slong degree = nh_criterion_degree(draft->corners);
    nh_draft_set_kind(draft, "syzygies");
    nh_json_set(draft->object, "level", nh_json_int(nh_criterion_level(draft->corners)));
    nh_json_set(draft->object, "degree", nh_json_int(degree));
    NH_TRY(nh_draft_set_basis(draft, "basis", generators, degree));

    bool *regular = NH_NEW(bool, generators->count);
    nh_system solved = {.ring = generators->ring};
    nh_status status = nh_regular_generators(regular, generators);
    for (slong k = 0; k < generators->count; k++)
        if (regular[k])
            nh_poly_set(solved.ring, nh_system_push(&solved), generators->polys + k);
    nh_draft_set_numbers(draft, "solved", regular, generators->count);
    if (status == NH_OK)
        status = nh_draft_set_basis(draft, "solved_basis", &solved, degree);
    nh_system_clear(&solved);
    nh_free(regular);

    nh_json *list = nh_json_set(draft->object, "syzygies", nh_json_new(NH_JSON_ARRAY));
    for (size_t tier = 0; tier < sizeof search->syzygies / sizeof *search->syzygies; tier++) {
        const nh_system *found = &search->syzygies[tier].found;
        for (slong k = 0; k < found->count; k++)
            nh_json_push(list,
                         nh_certificate_combination(found->ring, found->polys + k, draft->names));
    }
    return status;
}
