#include "verifier/substitution.h"

#include "verifier/expression.h"
#include "verifier/keys.h"

/* With w the rule's variable, and P the primary that it is for: */
typedef enum {
    VALUE,           /* P is its value at the point plus w */
    FUNCTION,        /* a root is 1 + w; atan(a) is a*(1 + w), and log(a) is (a - 1)*(1 + w) */
    ANGLE,           /* tan(P/2) is w */
    ANGLE_FACTOR,    /* or P*(1/2 + w) */
    EXPONENT,        /* exp(P) - 1 is w */
    EXPONENT_FACTOR, /* or P*(1 + w) */
    RULE_KINDS
} rule_kind;

typedef struct {
    rule_kind kind;
    const char *primary;
    nh_fraction value; /* at the point */
    slong variable;    /* as a monomial */
    bool has_equation;
} rule;

typedef struct {
    nh_reader reader; /* first, so that it leads back here */
    rule *rules;
    slong count, roots;
    nh_sparse_list *polynomials;
} substitution;

/* Passes over its primary. NULL if none of these kinds comes next. */
static rule *read_rule(substitution *self, rule_kind first, rule_kind last)
{
    nh_checker_spend(self->reader.checker, self->count);
    for (rule *own = self->rules; own < self->rules + self->count; own++)
        if (own->kind >= first && own->kind <= last && nh_read_whole(&self->reader, own->primary))
            return own;
    return NULL;
}

static void add_term(nh_reader *reader, nh_fraction *x, slong numerator, slong denominator,
                     slong monomial)
{
    nh_fraction term = {0};
    nh_fraction_set_term(reader, &term, numerator, denominator, monomial);
    nh_fraction_add_product(reader, x, 1, &term, NULL);
    nh_sparse_clear(&term.numerator);
}

/* x *= 1/denominator + w. */
static void multiply_by_unit(nh_reader *reader, nh_fraction *x, slong denominator, const rule *own)
{
    nh_fraction unit = {0};
    add_term(reader, &unit, 1, denominator, 0);
    add_term(reader, &unit, 1, 1, own->variable);
    nh_fraction_mul(reader, x, &unit);
    nh_sparse_clear(&unit.numerator);
}

static void replace_function(substitution *self, nh_fraction *value, rule *own)
{
    nh_reader *reader = &self->reader;
    const char *end = reader->at;
    reader->at = own->primary;
    slong index = 0;
    const nh_call call = nh_read_call(reader, &index);
    nh_reader_expect(reader, call >= NH_CALL_ATAN && call <= NH_CALL_ROOT);
    nh_read_sum(reader, value);
    reader->at = end;
    if (call == NH_CALL_LOG)
        add_term(reader, value, -1, 1, 0);
    if (call == NH_CALL_ROOT && !own->has_equation) {
        nh_fraction power = {0};
        add_term(reader, &power, 1, 1, 0);
        multiply_by_unit(reader, &power, 1, own);
        nh_fraction_raise(reader, &power, index);
        nh_fraction_add_product(reader, &power, -1, value, NULL);
        nh_sparse_push_copy(reader->checker, self->polynomials, &power.numerator);
        nh_sparse_clear(&power.numerator);
        own->has_equation = true;
        self->roots++;
    }
    if (call == NH_CALL_ROOT)
        nh_fraction_set_term(reader, value, 1, 1, 0);
    multiply_by_unit(reader, value, 1, own);
}

/* tan(P/2), or exp(P) - 1. */
static void function_of_angle(nh_reader *reader, nh_fraction *t, const rule *own)
{
    nh_fraction_set_term(reader, t, 1, 1, own->variable);
    if (own->kind == ANGLE || own->kind == EXPONENT)
        return;
    const char *end = reader->at;
    reader->at = own->primary;
    nh_read_primary(reader, t);
    reader->at = end;
    multiply_by_unit(reader, t, own->kind == ANGLE_FACTOR ? 2 : 1, own);
}

/* Adds `multiple` times the angle with tangent t of its half to the one of turn[0] + I*turn[1]. */
static void rotate(nh_reader *reader, nh_fraction *turn, const nh_fraction *t, slong multiple)
{
    enum { COSINE, SINE, NORM, NEXT_COSINE, NEXT_SINE, PARTS };
    nh_fraction *part = NH_NEW(nh_fraction, PARTS);
    add_term(reader, part + COSINE, 1, 1, 0);
    nh_fraction_add_product(reader, part + COSINE, -1, t, t);
    nh_fraction_add_product(reader, part + SINE, multiple < 0 ? -2 : 2, t, NULL);
    add_term(reader, part + NORM, 1, 1, 0);
    nh_fraction_add_product(reader, part + NORM, 1, t, t);
    nh_fraction_invert(reader, part + NORM);
    for (slong k = 0; k < FLINT_ABS(multiple) && reader->checker->status == NH_OK; k++) {
        nh_fraction_add_product(reader, part + NEXT_COSINE, 1, turn, part + COSINE);
        nh_fraction_add_product(reader, part + NEXT_COSINE, -1, turn + 1, part + SINE);
        nh_fraction_add_product(reader, part + NEXT_SINE, 1, turn, part + SINE);
        nh_fraction_add_product(reader, part + NEXT_SINE, 1, turn + 1, part + COSINE);
        for (int i = 0; i < 2; i++) {
            nh_fraction_set_term(reader, turn + i, 0, 1, 0);
            nh_fraction_add_product(reader, turn + i, 1, part + NEXT_COSINE + i, part + NORM);
            nh_fraction_set_term(reader, part + NEXT_COSINE + i, 0, 1, 0);
        }
    }
    for (int i = 0; i < PARTS; i++)
        nh_sparse_clear(&part[i].numerator);
    nh_free(part);
}

