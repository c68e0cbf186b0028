#include "certificate/balls.h"

#include "certificate/write.h"
#include "expr/spell.h"
#include "peer/dialect.h"
#include "point/family.h"
#include "verifier/ball_program.h"
#include "verifier/verify.h"

enum {
    /* An enclosure has twice Newton's step as its radius, and was proved on four times that. */
    WIDENING_BITS = 2,
    SPARE_BITS = 128, /* so that the verifier rounds less than the search did */
    LONGEST_EQUATION = 1 << 28
};

static void add_bound(nh_text *text, const mag_t bound)
{
    char *spelled = nh_spell_bound(bound);
    nh_text_add(text, spelled);
    nh_free(spelled);
}

void nh_add_enclosed_zero(nh_json *zeros, const nh_located *point)
{
    const slong n = point->given.count;
    nh_json *zero = nh_json_push(zeros, nh_json_new(NH_JSON_OBJECT));
    nh_json *center = nh_json_set(zero, "center", nh_json_new(NH_JSON_ARRAY));
    nh_json *radii = nh_json_set(zero, "radii", nh_json_new(NH_JSON_ARRAY));
    mag_t radius;
    mag_init(radius);
    for (acb_srcptr ball = point->enclosure.balls; ball < point->enclosure.balls + n; ball++) {
        char *error = NULL;
        nh_strings spelled = nh_spell_ball(&error, ball, 1, acb_bits(ball) / 3 + 1 + MAG_BITS);
        nh_json_push(center, nh_json_string(spelled.items[0]));
        nh_strings_clear(&spelled);
        nh_free(error);
        nh_text text = {0};
        mag_mul_2exp_si(radius, arb_radref(acb_realref(ball)), WIDENING_BITS);
        add_bound(&text, radius);
        nh_json_push(radii, nh_json_take(&text));
    }
    mag_clear(radius);
    if (point->reality != NH_REALITY_UNKNOWN)
        nh_json_set(zero, "real", nh_json_bool(point->reality == NH_REAL));
}

/* The constants that are not written as they were given. */
typedef struct {
    nh_env *env;
    slong prec;
    nh_pointer_map places;
    nh_strings texts;
} constants;

static void keep(constants *self, const nh_expr *expr, nh_text *text)
{
    nh_pointer_map_add(&self->places, expr, self->texts.count);
    nh_strings_take(&self->texts, text);
}

/* The verifier has neither root() nor binary floats. */
static const char *name_of(const void *context, const nh_expr *expr)
{
    constants *self = (constants *)context;
    if (nh_pointer_map_find(&self->places, expr) < 0 &&
        (expr->bits > 0 || expr->kind == NH_EXPR_ROOT)) {
        nh_text text = {0};
        acb_t value;
        acb_init(value);
        if (expr->bits > 0) {
            nh_text_add(&text, "(");
            nh_text_add_fmpq(&text, expr->value);
            nh_text_add(&text, ")");
        } else if (nh_exprs_get_acb(value, self->env, (nh_expr *const *)&expr, 1, self->prec) ==
                   NH_OK) {
            char *radius = NULL;
            nh_strings centre = nh_spell_ball(&radius, value, 1, self->prec / 4);
            nh_text_printf(&text, "ball(%s, %s)", centre.items[0], radius);
            nh_strings_clear(&centre);
            nh_free(radius);
        }
        acb_clear(value);
        keep(self, expr, &text);
    }
    const slong place = nh_pointer_map_find(&self->places, expr);
    return place < 0 ? NULL : self->texts.items[place];
}

static void spell(nh_text *text, constants *named, const nh_expr *expr, char *const *names)
{
    nh_speller speller = {text, LONGEST_EQUATION, names, name_of, named, .definitions = true};
    nh_spell(&speller, expr);
}

