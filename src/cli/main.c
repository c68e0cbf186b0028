/* nh-mp: runs what the command line asks for, and shows the results. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "output.h"
#include "process.h"
#include "request.h"
#include "terminal.h"

typedef struct {
    const nh_cli_request *request;
    int exit_status;
    size_t received, shown;
    bool table, output_failed;
} session;

static void raise_status(session *run, int exit_status)
{
    if (exit_status > run->exit_status)
        run->exit_status = exit_status;
}

static int exit_status_of(nh_status status)
{
    if (status == NH_ELIMIT || status == NH_ECANCELLED || status == NH_UNDECIDED)
        return EXIT_PARTIAL;
    return status == NH_OK ? EXIT_YES : EXIT_BAD_INPUT;
}

static void note_failure(session *run, nh_status status, const nh_error *error)
{
    if (status != NH_OK && !run->output_failed)
        nh_cli_say("%s", error->message);
    raise_status(run, exit_status_of(status));
}

static void print(session *run, const char *before, const char *text, const char *after)
{
    if (text && !run->output_failed)
        run->output_failed = !nh_cli_print(before, text, after);
}

static bool wants(const session *run, const char *form)
{
    return strcmp(run->request->form, form) == 0;
}

static bool is_one_of_many(nh_result *result)
{
    const char *count = nh_result_key(result, "point_count");
    return count && strcmp(count, "1") != 0;
}

static void print_result(session *run, nh_result *result, bool many)
{
    const bool failed = exit_status_of(nh_result_status(result)) == EXIT_BAD_INPUT;
    const bool latex = wants(run, "latex");
    if (wants(run, "json")) {
        print(run, "", nh_result_write(result, "json"), "\n");
    } else if (run->table) {
        if (!run->shown++)
            print(run, "", nh_result_write(result, latex ? "latex-heading" : "heading"), "");
        print(run, "", nh_result_write(result, latex ? "latex-row" : "row"), "");
    } else if (many ? !(latex && nh_result_key(result, "same_as")) : !failed) {
        const char *form = latex && run->shown ? "latex-next" : run->request->form;
        print(run, run->shown++ ? "\n" : "", nh_result_write(result, form), "");
    }
}

static void judge(session *run, nh_result *result, bool many)
{
    const nh_status status = nh_result_status(result);
    raise_status(run, nh_result_is_negative(result) ? EXIT_NO : exit_status_of(status));
    if (status != NH_OK && !many)
        nh_cli_say("%s", nh_result_message(result));
    else if (status != NH_OK && !run->request->quiet)
        nh_cli_say("%s (point %s)", nh_result_message(result), nh_result_key(result, "index"));
}

static bool has_table(const session *run)
{
    const nh_cli_request *request = run->request;
    return (request->command->bit & (MAIN | SUMMARY)) ||
           (request->command->bit == MILNOR && nh_cli_given(request, "solve"));
}

static int receive(void *user, nh_result *result)
{
    session *run = user;
    const nh_cli_request *request = run->request;
    /* Asking for a key makes the whole report, which a row of the table does not need. */
    const bool many =
        run->received > 0 || is_one_of_many(result) || request->command->bit == SUMMARY;
    const bool stated = wants(run, "latex") && !is_one_of_many(result);
    run->table =
        many && !wants(run, "json") && !stated && has_table(run) && !nh_cli_given(request, "basis");
    run->received++;
    print_result(run, result, many);
    judge(run, result, many);
    return run->output_failed;
}

static void show_totals(session *run, nh_result *totals)
{
    if (totals && run->received == 0 && nh_result_status(totals) == NH_OK && !run->request->quiet)
        nh_cli_say(nh_cli_given(run->request, "shard") ? "this shard has no points"
                   : nh_cli_given(run->request, "solve")
                       ? "the solver found no point, which does not prove that there is none"
                       : "the input lists no points");
    const bool listed = run->table || run->received != 1;
    if (totals && listed && wants(run, "text") && has_table(run))
        print(run, run->shown ? "\n" : "", nh_result_write(totals, "text"), "");
    else if (totals && run->table)
        print(run, "", nh_result_write(totals, "latex"), "");
    nh_result_free(totals);
}

