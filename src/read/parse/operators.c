/* The operators that bind less tightly than a sum. */
#include "read/parse/parse.h"

typedef enum {
    APPLY_AFTER,
    REPLACE,
    RULE,
    OR,
    AND,
    RELATE,
    OUTPUT, /* a test or an output whose result is not needed */
    STACK,
    JOIN,
    UNION,
    COLON_IDEAL,
    RANGE,
    REPEAT
} operation;

typedef struct {
    const char *text;
    nh_syntax syntaxes;
    operation kind;
    const char *sign; /* of a relation */
} infix;

enum {
    WORDS = NH_PYTHONS | NH_M2 | NH_MAPLE | NH_SINGULAR,
    SIGNS = NH_ANY & ~(NH_PYTHONS | NH_M2)
};

/* Longer signs come before their beginnings. */
static const infix operators[] = {
    {"//", NH_MATHEMATICA, APPLY_AFTER, NULL},
    {"|>", NH_JULIA, APPLY_AFTER, NULL},
    {"/.", NH_MATHEMATICA, REPLACE, NULL},
    {"->", NH_MATHEMATICA, RULE, NULL},
    {":>", NH_MATHEMATICA, RULE, NULL},
    {"\xE2\x86\x92", NH_MATHEMATICA, RULE, NULL},
    {"=>", NH_M2 | NH_JULIA, RULE, NULL},
    {"||", SIGNS & ~NH_PLAIN, OR, NULL},
    {"or", WORDS, OR, NULL},
    {"&&", SIGNS, AND, NULL},
    {"and", WORDS, AND, NULL},
    {"==", NH_ANY, RELATE, "=="},
    {"=", NH_PLAIN | NH_MAPLE | NH_SHARED_LISTS | NH_MATLAB, RELATE, "=="},
    {"!=", NH_SCRIPTS, RELATE, "!="},
    {"~=", NH_MATLAB, RELATE, "!="},
    {"~", NH_JULIA, RELATE, "=="},
    {"<>", NH_MAPLE | NH_SINGULAR, RELATE, "!="},
    {"<<", NH_M2, OUTPUT, NULL},
    {"<=", NH_SCRIPTS, RELATE, "<="},
    {">=", NH_SCRIPTS, RELATE, ">="},
    {"<", NH_SCRIPTS, RELATE, "<"},
    {">", NH_SCRIPTS, RELATE, ">"},
    {"in", NH_SHARED_LISTS, OUTPUT, NULL},
    {"||", NH_M2, STACK, NULL},
    {"|", NH_M2, JOIN, NULL},
    {"union", NH_MAPLE, UNION, NULL},
    {"..", NH_SINGULAR | NH_M2 | NH_MAPLE, RANGE, NULL},
    {":", NH_M2 | NH_SINGULAR, COLON_IDEAL, NULL},
    {":", NH_JULIA | NH_MATLAB, RANGE, NULL},
    {"$", NH_MAPLE, REPEAT, NULL},
};

bool nh_at_reserved_word(nh_parser *parser)
{
    if (!nh_evaluates(parser))
        return false;
    if (nh_in(parser, NH_PLAIN)) /* Sage prints an ideal's ring after it */
        return nh_at_any(parser, "of Multivariate|of Univariate");
    const char *words =
        nh_in(parser, NH_SHARED_LISTS) ? "for|in|if|else|and|or|of|end|do"
        : nh_in(parser, NH_M2)         ? "then|else|do|list|from|to|in|when|and|or"
        : nh_in(parser, NH_MAPLE)
            ? "then|else|elif|do|od|fi|end|from|to|by|in|while|and|or|union|minus|mod"
        : nh_in(parser, NH_SINGULAR) ? "and|or"
        : nh_in(parser, NH_MATLAB)   ? "end"
                                     : NULL;
    return words && nh_at_word(parser, words);
}

