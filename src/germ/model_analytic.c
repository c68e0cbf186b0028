/* The exact germ of analytic equations, where their Taylor coefficients are algebraic. */
#include "expr/compile.h"
#include "expr/localize.h"
#include "germ/model_data.h"
#include "germ/store.h"

static bool localize_all(nh_expr **forms, nh_symbols *symbols, const nh_model *model,
                         const nh_symbolic *point)
{
    const slong nvars = model->problem->nvars;
    nh_symbolic *origin = NH_NEW(nh_symbolic, nvars);
    for (slong v = 0; v < nvars; v++)
        origin[v].algebraic = symbols->zero;
    bool found = true;
    for (slong k = 0; k < model->expr_count && found; k++) {
        const bool local = model->local_extras && k >= model->equation_count;
        found = nh_localize(forms + k, symbols, model->exprs[k], local ? origin : point) &&
                nh_constants_survey(&symbols->constants, symbols->env, forms[k]) == NH_OK;
    }
    nh_free(origin);
    return found;
}

static bool make_germ(nh_germ *germ, nh_symbols *symbols, const nh_model *model,
                      const nh_symbolic *point, nh_expr *const *forms)
{
    nh_germ_make_exact(germ, symbols->env, symbols->constants.tower.field);
    struct nh_germ_store *store = germ->store;
    nh_field *field = germ->field;
    nh_program_init(&store->own, field, germ->nvars, germ->nvars);
    const bool compiled =
        nh_compile(&store->own, &symbols->constants, forms, model->expr_count, NULL) == NH_OK;
    if (compiled && model->jacobian)
        nh_program_jacobian(&store->own);
    nh_germ_take_own_program(germ);
    store->origin = nh_scalars_new(field, germ->nvars);
    bool algebraic = true;
    for (slong v = 0; v < germ->nvars; v++) {
        const fmpq_poly_struct *coordinate = nh_symbols_at(symbols, point[v].algebraic);
        nh_scalar_set_element(field, nh_scalar_at(field, store->origin, v), coordinate);
        nh_scalar_set_element(field, nh_scalar_at(field, germ->point, v), coordinate);
        algebraic &= point[v].count == 0;
    }
    if (!algebraic) {
        nh_scalars_free(field, germ->point, germ->nvars);
        germ->point = NULL;
    }
    return compiled;
}

bool nh_analytic_germ(nh_germ *germ, nh_env *env, const nh_model *model, nh_expr *const *exprs,
                      const nh_number_field *number_field, const fmpq_poly_struct *elements)
{
    nh_symbols symbols;
    nh_symbols_init(&symbols, env, number_field);
    nh_symbolic *point = NH_NEW(nh_symbolic, germ->nvars);
    for (slong v = 0; v < germ->nvars; v++) {
        if (exprs)
            nh_localize_constant(point + v, &symbols, exprs[v]);
        else
            point[v].algebraic = nh_tower_keep(&symbols.constants.tower, elements + v);
    }
    nh_expr **forms = NH_NEW(nh_expr *, model->expr_count);
    const nh_germ blank = *germ;
    const bool found = !symbols.failed && localize_all(forms, &symbols, model, point) &&
                       make_germ(germ, &symbols, model, point, forms);
    if (!found) {
        nh_germ_clear(germ);
        *germ = blank;
    }
    for (slong k = 0; k < model->expr_count; k++)
        nh_expr_free(forms[k]);
    nh_free(forms);
    nh_free(point);
    nh_symbols_clear(&symbols);
    return found;
}
