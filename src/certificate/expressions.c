/* A rule finds its subexpression by its text, so each step is always spelled alike. */
#include "certificate/expressions.h"

#include "germ/store.h"
#include "germ/substitution.h"
#include "peer/dialect.h"

/* Of one expression: a step that is used twice is written twice. */
#define MOST_BYTES (1 << 24)

typedef struct {
    const nh_germ *germ;
    char *const *names;
    nh_substitution *map; /* NULL without a relaxation */
    nh_text *text;
    nh_status status;
} speller;

static void write_sum(speller *out, slong step);
static void write_primary(speller *out, slong step);

static bool is_coordinate(const speller *out, slong step)
{
    return out->map && out->map->roles[step].coordinate;
}

/* Writes the sign of a term, and then its scalar, unless that is 1 and `factors` follow. */
static void start_term(speller *out, const void *scalar, bool subtract, bool first, bool factors)
{
    const nh_germ *germ = out->germ;
    nh_text number = {0};
    if (scalar)
        nh_dialect_scalar(&number, germ->field, scalar, out->names[germ->nvars + 1]);
    else
        nh_text_add(&number, "1");
    const bool sum = strchr(number.data, ' '), negative = !sum && number.data[0] == '-';
    nh_text_add(out->text, negative != subtract ? (first ? "-" : " - ") : first ? "" : " + ");
    if (!factors || strcmp(number.data + negative, "1") != 0)
        nh_text_printf(out->text, sum ? "(%s)%s" : "%s%s", number.data + negative,
                       factors ? "*" : "");
    nh_text_clear(&number);
}

static void write_factors(speller *out, slong step, bool bare);

static void write_operands(speller *out, nh_operand a)
{
    if (a.left == a.right) {
        write_primary(out, a.left);
        nh_text_add(out->text, "^2");
        return;
    }
    write_factors(out, a.left, false);
    if (a.right >= 0) {
        nh_text_add(out->text, "*");
        write_factors(out, a.right, false);
    }
}

/* A power or a plain product needs no brackets, unless it is a coordinate and not `bare`. */
static void write_factors(speller *out, slong number, bool bare)
{
    const nh_program *program = out->germ->program;
    const nh_step *step = program->steps + number;
    const nh_operand a = step->count == 1 ? program->operands[step->first] : (nh_operand){0};
    const bool open = (bare || !is_coordinate(out, number)) && out->text->length <= MOST_BYTES;
    if (open && step->kind == NH_STEP_POWER) {
        write_primary(out, a.left);
        nh_text_printf(out->text, "^%ld", (long)step->exponent);
    } else if (open && step->kind == NH_STEP_SUM && a.constant < 0 && !a.subtract && a.right >= 0) {
        write_operands(out, a);
    } else {
        write_primary(out, number);
    }
}

static void write_terms(speller *out, slong number)
{
    const nh_germ *germ = out->germ;
    const nh_step *step = germ->program->steps + number;
    nh_text_add(out->text, step->count == 0 ? "0" : "");
    for (slong k = 0; k < step->count; k++) {
        const nh_operand a = germ->program->operands[step->first + k];
        start_term(out,
                   a.constant < 0 ? NULL
                                  : nh_scalar_at(germ->field, germ->store->constants, a.constant),
                   a.subtract, k == 0, a.left >= 0);
        if (a.left >= 0)
            write_operands(out, a);
    }
}

static void write_sum(speller *out, slong step)
{
    if (out->germ->program->steps[step].kind == NH_STEP_SUM && !is_coordinate(out, step))
        write_terms(out, step);
    else
        write_factors(out, step, false);
}

static void write_angle(speller *out, const nh_angle *angle)
{
    nh_field *field = &out->map->field;
    void *slope = nh_scalars_new(field, 3), *value = nh_scalar_at(field, slope, 1);
    void *excess = nh_scalar_at(field, slope, 2);
    nh_angle_slope(slope, out->map, angle);
    if (out->status == NH_OK)
        out->status = nh_step_value(value, out->map, angle->base);
    nh_scalar_set_si(field, excess, -1);
    field->ops->add(field, excess, excess, slope);
    const bool moved = !field->ops->is_zero(field, value);
    const bool plain = !moved && field->ops->is_zero(field, excess);
    nh_text_add(out->text, plain ? "" : "(");
    start_term(out, slope, false, true, true);
    write_primary(out, angle->base);
    field->ops->mul(field, value, value, slope);
    if (moved)
        start_term(out, value, true, false, false);
    nh_text_add(out->text, plain ? "" : ")");
    nh_scalars_free(field, slope, 3);
}

