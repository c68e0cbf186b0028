/* Forward differentiation of the section's program in a cluster's algebra. A step has a derivative
 * for each variable of its support, and then one for each border monomial of the essential
 * variables, through which the rule of multiplication itself depends on the unknowns. */
#include "stopping/continuation/relations.h"

/* The bits that the argument of exp, sin or cos may move by. They soon pass any scale in the data.
 */
#define ENTIRE_REACH 2
/* In products. */
#define FUNCTION_COST 40

typedef struct {
    nh_section *section;
    nh_arithmetic *arithmetic;
    const nh_cluster *cluster;
    slong length, width;
    slong rules, first_rule; /* those border monomials */
    acb_ptr values, gradients, generators, scratch;
    acb_ptr *multiples; /* for each step, once needed: see multiples_of() */
    slong *slot;        /* of each variable, in the gradient being summed */
    double products;
} evaluation;

static acb_ptr value_of(const evaluation *run, slong step)
{
    return run->values + step * run->length;
}

static acb_ptr gradient_of(const evaluation *run, slong step)
{
    return run->gradients + (run->section->steps[step].support + step * run->rules) * run->width;
}

static acb_ptr rule_gradient_of(const evaluation *run, slong step)
{
    return gradient_of(run, step) + run->section->steps[step].support_count * run->width;
}

/* An element, followed by its derivatives by the rules. */
static slong jet_size(const evaluation *run)
{
    return run->length + run->rules * run->width;
}

static void times_generator(evaluation *run, acb_ptr product, slong generator, acb_srcptr jet)
{
    const slong length = run->length, width = run->width, prec = run->arithmetic->prec;
    acb_srcptr matrix = run->generators + generator * length * length;
    nh_apply(product, run->arithmetic, matrix, jet, length);
    if (width == 0)
        return;
    for (slong j = length; j < jet_size(run); j += width) {
        _acb_vec_zero(product + j, width);
        if (_acb_vec_is_zero(jet + j, width))
            continue;
        for (slong r = 0; r < width; r++)
            acb_dot(product + j + r, NULL, 0, matrix + r * length, 1, jet + j, 1, width, prec);
        run->products += (double)(width * (width + 3)) / 4;
    }
    for (slong k = 0; k < length; k++) {
        const slong place = run->cluster->product_place[generator * length + k];
        if (place < 0) {
            acb_ptr derivative = product + length + (~place - run->first_rule) * width;
            acb_add(derivative, derivative, jet + k, prec);
        }
    }
    run->products += (double)(run->rules * width) / 16;
}

/* The jets of a step's value, held fixed, times each basis monomial. */
static acb_srcptr multiples_of(evaluation *run, slong step)
{
    if (run->length == 1)
        return value_of(run, step);
    if (!run->multiples[step]) {
        const slong size = jet_size(run);
        acb_ptr jets = run->multiples[step] = _acb_vec_init(run->length * size);
        _acb_vec_set(jets, value_of(run, step), run->length);
        for (slong k = 1; k < run->length; k++)
            times_generator(run, jets + k * size, run->cluster->factor[k],
                            jets + run->cluster->parent[k] * size);
    }
    return run->multiples[step];
}

static void add_product(evaluation *run, acb_t sum, const acb_t a, const acb_t b, bool subtract)
{
    if (acb_is_zero(b))
        return;
    const slong prec = run->arithmetic->prec;
    if (!a || acb_is_one(b)) {
        (subtract ? acb_sub : acb_add)(sum, sum, a ? a : b, prec);
        run->products += 0.5;
    } else {
        acb_dot(sum, sum, subtract, a, 1, b, 1, 1, prec);
        run->products += 1.25;
    }
}

/* What multiplies a factor's derivatives: a scalar (NULL for 1), or else a transposed matrix. */
typedef struct {
    acb_srcptr entries;
    slong stride; /* 0 for a scalar */
    bool subtract;
} multiplier;

