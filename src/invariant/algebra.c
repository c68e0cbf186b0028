/* The local algebra R / I of an isolated point. */
#include "dual/quotient.h"
#include "field/echelon.h"
#include "invariant/commands.h"
#include "invariant/dual_space.h"
#include "monomial/spelling.h"
#include "poly/span.h"
#include "poly/spelling.h"
#include "solve/derived.h"

/* A spelled entry and its copy in the report, with the allocator's own share. */
#define ENTRY_BYTES 160.0

typedef struct {
    const nh_answer *answer;
    char *const *names;
    nh_local_algebra *found;
} algebra_task;

/* Rows variable*size to (variable + 1)*size of `stacked`. Column j is the variable times basis
 * monomial j. */
static nh_status multiply_by(nh_vec *stacked, nh_quotient *algebra, slong variable)
{
    const nh_ring ring = algebra->ring;
    const slong size = algebra->standard.count;
    nh_vec *columns = NH_NEW(nh_vec, size);
    nh_exp *product = NH_NEW(nh_exp, ring.nvars);
    nh_status status = NH_OK;
    for (slong j = 0; j < size && status == NH_OK; j++) {
        memcpy(product, nh_monomials_at(&algebra->standard, j),
               (size_t)ring.nvars * sizeof *product);
        product[variable]++;
        status = nh_quotient_product(columns + j, algebra, NULL, product);
    }
    nh_vec *rows = nh_vecs_transpose(ring.field, columns, size, size);
    memcpy(stacked + variable * size, rows, (size_t)size * sizeof *rows);
    nh_free(rows);
    nh_free(product);
    nh_vecs_free(ring.field, columns, size);
    return status;
}

/* The socle is the common kernel of the multiplications. */
static nh_status measure_socle(algebra_task *task, nh_ring ring, const nh_vec *stacked, slong size)
{
    nh_lu lu;
    const nh_status status = nh_factor(ring.field, &lu, stacked, ring.nvars * size, size);
    task->found->socle_dimension = size - lu.rank;
    nh_lu_clear(ring.field, &lu);
    return status;
}

static nh_status describe_products(algebra_task *task, nh_quotient *algebra,
                                   bool complete_intersection)
{
    const nh_ring ring = algebra->ring;
    const slong size = algebra->standard.count;
    nh_vec *stacked = NH_NEW(nh_vec, ring.nvars * size);
    nh_status status = NH_OK;
    for (slong i = 0; i < ring.nvars && status == NH_OK; i++)
        status = multiply_by(stacked, algebra, i);
    nh_strings_replace(&task->found->matrices,
                       nh_spell_matrix(ring.field, stacked, ring.nvars * size, size));
    task->found->socle_dimension = 1;
    if (status == NH_OK && !complete_intersection)
        status = measure_socle(task, ring, stacked, size);
    nh_vecs_free(ring.field, stacked, ring.nvars * size);
    return status;
}

static nh_status describe_operators(algebra_task *task, nh_quotient *algebra)
{
    nh_system dual;
    nh_system_init(&dual, algebra->ring.field, algebra->ring.nvars);
    const nh_status status = nh_quotient_dual(&dual, algebra, NH_MOST_OPERATOR_TERMS);
    nh_strings_replace(&task->found->operators, nh_spell_operators(&dual, task->names));
    nh_system_clear(&dual);
    return status;
}

static nh_status describe(void *context, const nh_system *equations, const nh_system *extras)
{
    (void)extras;
    algebra_task *task = context;
    nh_quotient algebra;
    nh_quotient_init(&algebra, equations, nh_local_order(equations->ring));
    nh_status status = nh_quotient_raise(&algebra, nh_answer_nilpotency(task->answer));
    if (status == NH_OK && !nh_monomials_equal(nh_staircase_corners(algebra.staircase),
                                               &task->answer->outcome.corners))
        status = NH_RETRY;
    if (status == NH_OK) {
        nh_strings_replace(&task->found->basis, nh_spell_monomials(&algebra.standard, task->names));
        status = describe_products(task, &algebra, equations->count == equations->ring.nvars);
    }
    if (status == NH_OK)
        status = describe_operators(task, &algebra);
    nh_quotient_clear(&algebra);
    return status == NH_OK ? nh_field_status(equations->ring.field) : status;
}

static nh_status find_algebra(nh_findings *findings, nh_evidence *evidence, nh_env *env,
                              const nh_germ *germ, const nh_answer *answer)
{
    if (answer->series.dimension > 0)
        return nh_fail(env, NH_EINPUT,
                       "the point is not isolated (dimension %ld), so its local algebra has no "
                       "finite basis; try cone, or dual --degree",
                       (long)answer->series.dimension);
    nh_local_algebra *found = &findings->algebra;
    nh_hilbert_multiplicity(findings->structure.multiplicity, &answer->series);
    found->isolated = true;
    found->depth = nh_answer_nilpotency(answer) - 1;
    found->breadth = fmpz_poly_get_coeff_si(answer->series.numerator, 1);
    const double size = fmpz_get_d(findings->structure.multiplicity);
    NH_TRY(nh_env_reserve(env, (double)germ->nvars * size * size * ENTRY_BYTES,
                          "the multiplication matrices"));

    algebra_task task = {answer, germ->names, found};
    const nh_status status = nh_follow_up(evidence, env, germ, describe, &task);
    if (status != NH_OK)
        nh_strings_clear(&found->basis);
    return status;
}

nh_status nh_find_algebra(nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    return nh_solve_then(find_algebra, findings, env, germ);
}