static void write_call(speller *out, slong number)
{
    static const char *const names[] = {
        [NH_FUNCTION_INVERSE] = "inv", [NH_FUNCTION_ROOT] = "sqrt", [NH_FUNCTION_EXP] = "exp",
        [NH_FUNCTION_LOG] = "log",     [NH_FUNCTION_SIN] = "sin",   [NH_FUNCTION_COS] = "cos",
        [NH_FUNCTION_ATAN] = "atan"};
    const nh_program *program = out->germ->program;
    const nh_step *step = program->steps + number;
    if (step->function.index > 2)
        nh_text_printf(out->text, "root%ld(", (long)step->function.index);
    else
        nh_text_printf(out->text, "%s(", names[step->function.kind]);
    const slong count = out->map ? out->map->roles[number].term_count : 0;
    for (slong k = 0; k < count; k++) {
        const nh_angles *angles = &out->map->angles;
        const nh_angle_term *term = angles->terms + out->map->roles[number].first + k;
        const slong multiple = nh_angles_multiple(angles, term);
        nh_text_add(out->text, multiple < 0 ? (k ? " - " : "-") : k ? " + " : "");
        if (FLINT_ABS(multiple) > 1)
            nh_text_printf(out->text, "%ld*", (long)FLINT_ABS(multiple));
        write_angle(out, angles->items + term->angle);
    }
    if (count == 0)
        write_sum(out, program->operands[step->first].left);
    nh_text_add(out->text, ")");
}

static void write_primary(speller *out, slong step)
{
    const nh_step_kind kind = out->germ->program->steps[step].kind;
    if (out->text->length > MOST_BYTES) {
        out->status = nh_fail(out->germ->field->env, NH_ELIMIT,
                              "written out, an equation is past the limit of %d bytes", MOST_BYTES);
    } else if (kind == NH_STEP_INPUT) {
        nh_text_add(out->text, out->names[step]);
    } else if (kind == NH_STEP_FUNCTION) {
        write_call(out, step);
    } else {
        nh_text_add(out->text, "(");
        if (kind == NH_STEP_SUM)
            write_terms(out, step);
        else
            write_factors(out, step, true);
        nh_text_add(out->text, ")");
    }
}

/* For the text so far. */
static void add_rule(nh_json *rules, speller *out, const char *kind)
{
    nh_json *rule = nh_json_push(rules, nh_json_new(NH_JSON_OBJECT));
    nh_json_set(rule, "rule", nh_json_string(kind));
    nh_json_set(rule, "for", nh_json_take(out->text));
}

static void write_rules(nh_json *rules, speller *out)
{
    const nh_substitution *map = out->map;
    slong *steps = NH_NEW(slong, map->nvars);
    for (slong k = 0; k < out->germ->program->step_count; k++)
        if (map->roles[k].variable >= 0)
            steps[map->roles[k].variable] = k;
    for (slong v = 0; v < map->nvars; v++) {
        write_primary(out, steps[v]);
        add_rule(rules, out, is_coordinate(out, steps[v]) ? "value" : "function");
    }
    nh_free(steps);
    static const char *const kinds[2][2] = {{"angle", "angle-factor"},
                                            {"exponent", "exponent-factor"}};
    for (slong k = 0; k < map->angles.count; k++) {
        const nh_angle *angle = map->angles.items + k;
        write_angle(out, angle);
        add_rule(rules, out, kinds[angle->exponent][map->roles[angle->base].needed]);
    }
}

nh_status nh_write_expressions(nh_json *equations, nh_json *rules, const nh_germ *germ,
                               char *const *names)
{
    nh_substitution map;
    nh_text text = {0};
    speller out = {germ, names, rules ? &map : NULL, &text, NH_OK};
    if (rules)
        nh_substitution_init(&map, germ);
    for (slong k = 0; k < germ->count; k++) {
        write_sum(&out, germ->program->outputs[k]);
        nh_json_push(equations, nh_json_take(&text));
    }
    if (rules) {
        write_rules(rules, &out);
        nh_substitution_clear(&map);
    }
    return out.status;
}
