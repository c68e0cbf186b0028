/* Running programs: in any algebra, on series, and on bounds for their sizes. */
#include <math.h>

#include "poly/program.h"
#include "poly/series_size.h"

/* A value is kept until its last use. */
typedef struct {
    const nh_program *program;
    const nh_algebra *algebra;
    const nh_field *field;
    const void *constants, *inputs;
    void *values;
    slong *uses;
    nh_product *products;
    slong capacity;
} running;

static void *value_of(const running *run, slong step)
{
    if (step < 0)
        return NULL;
    return nh_element_at(run->algebra, step < run->program->ninputs ? run->inputs : run->values,
                         step);
}

static void count_uses(running *run)
{
    const nh_program *program = run->program;
    for (slong k = program->step_count - 1; k >= 0; k--) {
        for (slong j = 0; run->uses[k] > 0 && j < program->steps[k].count; j++) {
            const nh_operand a = program->operands[program->steps[k].first + j];
            if (a.left >= 0)
                run->uses[a.left]++;
            if (a.right >= 0)
                run->uses[a.right]++;
        }
    }
}

static void use(running *run, slong step)
{
    if (step >= run->program->ninputs && --run->uses[step] == 0)
        run->algebra->clear(run->algebra->context, value_of(run, step));
}

static nh_status run_function(const running *run, const nh_step *step, void *x,
                              const void *argument)
{
    const nh_algebra *algebra = run->algebra;
    nh_env *env = run->field->env;
    const nh_status status = algebra->function
                                 ? algebra->function(algebra->context, x, argument, step->function)
                                 : nh_fail(env, NH_EINPUT, "makes this no polynomial");
    if (status == NH_EINPUT && strncmp(env->message, "this ", 5) != 0)
        nh_fail(env, status, "%s %s", step->excerpt ? step->excerpt : "a function", env->message);
    return status;
}

static nh_status run_step(running *run, const nh_step *step, void *x)
{
    const nh_algebra *algebra = run->algebra;
    const nh_operand *operands = run->program->operands + step->first;
    if (step->kind == NH_STEP_FUNCTION)
        return run_function(run, step, x, value_of(run, operands->left));
    if (step->kind == NH_STEP_POWER) {
        const void *base = value_of(run, operands->left);
        return algebra->power ? algebra->power(algebra->context, x, base, step->exponent)
                              : nh_algebra_power(algebra, x, base, step->exponent);
    }
    NH_GROW(run->products, run->capacity, step->count);
    for (slong k = 0; k < step->count; k++) {
        const nh_operand a = operands[k];
        const void *scalar =
            a.constant < 0 ? NULL : nh_scalar_at(run->field, run->constants, a.constant);
        run->products[k] =
            (nh_product){scalar, value_of(run, a.left), value_of(run, a.right), a.subtract};
    }
    return algebra->sum ? algebra->sum(algebra->context, x, run->products, step->count)
                        : nh_algebra_sum(algebra, x, run->products, step->count);
}

static nh_status take_output(running *run, void *x, slong step)
{
    const nh_algebra *algebra = run->algebra;
    if (step < run->program->ninputs || run->uses[step] > 1) {
        const nh_status status =
            nh_algebra_sum(algebra, x, &(nh_product){.left = value_of(run, step)}, 1);
        use(run, step);
        return status;
    }
    algebra->clear(algebra->context, x);
    memcpy(x, value_of(run, step), algebra->size);
    run->uses[step] = 0;
    return NH_OK;
}

nh_status nh_program_run(void *values, const nh_program *program, slong first, slong count,
                         const nh_algebra *algebra, const nh_field *field, const void *constants,
                         const void *inputs)
{
    running run = {.program = program,
                   .algebra = algebra,
                   .field = field,
                   .constants = constants,
                   .inputs = inputs,
                   .values = nh_alloc(program->step_count, algebra->size),
                   .uses = NH_NEW(slong, program->step_count)};
    for (slong k = 0; k < count; k++)
        run.uses[program->outputs[first + k]]++;
    count_uses(&run);
    nh_status status = NH_OK;
    slong reached = program->ninputs;
    for (; reached < program->step_count && status == NH_OK; reached++) {
        const nh_step *step = program->steps + reached;
        if (run.uses[reached] == 0)
            continue;
        algebra->init(algebra->context, value_of(&run, reached));
        status = run_step(&run, step, value_of(&run, reached));
        nh_fail_at(field->env, status, step->place);
        for (slong k = 0; k < step->count; k++) {
            use(&run, program->operands[step->first + k].left);
            use(&run, program->operands[step->first + k].right);
        }
    }
    for (slong k = 0; k < count && status == NH_OK; k++)
        status = take_output(&run, nh_element_at(algebra, values, k), program->outputs[first + k]);
    for (slong k = program->ninputs; k < reached; k++)
        if (run.uses[k] > 0)
            algebra->clear(algebra->context, value_of(&run, k));
    nh_free(run.values);
    nh_free(run.uses);
    nh_free(run.products);
    return status;
}

void *nh_program_constants(const nh_program *program, nh_field *field)
{
    return nh_scalars_map(field, program->field, program->constants, program->constant_count);
}

