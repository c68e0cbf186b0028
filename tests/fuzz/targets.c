#include "targets.h"

#include "certificate/certificate.h"
#include "read/matrix_market.h"
#include "read/read.h"
#include "write/convert.h"
#include "write/native.h"

enum { MOST_POINTS = 6 };

static void require(bool promise, const char *what, const char *detail)
{
    if (promise)
        return;
    fprintf(stderr, "broken promise: %s\n%.2000s\n", what, detail);
    abort();
}

/* Bad input is named with its line and column. */
static bool accepted(nh_status status, const char *message)
{
    const char *place = message + strcspn(message, ":");
    const size_t line = *place ? strspn(place + 1, "0123456789") : 0;
    require(status != NH_EINPUT || (line > 0 && place[1 + line] == ':'), "errors have a place",
            message);
    return status == NH_OK;
}

static bool visit_points(nh_env *env, const nh_problem *problem, const nh_model *model)
{
    nh_points *points = nh_points_open(problem);
    bool found = true, all_read = true;
    while (found) {
        nh_point point;
        accepted(nh_points_next(points, env, &point, &found), env->message);
        require(point.index < 10000, "a pass over the points ends", "");
        if (found && point.error) {
            all_read = accepted(NH_EINPUT, point.error);
        } else if (found && model && point.index <= MOST_POINTS) {
            nh_germ germ;
            const nh_status status = nh_model_germ(&germ, env, model, point.coordinates);
            if (status != NH_ENOTZERO && accepted(status, env->message) && germ.field) {
                nh_system terms;
                accepted(nh_germ_terms(&terms, NULL, &germ, germ.field, 2), env->message);
                nh_system_clear(&terms);
            }
            nh_germ_clear(&germ);
        }
        nh_point_clear(&point);
    }
    nh_points_close(points);
    return all_read;
}

static void check_round_trip(nh_env *env, const nh_problem *problem)
{
    nh_text text = {0};
    nh_problem *again = NULL;
    if (nh_write_native(&text, env, problem) == NH_OK && text.length < 1 << 16) {
        const nh_status status =
            nh_read_string(&again, env, text.data, text.length, "again", "nh", NULL);
        const bool limited =
            status != NH_OK && (status != NH_EINPUT || strstr(env->message, "limit"));
        require(limited || again, env->message, text.data);
        require(limited || (again->nvars == problem->nvars &&
                            again->equation_count == problem->equation_count),
                "the native file reads back", text.data);
    }
    nh_read_free(again);
    nh_text_clear(&text);
}

static bool expand(nh_env *env, nh_status status, nh_problem *problem, const nh_extras *extras)
{
    nh_model *model = NULL;
    bool whole = accepted(status, env->message);
    if (whole) {
        whole = nh_model_new(&model, env, problem, extras) == NH_OK;
        whole &= visit_points(env, problem, model);
    }
    if (whole)
        check_round_trip(env, problem);
    nh_model_free(model);
    return whole;
}

static bool read_system(nh_env *env, const char *format, const nh_text *input)
{
    nh_problem *problem;
    const nh_status status =
        nh_read_string(&problem, env, input->data, input->length, "in", format, NULL);
    const bool whole = expand(env, status, problem, NULL);
    nh_read_free(problem);
    return whole;
}

static bool run_format(nh_env *env, const fuzz_target *target, const nh_text *input)
{
    return read_system(env, target->name, input);
}

/* By content, as most files are, and as an -e string. */
static bool run_native(nh_env *env, const fuzz_target *target, const nh_text *input)
{
    (void)target;
    nh_problem *problem;
    const char *const equations[] = {input->data};
    accepted(nh_read_equations(&problem, env, equations, 1, NULL, "x,y,z"), env->message);
    nh_read_free(problem);
    return read_system(env, NULL, input);
}

static nh_problem *plane_curve(nh_env *env)
{
    static const char text[] = "variables: x, y\nconstants: a = sqrt(2)\nx*y";
    nh_problem *problem;
    require(nh_read_string(&problem, env, text, sizeof text - 1, "system", NULL, NULL) == NH_OK,
            "the fixed system is read", env->message);
    return problem;
}

