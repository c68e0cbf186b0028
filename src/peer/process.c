#include "peer/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#define POLL_MILLISECONDS 50
#define EXIT_POLL_MILLISECONDS 2
#define NOT_STARTED 127 /* the exit status by which some systems report a failed exec */

typedef struct {
    nh_env *env;
    const char *name;
    double seconds, started;
    pid_t id;
} child;

static nh_status fail_to_start(nh_env *env, const char *name, int error)
{
    if (error == ENOENT)
        return nh_fail(env, NH_EIO, "%s is not installed, or not on the PATH", name);
    return nh_fail(env, NH_EIO, "cannot start %s: %s", name, strerror(error));
}

static nh_status check_time(const child *self)
{
    if (nh_seconds() > self->started + self->seconds)
        return nh_fail(self->env, NH_ELIMIT,
                       "%s gave no answer in %g s; --time-limit sets another limit", self->name,
                       self->seconds);
    return nh_env_check(self->env);
}

static nh_status start(child *self, char *const *argv, int input, int output)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error != 0)
        return fail_to_start(self->env, self->name, error);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO && error == 0; stream++)
        error = posix_spawn_file_actions_adddup2(&actions, stream == STDIN_FILENO ? input : output,
                                                 stream);
    if (error == 0)
        error = posix_spawnp(&self->id, argv[0], &actions, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error == 0 ? NH_OK : fail_to_start(self->env, self->name, error);
}

static nh_status read_output(nh_text *output, const child *self, int stream)
{
    for (;;) {
        NH_TRY(check_time(self));
        if (poll(&(struct pollfd){stream, POLLIN, 0}, 1, POLL_MILLISECONDS) <= 0)
            continue;
        char block[4096];
        const ssize_t count = read(stream, block, sizeof block);
        if (count == 0)
            return NH_OK;
        if (count > 0)
            nh_text_add_bytes(output, block, count);
        else if (errno != EINTR)
            return nh_fail(self->env, NH_EIO, "cannot read from %s: %s", self->name,
                           strerror(errno));
    }
}

/* Waits for the child while `status` and the budget allow, and then ends it. */
static nh_status finish(const child *self, nh_status status)
{
    int code = 0;
    while (status == NH_OK) {
        /* A host that ignores SIGCHLD leaves nothing to wait for, and the output must then do. */
        if (waitpid(self->id, &code, WNOHANG) != 0)
            break;
        (void)poll(NULL, 0, EXIT_POLL_MILLISECONDS);
        status = check_time(self);
    }
    if (status != NH_OK) {
        kill(self->id, SIGKILL);
        while (waitpid(self->id, &code, 0) < 0 && errno == EINTR)
            continue;
        return status;
    }
    if (WIFSIGNALED(code)) {
        /* Ctrl-C reaches the child too. */
        NH_TRY(nh_env_check(self->env));
        return nh_fail(self->env, NH_EIO, "%s was ended by signal %d", self->name, WTERMSIG(code));
    }
    if (WEXITSTATUS(code) == NOT_STARTED)
        return fail_to_start(self->env, self->name, ENOENT);
    if (WEXITSTATUS(code) != 0)
        return nh_fail(self->env, NH_EIO, "%s failed with exit status %d", self->name,
                       WEXITSTATUS(code));
    return NH_OK;
}

static nh_status run_on_file(nh_text *output, child *self, char *const *argv, int input)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_to_start(self->env, self->name, errno);
    nh_status status = start(self, argv, input, ends[1]);
    close(ends[1]);
    if (status == NH_OK)
        status = finish(self, read_output(output, self, ends[0]));
    close(ends[0]);
    return status;
}

nh_status nh_run_program(nh_text *output, nh_env *env, char *const *argv, const char *input,
                         double seconds)
{
    /* A nameless file, unlike a pipe, can neither block us nor raise SIGPIPE. */
    FILE *file = tmpfile();
    child self = {env, argv[0], seconds, nh_seconds(), 0};
    nh_status status;
    if (!file || fputs(input, file) == EOF || fflush(file) != 0 || fseek(file, 0, SEEK_SET) != 0)
        status = nh_fail(env, NH_EIO, "cannot write a temporary file for %s: %s", argv[0],
                         strerror(errno));
    else
        status = run_on_file(output, &self, argv, fileno(file));
    if (file)
        (void)fclose(file);
    return status;
}
