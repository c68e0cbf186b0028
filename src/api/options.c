/* Options by name. */
#include <ctype.h>
#include <float.h>
#include <math.h>
#include <strings.h>

#include "api/call.h"

#define MOST_BITS 16777216
#define MOST_DEGREE 1000000000

typedef struct setting setting;
typedef bool parser(void *field, const setting *rule, const char *value);

struct setting {
    const char *name;
    parser *parse;
    size_t offset;
    const char *takes; /* for the message; for a choice, also the words in the enum's order */
    slong least, most;
};

/* The digits at *text, which moves past them. */
static bool read_count(slong *count, const char **text, slong least, slong most)
{
    const char *start = *text;
    slong value = 0;
    for (; isdigit((unsigned char)**text) && value <= most; ++*text)
        value = 10 * value + (**text - '0');
    *count = value;
    return *text > start && value >= least && value <= most;
}

static bool parse_count(void *field, const setting *rule, const char *value)
{
    return read_count(field, &value, rule->least, rule->most) && !*value;
}

static bool parse_threads(void *field, const setting *rule, const char *value)
{
    slong count = 0;
    const bool valid = parse_count(&count, rule, value);
    *(int *)field = valid ? (int)count : 0;
    return valid;
}

static bool parse_shard(void *field, const setting *rule, const char *value)
{
    nh_options *options = field;
    return read_count(&options->shard, &value, 1, rule->most) && *value++ == '/' &&
           read_count(&options->shard_count, &value, options->shard, rule->most) && !*value;
}

/* By MPFR, since strtod() follows the calling program's locale. */
static bool read_positive(double *number, const char **text)
{
    MPFR_DECL_INIT(value, DBL_MANT_DIG);
    char *end = NULL;
    (void)mpfr_strtofr(value, *text, &end, 10, MPFR_RNDN);
    *number = mpfr_get_d(value, MPFR_RNDN);
    *text = end;
    return isnormal(*number) && *number > 0;
}

static bool parse_positive(void *field, const setting *rule, const char *value)
{
    (void)rule;
    return read_positive(field, &value) && !*value;
}

static bool parse_tolerance(void *field, const setting *rule, const char *value)
{
    return parse_positive(field, rule, value) && *(double *)field < 1;
}

static bool parse_coefficient_tolerance(void *field, const setting *rule, const char *value)
{
    nh_options *options = field;
    options->coeff_tol = 0;
    options->exact_coefficients = value[0] == '0' && value[strspn(value, "0.")] == '\0';
    return options->exact_coefficients || parse_tolerance(&options->coeff_tol, rule, value);
}

static bool parse_size(void *field, const setting *rule, const char *value)
{
    static const char units[] = "KMGT";
    double bytes = 0;
    if (!read_positive(&bytes, &value))
        return false;
    const char *unit = *value ? strchr(units, toupper((unsigned char)*value)) : NULL;
    if (unit) {
        bytes = ldexp(bytes, 10 * (int)(unit - units + 1));
        value += strcasecmp(value + 1, "iB") == 0 ? 2 : 1;
    }
    *(size_t *)field = bytes < (double)SIZE_MAX ? (size_t)bytes : SIZE_MAX;
    return bytes >= (double)rule->least && (!*value || strcasecmp(value, "B") == 0);
}

/* The place of `value` in the list "a, b, c", or -1. */
static int find_word(const char *words, const char *value)
{
    for (int place = 0; *words; place++) {
        const size_t length = strcspn(words, ",");
        if (strlen(value) == length && strncmp(words, value, length) == 0)
            return place;
        words += length + strspn(words + length, ", ");
    }
    return -1;
}

static bool parse_choice(void *field, const setting *rule, const char *value)
{
    _Static_assert(sizeof(nh_method) == sizeof(int), "enums are written as int");
    return (*(int *)field = find_word(rule->takes, value)) >= 0;
}

static bool parse_switch(void *field, const setting *rule, const char *value)
{
    *(bool *)field = strcmp(value, "yes") == 0;
    return find_word(rule->takes, value) >= 0;
}

/* Free text, or one of the words that the rule takes. */
static bool parse_string(void *field, const setting *rule, const char *value)
{
    if (rule->takes && find_word(rule->takes, value) < 0)
        return false;
    nh_free(*(char **)field);
    *(char **)field = nh_copy_string(value);
    return true;
}

/* Each use adds to the list. */
static bool parse_more(void *field, const setting *rule, const char *value)
{
    (void)rule;
    char **list = field;
    if (!strchr(value, '='))
        return false;
    nh_text longer = {0};
    nh_text_printf(&longer, "%s%s%s", *list ? *list : "", *list ? ", " : "", value);
    nh_free(*list);
    *list = nh_text_take(&longer);
    return true;
}

#define AT(field) offsetof(nh_options, field)
#define SWITCH(name, field)                                                                        \
    {                                                                                              \
        name, parse_switch, AT(field), "yes, no", 0, 0                                             \
    }
#define STRING(name, field, words)                                                                 \
    {                                                                                              \
        name, parse_string, AT(field), words, 0, 0                                                 \
    }