static bool run_points(nh_env *env, const fuzz_target *target, const nh_text *input)
{
    nh_problem *problem = plane_curve(env);
    const bool whole =
        expand(env, nh_read_points_text(problem, env, input->data, target->name), problem, NULL);
    nh_read_free(problem);
    return whole;
}

static bool run_basis(nh_env *env, const fuzz_target *target, const nh_text *input)
{
    nh_problem *problem = plane_curve(env);
    nh_expr_list list = {0};
    nh_expr *one;
    accepted(nh_read_polynomial(&one, env, problem, input->data, "-f"), env->message);
    nh_expr_free(one);
    const nh_status status =
        nh_read_polynomials_text(&list, env, problem, input->data, target->name);
    const bool whole = expand(env, status, problem, &(nh_extras){list.items, list.count, true});
    nh_expr_list_clear(&list);
    nh_read_free(problem);
    return whole;
}

static bool run_matrix(nh_env *env, const fuzz_target *target, const nh_text *input)
{
    nh_exact_mat matrix = {0};
    nh_source *source = NULL;
    nh_status status = nh_source_from_bytes(&source, env, input->data, input->length, target->name);
    if (status == NH_OK)
        status = nh_read_matrix_market(&matrix, env, source);
    nh_source_free(source);
    nh_exact_mat_clear(&matrix);
    return accepted(status, env->message);
}

static bool run_verify(nh_env *env, const fuzz_target *target, const nh_text *input)
{
    nh_statement statement = {0};
    nh_findings findings = {0};
    const nh_status status =
        nh_check_certificate(&statement, &findings, env, input->data, input->length, target->name);
    const bool verified = status == NH_OK && statement.kind;
    nh_statement_clear(&statement);
    nh_findings_clear(&findings);
    return verified;
}

static int write_row(void *user, nh_result *result)
{
    (void)user;
    nh_result_write(result, "row");
    return 0;
}

static bool run_summary(nh_env *env, const fuzz_target *target, const nh_text *input)
{
    (void)env;
    FILE *file = tmpfile();
    require(file && fwrite(input->data, 1, (size_t)input->length, file) == (size_t)input->length &&
                fflush(file) == 0 && fseek(file, 0, SEEK_SET) == 0,
            "a temporary file is written", target->name);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    const char *const paths[] = {path};
    nh_result *totals = NULL;
    const nh_status status = nh_summarize(&totals, paths, 1, write_row, NULL, NULL);
    if (totals) {
        nh_result_write(totals, "text");
        nh_result_write(totals, "json");
    }
    nh_result_free(totals);
    fclose(file);
    return status == NH_OK;
}

const fuzz_target fuzz_targets[] = {{"nh", run_native},
                                    {"phc", run_format},
                                    {"bertini", run_format},
                                    {"msolve", run_format},
                                    {"singular", run_format},
                                    {"m2", run_format},
                                    {"julia", run_format},
                                    {"python", run_format},
                                    {"sage", run_format},
                                    {"matlab", run_format},
                                    {"maple", run_format},
                                    {"mathematica", run_format},
                                    {"latex", run_format},
                                    {"points", run_points},
                                    {"basis", run_basis},
                                    {"mtx", run_matrix},
                                    {"summary", run_summary},
                                    {"verify", run_verify},
                                    {NULL, NULL}};

const fuzz_target *fuzz_find_target(const char *name)
{
    for (const fuzz_target *target = fuzz_targets; name && target->name; target++)
        if (strcmp(target->name, name) == 0)
            return target;
    return NULL;
}

bool fuzz_run(const fuzz_target *target, const char *bytes, slong length)
{
    nh_options options = NH_DEFAULT_OPTIONS;
    options.threads = 1;
    options.time_limit = 2;
    options.max_memory = (size_t)1500 << 20; /* libFuzzer gives up at 2 GiB */
    nh_env env;
    nh_text input = {0};
    nh_env_init(&env, &options);
    nh_text_add_bytes(&input, bytes, length);
    const bool whole = target->run(&env, target, &input);
    nh_text_clear(&input);
    nh_env_clear(&env);
    return whole;
}
