/* Runs libnhmp for the Python package, in a process of its own. GMP and FLINT end a process that
 * is refused memory, and must not take an interpreter with them.
 *
 * Requests and replies are pairs of strings, a tag and a value, each ended by NUL. A request starts
 * with "command", gives options as "--prec", the input, and each "form" that results are wanted in,
 * and ends with "run". The reply ends with "status". Closing the input stops the run. */
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <nhmp.h>

#include "cli/process.h"
#include "cli/syntax.h"

enum { SECONDS_TO_STOP = 2, DOUBLE_BITS = 53 };

typedef struct field {
    char *tag, *value;
    struct field *next;
} field;

static atomic_bool abandoned;

static void *watch_input(void *unused)
{
    struct pollfd input = {.fd = STDIN_FILENO};
    while (poll(&input, 1, -1) < 0 && errno == EINTR)
        continue;
    abandoned = true;
    alarm(SECONDS_TO_STOP);
    return unused;
}

static int is_abandoned(void *user)
{
    (void)user;
    return abandoned;
}

static void reply(const char *tag, const char *value)
{
    if (value)
        (void)printf("%s%c%s%c", tag, '\0', value, '\0');
}

static void reply_now(const char *tag, const char *value)
{
    reply(tag, value);
    (void)fflush(stdout);
}

static void reply_trace(void *user, const char *line)
{
    (void)user;
    reply_now("trace", line);
}

static void reply_progress(void *user, const char *line)
{
    (void)user;
    reply_now("progress", line);
}

static void reply_coordinates(const nh_result *result)
{
    mpc_t coordinate;
    mpc_init2(coordinate, DOUBLE_BITS);
    for (size_t i = 0; nh_result_point(coordinate, NULL, result, i) == NH_OK; i++) {
        char spelled[64];
        (void)snprintf(spelled, sizeof spelled, "%.17g%+.17gj",
                       mpfr_get_d(mpc_realref(coordinate), MPFR_RNDN),
                       mpfr_get_d(mpc_imagref(coordinate), MPFR_RNDN));
        reply("coordinate", spelled);
    }
    mpc_clear(coordinate);
}

static void reply_result(const char *tag, nh_result *result, const field *request)
{
    for (const field *form = request; form; form = form->next)
        if (strcmp(form->tag, "form") == 0)
            reply(form->value, nh_result_write(result, form->value));
    reply_coordinates(result);
    reply("negative", nh_result_is_negative(result) ? "yes" : NULL);
    reply_now(tag, nh_result_message(result));
}

static int receive(void *request, nh_result *result)
{
    reply_result("result", result, request);
    return 0;
}

static void free_request(field *request)
{
    while (request) {
        field *next = request->next;
        free(request->tag);
        free(request->value);
        free(request);
        request = next;
    }
}

static bool read_string(char **string)
{
    size_t capacity = 0;
    const ssize_t length = getdelim(string, &capacity, '\0', stdin);
    return length > 0 && (*string)[length - 1] == '\0';
}

/* NULL at the end of the input. */
static field *read_request(void)
{
    field *request = NULL;
    for (field **end = &request;; end = &(*end)->next) {
        *end = nh_cli_allocate(1, sizeof **end);
        if (!read_string(&(*end)->tag) || !read_string(&(*end)->value))
            break;
        if (strcmp((*end)->tag, "run") == 0)
            return request;
    }
    free_request(request);
    return NULL;
}

/* For free(). It ends with NULL. */
static const char **values_of(const field *request, const char *tag, size_t *count)
{
    size_t length = 1;
    for (const field *item = request; item; item = item->next)
        length++;
    const char **values = nh_cli_allocate(length, sizeof *values);
    for (*count = 0; request; request = request->next)
        if (strcmp(request->tag, tag) == 0)
            values[(*count)++] = request->value;
    return values;
}

static const char *value_of(const field *request, const char *tag)
{
    while (request && strcmp(request->tag, tag) != 0)
        request = request->next;
    return request ? request->value : NULL;
}

