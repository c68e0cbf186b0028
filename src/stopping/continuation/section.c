#include "stopping/continuation/section.h"

#include "base/sort.h"
#include "stopping/continuation/balance.h"

/* Variables with no power among the corners are cut first, and those that are corners last. */
static void order_variables(slong *variables, const nh_monomials *corners)
{
    slong *power = NH_NEW(slong, corners->nvars);
    for (slong v = 0; v < corners->nvars; v++)
        power[v] = WORD_MAX;
    for (slong k = 0; k < corners->count; k++) {
        const nh_exp *m = nh_monomials_at(corners, k);
        const slong degree = nh_monomial_degree(m, corners->nvars);
        for (slong v = 0; v < corners->nvars; v++)
            if (m[v] == degree)
                power[v] = degree;
    }
    nh_sort_by_key(variables, corners->nvars, power);
    nh_free(power);
}

void nh_section_init(nh_section *section, nh_arithmetic *arithmetic, const nh_germ *germ,
                     const nh_monomials *corners, slong cuts)
{
    const slong nvars = germ->nvars - cuts;
    *section = (nh_section){.arithmetic = arithmetic,
                            .germ = germ,
                            .nvars = nvars,
                            .cuts = cuts,
                            .variables = nh_range(germ->nvars),
                            .scales = NH_NEW(slong, germ->nvars),
                            .forms = _acb_vec_init(cuts * (nvars + 1)),
                            .equation_count = nh_germ_count(germ),
                            .outputs = NH_NEW(slong, nh_germ_count(germ))};
    order_variables(section->variables, corners);
    for (slong k = 0; k < cuts * (nvars + 1); k++)
        nh_random_complex(section->forms + k, arithmetic);
}

static void clear_data(nh_section *section)
{
    if (section->data)
        _acb_vec_clear(section->data, 2 * section->data_count);
    section->data = NULL;
}

void nh_section_clear(nh_section *section)
{
    clear_data(section);
    if (section->workspace)
        _acb_vec_clear(section->workspace, section->workspace_size);
    _acb_vec_clear(section->forms, section->cuts * (section->nvars + 1));
    nh_free(section->variables);
    nh_free(section->scales);
    nh_free(section->steps);
    nh_free(section->operands);
    nh_free(section->supports);
    nh_free(section->outputs);
    for (slong k = 0; k < section->function_count; k++) {
        acb_clear(section->functions[k].home);
        acb_clear(section->functions[k].value);
    }
    nh_free(section->functions);
}

static void add_support(nh_section *section, nh_section_step *step, slong variable)
{
    for (slong k = 0; k < step->support_count; k++)
        if (section->supports[step->support + k] == variable)
            return;
    NH_GROW(section->supports, section->support_capacity, section->support_count + 1);
    section->supports[section->support_count++] = variable;
    step->support_count++;
}

static void add_operand(nh_section *section, nh_operand operand)
{
    NH_GROW(section->operands, section->operand_capacity, section->operand_count + 1);
    section->operands[section->operand_count++] = operand;
}

/* The sum of the last `count` operands. */
static int32_t add_step(nh_section *section, slong count)
{
    nh_section_step step = {section->operand_count - count, count, section->support_count, 0, 0};
    if (section->step_count < section->germ->nvars) {
        add_support(section, &step, section->step_count);
        step.degree = 1;
    }
    double degree = 0;
    for (slong k = 0; k < 2 * count; k++) {
        const nh_operand operand = section->operands[step.first + k / 2];
        const slong factor = k % 2 ? operand.right : operand.left;
        for (slong i = 0; factor >= 0 && i < section->steps[factor].support_count; i++)
            add_support(section, &step, section->supports[section->steps[factor].support + i]);
        degree = (k % 2 ? degree : 0) + (factor < 0 ? 0 : section->steps[factor].degree);
        step.degree = fmax(step.degree, degree);
    }
    section->degree = fmax(section->degree, step.degree);
    NH_GROW(section->steps, section->step_capacity, section->step_count + 1);
    section->steps[section->step_count] = step;
    return (int32_t)section->step_count++;
}

static int32_t add_product(nh_section *section, int32_t left, int32_t right)
{
    add_operand(section, (nh_operand){-1, left, right, false});
    return add_step(section, 1);
}

static int32_t add_power(nh_section *section, int32_t base, slong exponent)
{
    if (exponent == 1)
        return base;
    const int32_t root = add_power(section, base, exponent / 2);
    const int32_t square = add_product(section, root, root);
    return exponent % 2 ? add_product(section, square, base) : square;
}

