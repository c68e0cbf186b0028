#include "invariant/dual_space.h"

#include "dual/classical/array.h"
#include "dual/classical/integration.h"
#include "dual/quotient.h"
#include "poly/span.h"
#include "solve/derived.h"
#include "write/listing.h"

#define MOST_SHOWN_ROWS 64
#define MOST_SHOWN_COLUMNS 36
#define LONGEST_SPELLED_GENERATOR 24

typedef struct {
    slong degree;
    bool whole;
    char *const *names;
    nh_json *basis, *operators;
    nh_json *array;
} dual_task;

static nh_status basis_by_staircase(nh_system *basis, nh_array_shape shape)
{
    nh_quotient quotient;
    nh_quotient_init(&quotient, shape.system, shape.order);
    nh_status status = nh_quotient_raise(&quotient, shape.degree);
    if (status == NH_OK)
        status = nh_quotient_dual(basis, &quotient, WORD_MAX);
    nh_quotient_clear(&quotient);
    return status;
}

static nh_status basis_by_integration(nh_system *basis, nh_array_shape shape)
{
    nh_integration run;
    nh_integration_init(&run, shape.system, shape.order, false);
    nh_status status = NH_OK;
    while (status == NH_OK && run.degree < shape.degree && run.settled < run.basis.count)
        status = nh_integration_extend(&run);
    if (status == NH_OK)
        status = nh_system_reduce(basis, &run.basis, shape.order, NH_FUNCTIONALS);
    if (status == NH_OK && basis->count != run.basis.count)
        status = NH_RETRY;
    nh_integration_clear(&run);
    return status;
}

/* Such as y*(x - y^3), or y*f2 for a long second generator. */
static nh_json *row_label(const nh_array *array, nh_array_shape shape, slong row,
                          char *const *names)
{
    const nh_ring ring = array->ring;
    const nh_exp *multiplier = nh_monomials_at(&array->multipliers, array->multiplier[row]);
    nh_poly f = {0};
    nh_text generator = {0}, label = {0};
    nh_poly_slice(ring, &f, shape.system->polys + array->generator[row], 1, WORD_MAX);
    nh_poly_sort(ring, &f, shape.order);
    nh_poly_write(&generator, ring, &f, names);
    const bool multiplied = nh_monomial_degree(multiplier, ring.nvars) > 0;
    if (multiplied) {
        nh_monomial_write(&label, multiplier, ring.nvars, names);
        nh_text_add(&label, "*");
    }
    if (generator.length > LONGEST_SPELLED_GENERATOR)
        nh_text_printf(&label, "f%ld", (long)array->generator[row] + 1);
    else
        nh_text_printf(&label, multiplied ? "(%s)" : "%s", generator.data);
    nh_text_clear(&generator);
    nh_poly_clear(ring, &f);
    return nh_json_take(&label);
}

static nh_status label_array(dual_task *task, nh_array_shape shape)
{
    double nrows, ncols;
    nh_array_size(&nrows, &ncols, shape);
    if (nrows > MOST_SHOWN_ROWS || ncols > MOST_SHOWN_COLUMNS) {
        nh_trace(shape.system->ring.field->env, "the %.6g x %.6g %s array is too large to show",
                 nrows, ncols, nh_array_name(shape.kind));
        return NH_OK;
    }
    nh_array array;
    const nh_status status = nh_array_init(&array, shape);
    nh_json *object = nh_json_replace(&task->array, nh_json_new(NH_JSON_OBJECT));
    nh_json *labels = nh_json_set(object, "rows", nh_json_new(NH_JSON_ARRAY));
    for (slong row = 0; row < array.nrows; row++)
        nh_json_push(labels, row_label(&array, shape, row, task->names));
    nh_json_set(object, "columns", nh_monomial_list_to_json(&array.columns, task->names));
    nh_json_set(object, "entries",
                nh_matrix_to_json(array.ring.field, array.rows, array.nrows, array.columns.count));
    nh_array_clear(&array);
    return status;
}

static nh_status write_dual(void *context, const nh_system *equations, const nh_system *extras)
{
    (void)extras;
    dual_task *task = context;
    const nh_ring ring = equations->ring;
    const nh_options *options = ring.field->env->options;
    const nh_array_shape shape = {equations, nh_local_order(ring),
                                  options->sylvester ? NH_ARRAY_SYLVESTER : NH_ARRAY_MACAULAY,
                                  task->degree};
    nh_system basis;
    nh_system_init(&basis, ring.field, ring.nvars);
    nh_status status = options->sylvester || options->method == NH_METHOD_MACAULAY
                           ? nh_array_kernel(&basis, shape)
                       : options->method == NH_METHOD_MOURRAIN ? basis_by_integration(&basis, shape)
                                                               : basis_by_staircase(&basis, shape);
    if (status == NH_OK && options->verbose)
        status = label_array(task, shape);
    if (status == NH_OK) {
        nh_json_replace(&task->basis, nh_system_to_json(&basis, task->names));
        /* A degree that brings no functional is followed by none that does. */
        const bool whole =
            !options->sylvester &&
            (task->whole || nh_poly_degree(ring, basis.polys + basis.count - 1) < task->degree);
        nh_json_replace(&task->operators, whole ? nh_operators_to_json(&basis, task->names) : NULL);
    }
    nh_system_clear(&basis);
    return status == NH_OK ? nh_field_status(ring.field) : status;
}

static void report_array(nh_report *report, const nh_json *array, bool sylvester)
{
    const nh_json *labels = nh_json_get(array, "rows"), *columns = nh_json_get(array, "columns");
    nh_json *table = nh_json_new(NH_JSON_ARRAY);
    for (slong i = -1; i < labels->count; i++) {
        const nh_json *entries = i < 0 ? columns : nh_json_get(array, "entries")->items[i];
        nh_json *row = nh_json_push(table, nh_json_new(NH_JSON_ARRAY));
        nh_json_push(row, nh_json_string(i < 0 ? "" : labels->items[i]->text));
        for (slong j = 0; j < entries->count; j++)
            nh_json_push(row, nh_json_copy(entries->items[j]));
    }
    nh_report_row(report, sylvester ? "Sylvester array" : "Macaulay array", "%ld x %ld",
                  (long)labels->count, (long)columns->count);
    nh_report_table(report, "", table);
    nh_json_free(table);
    nh_json_set(report->keys, "array", nh_json_copy(array));
}

nh_status nh_report_dual_space(nh_report *report, nh_evidence *evidence, nh_env *env,
                               const nh_germ *germ, slong degree, bool whole)
{
    dual_task task = {.degree = degree, .whole = whole, .names = germ->names};
    const nh_status status = nh_follow_up(evidence, env, germ, write_dual, &task);
    if (status == NH_OK) {
        if (task.array)
            report_array(report, task.array, env->options->sylvester);
        nh_report_count(report, "dual_degree", "degree", degree);
        nh_report_count(report, "dual_dimension", "dual dimension", task.basis->count);
        nh_report_list(report, "dual_basis", "dual basis", &task.basis, "");
        if (task.operators)
            nh_report_list(report, "differential_operators", "operators", &task.operators, "");
    }
    nh_json_free(task.basis);
    nh_json_free(task.operators);
    nh_json_free(task.array);
    return status;
}