#define COUNT(name, field, least, most)                                                            \
    {                                                                                              \
        name, parse_count, AT(field), NULL, least, most                                            \
    }

static const setting settings[] = {
    COUNT("prec", prec, 2, MOST_BITS),
    COUNT("max-prec", max_prec, 2, MOST_BITS),
    {"tol", parse_tolerance, AT(tol), "a number between 1e-307 and 1, such as 1e-8", 0, 0},
    {"coeff-tol", parse_coefficient_tolerance, 0,
     "0, or a number between 1e-307 and 1, such as 1e-8", 0, 0},
    SWITCH("exact", exact),
    {"method", parse_choice, AT(method),
     "auto, staircase, macaulay, mourrain, homogenize, sylvester, sylvester-mourrain, mora", 0, 0},
    {"check", parse_choice, AT(check), "exact, modular, none, auto", 0, 0},
    {"order", parse_choice, AT(tie), "ds, Ds", 0, 0},
    SWITCH("basis", basis),
    COUNT("max-degree", max_degree, 0, MOST_DEGREE),
    {"time-limit", parse_positive, AT(time_limit), "a positive number of seconds", 0, 0},
    {"max-memory", parse_size, AT(max_memory), "a size of 1M or more, such as 500M or 2G", 1 << 20,
     0},
    {"threads", parse_threads, AT(threads), NULL, 1, 1024},
    {"shard", parse_shard, 0, "K/N with K from 1 to N, such as 3/8", 0, 1000000000},
    SWITCH("verbose", verbose),
    SWITCH("svg", keep_spectra),
    STRING("from", from, NULL),
    STRING("vars", variables, NULL),
    {"set", parse_more, AT(settings), "names with their values, such as a=1/2,b=0.3", 0, 0},
    SWITCH("projective", projective),
    SWITCH("solve", solve),
    STRING("to", to, "nh, singular, m2, phc"),
    COUNT("degree", degree, 0, MOST_DEGREE),
    SWITCH("sylvester", sylvester),
    STRING("colon", colon, NULL),
    STRING("eliminate", eliminate, NULL),
    SWITCH("s-corners", s_corners),
    STRING("polynomial", polynomial, NULL),
    STRING("with", with, "mora, singular, m2"),
    STRING("against", against, NULL),
    COUNT("digits", digits, 1, 1000000),
};
static const setting *const settings_end = settings + sizeof settings / sizeof *settings;

nh_options *nh_options_new(void)
{
    nh_options *options = NH_NEW(nh_options, 1);
    *options = NH_DEFAULT_OPTIONS;
    return options;
}

void nh_options_free(nh_options *options)
{
    for (const setting *rule = settings; options && rule < settings_end; rule++)
        if (rule->parse == parse_string || rule->parse == parse_more)
            nh_free(*(char **)((char *)options + rule->offset));
    nh_free(options);
}

static nh_status refuse(nh_env *env, const setting *rule, const char *value)
{
    if (!rule->takes)
        return nh_fail(env, NH_EINPUT, "--%s takes a whole number from %ld to %ld, not '%.80s'",
                       rule->name, rule->least, rule->most, value);
    const bool words =
        rule->parse == parse_choice || rule->parse == parse_switch || rule->parse == parse_string;
    return nh_fail(env, NH_EINPUT,
                   words ? "--%s takes one of %s; not '%.80s'" : "--%s takes %s, not '%.80s'",
                   rule->name, rule->takes, value);
}

/* A precision that was left at its default gives way to the other. */
static void fit_precisions(nh_options *options, const setting *rule)
{
    const nh_options defaults = NH_DEFAULT_OPTIONS;
    options->prec_given |= rule->offset == AT(prec) && rule->parse == parse_count;
    options->max_prec_given |= rule->offset == AT(max_prec);
    if (!options->prec_given)
        options->prec = FLINT_MIN(defaults.prec, options->max_prec);
    if (!options->max_prec_given)
        options->max_prec = FLINT_MAX(defaults.max_prec, 4 * options->prec);
}

static nh_status set(nh_options *options, nh_env *env, const char *name, const char *value)
{
    if (!options || !name)
        return nh_fail(env, NH_EINPUT, "the options and the name must not be NULL");
    const setting *rule = settings;
    while (rule < settings_end && strcmp(rule->name, name) != 0)
        rule++;
    if (rule == settings_end)
        return nh_fail(env, NH_EINPUT, "there is no option '%.80s'", name);
    if (!value && rule->parse != parse_switch)
        return nh_fail(env, NH_EINPUT, "--%s needs a value", name);

    nh_options changed = *options;
    if (!rule->parse((char *)&changed + rule->offset, rule, value ? value : "yes"))
        return refuse(env, rule, value);
    fit_precisions(&changed, rule);
    *options = changed;
    return NH_OK;
}

nh_status nh_options_set(nh_options *options, const char *name, const char *value, nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, NULL);
    return nh_call_end(&call, set(options, env, name, value), error);
}

void nh_options_set_callbacks(nh_options *options, nh_line_callback *trace,
                              nh_line_callback *progress, nh_cancel_callback *cancelled, void *user)
{
    options->callbacks = (nh_callbacks){trace, progress, cancelled, user};
}
