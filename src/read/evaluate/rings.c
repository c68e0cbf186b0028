/* Polynomial rings, their quotients, and number fields. Variables of one name in two rings are one
 * symbol with two nodes, so that a polynomial shows which ring it is in. */
#include "read/evaluate/operations.h"

#if __FLINT_RELEASE >= 30000
#include <flint/arb_fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#else
#include <arb_fmpz_poly.h>
#endif

bool nh_refuse_characteristic(nh_parser *parser, nh_place place)
{
    return nh_refuse(parser, place,
                     "this ring has positive characteristic; only characteristic 0 is supported");
}

static nh_value empty_ring(nh_parser *parser)
{
    nh_script *script = parser->script;
    if (script->rings.kind == NH_NOTHING)
        script->rings = nh_new_value(parser, NH_LIST);
    const nh_value ring = nh_new_value(parser, NH_RING);
    if (nh_in(parser, NH_SINGULAR))
        ring.object->names = NH_NEW(nh_scope, 1);
    nh_push(parser, script->rings, ring);
    return ring;
}

/* To the newest ring. */
static void add_variable(nh_parser *parser, nh_value ring, nh_value symbol, nh_place place)
{
    const nh_value variable = nh_keep(parser, nh_node(parser, NH_EXPR_VARIABLE, place));
    if (!nh_ok(parser))
        return;
    variable.expr->variable = symbol.expr->variable;
    for (slong i = 0; i < nh_count(ring) && nh_spend(parser, 1); i++)
        if (nh_item(ring, i).expr->variable == symbol.expr->variable)
            nh_refuse(parser, place, "'%s' is declared twice; remove one",
                      nh_symbol_of(parser, symbol)->name);
    nh_pointer_map_add(&parser->script->ring_of, variable.expr,
                       nh_count(parser->script->rings) - 1);
    nh_symbol_of(parser, symbol)->substituted = true;
    nh_push(parser, ring, variable);
}

nh_value nh_new_ring(nh_parser *parser, nh_value coefficients, nh_value names, nh_place place)
{
    if (coefficients.kind == NH_UNKNOWN)
        nh_refuse_unknown(parser, coefficients);
    else if (coefficients.kind != NH_RING || coefficients.object->relations.kind != NH_NOTHING)
        nh_refuse(parser, place,
                  "these coefficients are not supported; use the rationals, a number field, or "
                  "floating-point numbers");
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    const nh_value ring = empty_ring(parser);
    ring.object->outer = coefficients.object;
    parser->script->ring = ring.object;
    for (slong i = 0; i < nh_count(names) && nh_ok(parser); i++) {
        const nh_object *name = nh_item(names, i).object;
        add_variable(parser, ring, nh_declare_symbol(parser, name->text, name->span.start),
                     name->span.start);
    }
    return nh_ok(parser) ? ring : NH_NO_VALUE;
}

nh_value nh_quotient_ring(nh_parser *parser, nh_value ring, nh_value relations, nh_place place)
{
    if (nh_count(ring) == 0) {
        nh_refuse_characteristic(parser, ring.object->span.start);
        return NH_NO_VALUE;
    }
    if (ring.object->relations.kind != NH_NOTHING)
        relations = nh_pair(
            parser, NH_LIST, ring.object->relations,
            nh_move_to_ring(parser, relations,
                            (nh_value){.kind = NH_RING, .object = ring.object->unknowns.object},
                            false));
    const nh_value quotient = empty_ring(parser);
    quotient.object->outer = ring.object->outer;
    quotient.object->relations = nh_ideal_of(parser, relations);
    /* The polynomial ring that the relations are in. */
    quotient.object->unknowns = ring.object->unknowns.kind ? ring.object->unknowns : ring;
    for (slong i = 0; i < nh_count(ring); i++)
        add_variable(parser, quotient, nh_item(ring, i), place);
    return nh_ok(parser) ? quotient : NH_NO_VALUE;
}

void nh_use_ring(nh_parser *parser, nh_value ring)
{
    nh_script *script = parser->script;
    if (ring.kind != NH_RING || nh_count(ring) == 0)
        return;
    if (script->doubt.kind != NH_NOTHING)
        nh_refuse_unknown(parser, script->doubt);
    script->ring = ring.object;
    slong step = ring.object->relations.kind != NH_NOTHING ? script->step_count : 0;
    while (step > 0 && script->steps[step - 1].value.object != ring.object && nh_spend(parser, 1))
        step--;
    for (slong i = 0; i < nh_count(ring) && nh_spend(parser, 4); i++) {
        const nh_value variable = nh_item(ring, i);
        nh_bind(parser, nh_symbol_of(parser, variable)->name, variable, false)->step = step;
    }
}

typedef struct {
    nh_script *script;
    nh_object *ring;
    bool mixed;
} ring_search;

static bool lies_over(const nh_object *ring, const nh_object *base)
{
    while (ring && ring != base)
        ring = ring->outer;
    return ring != NULL;
}

static void note_ring(void *context, nh_expr *variable)
{
    ring_search *search = context;
    const slong index = nh_pointer_map_find(&search->script->ring_of, variable);
    nh_object *ring = index < 0 ? NULL : nh_item(search->script->rings, index).object;
    if (ring && (!search->ring || lies_over(ring, search->ring)))
        search->ring = ring;
    else if (ring)
        search->mixed |= !lies_over(search->ring, ring);
}

