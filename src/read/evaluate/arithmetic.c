/* The operators, on every kind of value. */
#include "read/evaluate/operations.h"

static const char *const signs[] = {"+", "*", "/", "^", "an integer quotient", "a remainder", "."};

static nh_value not_defined(nh_parser *parser, nh_operator operation, nh_value a, nh_value b,
                            nh_place place)
{
    return nh_not_evaluated(parser, (nh_value[]){a, b}, 2, place,
                            "%s is not evaluated between %s and %s", signs[operation],
                            nh_kind_name(a), nh_kind_name(b));
}

/* Singular computes whole numbers in 32 bits, and rounds their quotients down. Where that changes
 * the value, neither its reading nor the usual one can be assumed. */
static nh_value as_machine_integer(nh_parser *parser, nh_value result, nh_operator operation)
{
    slong integer;
    result.machine_integer = nh_get_integer(parser, result, &integer);
    if (result.machine_integer || !result.expr)
        return result;
    nh_refuse_at(parser, result.expr,
                 operation == NH_DIVIDE
                     ? "Singular rounds this quotient of ints down; write a fraction with no space "
                       "or bracket, as in 1/2"
                     : "Singular's int overflows or fails here; write number(2)^40 for 2^40, or "
                       "write the value out");
    return NH_NO_VALUE;
}

static nh_value divide_integers(nh_parser *parser, nh_operator operation, nh_value a, nh_value b,
                                nh_place place)
{
    slong m, n;
    if (!nh_get_integer(parser, a, &m) || !nh_get_integer(parser, b, &n) || m < 0 || n <= 0)
        return nh_not_evaluated(parser, (nh_value[]){a, b}, 2, place,
                                "%s is evaluated only for natural numbers", signs[operation]);
    return nh_integer(parser, operation == NH_QUOTIENT ? m / n : m % n);
}

static nh_value on_scalars(nh_parser *parser, nh_operator operation, nh_value a, nh_value b,
                           nh_place place)
{
    static const nh_expr_kind kinds[] = {NH_EXPR_SUM, NH_EXPR_PRODUCT, NH_EXPR_PRODUCT,
                                         NH_EXPR_POWER};
    if (operation == NH_QUOTIENT || operation == NH_REMAINDER)
        return divide_integers(parser, operation, a, b, place);
    if (operation == NH_DOT)
        return not_defined(parser, operation, a, b, place);
    if (operation == NH_DIVIDE && nh_in(parser, NH_SINGULAR) && b.expr->polynomial)
        return nh_unknown(parser, NH_SOME_POLYNOMIAL, place,
                          "Singular's division by a polynomial drops the remainder, and is not "
                          "evaluated");
    const bool integers = a.machine_integer && b.machine_integer;
    if (operation == NH_DIVIDE)
        b = nh_operation(parser, NH_EXPR_INVERT, place, b, NH_NO_VALUE);
    const nh_value result = nh_operation(parser, kinds[operation], place, a, b);
    return integers ? as_machine_integer(parser, result, operation) : result;
}

static nh_value entry_by_entry(nh_parser *parser, nh_operator operation, nh_value a, nh_value b,
                               nh_place place)
{
    const bool left = nh_is_collection(a), right = nh_is_collection(b);
    if (left && right &&
        (nh_count(a) != nh_count(b) || a.object->fidelity || b.object->fidelity ||
         FLINT_MAX(a.object->columns, 1) != FLINT_MAX(b.object->columns, 1)))
        return nh_not_evaluated(parser, (nh_value[]){a, b}, 2, place,
                                "the entries on the two sides of %s are not known to correspond",
                                signs[operation]);
    const nh_value shape = left ? a : b, result = nh_copy(parser, shape, shape.kind, true);
    if (result.object->fidelity == NH_SAME_IDEAL && operation != NH_MULTIPLY)
        return not_defined(parser, operation, a, b, place);
    nh_enter(parser);
    for (slong i = 0; i < nh_count(shape) && nh_ok(parser); i++)
        nh_push(parser, result,
                nh_operate(parser, operation, true, left ? nh_item(a, i) : a,
                           right ? nh_item(b, i) : b, place));
    nh_leave(parser);
    return result;
}