nh_status nh_expand(nh_system *system, const nh_expansion *what, slong degree)
{
    nh_field *field = system->ring.field;
    const slong ninputs = what->program->ninputs;
    nh_series_ring ring;
    nh_series_ring_init(&ring, system->ring, degree);
    ring.limited = what->limited;
    nh_vec *inputs = NH_NEW(nh_vec, ninputs + what->count), *values = inputs + ninputs;
    for (slong k = 0; k < ninputs; k++)
        nh_series_coordinate(inputs + k, &ring,
                             what->origin ? nh_scalar_at(field, what->origin, k) : NULL,
                             k < ring.nvars ? k : -1);
    const nh_status status = nh_program_run(values, what->program, what->first, what->count,
                                            &ring.algebra, field, what->constants, inputs);
    for (slong k = 0; k < what->count && status == NH_OK; k++)
        nh_series_to_poly(nh_system_push(system), &ring, values + k);
    nh_vecs_free(field, inputs, ninputs + what->count);
    nh_series_ring_clear(&ring);
    return status == NH_OK ? field->status : status;
}

nh_status nh_system_shift(nh_system *shifted, const nh_system *system, const void *point,
                          slong degree)
{
    nh_program program;
    nh_program_init(&program, system->ring.field, system->ring.nvars, system->ring.nvars);
    nh_program_add_system(&program, system);
    const nh_expansion all = {&program, program.constants, point, 0, system->count, false};
    const nh_status status = nh_expand(shifted, &all, degree);
    nh_program_clear(&program);
    return status;
}

typedef struct {
    nh_bounds own;
    double degree;
    uint64_t variables; /* those that may occur; the last bit stands for all from there on */
} shape;

typedef struct {
    const nh_field *field;
    double nvars, degree;
} shapes;

static void init_shape(void *context, void *x)
{
    (void)context;
    *(shape *)x = (shape){.own.order = INFINITY};
}

static void bound_terms(shape *x, const shapes *all)
{
    const double used =
        __builtin_popcountll(x->variables) + (x->variables >> 63 ? all->nvars - 64 : 0);
    x->degree = fmin(x->degree, all->degree);
    x->own.terms = x->own.order > all->degree ? 0 : fmin(x->own.terms, nh_simplex(x->degree, used));
}

/* How many terms meet in one coefficient of a product. Of an endless series, only the first few
 * are ever asked for. */
static double meeting_terms(const shape *x)
{
    return fmax(x->degree >= (double)NH_ALL_TERMS ? 8 : x->own.terms, 1);
}

static nh_status sum_shapes(void *context, void *result, const nh_product *products, slong count)
{
    const shapes *all = context;
    const shape one = {.own.terms = 1};
    shape *x = result;
    for (const nh_product *p = products; p < products + count; p++) {
        const shape *a = p->left ? p->left : &one, *b = p->right ? p->right : &one;
        x->own.order = fmin(x->own.order, a->own.order + b->own.order);
        if (a->own.order + b->own.order > all->degree)
            continue;
        const double scalar = p->scalar ? nh_scalar_bits(all->field, p->scalar) : 0;
        const double meeting = fmin(meeting_terms(a), meeting_terms(b));
        x->own.terms += a->own.terms * b->own.terms;
        x->own.bits = fmax(x->own.bits, scalar + a->own.bits + b->own.bits + log2(meeting));
        x->degree = fmax(x->degree, a->degree + b->degree);
        x->variables |= a->variables | b->variables;
    }
    bound_terms(x, all);
    return NH_OK;
}

static nh_status raise_shape(void *context, void *result, const void *base, slong exponent)
{
    const shapes *all = context;
    const shape *a = base;
    const double power = (double)exponent, terms = fmax(a->own.terms, 1);
    const double binomials =
        fmin(power * log2(meeting_terms(a)), all->degree * log2(power * terms));
    *(shape *)result = (shape){
        {nh_simplex(power, terms - 1), power * a->own.bits + binomials, power * a->own.order},
        power * a->degree,
        a->variables};
    bound_terms(result, all);
    return NH_OK;
}

static nh_status apply_to_shape(void *context, void *result, const void *argument, nh_function f)
{
    const shape *a = argument;
    *(shape *)result = (shape){
        {f.of_constant ? 1 : INFINITY, a->own.bits, 0}, f.of_constant ? 0 : INFINITY, a->variables};
    bound_terms(result, context);
    return NH_OK;
}

nh_bounds nh_expansion_bounds(const nh_expansion *what, const nh_field *field, slong degree)
{
    const nh_program *program = what->program;
    shapes all = {field, (double)program->nvars, (double)degree};
    const nh_algebra algebra = {sizeof(shape),
                                &all,
                                init_shape,
                                init_shape,
                                .sum = sum_shapes,
                                .power = raise_shape,
                                .function = apply_to_shape};
    shape *inputs = nh_elements_new(&algebra, program->ninputs + what->count);
    for (slong k = 0; k < program->ninputs; k++) {
        const void *value = what->origin ? nh_scalar_at(field, what->origin, k) : NULL;
        const bool moved = value && !field->ops->is_zero(field, value);
        const double bits = moved ? nh_scalar_bits(field, value) : 0;
        inputs[k] = k < program->nvars
                        ? (shape){{1 + moved, bits, !moved}, 1, UINT64_C(1) << FLINT_MIN(k, 63)}
                        : (shape){.own.terms = 1};
    }
    shape *values = inputs + program->ninputs;
    nh_program_run(values, program, what->first, what->count, &algebra, field, what->constants,
                   inputs);
    nh_bounds bounds = {.order = INFINITY};
    for (slong k = 0; k < what->count; k++) {
        bounds.terms += values[k].own.terms;
        bounds.bits = fmax(bounds.bits, values[k].own.terms > 0 ? values[k].own.bits : 0);
        bounds.order = fmin(bounds.order, values[k].own.order);
    }
    nh_free(inputs);
    return bounds;
}