static const infix *accept_infix(nh_parser *parser, operation loosest, nh_place *place)
{
    const nh_place start = nh_here(parser);
    nh_skip_blanks(parser);
    *place = nh_here(parser);
    const int byte = nh_peek(parser, 0);
    for (const infix *at = operators; at < operators + sizeof operators / sizeof *operators; at++) {
        if (byte != (unsigned char)at->text[0] || !nh_in(parser, at->syntaxes) ||
            !nh_at(parser, at->text))
            continue;
        if (at->kind < loosest || nh_at(parser, ":=") ||
            (at->kind == RANGE && nh_at(parser, "...")))
            break;
        nh_accept(parser, at->text);
        nh_skip_lines(parser);
        return at;
    }
    nh_go(parser, start);
    return NULL;
}

/* Equations that all hold are a system. */
static nh_value connect(nh_parser *parser, bool both, nh_value a, nh_value b, nh_place place)
{
    const int first = nh_truth(parser, a), second = nh_truth(parser, b);
    if (first >= 0 && (second >= 0 || first != both))
        return nh_integer(parser, first != both ? first : second);
    if (!both)
        return nh_not_evaluated(parser, (nh_value[]){a, b}, 2, place,
                                "one equation or another is not a system");
    const nh_value all = nh_new_value(parser, NH_LIST);
    if (a.kind == NH_LIST)
        nh_push_items(parser, all, a);
    else
        nh_push(parser, all, a);
    nh_push(parser, all, b);
    return all;
}

static nh_value join(nh_parser *parser, operation kind, nh_value a, nh_value b, nh_place place)
{
    const nh_value both[] = {a, b};
    if (a.kind == NH_STRING)
        return nh_unknown(parser, NH_ANSWER, place, "strings are not put together");
    if (kind != UNION && (a.kind == NH_MATRIX || b.kind == NH_MATRIX))
        return nh_concatenate(parser, both, 2, kind == JOIN, place);
    if (kind == STACK || a.kind != b.kind || (a.kind != NH_LIST && a.kind != NH_TUPLE))
        return nh_not_evaluated(parser, both, 2, place, "joining %s and %s is not evaluated",
                                nh_kind_name(a), nh_kind_name(b));
    const nh_value joined = nh_copy(parser, a, a.kind, false);
    nh_push_items(parser, joined, b);
    return joined;
}

/* Macaulay2's x_1..x_4, for variables of the current ring. */
static nh_value variables_between(nh_parser *parser, nh_value a, nh_value b, nh_place place)
{
    const nh_object *ring = parser->script->ring;
    const nh_value range = nh_new_value(parser, NH_TUPLE);
    const char *first = nh_symbol_of(parser, a)->name, *last = nh_symbol_of(parser, b)->name;
    const size_t stem = strcspn(first, "_");
    bool regular =
        !strchr(first, ',') && (first[stem] ? strncmp(first, last, stem + 1) == 0 : !first[1]);
    for (slong i = 0; ring && i < ring->count; i++) {
        if (nh_count(range) == 0 && ring->items[i].expr != a.expr)
            continue;
        const char *name = nh_symbol_of(parser, ring->items[i])->name;
        regular &= first[stem] ? strncmp(name, first, stem + 1) == 0 &&
                                     strtol(name + stem + 1, NULL, 10) ==
                                         strtol(first + stem + 1, NULL, 10) + nh_count(range)
                               : !name[1] && name[0] == first[0] + nh_count(range);
        nh_push(parser, range, ring->items[i]);
        if (regular && ring->items[i].expr == b.expr)
            return range;
    }
    return nh_unknown(parser, NH_SOME_POLYNOMIAL, place,
                      "this range of variables is not evaluated");
}

static nh_value parse_from(nh_parser *parser, operation loosest);

static nh_value range(nh_parser *parser, nh_value first, nh_value second, nh_place place)
{
    if (nh_in(parser, NH_M2) && nh_is_variable(first) && nh_is_variable(second))
        return variables_between(parser, first, second, place);
    nh_place unused;
    slong end;
    if (nh_in(parser, NH_MAPLE) && nh_get_integer(parser, second, &end) && end < 0)
        return nh_unknown(parser, NH_FOREIGN, place, "a range to a negative end is not evaluated");
    const bool stepped =
        nh_in(parser, NH_JULIA | NH_MATLAB) && accept_infix(parser, RANGE, &unused);
    const nh_value last = stepped ? parse_from(parser, REPEAT) : second;
    const nh_value_kind kind = nh_in(parser, NH_MATLAB)          ? NH_MATRIX
                               : nh_in(parser, NH_M2 | NH_MAPLE) ? NH_TUPLE
                                                                 : NH_LIST;
    const nh_value items =
        nh_integer_range(parser, kind, first, stepped ? second : NH_NO_VALUE, last, place);
    if (items.kind == NH_MATRIX)
        items.object->columns = nh_count(items);
    return items;
}