/* The library ignores an option that a job has no use for; like the command, we refuse it. */
static nh_status set_option(nh_options *options, const nh_cli_command *command, const char *name,
                            const char *value, nh_error *error)
{
    const nh_cli_option *option = nh_cli_options;
    while (option->name && strcmp(option->name, name) != 0)
        option++;
    if (option->name && (option->commands & command->bit) &&
        (option->role == SETTING || option->role == SVG_FILE))
        return nh_options_set(options, name, value, error);
    (void)snprintf(error->message, sizeof error->message,
                   option->name ? "--%.80s does not apply here" : "there is no option --%.80s",
                   name);
    return NH_EINPUT;
}

static nh_status read_problem(nh_problem **problem, const field *request, const nh_options *options,
                              nh_error *error)
{
    size_t count = 0;
    const char **equations = values_of(request, "equation", &count);
    const char *file = value_of(request, "file"), *source = value_of(request, "source");
    nh_status status = file ? nh_problem_from_file(problem, file, options, error)
                       : source
                           ? nh_problem_from_string(problem, source, options, error)
                           : nh_problem_from_equations(problem, equations, count, options, error);
    free(equations);
    for (; request && status == NH_OK; request = request->next) {
        if (strcmp(request->tag, "point") == 0)
            status = nh_problem_add_points(*problem, request->value, error);
        else if (strcmp(request->tag, "points") == 0)
            status = nh_problem_add_points_file(*problem, request->value, error);
    }
    if (status == NH_OK)
        reply("notes", nh_problem_notes(*problem));
    return status;
}

static nh_status run_command(const nh_cli_command *command, field *request,
                             const nh_options *options, nh_error *error)
{
    size_t count = 0;
    const char **files = values_of(request, "file", &count);
    nh_problem *problem = NULL;
    nh_result *result = NULL, *totals = NULL;
    nh_status status = NH_OK;
    if (command->bit == SUMMARY)
        status = nh_summarize(&totals, files, count, receive, request, error);
    else if (command->bit & (SVD | VERIFY))
        status = nh_run_file(&result, command->name, files[0], options, error);
    else
        status = read_problem(&problem, request, options, error);
    if (status == NH_OK && problem)
        status =
            command->bit & (CERTIFY | CONVERT)
                ? nh_run(&result, command->name, problem, options, error)
                : nh_run_each(&totals, command->name, problem, options, receive, request, error);
    if (result)
        reply_result("result", result, request);
    if (totals)
        reply_result("totals", totals, request);
    nh_result_free(result);
    nh_result_free(totals);
    nh_problem_free(problem);
    free(files);
    return status;
}

static void serve(field *request)
{
    const nh_cli_command *command = nh_cli_commands;
    while (command->name && strcmp(command->name, request->value) != 0)
        command++;
    nh_error error = {"there is no such command"};
    nh_options *options = nh_options_new();
    nh_options_set_callbacks(options, reply_trace,
                             value_of(request, "progress") ? reply_progress : NULL, is_abandoned,
                             NULL);
    nh_status status = command->name ? NH_OK : NH_EINPUT;
    for (const field *item = request; item && status == NH_OK; item = item->next)
        if (strncmp(item->tag, "--", 2) == 0)
            status = set_option(options, command, item->tag + 2, item->value, &error);
    if (status == NH_OK)
        status = run_command(command, request, options, &error);
    nh_options_free(options);
    reply("error", error.message);
    reply_now("status", (char[]){(char)('0' + status), '\0'});
}

int main(void)
{
    nh_cli_guard_process();
    pthread_t watcher;
    if (pthread_create(&watcher, NULL, watch_input, NULL) != 0)
        return EXIT_PARTIAL;
    for (field *request; (request = read_request()); free_request(request))
        serve(request);
    nh_cleanup();
    return pthread_join(watcher, NULL);
}