static nh_json *spell_equations(const nh_family *family, nh_env *env, char *const *names,
                                slong prec)
{
    constants exact = {env, .prec = prec}, all = exact;
    mag_t radius;
    mag_init(radius);
    for (slong k = 0; k < family->nparams; k++) {
        nh_text text = {0};
        nh_text_add(&text, "ball(");
        spell(&text, &exact, family->sources[k], names);
        nh_text_add(&text, ", ");
        nh_size_get_mag(radius, family->uncertainties[k]);
        add_bound(&text, radius);
        nh_text_add(&text, ")");
        keep(&all, family->sources[k], &text);
    }
    slong count = 0;
    nh_expr *const *exprs = nh_model_expressions(family->model, &count);
    nh_json *equations = nh_json_new(NH_JSON_ARRAY);
    for (slong k = 0; k < family->count; k++) {
        nh_text text = {0};
        spell(&text, &all, exprs[k], names);
        nh_json_push(equations, nh_json_take(&text));
    }
    mag_clear(radius);
    nh_pointer_map_clear(&exact.places);
    nh_pointer_map_clear(&all.places);
    nh_strings_clear(&exact.texts);
    nh_strings_clear(&all.texts);
    return equations;
}

/* Four bits for each character of the longest centre. */
static slong precision_for(const nh_json *zeros)
{
    slong longest = 0;
    for (slong k = 0; k < zeros->count; k++) {
        const nh_json *center = nh_json_get(zeros->items[k], "center");
        for (slong i = 0; i < center->count; i++)
            longest = FLINT_MAX(longest, (slong)strcspn(center->items[i]->text, " "));
    }
    return 4 * longest + SPARE_BITS;
}

static void add_problem(nh_json *certificate, const nh_family *family, nh_env *env, slong prec)
{
    char *const *own = nh_model_names(family->model);
    char **numbered = nh_dialect_names(family->nvars, NULL);
    bool plain = true;
    for (slong i = 0; i < family->nvars; i++)
        plain &= nh_is_ball_name(own[i]);
    nh_json_set(certificate, "format", nh_json_string(NH_CERTIFICATE_FORMAT));
    nh_json_set(certificate, "version", nh_json_int(nh_certificate_version(NH_BALLS_KIND)));
    nh_json *variables = nh_json_set(certificate, "variables", nh_json_new(NH_JSON_ARRAY));
    for (slong i = 0; i < family->nvars; i++)
        nh_json_push(variables, nh_json_string(plain ? own[i] : numbered[i]));
    nh_json_set(certificate, "equations",
                spell_equations(family, env, plain ? own : numbered, prec));
    nh_dialect_names_free(numbered);
}

nh_status nh_certify_balls(char **document, nh_statement *statement, nh_findings *findings,
                           nh_env *env, const nh_model *model, nh_json *zeros)
{
    nh_family family;
    nh_status status = nh_family_init(&family, env, model);
    if (status == NH_OK && family.nparams > 0 && !family.sources)
        status = nh_fail(
            env, NH_UNDECIDED,
            "a certificate holds the coefficients as they are written: leave out --coeff-tol");
    const slong prec = precision_for(zeros);
    nh_json *certificate = nh_json_new(NH_JSON_OBJECT);
    if (status == NH_OK)
        add_problem(certificate, &family, env, prec);
    nh_json_set(certificate, "zeros", zeros);
    nh_json *witness = nh_json_set(certificate, "witness", nh_json_new(NH_JSON_OBJECT));
    nh_json_set(witness, "kind", nh_json_string(NH_BALLS_KIND));
    nh_json_set(witness, "precision", nh_json_int(prec));
    const char *failed_step = NULL;
    if (status == NH_OK)
        status = nh_verify(&failed_step, env, certificate);
    if (status == NH_EINPUT)
        status = nh_fail(env, NH_UNDECIDED, "no certificate was made: the verifier refused it: %s",
                         env->message);
    if (status == NH_OK) {
        nh_text text = {0};
        nh_certificate_write(&text, certificate);
        *document = nh_text_take(&text);
        if (statement)
            nh_read_statement(statement, findings, certificate);
    }
    nh_json_free(certificate);
    nh_family_clear(&family);
    return status;
}
