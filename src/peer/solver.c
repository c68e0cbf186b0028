#include "peer/solver.h"

#include <errno.h>
#include <math.h>
#include <unistd.h>

#include "base/sort.h"
#include "peer/peer.h"
#include "peer/process.h"

#define PREC 64

typedef struct {
    nh_text text;
    const nh_ball_system *system;
    uint64_t seed;
} writer;

slong nh_ball_poly_degree(const nh_ball_poly *f)
{
    slong degree = -1;
    for (slong t = 0; t < f->monomials.count; t++)
        if (!acb_is_zero(f->coeffs + t))
            degree = FLINT_MAX(
                degree, nh_monomial_degree(nh_monomials_at(&f->monomials, t), f->monomials.nvars));
    return degree;
}

/* A general number of modulus 1. */
static void set_random(acb_t z, writer *out)
{
    acb_set_d(z, ldexp((double)(nh_random(&out->seed) >> 11), -52));
    acb_exp_pi_i(z, z, PREC);
}

/* As digits and an exponent, which no locale changes and which phc reads at any size. */
static void add_part(nh_text *text, const arb_t part)
{
    MPFR_DECL_INIT(value, PREC);
    arf_get_mpfr(value, arb_midref(part), MPFR_RNDN);
    mpfr_exp_t exponent = 0;
    char digits[24];
    mpfr_get_str(digits, &exponent, 10, 17, value, MPFR_RNDN);
    const char *first = digits + (digits[0] == '-');
    nh_text_printf(text, "%c %c.%sE%+03ld", digits[0] == '-' ? '-' : '+', *first, first + 1,
                   (long)exponent - 1);
}

static void add_coefficient(writer *out, const acb_t z)
{
    nh_text_add(&out->text, "\n + (");
    add_part(&out->text, acb_realref(z));
    add_part(&out->text, acb_imagref(z));
    nh_text_add(&out->text, "*i)");
}

/* The terms of f, scaled so that the largest has a general coefficient of modulus 1. */
static void add_multiple(writer *out, const nh_ball_poly *f)
{
    acb_t scale, term;
    acb_init(scale);
    acb_init(term);
    const acb_struct *largest = f->coeffs;
    mag_t size, most;
    mag_init(size);
    mag_init(most);
    for (slong t = 0; t < f->monomials.count; t++) {
        acb_get_mag(size, f->coeffs + t);
        largest = mag_cmp(size, most) > 0 ? f->coeffs + t : largest;
        mag_max(most, most, size);
    }
    set_random(scale, out);
    acb_div(scale, scale, largest, PREC);
    for (slong t = 0; t < f->monomials.count; t++) {
        acb_mul(term, scale, f->coeffs + t, PREC);
        if (acb_contains_zero(term))
            continue;
        add_coefficient(out, term);
        const nh_exp *monomial = nh_monomials_at(&f->monomials, t);
        for (slong i = 0; i < out->system->nvars; i++)
            if (monomial[i] > 0)
                nh_text_printf(&out->text, "*v%ld^%ld", i + 1, (slong)monomial[i]);
    }
    mag_clear(most);
    mag_clear(size);
    acb_clear(term);
    acb_clear(scale);
}

/* A general one in the variables of a group, or for 0 in all. */
static void add_hyperplane(writer *out, const slong *groups, slong group)
{
    acb_t z;
    acb_init(z);
    for (slong i = 0; i < out->system->nvars; i++) {
        if (group > 0 && groups[i] != group)
            continue;
        set_random(z, out);
        add_coefficient(out, z);
        nh_text_printf(&out->text, "*v%ld", i + 1);
    }
    nh_text_add(&out->text, " - 1;\n");
    acb_clear(z);
}

/* Only equations of the lowest degrees are mixed in, which keeps the number of paths down. False if
 * an equation is a constant other than 0. */