static nh_value ideal_product(nh_parser *parser, nh_value a, nh_value b, nh_place place)
{
    const nh_value product = nh_new_value(parser, NH_IDEAL);
    for (slong i = 0; i < nh_count(a) && nh_ok(parser); i++)
        for (slong j = 0; j < nh_count(b) && nh_ok(parser); j++)
            nh_push(parser, product,
                    nh_operate(parser, NH_MULTIPLY, false, nh_item(a, i), nh_item(b, j), place));
    product.object->fidelity = NH_SAME_IDEAL;
    return product;
}

/* Pushes `factor` times each product of `degree` generators from `first` on. */
static void push_products(nh_parser *parser, nh_value power, nh_value ideal, nh_value factor,
                          slong first, slong degree)
{
    if (degree == 0) {
        nh_push(parser, power, factor);
        return;
    }
    nh_enter(parser);
    for (slong i = first; i < nh_count(ideal) && nh_ok(parser); i++) {
        const slong least = i + 1 == nh_count(ideal) ? degree : 1;
        for (slong k = degree; k >= least && nh_ok(parser); k--) {
            nh_value next = nh_item(ideal, i);
            if (k > 1)
                next = nh_operation(parser, NH_EXPR_POWER, nh_here(parser), next,
                                    nh_integer(parser, k));
            push_products(parser, power, ideal, nh_scalar_product(parser, factor, next), i + 1,
                          degree - k);
        }
    }
    nh_leave(parser);
}

static nh_value ideal_power(nh_parser *parser, nh_value ideal, nh_value exponent, nh_place place)
{
    slong degree;
    const nh_value unknown = nh_unknown_among(parser, ideal.object->items, nh_count(ideal));
    if (unknown.kind != NH_NOTHING)
        return nh_with_extent(parser, unknown, NH_SOME_SYSTEM);
    if (!nh_get_integer(parser, exponent, &degree) || degree < 0)
        return not_defined(parser, NH_RAISE, ideal, exponent, place);
    const nh_value power = nh_new_value(parser, NH_IDEAL);
    push_products(parser, power, ideal, nh_integer(parser, 1), 0, degree);
    power.object->fidelity = NH_SAME_IDEAL;
    return power;
}

static nh_value on_ideals(nh_parser *parser, nh_operator operation, nh_value a, nh_value b,
                          nh_place place)
{
    const nh_value other = a.kind == NH_IDEAL ? b : a;
    if (operation == NH_RAISE && a.kind == NH_IDEAL)
        return ideal_power(parser, a, b, place);
    if (operation == NH_REMAINDER && b.kind == NH_IDEAL)
        return nh_unknown(parser, NH_ANSWER, place, "a normal form is not evaluated");
    if (other.kind != NH_IDEAL && other.kind != NH_SCALAR)
        return not_defined(parser, operation, a, b, place);
    if (operation == NH_MULTIPLY)
        return other.kind == NH_IDEAL ? ideal_product(parser, a, b, place)
                                      : entry_by_entry(parser, operation, a, b, place);
    if (operation != NH_ADD)
        return not_defined(parser, operation, a, b, place);
    const nh_value sum = nh_ideal_of(parser, nh_pair(parser, NH_LIST, a, b));
    if (sum.object && !nh_in(parser, NH_M2)) /* the others drop zeros or repeats */
        sum.object->fidelity = NH_SAME_IDEAL;
    return sum;
}

static nh_value on_rings(nh_parser *parser, nh_operator operation, nh_value a, nh_value b,
                         nh_place place)
{
    if (operation == NH_DIVIDE && a.kind == NH_RING && b.kind != NH_RING)
        return nh_quotient_ring(parser, a, b, place);
    if (operation == NH_RAISE && a.kind == NH_RING && nh_is_literal(b, 1))
        return a;
    if (operation == NH_MULTIPLY && nh_in(parser, NH_SAGE) && a.kind != b.kind)
        return nh_ideal_of(parser, nh_move_to_ring(parser, a.kind == NH_RING ? b : a,
                                                   a.kind == NH_RING ? a : b, false));
    return not_defined(parser, operation, a, b, place);
}

