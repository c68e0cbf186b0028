/* Each node gets its value at the point, and a local form. Symbols such as pi may only be added and
 * scaled on their way to a function, so they touch no coefficient but the constant one, and the
 * local form can leave them out. */
#include "expr/localize.h"

#include "expr/survey.h"
#include "poly/function.h"

#define CUT_BITS 256

typedef struct {
    nh_expr *form; /* NULL for a constant, which is the algebraic part of its value */
    nh_symbolic value;
} part;

typedef struct {
    nh_symbols *symbols;
    const nh_symbolic *point;
    nh_pointer_map known; /* shared nodes, by their place among `parts` */
    part *parts;
    slong capacity;
} localizer;

static part number(slong algebraic)
{
    return (part){.value.algebraic = algebraic};
}

static nh_expr *form_of(nh_symbols *symbols, const part *a)
{
    return a->form ? nh_expr_share(a->form) : nh_symbols_node(symbols, a->value.algebraic);
}

/* `b` may be NULL. */
static nh_expr *node(nh_expr_kind kind, nh_expr *a, nh_expr *b)
{
    nh_expr *made = nh_expr_push(nh_expr_new(kind, NULL, 0, 0), a);
    return b ? nh_expr_push(made, b) : made;
}

static nh_expr *scaled(nh_symbols *symbols, slong scale, nh_expr *form)
{
    return node(NH_EXPR_PRODUCT, nh_symbols_node(symbols, scale), form);
}

/* The form of a over its value, which is then 1. */
static nh_expr *normalized(nh_symbols *symbols, const part *a)
{
    return scaled(symbols, nh_symbols_operate(symbols, NH_EXPR_INVERT, a->value.algebraic, -1),
                  nh_expr_share(a->form));
}

/* The value of an argument that may hold no symbol, and where the function must be analytic. */
static slong centre_for(nh_symbols *symbols, const part *a, nh_function_kind kind)
{
    acb_t centre;
    acb_init(centre);
    nh_number_field_embed(centre, symbols->constants.tower.field,
                          nh_symbols_at(symbols, a->value.algebraic), CUT_BITS);
    symbols->failed |= a->value.count > 0 ||
                       nh_function_obstacle((nh_function){kind, 1, !a->form}, centre) != NULL;
    acb_clear(centre);
    return a->value.algebraic;
}

static nh_expr *join_forms(nh_symbols *symbols, nh_expr_kind kind, const part *parts, slong count)
{
    bool varies = false;
    for (slong k = 0; k < count; k++)
        varies |= parts[k].form != NULL;
    nh_expr *form = varies ? nh_expr_new(kind, NULL, 0, 0) : NULL;
    for (slong k = 0; k < count && varies; k++)
        nh_expr_push(form, form_of(symbols, parts + k));
    return form;
}

static part sum(nh_symbols *symbols, nh_expr_kind kind, const part *terms, slong count)
{
    const slong sign =
        kind == NH_EXPR_SUM ? symbols->one : nh_symbols_operate(symbols, kind, symbols->one, -1);
    part total = {join_forms(symbols, kind, terms, count), {.algebraic = symbols->zero}};
    for (slong k = 0; k < count; k++)
        nh_symbolic_add(&total.value, symbols, &terms[k].value, sign);
    return total;
}

static part product(nh_symbols *symbols, const part *factors, slong count)
{
    const nh_symbolic one = {.algebraic = symbols->one}, *symbolic = &one;
    slong scale = symbols->one;
    bool scale_varies = false;
    for (const part *a = factors; a < factors + count; a++) {
        if (a->value.count > 0) {
            symbols->failed |= symbolic != &one;
            symbolic = &a->value;
        } else {
            scale = nh_symbols_operate(symbols, NH_EXPR_PRODUCT, scale, a->value.algebraic);
            scale_varies |= a->form != NULL;
        }
    }
    symbols->failed |= symbolic != &one && scale_varies;
    part total = {join_forms(symbols, NH_EXPR_PRODUCT, factors, count),
                  {.algebraic = symbols->zero}};
    nh_symbolic_add(&total.value, symbols, symbolic, scale);
    return total;
}

/* A constant such as exp(1) is a symbol of its own. */
static bool is_new_symbol(const nh_symbols *symbols, const part *a)
{
    return !a->form && a->value.count == 0 &&
           !fmpq_poly_is_zero(nh_symbols_at(symbols, a->value.algebraic));
}

