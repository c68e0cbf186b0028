/* Building programs. */
#include "poly/program.h"

#include "base/sort.h"

#define DEEPEST_GROUPING 1000 /* of common factors inside one another */
#define HUGE_DEGREE 1e15

enum { KEY_SUM, KEY_POWER, KEY_CONSTANT, KEY_FUNCTION };
enum { KEY_WIDTH = 3 };

nh_status nh_fail_at(nh_env *env, nh_status status, nh_input_place place)
{
    if (status != NH_EINPUT || !place.source)
        return status;
    return nh_fail(env, status, "%s:%d:%d: %s", place.source, place.line, place.column,
                   env->message);
}

static slong as_degree(double degree)
{
    return degree < HUGE_DEGREE ? (slong)degree : NH_ALL_TERMS;
}

static slong add_step(nh_program *program, nh_step step, const nh_operand *operands)
{
    step.first = program->operand_count;
    step.place = program->place;
    NH_GROW(program->operands, program->operand_capacity, step.first + step.count);
    for (slong k = 0; k < step.count; k++)
        program->operands[program->operand_count++] = operands[k];
    NH_GROW(program->steps, program->step_capacity, program->step_count + 1);
    program->steps[program->step_count] = step;
    return program->step_count++;
}

void nh_program_init(nh_program *program, nh_field *field, slong nvars, slong ninputs)
{
    *program = (nh_program){.field = field, .nvars = nvars, .ninputs = ninputs};
    nh_monomials_init(&program->keys, KEY_WIDTH);
    for (slong k = 0; k < ninputs; k++)
        add_step(program, (nh_step){.kind = NH_STEP_INPUT, .degree = k < nvars}, NULL);
}

void nh_program_clear(nh_program *program)
{
    nh_scalars_free(program->field, program->constants, program->constant_count);
    for (slong k = 0; k < program->step_count; k++)
        nh_free(program->steps[k].excerpt);
    nh_free(program->steps);
    nh_free(program->operands);
    nh_free(program->outputs);
    nh_free(program->found);
    nh_monomials_clear(&program->keys);
    *program = (nh_program){0};
}

/* Where the number of what has this key is kept; -1 is there at first. */
static slong *look_up(nh_program *program, int kind, uint64_t key)
{
    const nh_exp words[KEY_WIDTH] = {kind, (nh_exp)(key >> 32 & INT32_MAX),
                                     (nh_exp)(key & INT32_MAX)};
    const slong count = program->keys.count, number = nh_monomials_add(&program->keys, words);
    NH_GROW(program->found, program->found_capacity, number + 1);
    if (number == count)
        program->found[number] = -1;
    return program->found + number;
}

static slong degree_of(const nh_program *program, slong step)
{
    return step < 0 ? 0 : program->steps[step].degree;
}

slong nh_program_sum(nh_program *program, const nh_operand *operands, slong count)
{
    if (count == 1 && operands->constant < 0 && operands->left >= 0 && operands->right < 0 &&
        !operands->subtract)
        return operands->left;
    uint64_t hash = 0;
    slong degree = 0;
    for (const nh_operand *a = operands; a < operands + count; a++) {
        hash += (uint64_t)a->constant * 2 + (uint64_t)a->subtract;
        hash = nh_random(&hash) + ((uint64_t)a->left << 32) + (uint64_t)a->right;
        hash = nh_random(&hash);
        degree = FLINT_MAX(degree, as_degree((double)degree_of(program, a->left) +
                                             (double)degree_of(program, a->right)));
    }
    slong *found = look_up(program, KEY_SUM, hash);
    if (*found < 0 || program->steps[*found].count != count ||
        (count > 0 && memcmp(program->operands + program->steps[*found].first, operands,
                             (size_t)count * sizeof *operands) != 0))
        *found =
            add_step(program, (nh_step){NH_STEP_SUM, .count = count, .degree = degree}, operands);
    return *found;
}

static slong *look_up_power(nh_program *program, slong base, slong exponent)
{
    return look_up(program, KEY_POWER, (uint64_t)base << 32 | (uint64_t)exponent);
}

slong nh_program_power(nh_program *program, slong base, slong exponent)
{
    if (exponent == 1)
        return base;
    slong step = *look_up_power(program, base, exponent);
    if (step >= 0)
        return step;
    const slong lower = exponent == 2 ? base : *look_up_power(program, base, exponent - 1);
    const double degree = (double)degree_of(program, base) * (double)exponent;
    if (lower >= 0)
        step = nh_program_sum(program, &(nh_operand){-1, (int32_t)base, (int32_t)lower, false}, 1);
    else
        step = add_step(
            program,
            (nh_step){NH_STEP_POWER, .count = 1, .exponent = exponent, .degree = as_degree(degree)},
            &(nh_operand){-1, (int32_t)base, -1, false});
    return *look_up_power(program, base, exponent) = step;
}

