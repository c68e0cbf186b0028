/* Both programs print "nh:poly" for each element, "nh:term 2,0,1:COEFFICIENT" for each of its
 * terms, and "nh:end". */
#include "peer/peer.h"

#include <math.h>

#include "peer/process.h"

#define MOST_QUOTED 200
#define DIGITS "0123456789"

static const char singular_program[] =
    "short = 0;\n"
    "ideal answer = std(equations);\n"
    "for (int element = 1; element <= ncols(answer); element++) {\n"
    "  print(\"nh:poly\");\n"
    "  for (poly rest = answer[element]; rest != 0; rest = rest - lead(rest)) {\n"
    "    print(\"nh:term \" + string(leadexp(rest)) + \":\" + string(leadcoef(rest)));\n"
    "  }\n"
    "  kill rest;\n"
    "}\n"
    "print(\"nh:end\");\n"
    "quit;\n";

static const char m2_program[] =
    "printWidth = 0;\n"
    "scan(flatten entries gens gb equations, element -> (\n"
    "  print \"nh:poly\";\n"
    "  scan(listForm element, (powers, number) ->\n"
    "    print(\"nh:term \" | demark(\",\", toString \\ powers) | \":\" | toString number))));\n"
    "print \"nh:end\";\n";

static bool skip(const char **at, const char *word)
{
    const bool found = strncmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

static bool read_integer(fmpz_t value, const char **at)
{
    nh_text digits = {0};
    nh_text_add_bytes(&digits, *at, (slong)strspn(*at, DIGITS));
    *at += digits.length;
    const bool found = digits.length > 0 && fmpz_set_str(value, digits.data, 10) == 0;
    nh_text_clear(&digits);
    return found;
}

/* -1 unless it is a natural number that an exponent can hold. */
static slong read_exponent(const char **at)
{
    fmpz_t value;
    fmpz_init(value);
    const bool fits = read_integer(value, at) && fmpz_cmp_si(value, INT32_MAX / 4) < 0;
    const slong exponent = fits ? fmpz_get_si(value) : -1;
    fmpz_clear(value);
    return exponent;
}

/* One of the summands in (-3/2*alpha^2+alpha) or -(3/2)*alpha^2+alpha. */
static bool read_summand(fmpq_t factor, slong *power, const char **at)
{
    const bool negative = skip(at, "-");
    skip(at, "+");
    skip(at, "(");
    fmpq_one(factor);
    const bool number = read_integer(fmpq_numref(factor), at);
    if (skip(at, "/") &&
        (!read_integer(fmpq_denref(factor), at) || fmpz_is_zero(fmpq_denref(factor))))
        return false;
    fmpq_canonicalise(factor);
    if (negative)
        fmpq_neg(factor, factor);
    skip(at, ")");
    skip(at, "*");
    *power = skip(at, NH_DIALECT_GENERATOR);
    if (*power && skip(at, "^"))
        *power = read_exponent(at);
    skip(at, ")");
    return *power > 0 || (number && *power == 0);
}

static bool read_coefficient(void *x, const nh_field *field, const char *at)
{
    const slong degree = field->number_field ? nh_number_field_degree(field->number_field) : 1;
    fmpq_t factor;
    fmpq_init(factor);
    slong power = 0;
    bool valid;
    skip(&at, "(");
    do {
        valid = read_summand(factor, &power, &at) && power < degree;
        if (valid && field->number_field)
            fmpq_poly_set_coeff_fmpq(x, power, factor);
        else if (valid)
            fmpq_set(x, factor);
    } while (valid && (*at == '+' || *at == '-'));
    fmpq_clear(factor);
    return valid && (*at == '\n' || *at == '\r');
}

static bool read_term(nh_system *basis, const char *at)
{
    const nh_ring ring = basis->ring;
    nh_exp *monomial = NH_NEW(nh_exp, ring.nvars);
    bool valid = basis->count > 0;
    for (slong v = 0; v < ring.nvars && valid; v++) {
        monomial[v] = (nh_exp)read_exponent(&at);
        valid = monomial[v] >= 0 && skip(&at, v + 1 < ring.nvars ? "," : ":");
    }
    valid = valid && read_coefficient(nh_poly_push(ring, basis->polys + basis->count - 1, monomial),
                                      ring.field, at);
    nh_free(monomial);
    return valid;
}

static nh_status fail_on_line(nh_env *env, const char *name, const char *line)
{
    return nh_fail(env, NH_EIO, "%s gave no standard basis; it said: %.*s", name,
                   (int)FLINT_MIN(strcspn(line, "\r\n"), MOST_QUOTED), line);
}

/* Singular marks an error with a question mark, and goes on as if there had been none. */
static nh_status read_basis(nh_system *basis, const char *name, const char *output)
{
    nh_env *env = basis->ring.field->env;
    for (const char *line = output; *line; line += strcspn(line, "\n"), skip(&line, "\n")) {
        const char *at = line + strspn(line, " ");
        if (skip(&at, "nh:end")) {
            for (slong k = 0; k < basis->count; k++)
                nh_poly_collect(basis->ring, basis->polys + k);
            return NH_OK;
        }
        if (skip(&at, "nh:poly"))
            nh_system_push(basis);
        else if (skip(&at, "nh:term ") ? !read_term(basis, at) : *at == '?')
            return fail_on_line(env, name, line);
    }
    return fail_on_line(env, name, *output ? output : "nothing");
}

nh_status nh_peer_basis(nh_system *basis, const nh_system *system, nh_dialect dialect)
{
    char singular[][12] = {"Singular", "--quiet", "--no-rc", "--no-tty"};
    char m2[][12] = {"M2", "--script", "/dev/stdin"};
    char *const singular_words[] = {singular[0], singular[1], singular[2], singular[3], NULL};
    char *const m2_words[] = {m2[0], m2[1], m2[2], NULL};
    char *const *argv = dialect == NH_DIALECT_M2 ? m2_words : singular_words;

    nh_env *env = system->ring.field->env;
    nh_text script = {0}, output = {0};
    char **names = nh_dialect_names(system->ring.nvars, NULL);
    nh_dialect_ring(&script, dialect, "localRing", system, names, env->options->tie);
    nh_dialect_ideal(&script, dialect, "equations", "localRing", system, names);
    nh_text_add(&script, dialect == NH_DIALECT_M2 ? m2_program : singular_program);
    nh_status status = nh_run_program(&output, env, argv, script.data,
                                      env->options->time_limit > 0 ? HUGE_VAL : NH_PEER_SECONDS);
    if (status == NH_OK || (status == NH_EIO && output.length > 0))
        status = read_basis(basis, argv[0], nh_text_string(&output));
    else if (status == NH_EIO)
        nh_fail(env, status, "%s; --with mora needs no other program", env->message);
    nh_dialect_names_free(names);
    nh_text_clear(&script);
    nh_text_clear(&output);
    return status;
}
