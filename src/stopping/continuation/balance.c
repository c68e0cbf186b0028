/* As the variables move by their scales, each step of the program moves by some size. Each term of
 * that change says what the size should be, and least squares settles between them. Nothing is
 * multiplied out, so cancellation goes unseen: the result is only ever a choice of coordinates. */
#include "stopping/continuation/balance.h"

/* In bits: data of less spread is left alone, and so is data that scaling helps less. */
#define LEAST_SPREAD 16
#define LEAST_GAIN 8
/* The pull of each variable towards scale 1, beside a weight of 1 for each term. */
#define PULL 1e-3
#define MOST_ITERATIONS 400

/* A term of a step's change: 2^size times the changes of one or two steps. */
typedef struct {
    slong step, factors[2];
    double size;
} term;

typedef struct {
    const nh_section *section;
    term *terms;
    slong count, capacity;
} changes;

static void add_term(changes *all, slong step, slong a, slong b, double size)
{
    const nh_section_step *steps = all->section->steps;
    if (a < 0 || steps[a].support_count == 0 || (b >= 0 && steps[b].support_count == 0) ||
        !isfinite(size))
        return;
    NH_GROW(all->terms, all->capacity, all->count + 1);
    all->terms[all->count++] = (term){step, {a, b}, size};
}

static double clear_size(const acb_t x)
{
    return acb_contains_zero(x) ? -INFINITY : nh_midpoint_size(x, 1);
}

static void add_operand(changes *all, acb_ptr values, slong step, nh_operand operand, acb_t product)
{
    const nh_section *section = all->section;
    const slong prec = section->data_prec;
    acb_set_si(product, operand.subtract ? -1 : 1);
    if (operand.constant >= 0)
        acb_mul(product, product, section->data + section->input_count + operand.constant, prec);
    const double size = clear_size(product);
    add_term(all, step, operand.left, operand.right, size);
    if (operand.right >= 0) {
        add_term(all, step, operand.left, -1, size + clear_size(values + operand.right));
        add_term(all, step, operand.right, -1, size + clear_size(values + operand.left));
        acb_mul(product, product, values + operand.right, prec);
    }
    if (operand.left >= 0)
        acb_mul(product, product, values + operand.left, prec);
    acb_add(values + step, values + step, product, prec);
}

/* A function changes as its argument and the square of that. */
static void add_function(changes *all, acb_ptr values, nh_section_function *function)
{
    const slong step = function->step, argument = step - 1;
    acb_ptr series = _acb_vec_init(3);
    acb_set(function->home, values + argument);
    nh_function_series(series, function->f, function->home, 3, all->section->data_prec);
    acb_set(values + step, series);
    acb_set(function->value, series);
    add_term(all, step, argument, -1, clear_size(series + 1));
    add_term(all, step, argument, argument, clear_size(series + 2));
    _acb_vec_clear(series, 3);
}

static void list_terms(changes *all)
{
    const nh_section *section = all->section;
    acb_ptr values = _acb_vec_init(section->step_count + 1);
    _acb_vec_set(values, section->data, section->input_count);
    for (slong k = section->input_count, f = 0; k < section->step_count; k++) {
        if (f < section->function_count && section->functions[f].step == k) {
            add_function(all, values, section->functions + f++);
            continue;
        }
        for (slong j = 0; j < section->steps[k].count; j++)
            add_operand(all, values, k, section->operands[section->steps[k].first + j],
                        values + section->step_count);
    }
    _acb_vec_clear(values, section->step_count + 1);
}

static double data_spread(const nh_section *section)
{
    const slong nvars = section->germ->nvars;
    double most = fmax(nh_midpoint_size(section->data, section->data_count), 0);
    double least = nh_least_size(section->data + nvars, section->data_count - nvars);
    for (slong k = 0; k < section->function_count; k++) {
        most = fmax(most, nh_midpoint_size(section->functions[k].value, 1));
        least = fmin(least, nh_least_size(section->functions[k].value, 1));
    }
    return most - least;
}

static double factors_size(const term *one, const double *sizes)
{
    return sizes[one->factors[0]] + (one->factors[1] < 0 ? 0 : sizes[one->factors[1]]);
}

