#include "invariant/dual_space.h"

#include "dual/classical/array.h"
#include "dual/classical/integration.h"
#include "dual/functional.h"
#include "dual/quotient.h"
#include "monomial/spelling.h"
#include "poly/span.h"
#include "poly/spelling.h"
#include "solve/derived.h"

#define MOST_SHOWN_ROWS 64
#define MOST_SHOWN_COLUMNS 36
#define LONGEST_SPELLED_GENERATOR 24

typedef struct {
    nh_dual_space *found;
    bool whole;
    nh_method method;
    bool show_array;
    char *const *names;
} dual_task;

nh_strings nh_spell_operators(nh_system *functionals, char *const *names)
{
    const nh_ring ring = functionals->ring;
    nh_strings derivatives = {0};
    for (slong i = 0; i < ring.nvars; i++) {
        nh_text name = {0};
        nh_text_printf(&name, "d%s", names[i]);
        nh_strings_take(&derivatives, &name);
    }
    for (slong k = 0; k < functionals->count && nh_field_status(ring.field) == NH_OK; k++)
        nh_functional_to_operator(ring, functionals->polys + k);
    const nh_strings operators = nh_spell_system(functionals, derivatives.items);
    nh_strings_clear(&derivatives);
    return operators;
}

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
static void add_row_label(nh_strings *labels, const nh_array *array, nh_array_shape shape,
                          slong row, char *const *names)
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
    nh_strings_take(labels, &label);
}

/* It is written out from the equations, and takes no part in any decision. */
static nh_status spell_array(dual_task *task, nh_array_shape shape)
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
    nh_dual_space *found = task->found;
    nh_strings_clear(&found->array_rows);
    for (slong row = 0; row < array.nrows; row++)
        add_row_label(&found->array_rows, &array, shape, row, task->names);
    nh_strings_replace(&found->array_columns, nh_spell_monomials(&array.columns, task->names));
    nh_strings_replace(&found->array_entries, nh_spell_matrix(array.ring.field, array.rows,
                                                              array.nrows, array.columns.count));
    nh_array_clear(&array);
    return status;
}

static nh_status write_dual(void *context, const nh_system *equations, const nh_system *extras)
{
    (void)extras;
    dual_task *task = context;
    const nh_ring ring = equations->ring;
    nh_dual_space *found = task->found;
    const nh_array_shape shape = {equations, nh_local_order(ring),
                                  found->sylvester ? NH_ARRAY_SYLVESTER : NH_ARRAY_MACAULAY,
                                  found->degree};
    nh_system basis;
    nh_system_init(&basis, ring.field, ring.nvars);
    nh_status status = found->sylvester || task->method == NH_METHOD_MACAULAY
                           ? nh_array_kernel(&basis, shape)
                       : task->method == NH_METHOD_MOURRAIN ? basis_by_integration(&basis, shape)
                                                            : basis_by_staircase(&basis, shape);

    if (status == NH_OK) {
        nh_strings_replace(&found->basis, nh_spell_system(&basis, task->names));
        /* A degree that brings no functional is followed by none that does. */
        const bool whole =
            !found->sylvester &&
            (task->whole || nh_poly_degree(ring, basis.polys + basis.count - 1) < found->degree);
        nh_strings_replace(&found->operators,
                           whole ? nh_spell_operators(&basis, task->names) : (nh_strings){0});
    }
    if (status == NH_OK && task->show_array)
        status = spell_array(task, shape);
    nh_system_clear(&basis);
    return status == NH_OK ? nh_field_status(ring.field) : status;
}

nh_status nh_find_dual_space(nh_dual_space *found, nh_evidence *evidence, nh_env *env,
                             const nh_germ *germ, slong degree, bool whole)
{
    found->degree = degree;
    dual_task task = {found, whole, env->options->method, env->options->verbose, germ->names};
    const nh_status status = nh_follow_up_to(degree, false, evidence, env, germ, write_dual, &task);
    if (status != NH_OK)
        nh_strings_clear(&found->basis);
    return status;
}