static nh_value repeat(nh_parser *parser, nh_value a, nh_value b, nh_place place)
{
    slong times;
    if (!nh_get_integer(parser, b, &times))
        return nh_not_evaluated(parser, (nh_value[]){a, b}, 2, place, "write seq() for this $");
    const nh_value copies = nh_new_value(parser, NH_SEQUENCE);
    while (times-- > 0 && nh_ok(parser))
        nh_push(parser, copies, a);
    return copies;
}

static nh_value apply_infix(nh_parser *parser, const infix *sign, nh_value a, nh_value b,
                            nh_place place)
{
    switch (sign->kind) {
    case APPLY_AFTER:
        return nh_apply_to(parser, b, a, place);
    case REPLACE:
        return nh_apply_rules(parser, a, b, place);
    case RULE:
        return nh_pair(parser, NH_RULE, a, b);
    case OR:
    case AND:
        return connect(parser, sign->kind == AND, a, b, place);
    case RELATE:
        return nh_relate(parser, sign->sign, a, b, place);
    case OUTPUT:
        return nh_unknown(parser, NH_ANSWER, place, "'%s' is not evaluated", sign->text);
    case COLON_IDEAL:
        return nh_not_evaluated(parser, (nh_value[]){a, b}, 2, place,
                                "the quotient I : J is not evaluated");
    case RANGE:
        return range(parser, a, b, place);
    case REPEAT:
        return repeat(parser, a, b, place);
    default:
        return join(parser, sign->kind, a, b, place);
    }
}

static nh_value parse_from(nh_parser *parser, operation loosest)
{
    nh_skip_blanks(parser);
    nh_value value = loosest <= OR ? nh_try_lambda(parser) : NH_NO_VALUE;
    value = value.kind != NH_NOTHING ? nh_apply_by_sign(parser, value) : nh_parse_sum(parser);
    nh_place place;
    for (const infix *sign; (sign = accept_infix(parser, loosest, &place));) {
        const nh_value next = parse_from(parser, sign->kind + 1);
        if (nh_ok(parser))
            value = apply_infix(parser, sign, value, next, place);
    }
    return nh_ok(parser) ? value : NH_NO_VALUE;
}

nh_value nh_parse_value(nh_parser *parser)
{
    return nh_evaluates(parser) ? parse_from(parser, APPLY_AFTER) : nh_parse_sum(parser);
}

nh_value nh_parse_sequence(nh_parser *parser)
{
    nh_value value = nh_parse_value(parser);
    nh_skip_blanks(parser);
    if (nh_peek(parser, 0) != ',' || nh_in(parser, NH_PLAIN | NH_MATLAB | NH_MATHEMATICA))
        return value;
    const nh_value all =
        nh_new_value(parser, nh_in(parser, NH_SINGULAR | NH_MAPLE) ? NH_SEQUENCE : NH_TUPLE);
    for (;;) {
        if (value.kind == NH_SEQUENCE)
            nh_push_items(parser, all, value);
        else
            nh_push(parser, all, value);
        nh_skip_blanks(parser);
        const nh_place comma = nh_here(parser);
        if (!nh_accept(parser, ","))
            break;
        if (nh_in(parser, NH_PYTHONS))
            nh_skip_blanks(parser);
        else
            nh_skip_lines(parser);
        if (nh_at_statement_end(parser))
            break;
        const nh_place next = nh_here(parser);
        /* People declare as in C: poly f = x, g = y; */
        const bool another = nh_in(parser, NH_SINGULAR) && nh_scan_name(parser) &&
                             nh_at(parser, " =") && !nh_at(parser, " ==");
        nh_go(parser, another ? comma : next);
        if (another)
            return nh_count(all) == 1 ? nh_item(all, 0) : all;
        value = nh_parse_value(parser);
    }
    return nh_ok(parser) ? all : NH_NO_VALUE;
}