/* The argument is a sum of whole multiples of primaries that have rules. */
static void add_angles(substitution *self, nh_fraction *value, nh_call call)
{
    nh_reader *reader = &self->reader;
    const rule_kind kind = call == NH_CALL_EXP ? EXPONENT : ANGLE;
    nh_fraction *turn = NH_NEW(nh_fraction, 3), *t = turn + 2;
    nh_fraction_set_term(reader, turn, 1, 1, 0);
    nh_fraction_set_term(reader, turn + 1, 0, 1, 0);
    slong multiple = nh_read_word(reader, "-") ? -1 : 1;
    while (multiple != 0 && reader->checker->status == NH_OK) {
        if (*reader->at >= '0' && *reader->at <= '9') {
            multiple *= nh_read_count(reader);
            nh_reader_expect(reader, nh_read_word(reader, "*"));
        }
        const rule *own = read_rule(self, kind, kind + 1);
        nh_reader_expect(reader, own);
        if (!own)
            break;
        function_of_angle(reader, t, own);
        if (call == NH_CALL_EXP) {
            add_term(reader, t, 1, 1, 0);
            if (multiple < 0)
                nh_fraction_invert(reader, t);
            nh_fraction_raise(reader, t, FLINT_ABS(multiple));
            nh_fraction_mul(reader, turn, t);
        } else {
            rotate(reader, turn, t, multiple);
        }
        multiple = nh_read_word(reader, " + ") ? 1 : nh_read_word(reader, " - ") ? -1 : 0;
    }
    nh_fraction_add_product(reader, value, 1, turn + (call == NH_CALL_SIN), NULL);
    for (int i = 0; i < 3; i++)
        nh_sparse_clear(&turn[i].numerator);
    nh_free(turn);
}

static bool replace(nh_reader *reader, nh_fraction *value)
{
    substitution *self = (substitution *)reader;
    rule *own = read_rule(self, VALUE, FUNCTION);
    if (own && own->kind == VALUE) {
        nh_fraction_set_term(reader, value, 1, 1, own->variable);
        nh_fraction_add_product(reader, value, 1, &own->value, NULL);
    } else if (own) {
        replace_function(self, value, own);
    }
    slong index = 0;
    const nh_call call = own ? NH_CALL_NONE : nh_read_call(reader, &index);
    if (call == NH_CALL_NONE)
        return own;
    nh_reader_expect(reader, call <= NH_CALL_COS);
    if (call == NH_CALL_INV) {
        nh_read_sum(reader, value);
        nh_fraction_invert(reader, value);
    } else {
        add_angles(self, value, call);
    }
    nh_reader_expect(reader, nh_read_word(reader, ")"));
    return true;
}

static void init_rule(rule *own, nh_checker *checker, const nh_contents *contents,
                      const nh_json *object, slong number)
{
    static const char *const names[] = {"value",        "function", "angle",
                                        "angle-factor", "exponent", "exponent-factor"};
    const char *name = nh_key_string(checker, object, "rule");
    while (own->kind < RULE_KINDS && strcmp(names[own->kind], name) != 0)
        own->kind++;
    if (own->kind == RULE_KINDS)
        NH_MALFORMED(checker, "\"rule\" names no rule");
    own->primary = nh_key_string(checker, object, "for");
    nh_refuse_other_keys(checker, object, 2, "a rule");
    own->variable =
        nh_checker_with(checker, 0, NH_COLUMN_VARIABLES + contents->point.count + number, 1);
    nh_reader reader = {checker, contents, own->primary, .top = 0};
    nh_read_primary(&reader, &own->value);
    nh_reader_expect(&reader, !*reader.at);
    if (own->kind >= ANGLE && own->value.numerator.length > 0)
        NH_REJECT(checker, "rules", "the angle of rule %ld does not vanish at the point",
                  number + 1);
}

slong nh_substitute_rules(nh_sparse_list *polynomials, nh_checker *checker,
                          const nh_contents *contents, const nh_json *equations,
                          const nh_json *rules)
{
    substitution self = {{checker, contents, "", WORD_MAX, .replace = replace},
                         NH_NEW(rule, rules->count),
                         .polynomials = polynomials};
    for (; self.count < rules->count && checker->status == NH_OK; self.count++)
        init_rule(self.rules + self.count, checker, contents, rules->items[self.count], self.count);
    nh_fraction value = {0};
    for (slong k = 0; k < equations->count && checker->status == NH_OK; k++) {
        self.reader.at = equations->items[k]->text;
        nh_read_sum(&self.reader, &value);
        nh_reader_expect(&self.reader, !*self.reader.at);
        nh_sparse_push_copy(checker, polynomials, &value.numerator);
    }
    nh_sparse_clear(&value.numerator);
    for (slong k = 0; k < self.count; k++)
        nh_sparse_clear(&self.rules[k].value.numerator);
    nh_free(self.rules);
    nh_sparse_list_clear(&self.reader.divisors);
    return self.roots;
}