static int32_t add_function(nh_section *section, nh_function f, int32_t argument)
{
    int32_t step = 0;
    for (slong k = 0; k < NH_FUNCTION_STEPS; k++)
        step = add_product(section, argument, -1);
    if (!f.of_constant)
        section->steps[step].degree = fmax(section->steps[step].degree, 3);
    section->degree = fmax(section->degree, section->steps[step].degree);
    NH_GROW(section->functions, section->function_capacity, section->function_count + 1);
    nh_section_function *function = section->functions + section->function_count++;
    *function = (nh_section_function){.f = f, .step = step};
    acb_init(function->home);
    acb_init(function->value);
    return step;
}

/* The earlier step goes on the right, since its matrix of multiplication is more often shared. */
static int32_t copy_step(nh_section *section, const nh_program *program, const nh_step *step,
                         const int32_t *copies)
{
    const nh_operand *operands = program->operands + step->first;
    if (step->kind == NH_STEP_FUNCTION)
        return add_function(section, step->function, copies[operands->left]);
    if (step->kind == NH_STEP_POWER)
        return add_power(section, copies[operands->left], step->exponent);
    for (slong k = 0; k < step->count; k++) {
        const int32_t a = operands[k].left < 0 ? -1 : copies[operands[k].left];
        const int32_t b = operands[k].right < 0 ? -1 : copies[operands[k].right];
        add_operand(section, (nh_operand){operands[k].constant, FLINT_MAX(a, b), FLINT_MIN(a, b),
                                          operands[k].subtract});
    }
    return add_step(section, step->count);
}

static void copy_program(nh_section *section, const nh_program *program)
{
    bool *needed = NH_NEW(bool, program->step_count);
    for (slong k = 0; k < section->equation_count; k++)
        needed[program->outputs[k]] = true;
    for (slong k = program->step_count - 1; k >= program->ninputs; k--) {
        for (slong j = 0; needed[k] && j < program->steps[k].count; j++) {
            const nh_operand operand = program->operands[program->steps[k].first + j];
            needed[FLINT_MAX(operand.left, 0)] = needed[FLINT_MAX(operand.right, 0)] = true;
        }
    }
    section->step_count = section->operand_count = section->support_count = 0;
    section->input_count = program->ninputs;
    int32_t *copies = NH_NEW(int32_t, program->step_count);
    for (slong k = 0; k < program->step_count; k++) {
        if (k < program->ninputs)
            copies[k] = add_step(section, 0);
        else if (needed[k])
            copies[k] = copy_step(section, program, program->steps + k, copies);
    }
    for (slong k = 0; k < section->equation_count; k++)
        section->outputs[k] = copies[program->outputs[k]];
    nh_free(copies);
    nh_free(needed);
}

static nh_status fetch_data(nh_section *section, slong prec)
{
    nh_field balls;
    nh_field_init_balls(&balls, section->arithmetic->env, prec);
    nh_evaluator evaluator;
    const nh_status status = nh_evaluator_init(&evaluator, section->germ, &balls, NH_ALL_TERMS);
    if (status == NH_OK) {
        const nh_program *program = evaluator.program;
        const bool first = !section->data;
        if (first || evaluator.own)
            copy_program(section, program);
        clear_data(section);
        section->data_prec = prec;
        section->data_count = program->ninputs + program->constant_count;
        section->data = _acb_vec_init(2 * section->data_count);
        section->rounded = section->data + section->data_count;
        _acb_vec_set(section->data, evaluator.origin, program->ninputs);
        _acb_vec_set(section->data + program->ninputs, evaluator.constants,
                     program->constant_count);
        nh_count_products(section->arithmetic,
                          (double)(section->data_count + section->support_count));
        if (first)
            nh_section_balance(section);
    }
    nh_evaluator_clear(&evaluator);
    nh_field_clear(&balls);
    return status;
}

nh_status nh_section_set_precision(nh_section *section, slong prec)
{
    nh_arithmetic *arithmetic = section->arithmetic;
    const slong largest = arithmetic->env->options->max_prec;
    if (prec > largest)
        return NH_UNDECIDED;
    prec = (prec + 63) / 64 * 64;
    if (prec == arithmetic->prec && section->data)
        return NH_OK;
    arithmetic->prec = prec;
    if (prec > section->data_prec)
        NH_TRY(fetch_data(section, FLINT_MAX(prec, FLINT_MIN(2 * section->data_prec, largest))));
    for (slong k = 0; k < section->data_count; k++)
        acb_set_round(section->rounded + k, section->data + k, prec);
    nh_count_products(arithmetic, (double)section->data_count / 2);
    return NH_OK;
}

double nh_section_height(const nh_section *section)
{
    return fmax((double)nh_germ_height(section->germ), section->spread);
}

double nh_section_smallness(const nh_section *section)
{
    return -nh_least_size(section->data, section->germ->nvars);
}
