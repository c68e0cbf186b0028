#include "support/unit.h"

#include <ftw.h>
#include <math.h>
#include <sys/stat.h>

#include "base/cgroup.h"

#define GROUPS "proc/self/cgroup"
#define MOUNTS "proc/self/mountinfo"
#define UNIFIED "30 23 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    return remove(path);
}

/* `files` has a name, then its text, for each. */
static void check(const char *const *files, double bytes, double cores)
{
    char root[] = "cgroup-XXXXXX", path[200];
    assert_non_null(mkdtemp(root));
    for (; *files; files += 2) {
        (void)snprintf(path, sizeof path, "%s/%s", root, files[0]);
        for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
            *slash = 0;
            (void)mkdir(path, 0700);
            *slash = '/';
        }
        FILE *file = fopen(path, "w");
        assert_true(file && fputs(files[1], file) >= 0 && fclose(file) == 0);
    }
    const nh_cgroup_limits limits = nh_cgroup_read(root);
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
    if (limits.bytes != bytes || limits.cores != cores)
        fail_msg("%g bytes and %g cores, not %g and %g", limits.bytes, limits.cores, bytes, cores);
}

#define CHECK(bytes, cores, ...) check((const char *const[]){__VA_ARGS__, NULL}, bytes, cores)

static void version_2_gives_the_least_limit_on_the_way_up(void **state)
{
    (void)state;
    CHECK(5e9, 1.5, GROUPS, "0::/job/step/task\n", MOUNTS, UNIFIED, "cg/job/step/task/memory.max",
          "max\n", "cg/job/step/task/cpu.max", "max 100000\n", "cg/job/step/memory.max",
          "6000000000\n", "cg/job/step/cpu.max", "75000 50000\n", "cg/job/memory.max",
          "5000000000\n", "cg/job/cpu.max", "400000 100000\n", "cg/other/memory.max", "1\n");
    CHECK(700, HUGE_VAL, GROUPS, "0::/\n", MOUNTS, UNIFIED, "cg/memory.max", "900\n",
          "cg/memory.high", "700\n");
}

static void version_1_has_a_hierarchy_for_each_controller(void **state)
{
    (void)state;
    static const char mounts[] =
        UNIFIED "1 1 0:1 / /set rw - cgroup cgroup rw,cpuset\n"
                "2 1 0:2 / /m rw - cgroup cgroup rw,memory\n"
                "3 1 0:3 / /c rw master:1 - cgroup cgroup rw,cpu,cpuacct\n";
    CHECK(4096, 2, GROUPS, "5:cpuset:/wrong\n4:memory:/slurm/job:1\n2:cpuacct,cpu:/a\n0::/\n",
          MOUNTS, mounts, "m/memory.limit_in_bytes", "9223372036854771712\n",
          "m/slurm/job:1/memory.limit_in_bytes", "4096\n", "c/cpu.cfs_quota_us", "-1\n",
          "c/cpu.cfs_period_us", "100000\n", "c/a/cpu.cfs_quota_us", "200000\n",
          "c/a/cpu.cfs_period_us", "100000\n", "set/a/cpu.cfs_quota_us", "1\n",
          "set/a/cpu.cfs_period_us", "1\n");
}

static void a_container_mounts_its_own_group_as_the_top(void **state)
{
    (void)state;
    static const char mount[] = "2 1 0:2 /pod\\134x2d1 /my\\040cg ro - cgroup cgroup rw,memory\n";
    CHECK(512, HUGE_VAL, GROUPS, "4:memory:/pod\\x2d1\n", MOUNTS, mount,
          "my cg/memory.limit_in_bytes", "512\n");
    CHECK(HUGE_VAL, HUGE_VAL, GROUPS, "4:memory:/pod\\x2d12\n", MOUNTS, mount,
          "my cg/memory.limit_in_bytes", "512\n");
    CHECK(HUGE_VAL, HUGE_VAL, GROUPS, "0::/../other\n", MOUNTS, UNIFIED, "cg/memory.max", "512\n");
}

static void absent_or_damaged_files_set_no_limit(void **state)
{
    (void)state;
    CHECK(HUGE_VAL, HUGE_VAL, "empty", "");
    CHECK(HUGE_VAL, HUGE_VAL, GROUPS, "\n0\n0:\n", MOUNTS, "\n - cgroup\n1 - cgroup2 a b\n");
    CHECK(HUGE_VAL, HUGE_VAL, GROUPS, "0::/", MOUNTS, UNIFIED, "cg/memory.max", "", "cg/cpu.max",
          "50000 0\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_2_gives_the_least_limit_on_the_way_up),
        cmocka_unit_test(version_1_has_a_hierarchy_for_each_controller),
        cmocka_unit_test(a_container_mounts_its_own_group_as_the_top),
        cmocka_unit_test(absent_or_damaged_files_set_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