static void add_multiple(evaluation *run, acb_ptr sum, multiplier by, acb_srcptr x, slong count)
{
    for (slong r = 0; r < count; r++) {
        if (by.stride == 0 || count == 1) {
            add_product(run, sum + r, by.entries, x + r, by.subtract);
            continue;
        }
        acb_dot(sum + r, sum + r, by.subtract, by.entries + r, by.stride, x, 1, count,
                run->arithmetic->prec);
        run->products += 1 + (double)count / 2;
    }
}

static void add_gradient(evaluation *run, slong step, multiplier by, slong factor)
{
    const nh_section *section = run->section;
    const slong width = run->width, *support = section->supports + section->steps[factor].support;
    for (slong k = 0; k < section->steps[factor].support_count; k++)
        add_multiple(run, gradient_of(run, step) + run->slot[support[k]] * width, by,
                     gradient_of(run, factor) + k * width, width);
    for (slong j = 0; j < run->rules && factor >= section->input_count; j++)
        add_multiple(run, rule_gradient_of(run, step) + j * width, by,
                     rule_gradient_of(run, factor) + j * width, width);
}

/* Multiplication by a constant times a step, on the first `width` coefficients. */
static multiplier times_step(evaluation *run, acb_srcptr constant, slong step, bool subtract)
{
    const slong width = run->width;
    acb_srcptr entries = width == 1 ? value_of(run, step) : multiples_of(run, step);
    if (!constant)
        return (multiplier){entries, jet_size(run), subtract};
    acb_ptr scaled = run->scratch + run->length;
    for (slong k = 0; k < width; k++)
        _acb_vec_scalar_mul(scaled + k * width, entries + k * jet_size(run), width, constant,
                            run->arithmetic->prec);
    run->products += (double)(width * width);
    return (multiplier){scaled, width, subtract};
}

static void add_operand(evaluation *run, slong step, nh_operand operand)
{
    const nh_section *section = run->section;
    const slong length = run->length, prec = run->arithmetic->prec;
    const bool subtract = operand.subtract;
    acb_srcptr constant =
        operand.constant < 0 ? NULL : section->rounded + section->input_count + operand.constant;
    acb_ptr sum = value_of(run, step);
    if (operand.left < 0) {
        acb_one(run->scratch);
        add_product(run, sum, constant, run->scratch, subtract);
        return;
    }
    acb_srcptr left = value_of(run, operand.left);
    if (operand.right < 0) {
        add_multiple(run, sum, (multiplier){constant, 0, subtract}, left, length);
        if (run->width > 0)
            add_gradient(run, step, (multiplier){constant, 0, subtract}, operand.left);
        return;
    }
    if (constant) {
        _acb_vec_scalar_mul(run->scratch, left, length, constant, prec);
        left = run->scratch;
        run->products += (double)length;
    }
    acb_srcptr multiples = multiples_of(run, operand.right);
    add_multiple(run, sum, (multiplier){multiples, jet_size(run), subtract}, left, length);
    if (run->width == 0)
        return;
    acb_ptr by_rules = rule_gradient_of(run, step);
    for (slong j = 0; j < run->rules * run->width; j++)
        acb_dot(by_rules + j, by_rules + j, subtract, multiples + length + j, jet_size(run), left,
                1, length, prec);
    run->products += (double)(run->rules * run->width) * (1 + (double)length / 4);
    add_gradient(run, step, times_step(run, constant, operand.right, subtract), operand.left);
    add_gradient(run, step, times_step(run, constant, operand.left, subtract), operand.right);
}

static slong gradient_size(const evaluation *run, slong step)
{
    return (run->section->steps[step].support_count + run->rules) * run->width;
}

static void forget_multiples(evaluation *run, slong step)
{
    if (run->multiples[step])
        _acb_vec_clear(run->multiples[step], run->length * jet_size(run));
    run->multiples[step] = NULL;
}

static void reset_step(evaluation *run, slong step)
{
    _acb_vec_zero(value_of(run, step), run->length);
    _acb_vec_zero(gradient_of(run, step), gradient_size(run, step));
}

static void run_step(evaluation *run, slong number)
{
    const nh_section *section = run->section;
    const nh_section_step *step = section->steps + number;
    reset_step(run, number);
    for (slong k = 0; k < step->support_count && run->width > 0; k++)
        run->slot[section->supports[step->support + k]] = k;
    for (slong k = 0; k < step->count; k++)
        add_operand(run, number, section->operands[step->first + k]);
}

