#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "process.h"
#include "terminal.h"

static bool cannot_write(const char *path)
{
    return nh_cli_say("cannot write %s: %s", path, strerror(errno));
}

static char *join(const char *first, const char *second, const char *third)
{
    const size_t size = strlen(first) + strlen(second) + strlen(third) + 1;
    char *joined = nh_cli_allocate(size, 1);
    (void)stpcpy(stpcpy(stpcpy(joined, first), second), third);
    return joined;
}

static bool write_all(int file, const char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        const ssize_t count = write(file, text, left);
        if (count < 0 && errno != EINTR)
            return false;
        text += count > 0 ? count : 0;
        left -= count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool nh_cli_print(const char *before, const char *text, const char *after)
{
    char *whole = join(before, text, after);
    nh_cli_pause_progress();
    const int failure = write_all(STDOUT_FILENO, whole) ? 0 : errno;
    nh_cli_resume_progress();
    free(whole);
    errno = failure;
    return !failure || cannot_write("the output");
}

bool nh_cli_close_stdout(void)
{
    /* Network file systems report a full disk only now. EBADF: nothing was written, or that failed.
     */
    return (fflush(stdout) == 0 && !ferror(stdout) && (fclose(stdout) == 0 || errno == EBADF)) ||
           cannot_write("the output");
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool nh_cli_is_stdout(const char *path)
{
    struct stat named, own;
    return strcmp(path, "-") == 0 ||
           (stat(path, &named) == 0 && fstat(STDOUT_FILENO, &own) == 0 && same_file(&named, &own));
}

bool nh_cli_would_replace(const char *output, const char *input)
{
    struct stat a, b;
    return stat(output, &a) == 0 && stat(input, &b) == 0 && S_ISREG(a.st_mode) && same_file(&a, &b);
}

bool nh_cli_can_write(const char *path)
{
    struct stat existing;
    if (nh_cli_is_stdout(path))
        return true;
    if (stat(path, &existing) == 0) {
        errno = EISDIR;
        return (!S_ISDIR(existing.st_mode) && access(path, W_OK) == 0) || cannot_write(path);
    }
    char *copy = join(path, "", "");
    const bool writable = (*path && access(dirname(copy), W_OK | X_OK) == 0) || cannot_write(path);
    free(copy);
    return writable;
}

/* Closes the file, and leaves the first failure in errno. */
static bool fill(int file, const char *text, bool regular)
{
    const bool written = write_all(file, text) && (!regular || fsync(file) == 0 || errno == EINVAL);
    const int failure = errno;
    const bool closed = close(file) == 0;
    if (!written)
        errno = failure;
    return written && closed;
}

static bool replace(const char *path, const char *text, mode_t mode)
{
    char *resolved = realpath(path, NULL); /* a symbolic link stays one */
    const char *target = resolved ? resolved : path;
    char *temporary = join(target, ".XXXXXX", "");
    const int file = mkstemp(temporary);
    if (file >= 0)
        (void)fchmod(file, mode); /* some file systems have no modes */
    const bool replaced = (file >= 0 && fill(file, text, true) && rename(temporary, target) == 0) ||
                          cannot_write(path);
    if (file >= 0 && !replaced)
        (void)unlink(temporary);
    free(temporary);
    free(resolved);
    return replaced;
}

bool nh_cli_write_file(const char *path, const char *text)
{
    struct stat existing;
    if (nh_cli_is_stdout(path))
        return nh_cli_print("", text, "");
    if (stat(path, &existing) != 0) {
        const mode_t mask = umask(0);
        umask(mask);
        return replace(path, text, 0666 & ~mask);
    }
    if (S_ISREG(existing.st_mode))
        return replace(path, text, existing.st_mode & 0777);
    const int file = open(path, O_WRONLY | O_CLOEXEC);
    return (file >= 0 && fill(file, text, false)) || cannot_write(path);
}
