#include "certificate/analytic.h"

#include "certificate/expressions.h"
#include "certificate/theorems.h"
#include "certificate/witness.h"
#include "verifier/analytic.h"
#include "verifier/substitution.h"

static void take_polynomial(nh_system *system, const nh_checker *checker, const nh_sparse *f)
{
    const nh_ring ring = system->ring;
    nh_poly *image = nh_system_push(system);
    nh_exp *monomial = NH_NEW(nh_exp, ring.nvars);
    fmpq_poly_t coefficient;
    fmpq_poly_init(coefficient);
    for (slong i = 0; i < f->length; i++) {
        const int32_t *row = nh_checker_row(checker, f->monomials[i]);
        for (slong v = 0; v < ring.nvars; v++)
            monomial[v] = row[checker->width - ring.nvars + v];
        fmpq_poly_zero(coefficient);
        fmpq_poly_set_coeff_fmpz(coefficient, row[NH_COLUMN_GENERATOR], f->numerators + i);
        fmpq_poly_scalar_div_fmpz(coefficient, coefficient, f->denominator);
        nh_scalar_set_element(ring.field, nh_poly_push(ring, image, monomial), coefficient);
    }
    nh_poly_collect(ring, image);
    fmpq_poly_clear(coefficient);
    nh_free(monomial);
}

/* A witness is for particular generators, so they must be the very ones that the verifier finds. */
static nh_status find_generators(nh_system *generators, const nh_json *certificate,
                                 const nh_json *rules)
{
    nh_checker checker = {.env = generators->ring.field->env};
    nh_contents contents;
    nh_sparse_list polynomials = {0};
    nh_analytic_contents_read(&contents, &checker, certificate);
    if (checker.status == NH_OK)
        nh_substitute_rules(&polynomials, &checker, &contents, contents.expressions, rules);
    for (slong k = 0; k < polynomials.count && checker.status == NH_OK; k++)
        take_polynomial(generators, &checker, polynomials.items + k);
    nh_sparse_list_clear(&polynomials);
    nh_contents_clear(&contents);
    nh_checker_clear(&checker);
    return checker.status == NH_EINPUT ? NH_ELIMIT : checker.status;
}

/* `outer` has the names of the homogenizer and the generator. */
static nh_status prove_relaxed(nh_json *next, const nh_system *generators, const nh_hilbert *series,
                               char *const *outer)
{
    nh_env *env = generators->ring.field->env;
    const slong nvars = generators->ring.nvars;
    nh_strings names = nh_strings_empty();
    for (slong v = 0; v < nvars; v++) {
        nh_text name = {0};
        nh_text_printf(&name, "w%ld", (long)v + 1);
        nh_strings_take(&names, &name);
    }
    nh_strings_add(&names, outer[0]);
    nh_strings_add(&names, outer[1]);
    nh_germ germ;
    nh_germ_from_system(&germ, env, generators, NULL, names.items);
    nh_answer answer;
    nh_status status =
        nh_solve_with(&answer, env, &germ, (nh_settings){NH_METHOD_AUTO, NH_CHECK_MODULAR, -1});
    if (status == NH_OK && !fmpz_poly_equal(answer.series.numerator, series->numerator))
        status = nh_fail(env, NH_UNDECIDED, "no stopping theorem applies");
    if (status == NH_OK)
        status = nh_write_witness(next, &germ, &answer.outcome, names.items);
    nh_answer_clear(&answer);
    nh_germ_clear(&germ);
    nh_strings_clear(&names);
    return status;
}

static nh_status write_relaxation(nh_json *certificate, nh_draft *draft, const nh_json *rules)
{
    const nh_germ *germ = draft->germ;
    const slong top = nh_monomials_top_degree(draft->corners);
    nh_system terms, generators = {.ring = {germ->field, rules->count}};
    nh_status status = nh_germ_terms(&terms, NULL, germ, germ->field, top);
    if (status == NH_OK)
        status = nh_draft_set_basis(draft, "basis", &terms, top);
    if (status == NH_OK)
        status = find_generators(&generators, certificate, rules);
    if (status == NH_OK)
        status = prove_relaxed(nh_json_set(draft->object, "next", nh_json_new(NH_JSON_OBJECT)),
                               &generators, draft->series, draft->names + germ->nvars);
    nh_system_clear(&terms);
    nh_system_clear(&generators);
    return status;
}

nh_status nh_write_analytic(nh_json *certificate, const nh_germ *germ, const nh_answer *answer,
                            char *const *names)
{
    const nh_outcome *outcome = &answer->outcome;
    const slong dimension = answer->series.dimension;
    nh_json *witness = nh_json_get(certificate, "witness");
    const bool finite = dimension == 0 || (nh_germ_count(germ) + dimension == germ->nvars &&
                                           outcome->stopped_by != NH_STOP_RELAXATION);
    nh_draft draft = {witness, germ, names, &outcome->corners, &answer->series};
    nh_draft_set_kind(&draft, finite ? "taylor" : "relaxation");
    nh_json *rules = finite ? NULL : nh_json_set(witness, "rules", nh_json_new(NH_JSON_ARRAY));
    NH_TRY(nh_write_expressions(nh_json_get(certificate, "equations"), rules, germ, names));
    if (!finite)
        return write_relaxation(certificate, &draft, rules);
    return nh_write_witness(nh_json_set(witness, "next", nh_json_new(NH_JSON_OBJECT)), germ,
                            outcome, names);
}