/* Whether the function is analytic on the way from its home, and has not grown much. */
static bool within_domain(const nh_section_function *function, const acb_t centre)
{
    const nh_function_kind kind = function->f.kind;
    const bool entire =
        kind == NH_FUNCTION_EXP || kind == NH_FUNCTION_SIN || kind == NH_FUNCTION_COS;
    acb_t way;
    acb_init(way);
    acb_union(way, function->home, centre, 64);
    const bool within =
        entire ? nh_radius_size(way, 1) < ENTIRE_REACH
               : !nh_function_obstacle(function->f, kind == NH_FUNCTION_INVERSE ? centre : way);
    acb_clear(way);
    return within;
}

/* Adds a multiple to a sum. Returns whether it is lost in the sum's radii. */
static bool add_term(evaluation *run, acb_ptr sum, const acb_t scalar, acb_srcptr x, slong count)
{
    add_multiple(run, sum, (multiplier){scalar, 0, false}, x, count);
    const double size = nh_midpoint_size(scalar, 1);
    for (slong k = 0; k < count; k++)
        if (size + nh_midpoint_size(x + k, 1) > nh_radius_size(sum + k, 1))
            return false;
    return true;
}

/* Sums the Taylor series about `centre`. The argument less that is nearly nilpotent, if the
 * cluster is tight. A path ends where the terms fall by less than 3 bits each; NH_RETRY at 1 bit.
 */
static nh_status sum_series(evaluation *run, nh_section_function *function, const acb_t centre)
{
    const slong step = function->step, offset = step - 3, prec = run->arithmetic->prec;
    const slong least = run->length + 2, most = 2 * least + prec;
    acb_ptr series = _acb_vec_init(most);
    acb_sub(value_of(run, offset), value_of(run, offset), centre, prec);
    slong known = 0, lost = 0, power = offset, k = 1;
    for (; k < most && (k < least || lost < 2); k++) {
        if (k >= known) {
            known = FLINT_MIN(2 * FLINT_MAX(known, least), most);
            nh_function_series(series, function->f, centre, known, prec);
            run->products += FUNCTION_COST + 4 * (double)known;
        }
        if (k == 1) {
            acb_set(value_of(run, step), series);
            acb_set(function->value, series);
        } else {
            const slong next = step - 1 - k % 2;
            reset_step(run, next);
            forget_multiples(run, next);
            add_operand(run, next, (nh_operand){-1, (int32_t)power, (int32_t)offset, false});
            power = next;
        }
        const bool small =
            add_term(run, value_of(run, step), series + k, value_of(run, power), run->length);
        const bool flat = add_term(run, gradient_of(run, step), series + k, gradient_of(run, power),
                                   gradient_size(run, step));
        /* Every other coefficient may be zero. */
        lost = small && flat ? lost + 1 : 0;
    }
    _acb_vec_clear(series, most);
    if (k > 2 * least + prec / 3)
        run->section->outside = true;
    return lost < 2 ? NH_RETRY : NH_OK;
}

/* The step holds the argument, and is replaced. */
static nh_status apply_function(evaluation *run, nh_section_function *function)
{
    const slong step = function->step, prec = run->arithmetic->prec;
    const bool scalar = run->length == 1 || function->f.of_constant;
    acb_ptr centre = _acb_vec_init(3), series = centre + 1, gradient = gradient_of(run, step);
    acb_set(centre, value_of(run, step));
    if (!scalar) {
        for (slong k = 1; k < run->length; k++)
            acb_add(centre, centre, multiples_of(run, step - 1) + k * jet_size(run) + k, prec);
        acb_div_si(centre, centre, run->length, prec);
        acb_get_mid(centre, centre);
    }
    nh_status status = within_domain(function, centre) ? NH_OK : NH_RETRY;
    if (status == NH_OK && scalar) {
        nh_function_series(series, function->f, centre, 2 - function->f.of_constant, prec);
        acb_set(value_of(run, step), series);
        acb_set(function->value, series);
        _acb_vec_scalar_mul(gradient, gradient, gradient_size(run, step), series + 1, prec);
        run->products += FUNCTION_COST + (double)gradient_size(run, step);
    } else if (status == NH_OK) {
        reset_step(run, step);
        status = sum_series(run, function, centre);
    }
    _acb_vec_clear(centre, 3);
    return status;
}