static part exponential(nh_symbols *symbols, const part *a)
{
    if (is_new_symbol(symbols, a))
        return (part){NULL, nh_symbolic_function(symbols, NH_EXPR_EXP, a->value.algebraic)};
    part result = number(nh_symbolic_exp(symbols, &a->value));
    if (a->form)
        result.form = scaled(symbols, result.value.algebraic,
                             node(NH_EXPR_EXP, nh_expr_share(a->form), NULL));
    return result;
}

static part sine_or_cosine(nh_symbols *symbols, nh_expr_kind kind, const part *a)
{
    if (is_new_symbol(symbols, a))
        return (part){NULL, nh_symbolic_function(symbols, kind, a->value.algebraic)};
    slong cosine = 0, sine = 0;
    nh_symbolic_cos_sin(&cosine, &sine, symbols, &a->value);
    part result = number(kind == NH_EXPR_SIN ? sine : cosine);
    if (!a->form)
        return result;
    const slong slope =
        kind == NH_EXPR_SIN ? cosine : nh_symbols_operate(symbols, NH_EXPR_NEGATE, sine, -1);
    nh_expr *even =
        scaled(symbols, result.value.algebraic, node(NH_EXPR_COS, nh_expr_share(a->form), NULL));
    result.form = node(NH_EXPR_SUM, even,
                       scaled(symbols, slope, node(NH_EXPR_SIN, nh_expr_share(a->form), NULL)));
    return result;
}

static part logarithm(nh_symbols *symbols, const part *a)
{
    const struct nh_symbol_multiple *only = a->value.multiples;
    if (!a->form && a->value.count == 1 && only->function == NH_EXPR_EXP &&
        fmpq_poly_is_zero(nh_symbols_at(symbols, a->value.algebraic)) &&
        fmpq_poly_is_one(nh_symbols_at(symbols, only->coefficient)) &&
        nh_symbols_at(symbols, only->argument)->length == 1)
        return number(only->argument); /* for e^x */
    const slong centre = centre_for(symbols, a, NH_FUNCTION_LOG);
    const nh_symbolic value = nh_symbolic_function(symbols, NH_EXPR_LOG, centre);
    return (part){a->form ? node(NH_EXPR_LOG, normalized(symbols, a), NULL) : NULL, value};
}

/* atan(z) = atan(c) + atan((z - c)/(1 + c*z)) near z = c. */
static part arctangent(nh_symbols *symbols, const part *a)
{
    const slong centre = centre_for(symbols, a, NH_FUNCTION_ATAN);
    part result = {NULL, nh_symbolic_function(symbols, NH_EXPR_ATAN, centre)};
    if (!a->form)
        return result;
    nh_expr *offset = node(NH_EXPR_SUM, nh_expr_share(a->form),
                           node(NH_EXPR_NEGATE, nh_symbols_node(symbols, centre), NULL));
    nh_expr *divisor = node(NH_EXPR_SUM, nh_symbols_node(symbols, symbols->one),
                            scaled(symbols, centre, nh_expr_share(a->form)));
    result.form = node(NH_EXPR_ATAN,
                       node(NH_EXPR_PRODUCT, offset, node(NH_EXPR_INVERT, divisor, NULL)), NULL);
    return result;
}

/* `kind` is a square root, an inverse, or a power with a rational exponent. */
static part radical(nh_symbols *symbols, nh_expr_kind kind, const part *base, slong exponent)
{
    const bool whole =
        kind == NH_EXPR_INVERT ||
        (kind == NH_EXPR_POWER && fmpz_is_one(nh_symbols_at(symbols, exponent)->den));
    symbols->failed |= base->value.count > 0;
    if (base->form && !whole)
        centre_for(symbols, base, NH_FUNCTION_ROOT);
    part result = number(nh_symbols_operate(symbols, kind, base->value.algebraic, exponent));
    if (!base->form)
        return result;
    nh_expr *form = whole ? nh_expr_share(base->form) : normalized(symbols, base);
    form = node(kind, form, exponent < 0 ? NULL : nh_symbols_node(symbols, exponent));
    result.form = whole ? form : scaled(symbols, result.value.algebraic, form);
    return result;
}