/* The gradient of half the sum of squares; without `constants`, only its linear part. */
static void set_gradient(double *gradient, const changes *all, const double *sizes, bool constants)
{
    for (slong k = 0; k < all->section->step_count; k++)
        gradient[k] = k < all->section->germ->nvars ? PULL * sizes[k] : 0;
    for (const term *one = all->terms; one < all->terms + all->count; one++) {
        const double excess = factors_size(one, sizes) + constants * one->size - sizes[one->step];
        gradient[one->step] -= excess;
        gradient[one->factors[0]] += excess;
        if (one->factors[1] >= 0)
            gradient[one->factors[1]] += excess;
    }
}

static double dot(const double *a, const double *b, slong count)
{
    double sum = 0;
    for (slong k = 0; k < count; k++)
        sum += a[k] * b[k];
    return sum;
}

/* By conjugate gradients, from zeros. */
static void minimize(double *sizes, const changes *all)
{
    const slong count = all->section->step_count;
    double *gradient = NH_NEW(double, 3 * count), *direction = gradient + count;
    double *image = direction + count;
    set_gradient(gradient, all, sizes, true);
    double norm = dot(gradient, gradient, count), ratio = 0;
    for (slong k = 0; k < MOST_ITERATIONS && norm > PULL * PULL; k++) {
        for (slong j = 0; j < count; j++)
            direction[j] = ratio * direction[j] - gradient[j];
        set_gradient(image, all, direction, false);
        const double length = norm / dot(direction, image, count), before = norm;
        for (slong j = 0; j < count; j++) {
            sizes[j] += length * direction[j];
            gradient[j] += length * image[j];
        }
        norm = dot(gradient, gradient, count);
        ratio = norm / before;
        all->section->arithmetic->work += 8 * (double)all->count;
    }
    nh_free(gradient);
}

/* The most bits between two Taylor coefficients of one equation, and the least size of any. */
static double taylor_spread(double *faintest, const changes *all, const slong *scales)
{
    const nh_section *section = all->section;
    double *most = NH_NEW(double, 2 * section->step_count), *least = most + section->step_count;
    for (slong k = 0; k < section->step_count; k++) {
        most[k] = k < section->germ->nvars ? (double)scales[k] : -INFINITY;
        least[k] = k < section->germ->nvars ? (double)scales[k] : INFINITY;
    }
    for (const term *one = all->terms; one < all->terms + all->count; one++) {
        most[one->step] = fmax(most[one->step], one->size + factors_size(one, most));
        least[one->step] = fmin(least[one->step], one->size + factors_size(one, least));
    }
    double spread = 0;
    *faintest = 0;
    for (slong k = 0; k < section->equation_count; k++) {
        spread = fmax(spread, most[section->outputs[k]] - least[section->outputs[k]]);
        *faintest = fmin(*faintest, least[section->outputs[k]]);
    }
    nh_free(most);
    return spread;
}

static void choose_scales(nh_section *section, const changes *all)
{
    const slong nvars = section->germ->nvars;
    const double spread = section->spread;
    double *sizes = NH_NEW(double, section->step_count), faintest = 0, smallest = 0;
    minimize(sizes, all);
    slong *scales = NH_NEW(slong, nvars);
    const double before = taylor_spread(&faintest, all, scales);
    for (slong v = 0; v < nvars; v++) {
        scales[v] = lround(fmax(fmin(sizes[v], spread), -spread));
        smallest = fmin(smallest, (double)scales[v]);
    }
    const double after = taylor_spread(&faintest, all, scales);
    if (after < before - LEAST_GAIN) {
        memcpy(section->scales, scales, (size_t)nvars * sizeof *scales);
        section->reach = fmin(after, spread - smallest);
        section->faintest = faintest;
    }
    nh_free(scales);
    nh_free(sizes);
}

void nh_section_balance(nh_section *section)
{
    changes all = {.section = section};
    list_terms(&all);
    section->reach = section->spread = data_spread(section);
    if (section->spread >= LEAST_SPREAD)
        choose_scales(section, &all);
    nh_free(all.terms);
}
