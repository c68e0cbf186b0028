#include "terminal.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "process.h"

#define FIRST_DRAWN_SECONDS 0.5
#define REDRAWN_SECONDS 0.1
#define ERASE_LINE "\r\033[K"

static struct {
    pthread_mutex_t lock;
    bool wanted, drawn;
    double started;
    _Atomic double due;
    char line[256];
} progress = {.lock = PTHREAD_MUTEX_INITIALIZER, .line = "working"};

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void nh_cli_pause_progress(void)
{
    pthread_mutex_lock(&progress.lock);
    if (progress.drawn)
        (void)fputs(ERASE_LINE, stderr);
    progress.drawn = false;
}

void nh_cli_resume_progress(void)
{
    pthread_mutex_unlock(&progress.lock);
}

static void redraw_if_due(void)
{
    const double now = seconds();
    if (now < progress.due || pthread_mutex_trylock(&progress.lock) != 0)
        return;
    progress.due = now + REDRAWN_SECONDS;
    struct winsize window;
    const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    char line[sizeof progress.line + 32];
    (void)snprintf(line, sizeof line, "%.1f s: %s", now - progress.started, progress.line);
    (void)fprintf(stderr, ERASE_LINE "%.*s", known ? window.ws_col - 1 : 79, line);
    progress.drawn = true;
    pthread_mutex_unlock(&progress.lock);
}

static void show_progress(void *user, const char *line)
{
    (void)user;
    pthread_mutex_lock(&progress.lock);
    (void)snprintf(progress.line, sizeof progress.line, "%s", line);
    pthread_mutex_unlock(&progress.lock);
    redraw_if_due();
}

/* It is asked so often that it can keep the clock on the line going, with no thread of ours. */
static int ask_to_stop(void *user)
{
    (void)user;
    if (progress.wanted)
        redraw_if_due();
    return nh_cli_interrupted();
}

static void show_trace(void *user, const char *line)
{
    (void)user;
    nh_cli_pause_progress();
    (void)fprintf(stderr, "%s\n", line);
    nh_cli_resume_progress();
}

void nh_cli_watch(nh_options *options, bool quiet)
{
    const char *terminal = getenv("TERM");
    progress.wanted =
        !quiet && isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    progress.started = seconds();
    progress.due = progress.started + FIRST_DRAWN_SECONDS;
    nh_options_set_callbacks(options, show_trace, progress.wanted ? show_progress : NULL,
                             ask_to_stop, NULL);
}

/* As in FILE:LINE:COLUMN: cause, which editors can follow. */
static bool starts_with_place(const char *message)
{
    const char *end = strstr(message, ": ");
    for (int numbers = 0; end && numbers < 2; numbers++) {
        const char *digits = end;
        while (digits > message && digits[-1] >= '0' && digits[-1] <= '9')
            digits--;
        end = digits < end && digits > message && digits[-1] == ':' ? digits - 1 : NULL;
    }
    return end != NULL;
}

bool nh_cli_say(const char *format, ...)
{
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    /* A file's name may hold what a terminal would obey: ASCII's controls, or those of Latin-1. */
    for (char *at = message; *at; at++) {
        const bool upper = *at == '\xC2' && (at[1] & 0xE0) == 0x80;
        if (upper)
            *at++ = '?';
        if (upper || ((unsigned char)*at < ' ' && *at != '\n') || *at == '\x7F')
            *at = '?';
    }
    nh_cli_pause_progress();
    (void)fprintf(stderr, "%s%s\n", starts_with_place(message) ? "" : "nh-mp: ", message);
    nh_cli_resume_progress();
    return false;
}