static part power(nh_symbols *symbols, const part *base, const part *exponent)
{
    const fmpq_poly_struct *r = nh_symbols_at(symbols, exponent->value.algebraic);
    if (!exponent->form && exponent->value.count == 0 && r->length <= 1 &&
        fmpz_cmp_si(r->den, NH_MAX_FIELD_DEGREE) <= 0)
        return radical(symbols, NH_EXPR_POWER, base, exponent->value.algebraic);
    const part factors[] = {logarithm(symbols, base), *exponent};
    const part logarithm_of_power = product(symbols, factors, 2);
    const part result = exponential(symbols, &logarithm_of_power);
    nh_expr_free(factors[0].form);
    nh_expr_free(logarithm_of_power.form);
    return result;
}

static part apply(nh_symbols *symbols, nh_expr_kind kind, const part *arguments, slong count)
{
    switch (kind) {
    case NH_EXPR_SUM:
    case NH_EXPR_NEGATE:
        return sum(symbols, kind, arguments, count);
    case NH_EXPR_PRODUCT:
        return product(symbols, arguments, count);
    case NH_EXPR_POWER:
        return power(symbols, arguments, arguments + 1);
    case NH_EXPR_EXP:
        return exponential(symbols, arguments);
    case NH_EXPR_LOG:
        return logarithm(symbols, arguments);
    case NH_EXPR_SIN:
    case NH_EXPR_COS:
        return sine_or_cosine(symbols, kind, arguments);
    case NH_EXPR_ATAN:
        return arctangent(symbols, arguments);
    case NH_EXPR_PI:
        return (part){NULL, nh_symbolic_function(symbols, kind, symbols->zero)};
    default:
        return radical(symbols, kind, arguments, -1);
    }
}

/* Whether a constant is algebraic as it is written. */
static bool read_algebraic(part *result, nh_symbols *symbols, const nh_expr *expr)
{
    nh_constants *constants = &symbols->constants;
    symbols->failed = nh_constants_survey(constants, symbols->env, expr) != NH_OK;
    if (symbols->failed || nh_constants_meaning(constants, expr) != NH_MEANS_EXACT)
        return false;
    *result = number(nh_constants_keep(constants, expr));
    return true;
}

static void localize(part *result, localizer *self, const nh_expr *expr)
{
    nh_symbols *symbols = self->symbols;
    *result = number(symbols->one);
    if (symbols->failed || (!expr->polynomial && read_algebraic(result, symbols, expr)))
        return;
    if (expr->kind == NH_EXPR_VARIABLE) {
        symbols->failed = !self->point;
        if (!self->point)
            return;
        *result = (part){nh_expr_new(expr->kind, NULL, 0, 0), self->point[expr->variable]};
        result->form->variable = expr->variable;
        return;
    }
    slong place = self->parts ? nh_pointer_map_find(&self->known, expr) : -1;
    if (place < 0) {
        part *arguments = NH_NEW(part, expr->count + 1);
        for (slong k = 0; k < expr->count; k++)
            localize(arguments + k, self, expr->arguments[k]);
        if (!symbols->failed)
            *result = apply(symbols, expr->kind, arguments, expr->count);
        for (slong k = 0; k < expr->count; k++)
            nh_expr_free(arguments[k].form);
        nh_free(arguments);
        if (expr->references == 1)
            return;
        place = self->known.count;
        NH_GROW(self->parts, self->capacity, place + 1);
        self->parts[place] = *result;
        nh_pointer_map_add(&self->known, expr, place);
    }
    *result = self->parts[place];
    if (result->form)
        nh_expr_share(result->form);
}

static void localize_whole(part *result, nh_symbols *symbols, const nh_expr *expr,
                           const nh_symbolic *point)
{
    localizer self = {.symbols = symbols, .point = point};
    localize(result, &self, expr);
    for (slong k = 0; k < self.known.count; k++)
        nh_expr_free(self.parts[k].form);
    nh_free(self.parts);
    nh_pointer_map_clear(&self.known);
}

bool nh_localize(nh_expr **local, nh_symbols *symbols, const nh_expr *expr,
                 const nh_symbolic *point)
{
    part result;
    localize_whole(&result, symbols, expr, point);
    symbols->failed |= result.value.count > 0;
    if (!symbols->failed)
        *local = form_of(symbols, &result);
    nh_expr_free(result.form);
    return !symbols->failed;
}

bool nh_localize_constant(nh_symbolic *value, nh_symbols *symbols, const nh_expr *expr)
{
    part result;
    localize_whole(&result, symbols, expr, NULL);
    *value = result.value;
    nh_expr_free(result.form);
    return !symbols->failed;
}