/* A job whose result goes to a file: where that is standard output, it replaces the report. */
static void run_to_file(session *run, const nh_problem *problem)
{
    const nh_cli_request *request = run->request;
    const char *path = request->svg_path ? request->svg_path : request->output_path;
    nh_error error;
    nh_result *result = NULL;
    const nh_status status =
        nh_run(&result, request->command->name, problem, request->options, &error);
    if (!result) {
        note_failure(run, status, &error);
        return;
    }
    const char *document =
        nh_result_write(result, request->svg_path ? request->picture : "document");
    path = path ? path : "-";
    if (document)
        run->output_failed = !nh_cli_write_file(path, document);
    if (request->command->bit != CONVERT && !(document && nh_cli_is_stdout(path)))
        print_result(run, result, false);
    judge(run, result, false);
    if (!document && strcmp(path, "-") != 0)
        nh_cli_say("%s was not written", path);
    nh_result_free(result);
}

static nh_status read_problem(nh_problem **problem, const nh_cli_request *request, nh_error *error)
{
    nh_status status =
        request->equation_count > 0
            ? nh_problem_from_equations(problem, request->equations, request->equation_count,
                                        request->options, error)
            : nh_problem_from_file(problem, request->files[0], request->options, error);
    for (size_t i = 0; i < request->argument_count && status == NH_OK; i++) {
        const nh_cli_argument *argument = &request->arguments[i];
        if (argument->option->role == POINT)
            status = nh_problem_add_points(*problem, argument->value, error);
        else if (argument->option->role == POINTS_FILE)
            status = nh_problem_add_points_file(*problem, argument->value, error);
    }
    for (const char *notes = status == NH_OK && !request->quiet ? nh_problem_notes(*problem) : "";
         *notes; notes += strspn(notes, "\n")) {
        const int length = (int)strcspn(notes, "\n");
        nh_cli_say("%.*s", length, notes);
        notes += length;
    }
    return status;
}

static void run_on_problem(session *run)
{
    const nh_cli_request *request = run->request;
    nh_error error;
    nh_problem *problem = NULL;
    nh_status status = read_problem(&problem, request, &error);
    nh_cli_catch_interrupts();
    nh_cli_watch(request->options, request->quiet);
    if (status == NH_OK && (request->svg_path || (request->command->bit & (CERTIFY | CONVERT)))) {
        run_to_file(run, problem);
    } else if (status == NH_OK) {
        nh_result *totals = NULL;
        status = nh_run_each(&totals, request->command->name, problem, request->options, receive,
                             run, &error);
        show_totals(run, totals);
    }
    note_failure(run, status, &error);
    if (!problem && request->input_assumed)
        nh_cli_say("standard input was read, since no file or -e was given; see nh-mp --help");
    nh_problem_free(problem);
}

static void run_on_file(session *run)
{
    const nh_cli_request *request = run->request;
    nh_error error;
    nh_result *result = NULL;
    nh_cli_catch_interrupts();
    nh_cli_watch(request->options, request->quiet);
    const nh_status status =
        nh_run_file(&result, request->command->name, request->files[0], request->options, &error);
    if (result)
        (void)receive(run, result);
    else
        note_failure(run, status, &error);
    nh_result_free(result);
}

static void run_summary(session *run)
{
    nh_error error;
    nh_result *totals = NULL;
    const nh_status status =
        nh_summarize(&totals, run->request->files, run->request->file_count, receive, run, &error);
    show_totals(run, totals);
    note_failure(run, status, &error);
}

int main(int argc, char **argv)
{
    nh_cli_guard_process();
    nh_cli_request request;
    session run = {.request = &request};
    if (!nh_cli_parse(&request, argc, argv))
        run.exit_status = EXIT_BAD_INPUT;
    else if (request.help)
        nh_cli_print_help(request.command);
    else if (request.version)
        printf("nh-mp %s\n", nh_version());
    else if (request.command->bit == SUMMARY)
        run_summary(&run);
    else if (request.command->bit & (SVD | VERIFY))
        run_on_file(&run);
    else
        run_on_problem(&run);

    nh_cli_pause_progress();
    nh_cli_resume_progress();
    nh_cli_request_clear(&request);
    nh_cleanup();
    return run.output_failed || !nh_cli_close_stdout() ? EXIT_BAD_INPUT : run.exit_status;
}