static bool write_square(writer *out, const slong *groups)
{
    const nh_ball_system *system = out->system;
    slong *ranking = nh_range(system->count), *keys = NH_NEW(slong, system->count);
    slong count = 0, group_count = 0;
    bool solvable = true;
    for (slong k = 0; k < system->count; k++) {
        keys[k] = -nh_ball_poly_degree(system->polys + k);
        count += keys[k] < 0;
        solvable = solvable && keys[k] != 0;
    }
    nh_sort_by_key(ranking, system->count, keys);
    nh_text_printf(&out->text, "%ld\n", system->nvars);
    for (slong i = 0; i < system->nvars; i++) {
        /* phc numbers the variables as they first appear. */
        nh_text_printf(&out->text, " + 0*v%ld", i + 1);
        group_count = FLINT_MAX(group_count, groups ? groups[i] : 0);
    }
    const slong wanted = system->nvars - group_count;
    for (slong k = 0; k < FLINT_MIN(count, wanted); k++) {
        add_multiple(out, system->polys + ranking[k]);
        for (slong surplus = wanted; surplus < count; surplus++)
            add_multiple(out, system->polys + ranking[surplus]);
        nh_text_add(&out->text, ";\n");
    }
    for (slong k = count; k < wanted; k++)
        add_hyperplane(out, groups, 0);
    for (slong group = 1; group <= group_count; group++)
        add_hyperplane(out, groups, group);
    nh_free(keys);
    nh_free(ranking);
    return solvable;
}

static nh_status fail_at(nh_env *env, const char *path)
{
    return nh_fail(env, NH_EIO, "cannot use the solver's file %s: %s", path, strerror(errno));
}

static nh_status write_file(nh_env *env, const char *path, const char *contents)
{
    FILE *file = fopen(path, "we");
    const bool written = file && fputs(contents, file) != EOF;
    return file && fclose(file) == 0 && written ? NH_OK : fail_at(env, path);
}

static nh_status read_file(nh_text *contents, nh_env *env, const char *path)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return fail_at(env, path);
    char block[4096];
    for (size_t count = 1; count > 0;) {
        count = fread(block, 1, sizeof block, file);
        nh_text_add_bytes(contents, block, (slong)count);
    }
    const nh_status status = ferror(file) ? fail_at(env, path) : NH_OK;
    (void)fclose(file);
    return status;
}

/* phc appends the solutions to its input. A fixed seed makes the list the same each time. */
static nh_status run_in(nh_text *listing, nh_env *env, const char *folder, const char *system)
{
    nh_text input = {0}, output = {0}, said = {0};
    nh_text_printf(&input, "%s/system", folder);
    nh_text_printf(&output, "%s/output", folder);
    char program[] = "phc", black_box[] = "-b", seed[] = "-01";
    char *const argv[] = {program, black_box, seed, input.data, output.data, NULL};
    const double limit = env->options->time_limit;
    nh_status status = write_file(env, input.data, system);
    nh_progress(env, "%s is solving the system", NH_SOLVER_NAME);
    if (status == NH_OK)
        status = nh_run_program(&said, env, argv, "", limit > 0 ? limit : NH_PEER_SECONDS);
    if (status == NH_EIO)
        (void)nh_fail(env, status, "%s; --solve needs PHCpack, which Debian calls phcpack",
                      env->message);
    if (status == NH_OK && access(output.data, F_OK) != 0)
        status = nh_fail(env, NH_EIO, "phc wrote no output: %.300s", nh_text_string(&said));
    if (status == NH_OK)
        status = read_file(listing, env, input.data);
    (void)remove(input.data);
    (void)remove(output.data);
    nh_text_clear(&said);
    nh_text_clear(&output);
    nh_text_clear(&input);
    return status;
}

nh_status nh_run_solver(nh_text *listing, nh_env *env, const nh_ball_system *system,
                        const slong *groups)
{
    writer out = {.system = system, .seed = 1};
    const char *parent = getenv("TMPDIR");
    nh_text folder = {0};
    nh_text_printf(&folder, "%s/nh-mp-XXXXXX", parent && parent[0] == '/' ? parent : "/tmp");
    nh_status status = NH_OK;
    if (!write_square(&out, groups)) {
        nh_text_add(listing, out.text.data);
    } else if (!mkdtemp(folder.data)) {
        status = fail_at(env, folder.data);
    } else {
        status = run_in(listing, env, folder.data, out.text.data);
        (void)rmdir(folder.data);
    }
    nh_text_clear(&folder);
    nh_text_clear(&out.text);
    return status;
}