slong nh_program_function(nh_program *program, nh_function_kind kind, slong index, slong argument)
{
    const nh_function f = {kind, kind == NH_FUNCTION_ROOT ? index : 0,
                           degree_of(program, argument) == 0};
    slong *found =
        look_up(program, KEY_FUNCTION + (int)kind, (uint64_t)argument << 32 | (uint64_t)f.index);
    if (*found < 0)
        *found = add_step(program,
                          (nh_step){NH_STEP_FUNCTION, .count = 1, .function = f,
                                    .degree = f.of_constant ? 0 : NH_ALL_TERMS},
                          &(nh_operand){-1, (int32_t)argument, -1, false});
    return *found;
}

/* 1 or -1 if an exact scalar is that, and otherwise 0. */
static int unit_sign(const nh_field *field, const void *x)
{
    if (field->kind == NH_FIELD_RATIONAL)
        return fmpq_is_pm1(x) ? fmpq_sgn(x) : 0;
    const fmpq_poly_struct *element = x;
    const bool unit = field->kind == NH_FIELD_ALGEBRAIC && element->length == 1 &&
                      fmpz_is_one(element->den) && fmpz_is_pm1(element->coeffs);
    return unit ? fmpz_sgn(element->coeffs) : 0;
}

nh_operand nh_program_constant(nh_program *program, const void *scalar)
{
    const nh_field *field = program->field;
    if (unit_sign(field, scalar) != 0)
        return (nh_operand){-1, -1, -1, unit_sign(field, scalar) < 0};
    slong fresh = -1, *found = &fresh;
    const bool rational = field->kind == NH_FIELD_RATIONAL;
    if (rational || field->kind == NH_FIELD_ALGEBRAIC) {
        found = look_up(program, KEY_CONSTANT, nh_scalar_hash(field, scalar, 0));
        const void *known = *found < 0 ? NULL : nh_scalar_at(field, program->constants, *found);
        if (known && (rational ? fmpq_equal(known, scalar) : fmpq_poly_equal(known, scalar)))
            return (nh_operand){(int32_t)*found, -1, -1, false};
    }
    *found = program->constant_count++;
    program->constants =
        nh_grow(program->constants, &program->constant_capacity, *found + 1, field->size);
    void *copy = nh_scalar_at(field, program->constants, *found);
    field->ops->init(field, copy);
    field->ops->set(field, copy, scalar);
    return (nh_operand){(int32_t)*found, -1, -1, false};
}

void nh_program_output(nh_program *program, slong step)
{
    NH_GROW(program->outputs, program->output_capacity, program->output_count + 1);
    program->outputs[program->output_count++] = step;
}

slong nh_program_degree(const nh_program *program, slong first, slong count)
{
    slong degree = 0;
    for (slong k = first; k < first + count; k++)
        degree = FLINT_MAX(degree, degree_of(program, program->outputs[k]));
    return degree;
}

void nh_summands_factor(nh_summands *sum, slong step, slong exponent)
{
    if (exponent == 0)
        return;
    NH_GROW(sum->factors, sum->factor_capacity, sum->factor_count + 1);
    sum->factors[sum->factor_count++] = (struct nh_step_power){step, exponent};
}

static slong start_of(const nh_summands *sum, slong term)
{
    return term > 0 ? sum->ends[term - 1] : 0;
}

static int compare_factors(const void *first, const void *second)
{
    const struct nh_step_power *a = first, *b = second;
    if (!a || !b)
        return !!a - !!b;
    if (a->step != b->step)
        return a->step < b->step ? -1 : 1;
    return (a->exponent > b->exponent) - (a->exponent < b->exponent);
}

void *nh_summands_term(nh_summands *sum, const nh_field *field)
{
    const slong start = start_of(sum, sum->count), count = sum->factor_count - start;
    if (count > 1)
        qsort(sum->factors + start, (size_t)count, sizeof *sum->factors, compare_factors);
    sum->factor_count = start;
    for (slong k = start; k < start + count; k++) {
        struct nh_step_power *last = k > start ? sum->factors + sum->factor_count - 1 : NULL;
        if (last && last->step == sum->factors[k].step &&
            last->exponent + sum->factors[k].exponent <= INT32_MAX)
            last->exponent += sum->factors[k].exponent;
        else
            sum->factors[sum->factor_count++] = sum->factors[k];
    }
    NH_GROW(sum->ends, sum->capacity, sum->count + 1);
    sum->ends[sum->count] = sum->factor_count;
    sum->scalars = nh_grow(sum->scalars, &sum->scalar_capacity, sum->count + 1, field->size);
    void *scalar = nh_scalar_at(field, sum->scalars, sum->count++);
    field->ops->init(field, scalar);
    return scalar;
}