static void set_inputs(evaluation *run, const acb_t t)
{
    const nh_section *section = run->section;
    const slong length = run->length, nvars = section->nvars, prec = run->arithmetic->prec;
    for (slong k = 0; k < section->input_count; k++)
        run_step(run, k);
    for (slong v = 0; v < nvars; v++)
        nh_cluster_coordinate(value_of(run, section->variables[v]), run->cluster, v, prec);
    for (slong c = 0; c < section->cuts; c++) {
        acb_ptr value = value_of(run, section->variables[nvars + c]);
        acb_srcptr form = section->forms + c * (nvars + 1);
        acb_mul(value, form + nvars, t, prec);
        for (slong v = 0; v < nvars; v++)
            add_multiple(run, value, (multiplier){form + v, 0, false},
                         value_of(run, section->variables[v]), length);
    }
    for (slong v = 0; v < section->germ->nvars; v++) {
        _acb_vec_scalar_mul_2exp_si(value_of(run, v), value_of(run, v), length, section->scales[v]);
        if (run->width > 0)
            acb_one(gradient_of(run, v));
    }
    for (slong k = 0; k < section->input_count; k++)
        acb_add(value_of(run, k), value_of(run, k), section->rounded + k, prec);
}

/* Adds the derivative by a coordinate to those of the unknowns that make it up. */
static void add_to_unknowns(evaluation *run, acb_ptr row, slong coordinate, acb_srcptr scalar,
                            acb_srcptr derivative)
{
    const nh_cluster *cluster = run->cluster;
    const slong place = cluster->variable_place[coordinate], width = run->width;
    const multiplier by = {scalar, 0, false};
    if (place < 0)
        add_multiple(run, row + ~place * width, by, derivative, width);
    for (slong i = 0; i < cluster->essential_count; i++)
        if (cluster->essential[i] == coordinate)
            add_multiple(run, row + (cluster->border.count + i) * width, by, derivative, width);
}

static void equation_derivatives(evaluation *run, acb_ptr row, slong step)
{
    const nh_section *section = run->section;
    const slong nvars = section->nvars, width = run->width;
    _acb_vec_set(row + run->first_rule * width, rule_gradient_of(run, step), run->rules * width);
    for (slong k = 0; k < section->steps[step].support_count; k++) {
        const slong variable = section->supports[section->steps[step].support + k];
        const slong v = run->slot[variable];
        acb_ptr derivative = run->scratch;
        _acb_vec_scalar_mul_2exp_si(derivative, gradient_of(run, step) + k * width, width,
                                    section->scales[variable]);
        if (v < nvars)
            add_to_unknowns(run, row, v, NULL, derivative);
        for (slong i = 0; i < nvars && v >= nvars; i++)
            add_to_unknowns(run, row, i, section->forms + (v - nvars) * (nvars + 1) + i,
                            derivative);
    }
}

/* The jet of a generator times a basis monomial. Returns its place. */
static slong set_product(evaluation *run, acb_ptr jet, slong generator, slong monomial)
{
    const slong length = run->length;
    const slong place = run->cluster->product_place[generator * length + monomial];
    _acb_vec_zero(jet, jet_size(run));
    if (place >= 0) {
        acb_one(jet + place);
        return place;
    }
    _acb_vec_set(jet, run->cluster->unknowns + ~place * length, length);
    if (run->width > 0)
        acb_one(jet + length + (~place - run->first_rule) * run->width);
    return place;
}

static void times_generators(evaluation *run, acb_ptr jet, slong outer, slong inner, slong monomial)
{
    const slong place = set_product(run, run->scratch, inner, monomial);
    if (place >= 0)
        set_product(run, jet, outer, place);
    else
        times_generator(run, jet, outer, run->scratch);
}

