/* Times the main job as a library call, from reading the file to the JSON.
 *
 *     call FILE [OPTION VALUE]...
 *
 * Prints the median seconds, the growth of peak memory in the first call in KiB, and the JSON. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <nhmp.h>

#define MOST_CALLS 9
#define ENOUGH_SECONDS 1.5

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Not getrusage(), whose figure starts from the parent's. */
static long peak_kib(void)
{
    long peak = 0;
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status))
        if (strncmp(line, "VmHWM:", 6) == 0)
            peak = strtol(line + 6, NULL, 10);
    if (status)
        (void)fclose(status);
    return peak;
}

static int ascending(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static nh_result *solve(const char *path, const nh_options *options, nh_error *error)
{
    nh_problem *problem = NULL;
    nh_result *result = NULL;
    if (nh_problem_from_file(&problem, path, options, error) == NH_OK)
        (void)nh_run(&result, "main", problem, options, error);
    if (result)
        (void)nh_result_write(result, "json");
    nh_problem_free(problem);
    return result;
}

int main(int argc, char **argv)
{
    nh_error error = {"usage: call FILE [OPTION VALUE]..."};
    nh_options *options = nh_options_new();
    int sound = argc > 1 && argc % 2 == 0;
    for (int i = 2; sound && i < argc; i += 2)
        sound = nh_options_set(options, argv[i], argv[i + 1], &error) == NH_OK;

    double times[MOST_CALLS], spent = 0;
    long growth = -peak_kib();
    size_t calls = 0;
    nh_result *result = NULL;
    for (; sound && calls < MOST_CALLS && spent < ENOUGH_SECONDS; calls++) {
        nh_result_free(result);
        const double start = seconds();
        result = solve(argv[1], options, &error);
        spent += times[calls] = seconds() - start;
        growth += calls == 0 ? peak_kib() : 0;
        sound = result != NULL;
    }
    if (sound) {
        qsort(times, calls, sizeof *times, ascending);
        printf("%.6f %ld %s\n", times[calls / 2], growth, nh_result_write(result, "json"));
    } else {
        (void)fprintf(stderr, "%s\n", error.message);
    }
    nh_result_free(result);
    nh_options_free(options);
    return !sound;
}
