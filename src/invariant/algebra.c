/* The local algebra R / I of an isolated point. */
#include "dual/quotient.h"
#include "field/echelon.h"
#include "invariant/commands.h"
#include "poly/span.h"
#include "solve/derived.h"
#include "write/listing.h"

#define MOST_OPERATOR_TERMS 200000
/* A string in a JSON array, with the allocator's own share. */
#define ENTRY_BYTES (sizeof(nh_json) + 64)
#define WIDEST_PRINTED_MATRIX 12

typedef struct {
    const nh_answer *answer;
    char *const *names;
    slong socle_dimension;
    nh_json *basis, *matrices, *operators;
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
    task->socle_dimension = size - lu.rank;
    nh_lu_clear(ring.field, &lu);
    return status;
}

static nh_status describe_products(algebra_task *task, nh_quotient *algebra,
                                   bool complete_intersection)
{
    const nh_ring ring = algebra->ring;
    const slong size = algebra->standard.count;
    nh_vec *stacked = NH_NEW(nh_vec, ring.nvars * size);
    nh_json *matrices = nh_json_replace(&task->matrices, nh_json_new(NH_JSON_ARRAY));
    nh_status status = NH_OK;
    for (slong i = 0; i < ring.nvars && status == NH_OK; i++) {
        status = multiply_by(stacked, algebra, i);
        nh_json_push(matrices, nh_matrix_to_json(ring.field, stacked + i * size, size, size));
    }
    task->socle_dimension = 1;
    if (status == NH_OK && !complete_intersection)
        status = measure_socle(task, ring, stacked, size);
    nh_vecs_free(ring.field, stacked, ring.nvars * size);
    return status;
}

static nh_status describe_operators(algebra_task *task, nh_quotient *algebra)
{
    nh_system dual;
    nh_system_init(&dual, algebra->ring.field, algebra->ring.nvars);
    const nh_status status = nh_quotient_dual(&dual, algebra, MOST_OPERATOR_TERMS);
    nh_json_replace(&task->operators, nh_operators_to_json(&dual, task->names));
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
        nh_json_replace(&task->basis, nh_monomial_list_to_json(&algebra.standard, task->names));
        status = describe_products(task, &algebra, equations->count == equations->ring.nvars);
    }
    if (status == NH_OK)
        status = describe_operators(task, &algebra);
    nh_quotient_clear(&algebra);
    return status == NH_OK ? nh_field_status(equations->ring.field) : status;
}

/* A large matrix reads better as the products that are not zero. */
static void show_products(nh_report *report, const char *label, const char *name,
                          const nh_json *matrix, const nh_json *basis)
{
    for (slong j = 0; j < basis->count; j++) {
        nh_text product = {0};
        for (slong i = 0; i < basis->count; i++) {
            const char *entry = matrix->items[i]->items[j]->text;
            if (strcmp(entry, "0") != 0)
                nh_text_add_term(&product, entry, basis->items[i]->text, product.length == 0);
        }
        if (product.length > 0 || j == 0)
            nh_report_row(report, j == 0 ? label : "", "%s * %s = %s", name, basis->items[j]->text,
                          product.length > 0 ? product.data : "0");
        nh_text_clear(&product);
    }
}

static void report_matrices(nh_report *report, const nh_germ *germ, nh_json *matrices)
{
    nh_json_set(report->keys, "multiplication_matrices", matrices);
    const nh_json *basis = nh_json_get(report->keys, "monomial_basis");
    for (slong i = 0; i < germ->nvars; i++) {
        nh_text label = {0};
        nh_text_printf(&label, "times %s", germ->names[i]);
        if (basis->count <= WIDEST_PRINTED_MATRIX)
            nh_report_table(report, label.data, matrices->items[i]);
        else
            show_products(report, label.data, germ->names[i], matrices->items[i], basis);
        nh_text_clear(&label);
    }
}

static void report_description(nh_report *report, const nh_germ *germ, algebra_task *task)
{
    const bool gorenstein = task->socle_dimension == 1;
    nh_report_count(report, "socle_dimension", "socle dimension", task->socle_dimension);
    nh_json_set(report->keys, "gorenstein", nh_json_bool(gorenstein));
    nh_report_row(report, "Gorenstein", "%s", gorenstein ? "yes" : "no");
    nh_report_list(report, "monomial_basis", "monomial basis", &task->basis, "");
    report_matrices(report, germ, task->matrices);
    task->matrices = NULL;
    if (task->operators->count > 0) {
        nh_report_list(report, "differential_operators", "operators", &task->operators, "");
        return;
    }
    nh_json_set(report->keys, "differential_operators", nh_json_new(NH_JSON_NULL));
    nh_report_row(report, "operators", "over %d terms in all; nh-mp dual prints them",
                  MOST_OPERATOR_TERMS);
}

static nh_status report_algebra(nh_report *report, nh_env *env, const nh_germ *germ,
                                const nh_answer *answer)
{
    if (answer->series.dimension > 0)
        return nh_fail(env, NH_EINPUT,
                       "the point is not isolated (dimension %ld), so its local algebra has no "
                       "finite basis; try cone, or dual --degree",
                       (long)answer->series.dimension);
    nh_report_multiplicity(report, &answer->series);
    fmpz_t number;
    fmpz_init(number);
    nh_hilbert_value(number, &answer->series, 1);
    nh_report_integer(report, "breadth", "breadth", number);
    nh_report_count(report, "depth", "depth", nh_answer_nilpotency(answer) - 1);
    nh_hilbert_multiplicity(number, &answer->series);
    const double size = fmpz_get_d(number);
    fmpz_clear(number);
    NH_TRY(nh_env_reserve(env, (double)germ->nvars * size * size * (double)ENTRY_BYTES,
                          "the multiplication matrices"));

    algebra_task task = {.answer = answer, .names = germ->names};
    nh_evidence evidence = answer->evidence;
    const nh_status status = nh_follow_up(&evidence, env, germ, describe, &task);
    if (status == NH_OK) {
        report_description(report, germ, &task);
        nh_report_conclude(report, evidence, germ);
    }
    nh_json_free(task.basis);
    nh_json_free(task.matrices);
    nh_json_free(task.operators);
    return status;
}

nh_status nh_job_algebra(nh_report *report, nh_env *env, const nh_germ *germ)
{
    return nh_solve_then(report_algebra, report, env, germ);
}