void nh_summands_clear(nh_summands *sum, const nh_field *field)
{
    nh_scalars_free(field, sum->scalars, sum->count);
    nh_free(sum->factors);
    nh_free(sum->ends);
    *sum = (nh_summands){0};
}

/* NULL past the term's last. */
static const struct nh_step_power *factor_of(const nh_summands *sum, slong term, slong position)
{
    const slong at = start_of(sum, term) + position;
    return at < sum->ends[term] ? sum->factors + at : NULL;
}

static int compare_terms(const void *sum, slong a, slong b)
{
    for (slong position = 0;; position++) {
        const void *left = factor_of(sum, a, position), *right = factor_of(sum, b, position);
        const int order = compare_factors(left, right);
        if (order != 0 || !left)
            return order;
    }
}

/* A term less its first `common` factors. Products are built from the end, so tails are shared. */
static nh_operand single_term(nh_program *program, const nh_summands *sum, slong term, slong common)
{
    nh_operand operand =
        nh_program_constant(program, nh_scalar_at(program->field, sum->scalars, term));
    for (slong k = sum->ends[term] - 1; k >= start_of(sum, term) + common; k--) {
        const slong power =
            nh_program_power(program, sum->factors[k].step, sum->factors[k].exponent);
        operand.left =
            (int32_t)nh_program_sum(program, &(nh_operand){-1, (int32_t)power, operand.left, 0}, 1);
    }
    return operand;
}

/* Quadratic monomials are few, and shared between groups and equations, so they stay whole. */
static bool are_quadratic(const nh_summands *sum, const slong *terms, slong count, slong common)
{
    for (slong k = 0; k < count; k++) {
        slong degree = 0;
        for (slong at = start_of(sum, terms[k]) + common; at < sum->ends[terms[k]]; at++)
            degree += sum->factors[at].exponent;
        if (degree > 2)
            return false;
    }
    return true;
}

/* Sorted terms that agree in their first `common` factors, which are left out. */
static slong group_terms(nh_program *program, const nh_summands *sum, const slong *terms,
                         slong count, slong common)
{
    nh_operand *operands = NH_NEW(nh_operand, count);
    const bool grouping = common < DEEPEST_GROUPING && !are_quadratic(sum, terms, count, common);
    slong groups = 0;
    for (slong first = 0, end = 1; first < count; first = end++) {
        const struct nh_step_power *factor = factor_of(sum, terms[first], common);
        while (factor && grouping && end < count &&
               compare_factors(factor, factor_of(sum, terms[end], common)) == 0)
            end++;
        if (end == first + 1) {
            operands[groups++] = single_term(program, sum, terms[first], common);
            continue;
        }
        const slong power = nh_program_power(program, factor->step, factor->exponent);
        const slong rest = group_terms(program, sum, terms + first, end - first, common + 1);
        operands[groups++] = (nh_operand){-1, (int32_t)power, (int32_t)rest, false};
    }
    const slong step = nh_program_sum(program, operands, groups);
    nh_free(operands);
    return step;
}

slong nh_program_collect(nh_program *program, nh_summands *sum)
{
    nh_field *field = program->field;
    slong *terms = nh_range(sum->count), kept = 0;
    nh_sort(terms, sum->count, compare_terms, sum);
    for (slong first = 0, end = 1; first < sum->count; first = end++) {
        void *total = nh_scalar_at(field, sum->scalars, terms[first]);
        for (; end < sum->count && compare_terms(sum, terms[first], terms[end]) == 0; end++)
            field->ops->add(field, total, total, nh_scalar_at(field, sum->scalars, terms[end]));
        if (!field->ops->is_zero(field, total))
            terms[kept++] = terms[first];
    }
    const slong step = group_terms(program, sum, terms, kept, 0);
    nh_free(terms);
    return step;
}

void nh_program_add_system(nh_program *program, const nh_system *system)
{
    const nh_ring ring = system->ring;
    for (const nh_poly *f = system->polys; f < system->polys + system->count; f++) {
        nh_summands sum = {0};
        for (slong term = 0; term < f->length; term++) {
            for (slong v = 0; v < ring.nvars; v++)
                nh_summands_factor(&sum, v, nh_poly_monomial(ring, f, term)[v]);
            ring.field->ops->set(ring.field, nh_summands_term(&sum, ring.field),
                                 nh_poly_coeff(ring, f, term));
        }
        nh_program_output(program, nh_program_collect(program, &sum));
        nh_summands_clear(&sum, ring.field);
    }
}
