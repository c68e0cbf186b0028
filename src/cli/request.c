#include "request.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output.h"
#include "process.h"
#include "terminal.h"

static const nh_cli_command *find_command(const char *name)
{
    const nh_cli_command *command = nh_cli_commands + 1;
    while (command->name && strcmp(command->name, name) != 0)
        command++;
    return command->name ? command : NULL;
}

enum { NO_SLIP = 3 };

/* How far `name` is from `known`, if by one stretch of up to two letters or by an ending. */
static size_t slip_between(const char *name, size_t length, const char *known)
{
    const size_t own = strlen(known), shorter = own < length ? own : length;
    size_t front = 0, back = 0;
    while (front < shorter && name[front] == known[front])
        front++;
    while (front + back < shorter && name[length - 1 - back] == known[own - 1 - back])
        back++;
    const size_t slip = front == shorter && front > 2 ? 1 : own + length - shorter - front - back;
    return front + back > 1 ? slip : NO_SLIP;
}

static const char *similar_option(const char *name, size_t length)
{
    const char *best = NULL;
    size_t least = NO_SLIP;
    for (const nh_cli_option *option = nh_cli_options; option->name; option++) {
        const size_t slip = slip_between(name, length, option->name);
        if (slip < least) {
            least = slip;
            best = option->name;
        }
    }
    return best;
}

/* `word` names no file. False if it seems to be something else, which is then said. */
static bool check_missing_file(const char *word, bool may_be_command)
{
    for (const nh_cli_command *command = nh_cli_commands + 1; may_be_command && command->name;
         command++)
        if (!strpbrk(word, "./") && slip_between(word, strlen(word), command->name) < NO_SLIP)
            return nh_cli_say("'%s' is neither a command nor a file; did you mean '%s'?", word,
                              command->name);
    if (strpbrk(word, "^*+="))
        return nh_cli_say(
            "'%s' is not a file; give a polynomial with -e, as in nh-mp -e 'y^2 - x^3'", word);
    return true;
}

/* `word` starts with a dash. Sets *value to what is attached to the option, if anything. */
static const nh_cli_option *find_option(const char *word, const char **value)
{
    const bool long_form = word[1] == '-';
    const char *name = word + 1 + long_form;
    const size_t length = strcspn(name, "=");
    const nh_cli_option *by_letter = NULL;
    for (const nh_cli_option *option = nh_cli_options; option->name; option++) {
        if (strlen(option->name) == length && strncmp(option->name, name, length) == 0) {
            *value = name[length] ? name + length + 1 : NULL;
            return option;
        }
        if (!long_form && option->letter == name[0] && (option->value || !name[1]))
            by_letter = option;
    }
    *value = by_letter && name[1] ? name + 1 : NULL;
    const char *similar = by_letter ? NULL : similar_option(name, length);
    if (similar)
        nh_cli_say("there is no option %s; did you mean --%s?", word, similar);
    else if (!by_letter)
        nh_cli_say("there is no option %s; nh-mp --help lists them", word);
    return by_letter;
}

static void take_word(nh_cli_request *request, const char *word)
{
    const bool first = request->command == nh_cli_commands && request->file_count == 0;
    if (first && find_command(word))
        request->command = find_command(word);
    else if (first && strcmp(word, "help") == 0)
        request->help = true;
    else
        request->files[request->file_count++] = word;
}

static bool split(nh_cli_request *request, int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--") == 0) {
            while (++i < argc)
                request->files[request->file_count++] = argv[i];
        } else if (argv[i][0] != '-' || !argv[i][1]) {
            take_word(request, argv[i]);
        } else {
            const char *word = argv[i], *value = NULL;
            const nh_cli_option *option = find_option(word, &value);
            if (!option)
                return false;
            if (!option->value && value)
                return nh_cli_say("--%s takes no value", option->name);
            if (option->value && !value && !(value = argv[++i]))
                return nh_cli_say("%s needs a value: %s %s", word, word, option->value);
            request->arguments[request->argument_count++] =
                (nh_cli_argument){option, value ? value : "yes"};
        }
    }
    return true;
}

const char *nh_cli_given(const nh_cli_request *request, const char *name)
{
    for (size_t i = request->argument_count; i-- > 0;)
        if (strcmp(request->arguments[i].option->name, name) == 0)
            return request->arguments[i].value;
    return NULL;
}

static bool apply(nh_cli_request *request, const nh_cli_argument *argument)
{
    const nh_cli_option *option = argument->option;
    const nh_cli_command *command = request->command, *owner = nh_cli_commands;
    while (!(option->commands & owner->bit))
        owner++;
    if (!(option->commands & command->bit) && command->bit == MAIN)
        return nh_cli_say("--%s belongs to a command: nh-mp %s %s", option->name, owner->name,
                          owner->usage);
    if (!(option->commands & command->bit))
        return nh_cli_say("--%s does not apply to %s; see nh-mp %s --help", option->name,
                          command->name, command->name);

    if (option->role == EQUATION)
        request->equations[request->equation_count++] = argument->value;
    if (option->role == FORM)
        request->form = option->name;
    if (option->role != SETTING && option->role != SVG_FILE)
        return true;
    nh_error error;
    const char *value = option->role == SETTING ? argument->value : NULL;
    return nh_options_set(request->options, option->name, value, &error) == NH_OK ||
           nh_cli_say("%s", error.message);
}

