#include "germ/angles.h"

#include "germ/store.h"

#define MOST_MULTIPLE 64

nh_status nh_germ_step_terms(nh_system *terms, const nh_germ *germ, slong step, slong degree)
{
    nh_program view = *germ->program;
    view.outputs = &step;
    view.step_count = FLINT_MAX(step + 1, view.ninputs);
    const nh_expansion what = {&view, germ->store->constants, germ->store->origin, 0, 1, true};
    return nh_expand(terms, &what, degree);
}

static bool set_use(nh_angles *angles, slong variable, nh_variable_use use)
{
    const bool free = angles->uses[variable] == NH_UNUSED || angles->uses[variable] == use;
    angles->uses[variable] = use;
    return free;
}

/* Appends the argument to `forms`, if it is linear. */
static bool read_argument(nh_angles *angles, nh_system *forms, const nh_germ *germ, slong number)
{
    const nh_step *step = germ->program->steps + number;
    const slong argument = germ->program->operands[step->first].left;
    if (step->function.kind == NH_FUNCTION_LOG || step->function.kind == NH_FUNCTION_ATAN ||
        germ->program->steps[argument].degree > 1 ||
        nh_germ_step_terms(forms, germ, argument, 1) != NH_OK)
        return false;
    angles->multiples[number] = NH_NEW(slong, germ->nvars);
    const nh_poly *form = forms->polys + forms->count - 1;
    const nh_variable_use use = step->function.kind == NH_FUNCTION_EXP ? NH_EXPONENT : NH_ANGLE;
    bool fits = nh_poly_order(forms->ring, form) != 0;
    for (slong k = 0; k < form->length * germ->nvars; k++)
        fits &= form->exps[k] == 0 || set_use(angles, k % germ->nvars, use);
    return fits;
}

static bool find_uses(nh_angles *angles, nh_system *forms, const nh_germ *germ)
{
    const nh_program *program = germ->program;
    bool fits = true;
    for (slong k = program->step_count - 1; k >= 0 && fits; k--) {
        const nh_step *step = program->steps + k;
        if (!angles->needed[k])
            continue;
        if (k < germ->nvars) {
            fits = set_use(angles, k, NH_PLAIN);
        } else if (step->kind == NH_STEP_FUNCTION && step->function.kind != NH_FUNCTION_INVERSE &&
                   step->function.kind != NH_FUNCTION_ROOT) {
            fits = read_argument(angles, forms, germ, k);
        } else {
            for (const nh_operand *a = program->operands + step->first;
                 a < program->operands + step->first + step->count; a++) {
                angles->needed[a->left < 0 ? k : a->left] = true;
                angles->needed[a->right < 0 ? k : a->right] = true;
            }
        }
    }
    return fits;
}

/* Sets each form's coefficient of the variable over the first such one. False unless rational. */
static bool find_ratios(fmpq *ratios, const nh_system *forms, slong variable)
{
    nh_field *field = forms->ring.field;
    void *inverse = nh_scalars_new(field, 2), *ratio = nh_scalar_at(field, inverse, 1);
    fmpq_poly_t element;
    fmpq_poly_init(element);
    for (slong k = 0; k < forms->count && element->length <= 1; k++) {
        const nh_poly *form = forms->polys + k;
        for (slong term = 0; term < form->length; term++) {
            if (nh_poly_monomial(forms->ring, form, term)[variable] == 0)
                continue;
            if (field->ops->is_zero(field, inverse))
                field->ops->inv(field, inverse, nh_poly_coeff(forms->ring, form, term));
            field->ops->mul(field, ratio, inverse, nh_poly_coeff(forms->ring, form, term));
            nh_scalar_get_element(field, element, ratio);
            fmpq_poly_get_coeff_fmpq(ratios + k, element, 0);
        }
    }
    const bool rational = element->length <= 1;
    fmpq_poly_clear(element);
    nh_scalars_free(field, inverse, 2);
    return rational;
}

/* The forms are in the descending order of their steps. */
static bool find_multiples(nh_angles *angles, const nh_system *forms, slong variable)
{
    fmpq *ratios = _fmpq_vec_init(forms->count + 1), *unit = ratios + forms->count;
    bool fits = find_ratios(ratios, forms, variable);
    for (slong k = 0; k < forms->count; k++)
        fmpq_gcd(unit, unit, ratios + k);
    fmpq *multiple = ratios;
    for (slong k = angles->step_count - 1; k >= 0 && fits && !fmpq_is_zero(unit); k--) {
        if (!angles->multiples[k])
            continue;
        fmpq_div(multiple, multiple, unit);
        fits = fmpz_bits(fmpq_numref(multiple)) <= FLINT_BIT_COUNT(MOST_MULTIPLE);
        angles->multiples[k][variable] = fits ? fmpz_get_si(fmpq_numref(multiple++)) : 0;
    }
    _fmpq_vec_clear(ratios, forms->count + 1);
    return fits;
}

bool nh_angles_init(nh_angles *angles, const nh_germ *germ, const slong *steps, slong count)
{
    const slong step_count = germ->program->step_count;
    *angles = (nh_angles){NH_NEW(bool, step_count), NH_NEW(nh_variable_use, germ->nvars),
                          NH_NEW(slong *, step_count), step_count};
    for (slong k = 0; k < count; k++)
        angles->needed[steps[k]] = true;
    nh_system forms;
    nh_system_init(&forms, germ->field, germ->nvars);
    bool fits = find_uses(angles, &forms, germ);
    for (slong v = 0; v < germ->nvars && fits; v++)
        fits = angles->uses[v] < NH_ANGLE || find_multiples(angles, &forms, v);
    nh_system_clear(&forms);
    return fits;
}

void nh_angles_clear(nh_angles *angles)
{
    for (slong k = 0; k < angles->step_count; k++)
        nh_free(angles->multiples[k]);
    nh_free((void *)angles->multiples);
    nh_free(angles->uses);
    nh_free(angles->needed);
}