static void commute(evaluation *run, acb_ptr value, acb_ptr by_rules, nh_commutator commutator)
{
    const slong size = jet_size(run), prec = run->arithmetic->prec;
    acb_ptr one_way = run->scratch + size, other = one_way + size;
    times_generators(run, one_way, commutator.second, commutator.first, commutator.monomial);
    times_generators(run, other, commutator.first, commutator.second, commutator.monomial);
    _acb_vec_sub(value, one_way, other, run->length, prec);
    _acb_vec_sub(by_rules, one_way + run->length, other + run->length, size - run->length, prec);
}

static void collect(evaluation *run, acb_ptr values, acb_ptr derivatives)
{
    const nh_section *section = run->section;
    const slong row_size = nh_derivative_count(run->cluster) * run->width;
    for (slong v = 0; v < section->germ->nvars; v++)
        run->slot[section->variables[v]] = v;
    for (slong k = 0; k < nh_relation_count(section, run->cluster); k++) {
        acb_ptr value = values + k * run->length;
        acb_ptr row = run->width > 0 ? derivatives + k * row_size : run->scratch;
        _acb_vec_zero(row, row_size);
        if (k >= section->equation_count) {
            commute(run, value, row + run->first_rule * run->width,
                    run->cluster->commutators[k - section->equation_count]);
            continue;
        }
        _acb_vec_set(value, value_of(run, section->outputs[k]), run->length);
        if (run->width > 0)
            equation_derivatives(run, row, section->outputs[k]);
    }
}

static nh_status lay_out(evaluation *run)
{
    nh_section *section = run->section;
    const slong square = run->length * run->length;
    const slong values = section->step_count * run->length;
    const slong gradients =
        (section->support_count + section->step_count * run->rules) * run->width;
    const slong generators = run->cluster->essential_count * square;
    const slong total = values + gradients + generators + 3 * jet_size(run) + square;
    const double multiples = (double)(section->step_count * run->length) * (double)jet_size(run);
    NH_TRY(nh_afford(run->arithmetic, (double)total));
    if (total > section->workspace_size) {
        NH_TRY(nh_reserve_balls(run->arithmetic, (double)total + multiples));
        if (section->workspace)
            _acb_vec_clear(section->workspace, section->workspace_size);
        section->workspace = _acb_vec_init(total);
        section->workspace_size = total;
    }
    run->values = section->workspace;
    run->gradients = run->values + values;
    run->generators = run->gradients + gradients;
    run->scratch = run->generators + generators;
    return NH_OK;
}

nh_status nh_cluster_relations(acb_ptr values, acb_ptr derivatives, slong width,
                               nh_section *section, const nh_cluster *cluster, const acb_t t)
{
    const slong first_rule = cluster->nvars - cluster->essential_count;
    evaluation run = {.section = section,
                      .arithmetic = section->arithmetic,
                      .cluster = cluster,
                      .length = cluster->length,
                      .width = width,
                      .rules = cluster->border.count - first_rule,
                      .first_rule = first_rule};
    NH_TRY(lay_out(&run));
    run.multiples = NH_NEW(acb_ptr, section->step_count);
    run.slot = NH_NEW(slong, section->germ->nvars);
    nh_cluster_generators(run.generators, cluster);
    set_inputs(&run, t);
    nh_status status = NH_OK;
    section->outside = false;
    slong f = 0;
    for (slong k = section->input_count; k < section->step_count && status == NH_OK; k++) {
        run_step(&run, k);
        if (f < section->function_count && section->functions[f].step == k)
            status = apply_function(&run, section->functions + f++);
        if (status == NH_OK && (k % 64 == 0 || run.length > 4))
            status = nh_afford(run.arithmetic, run.products);
    }
    section->outside = section->outside || status == NH_RETRY;
    if (status == NH_OK)
        collect(&run, values, derivatives);
    nh_count_products(run.arithmetic, run.products);
    for (slong k = 0; k < section->step_count; k++)
        forget_multiples(&run, k);
    nh_free((void *)run.multiples);
    nh_free(run.slot);
    return status;
}