nh_object *nh_ring_of(nh_parser *parser, nh_value value, nh_object *otherwise)
{
    ring_search search = {.script = parser->script};
    if (nh_count(parser->script->rings) > 0)
        nh_visit_variables(parser, value, note_ring, &search);
    if (search.mixed)
        nh_refuse(parser, parser->script->statement,
                  "this mixes the polynomials of two rings; move them into one");
    return search.ring ? search.ring : otherwise;
}

nh_value nh_move_to_ring(nh_parser *parser, nh_value value, nh_value ring, bool forgets)
{
    const slong nvars = parser->scope->nvars;
    nh_value *variables = NH_NEW(nh_value, 2 * nvars), *images = variables + nvars;
    const nh_value zero = nh_integer(parser, 0);
    for (slong i = 0; i < nvars; i++) {
        variables[i] = (nh_value){.kind = NH_SCALAR, .expr = parser->scope->variables[i]->value};
        images[i] = forgets ? zero : variables[i];
    }
    for (const nh_object *level = ring.object; level && nh_spend(parser, 1); level = level->outer)
        for (slong i = 0; i < level->count; i++)
            if (images[level->items[i].expr->variable].expr ==
                (forgets ? zero : variables[level->items[i].expr->variable]).expr)
                images[level->items[i].expr->variable] = level->items[i];
    value = nh_replace_variables(parser, value, variables, images, nvars);
    nh_free(variables);
    return value;
}

static nh_expr *rational_node(nh_parser *parser, const arb_t value, nh_place place)
{
    nh_expr *number = nh_node(parser, NH_EXPR_NUMBER, place);
    arf_get_fmpq(number->value, arb_midref(value));
    return number;
}

/* A minimal polynomial does not say which root is meant, and all give the same local structure. We
 * take the highest in the complex plane, and of real ones the largest: so I, and sqrt(2). */
static nh_expr *choose_root(nh_parser *parser, const fmpz_poly_t polynomial, nh_place place)
{
    const slong degree = fmpz_poly_degree(polynomial);
    acb_ptr roots = _acb_vec_init(degree);
    arb_fmpz_poly_complex_roots(roots, polynomial, 0, 64);
    acb_srcptr best = roots;
    for (acb_srcptr root = roots + 1; root < roots + degree; root++) {
        const bool level = arb_overlaps(acb_imagref(root), acb_imagref(best));
        if (level ? arb_gt(acb_realref(root), acb_realref(best))
                  : arb_gt(acb_imagref(root), acb_imagref(best)))
            best = root;
    }
    nh_expr *root = nh_complex(parser, place, rational_node(parser, acb_realref(best), place),
                               rational_node(parser, acb_imagref(best), place));
    _acb_vec_clear(roots, degree);
    return root;
}

static bool is_irreducible(const fmpz_poly_t polynomial)
{
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    fmpz_poly_factor(factors, polynomial);
    const bool irreducible = factors->num == 1 && factors->exp[0] == 1;
    fmpz_poly_factor_clear(factors);
    return irreducible;
}

static void note_other_variable(void *own, nh_expr *variable)
{
    if (*(slong *)own != variable->variable)
        *(slong *)own = -1;
}

nh_value nh_generator_of_field(nh_parser *parser, const char *name, nh_value polynomial,
                               nh_value variable, nh_place place)
{
    /* The comments of a script that we wrote say which root it is. */
    const nh_symbol *given = nh_scope_find(&parser->script->given, name);
    if (given && given->value && given->value->kind == NH_EXPR_ROOT)
        return (nh_value){.kind = NH_SCALAR, .expr = given->value};
    slong own =
        nh_is_variable(variable) && polynomial.kind == NH_SCALAR ? variable.expr->variable : -1;
    nh_visit_variables(parser, polynomial, note_other_variable, &own);
    const nh_value bound = nh_keep(parser, nh_node(parser, NH_EXPR_VARIABLE, place));
    polynomial =
        own < 0 ? NH_NO_VALUE : nh_replace_variables(parser, polynomial, &variable, &bound, 1);
    fmpq_poly_t rational;
    fmpz_poly_t integral;
    fmpq_poly_init(rational);
    fmpz_poly_init(integral);
    if (polynomial.expr && nh_expr_get_fmpq_poly(rational, polynomial.expr))
        fmpq_poly_get_numerator(integral, rational);
    nh_value near = NH_NO_VALUE;
    if (fmpz_poly_degree(integral) < 1 || FLINT_ABS(fmpz_poly_max_bits(integral)) > 256)
        nh_refuse(parser, place,
                  "a minimal polynomial must be in one variable over the rationals, of degree 1 to "
                  "64, with coefficients below 2^256; for others use root() in a native file");
    else if (!is_irreducible(integral))
        nh_refuse(parser, place,
                  "this minimal polynomial is reducible, so its roots may give different answers; "
                  "keep one of its factors");
    else if (nh_spend(parser, 20000 * fmpz_poly_degree(integral)))
        near = nh_keep(parser, choose_root(parser, integral, place));
    fmpq_poly_clear(rational);
    fmpz_poly_clear(integral);
    return nh_operation(parser, NH_EXPR_ROOT, place, polynomial, near);
}