static nh_value matrix_power(nh_parser *parser, nh_value a, nh_value b, nh_place place)
{
    slong exponent;
    if (!nh_get_integer(parser, b, &exponent) || exponent < 1)
        return not_defined(parser, NH_RAISE, a, b, place);
    nh_value power = a;
    while (--exponent > 0 && power.kind == NH_MATRIX && nh_spend(parser, 1))
        power = nh_matrix_product(parser, power, a, place);
    return power;
}

/* Where + joins lists, and * repeats them. */
static nh_value on_python_lists(nh_parser *parser, nh_operator operation, nh_value a, nh_value b,
                                nh_place place)
{
    const nh_value list = nh_is_collection(a) ? a : b, other = nh_is_collection(a) ? b : a;
    const nh_value result = nh_copy(parser, list, list.kind, true);
    slong times;
    if (list.object->fidelity == NH_REORDERED)
        return not_defined(parser, operation, a, b, place);
    if (operation == NH_ADD && nh_is_collection(other)) {
        nh_push_items(parser, result, a);
        nh_push_items(parser, result, b);
    } else if (operation == NH_MULTIPLY && nh_in(parser, NH_PYTHONS) &&
               nh_get_integer(parser, other, &times)) {
        while (times-- > 0 && nh_spend(parser, 1))
            nh_push_items(parser, result, list);
    } else {
        return not_defined(parser, operation, a, b, place);
    }
    return result;
}

static nh_value on_collections(nh_parser *parser, nh_operator operation, bool entrywise, nh_value a,
                               nh_value b, nh_place place)
{
    const bool both = nh_is_collection(a) && nh_is_collection(b);
    const bool matrices = a.kind == NH_MATRIX || b.kind == NH_MATRIX;
    const bool arrays = a.kind == NH_ARRAY || b.kind == NH_ARRAY;
    if (operation == NH_DOT || (operation == NH_MULTIPLY && both && matrices && !entrywise))
        return nh_matrix_product(parser, a, b, place);
    if (entrywise || (arrays && !matrices))
        return entry_by_entry(parser, operation, a, b, place);
    if (nh_in(parser, NH_PLAIN))
        return nh_not_evaluated(parser, (nh_value[]){a, b}, 2, place,
                                "arithmetic on lists differs between languages; name yours with "
                                "--from");
    if (!matrices && nh_in(parser, NH_PYTHONS | NH_SINGULAR))
        return on_python_lists(parser, operation, a, b, place);
    if (operation == NH_RAISE && a.kind == NH_MATRIX)
        return matrix_power(parser, a, b, place);
    const bool scales = operation == NH_MULTIPLY || (operation == NH_DIVIDE && nh_is_collection(a));
    const bool set = (a.object && a.object->fidelity == NH_REORDERED) ||
                     (b.object && b.object->fidelity == NH_REORDERED);
    if (!set && (operation == NH_ADD ? both || nh_in(parser, NH_MATLAB) : scales && !both))
        return entry_by_entry(parser, operation, a, b, place);
    return not_defined(parser, operation, a, b, place);
}

nh_value nh_operate(nh_parser *parser, nh_operator operation, bool entrywise, nh_value a,
                    nh_value b, nh_place place)
{
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    if (a.kind == NH_SCALAR && b.kind == NH_SCALAR)
        return on_scalars(parser, operation, a, b, place);
    if (a.kind == NH_STRING) /* a message, with values formatted into it */
        return nh_unknown(parser, NH_ANSWER, place, "strings are not put together");
    if (a.kind == NH_RING || b.kind == NH_RING)
        return on_rings(parser, operation, a, b, place);
    if ((!nh_is_collection(a) && a.kind != NH_SCALAR) ||
        (!nh_is_collection(b) && b.kind != NH_SCALAR))
        return not_defined(parser, operation, a, b, place);
    if (a.kind == NH_IDEAL || b.kind == NH_IDEAL)
        return on_ideals(parser, operation, a, b, place);
    return on_collections(parser, operation, entrywise, a, b, place);
}