static bool check_pairs(const nh_cli_request *request)
{
    static const char *const rivals[][2] = {{"json", "latex"},
                                            {"with", "against"},
                                            {"verbose", "quiet"},
                                            {"solve", "point"},
                                            {"solve", "points"}};
    for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++)
        if (nh_cli_given(request, rivals[i][0]) && nh_cli_given(request, rivals[i][1]))
            return nh_cli_say("give --%s or --%s, not both", rivals[i][0], rivals[i][1]);
    size_t polynomials = 0;
    for (size_t i = 0; i < request->argument_count; i++)
        polynomials += request->arguments[i].option->letter == 'f';
    return polynomials < 2 || nh_cli_say("member takes one polynomial at a time");
}

static bool check_files(nh_cli_request *request)
{
    const nh_cli_command *command = request->command;
    const bool bare = command->bit == MAIN && request->file_count > 0;
    if (request->file_count > 0 && !(command->bit & (SVD | VERIFY | SUMMARY)) &&
        access(request->files[0], F_OK) != 0 && !check_missing_file(request->files[0], bare))
        return false;
    if (bare && (request->file_count > 1 || request->equation_count > 0) &&
        strcmp(request->files[0], "-") != 0 && access(request->files[0], F_OK) != 0)
        return nh_cli_say("'%s' is neither a command nor a file; see nh-mp --help",
                          request->files[0]);
    if (request->equation_count > 0 && request->file_count > 0)
        return nh_cli_say("give the system with -e or in the file '%s', not both",
                          request->files[0]);
    if (request->file_count > 1 && command->bit != SUMMARY)
        return nh_cli_say("one file at a time, so '%s' is one too many%s", request->files[1],
                          command->bit & (SVD | VERIFY) ? "" : "; points go with --points FILE");
    if (request->equation_count + request->file_count > 0)
        return true;
    if (isatty(STDIN_FILENO))
        return nh_cli_say("no input: nh-mp %s%s%s; see nh-mp --help",
                          command->bit == MAIN ? "" : command->name,
                          command->bit == MAIN ? "" : " ", command->usage);
    request->files[request->file_count++] = "-";
    request->input_assumed = true;
    return true;
}

static bool choose_picture(nh_cli_request *request)
{
    const char *path = request->svg_path, *panel = nh_cli_given(request, "panel");
    if (!path)
        return !panel || nh_cli_say("--panel needs --svg FILE");
    request->picture = !panel                            ? "svg"
                       : strcmp(panel, "staircase") == 0 ? "svg-staircase"
                       : strcmp(panel, "hilbert") == 0   ? "svg-hilbert"
                                                         : NULL;
    if (!request->picture)
        return nh_cli_say("--panel is staircase or hilbert, not '%s'", panel);

    static const char *const other_formats[] = {".pdf",  ".png", ".eps",  ".ps",  ".jpg",
                                                ".jpeg", ".gif", ".tiff", ".tex", ".tikz"};
    const char *ending = strrchr(path, '.') ? strrchr(path, '.') : "";
    for (size_t i = 0; i < sizeof other_formats / sizeof *other_formats; i++)
        if (strcasecmp(ending, other_formats[i]) == 0)
            return nh_cli_say("--svg writes SVG, so %s would be misnamed. End the name with .svg; "
                              "rsvg-convert or Inkscape makes PDF or PNG of that",
                              path);
    struct stat existing;
    if (strcasecmp(ending, ".svg") != 0 && !nh_cli_is_stdout(path) &&
        (stat(path, &existing) != 0 || S_ISREG(existing.st_mode)))
        (void)nh_cli_say("%s will hold SVG, though its name does not end with .svg", path);
    return true;
}

/* Before the work, which may be long. */
static bool check_paths(const nh_cli_request *request)
{
    const char *inputs[] = {request->file_count ? request->files[0] : NULL,
                            nh_cli_given(request, "points"), nh_cli_given(request, "against")};
    const char *output = request->svg_path ? request->svg_path : request->output_path;
    int piped = 0;
    for (int i = 0; i < 3; i++) {
        piped += inputs[i] && strcmp(inputs[i], "-") == 0;
        if (inputs[i] && output && nh_cli_would_replace(output, inputs[i]))
            return nh_cli_say("%s is the input; write to another file", output);
    }
    if (piped > 1)
        return nh_cli_say("only one of the inputs can come from standard input");
    return !output || nh_cli_can_write(output);
}

bool nh_cli_parse(nh_cli_request *request, int argc, char **argv)
{
    const size_t room = (size_t)argc + 1;
    *request = (nh_cli_request){.command = nh_cli_commands, .form = "text"};
    request->arguments = nh_cli_allocate(room, sizeof *request->arguments);
    request->files = nh_cli_allocate(room, sizeof *request->files);
    request->equations = nh_cli_allocate(room, sizeof *request->equations);
    request->options = nh_options_new();
    if (!split(request, argc, argv))
        return false;
    request->help |= nh_cli_given(request, "help") != NULL;
    request->version = nh_cli_given(request, "version") != NULL;
    request->quiet = nh_cli_given(request, "quiet") != NULL;
    request->svg_path = nh_cli_given(request, "svg");
    request->output_path = nh_cli_given(request, "output");
    if (request->help || request->version)
        return true;
    for (size_t i = 0; i < request->argument_count; i++)
        if (!apply(request, &request->arguments[i]))
            return false;
    return check_pairs(request) && check_files(request) && check_paths(request) &&
           choose_picture(request);
}

void nh_cli_request_clear(nh_cli_request *request)
{
    free(request->arguments);
    free(request->files);
    free(request->equations);
    nh_options_free(request->options);
}