nh_value nh_negate(nh_parser *parser, nh_value a, nh_place place)
{
    if (a.kind == NH_SCALAR) {
        nh_value negative = nh_operation(parser, NH_EXPR_NEGATE, place, a, NH_NO_VALUE);
        negative.machine_integer = a.machine_integer;
        return negative;
    }
    const bool joined = a.kind != NH_MATRIX && a.kind != NH_ARRAY &&
                        nh_in(parser, NH_PYTHONS | NH_SINGULAR | NH_PLAIN);
    if (!nh_is_collection(a) || a.kind == NH_IDEAL || joined || a.object->fidelity)
        return nh_not_evaluated(parser, &a, 1, place, "- is not evaluated before %s",
                                nh_kind_name(a));
    const nh_value result = nh_copy(parser, a, a.kind, true);
    nh_enter(parser);
    for (slong i = 0; i < nh_count(a) && nh_ok(parser); i++)
        nh_push(parser, result, nh_negate(parser, nh_item(a, i), place));
    nh_leave(parser);
    return result;
}

nh_value nh_relate(nh_parser *parser, const char *sign, nh_value a, nh_value b, nh_place place)
{
    const bool left = nh_is_collection(a), right = nh_is_collection(b);
    if (!left && !right) {
        const nh_value relation = nh_pair(parser, NH_RELATION, a, b);
        if (relation.object) {
            relation.object->text = nh_copy_string(sign);
            relation.object->span.start = place;
        }
        return relation;
    }
    if (!nh_in(parser, NH_MATLAB | NH_SYMBOLIC | NH_PLAIN) ||
        (left && right && nh_count(a) != nh_count(b)))
        return nh_unknown(parser, NH_ANSWER, place, "a comparison of %s is not evaluated",
                          nh_kind_name(left ? a : b));
    const nh_value shape = left ? a : b, result = nh_copy(parser, shape, shape.kind, true);
    if (shape.object->fidelity && (left == right || !nh_is_literal(left ? b : a, 0)))
        return nh_unknown(parser, NH_SOME_SYSTEM, place, "the entries here are not known");
    nh_enter(parser);
    for (slong i = 0; i < nh_count(shape) && nh_ok(parser); i++)
        nh_push(
            parser, result,
            nh_relate(parser, sign, left ? nh_item(a, i) : a, right ? nh_item(b, i) : b, place));
    nh_leave(parser);
    return result;
}

int nh_truth(nh_parser *parser, nh_value condition)
{
    const bool relation = condition.kind == NH_RELATION;
    const char *sign = relation ? condition.object->text : "!=";
    fmpq_t a, b;
    fmpq_init(a);
    fmpq_init(b);
    const bool known = nh_get_rational(parser, relation ? nh_item(condition, 0) : condition, a) &&
                       (!relation || nh_get_rational(parser, nh_item(condition, 1), b));
    const int order = fmpq_cmp(a, b);
    fmpq_clear(a);
    fmpq_clear(b);
    if (!known)
        return -1;
    if (sign[0] == '!')
        return order != 0;
    return strchr(sign, order < 0 ? '<' : order > 0 ? '>' : '=') != NULL;
}

nh_value nh_integer_range(nh_parser *parser, nh_value_kind kind, nh_value first, nh_value step,
                          nh_value last, nh_place place)
{
    slong from, to, by = 1;
    if (!nh_get_integer(parser, first, &from) || !nh_get_integer(parser, last, &to) ||
        (step.kind != NH_NOTHING && (!nh_get_integer(parser, step, &by) || by == 0)))
        return nh_not_evaluated(parser, (nh_value[]){first, step, last}, 3, place,
                                "a range is evaluated only between whole numbers");
    if (nh_in(parser, NH_SINGULAR) && to < from)
        by = -1;
    const nh_value range = nh_new_value(parser, kind);
    for (slong k = from; (by > 0 ? k <= to : k >= to) && nh_ok(parser); k += by)
        nh_push(parser, range, nh_integer(parser, k));
    return range;
}
