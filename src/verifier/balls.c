#include "verifier/balls.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_mat.h>
#else
#include <acb_mat.h>
#endif

#include "verifier/ball_program.h"
#include "verifier/keys.h"

enum { LEAST_PREC = 32, MOST_PREC = 1 << 22, MOST_VARIABLES = 2000 };

typedef struct {
    acb_ptr centre, radii, box; /* the box holds the polydisc */
    const nh_json *real;        /* NULL if nothing is claimed */
    arf_t low, high;            /* of a linear form on the box */
    slong number;
} polydisc;

static void read_vector(acb_ptr values, const nh_ball_program *program, const nh_json *zero,
                        const char *key)
{
    const nh_json *texts = nh_key_array(program->checker, zero, key, NH_JSON_STRING);
    if (texts->count != program->variables->count)
        NH_MALFORMED(program->checker, "\"%s\" must have an entry for each variable", key);
    for (slong i = 0; i < texts->count && program->checker->status == NH_OK; i++)
        nh_ball_read_constant(values + i, program->checker, texts->items[i]->text, key,
                              program->prec);
}

static void read_polydisc(polydisc *own, const nh_ball_program *program, const nh_json *zero,
                          slong size)
{
    const slong n = program->variables->count;
    read_vector(own->centre, program, zero, "center");
    read_vector(own->radii, program, zero, "radii");
    own->real = nh_json_get(zero, "real");
    if (own->real && own->real->kind != NH_JSON_TRUE && own->real->kind != NH_JSON_FALSE)
        NH_MALFORMED(program->checker, "\"real\" must be true or false");
    nh_refuse_other_keys(program->checker, zero, own->real ? 3 : 2, "a zero");
    arb_t form;
    mag_t radius;
    arb_init(form);
    mag_init(radius);
    for (slong i = 0; i < n; i++) {
        const bool free =
            acb_is_real(own->radii + i) && arb_is_positive(acb_realref(own->radii + i));
        size -= free ? 1 : acb_is_zero(own->radii + i) ? 0 : n + 1;
        acb_get_mag(radius, own->radii + i);
        acb_set(own->box + i, own->centre + i);
        acb_add_error_mag(own->box + i, radius);
        /* Any weights will do; these seldom give two zeros one value. */
        arb_addmul_ui(form, acb_realref(own->box + i), n_powmod2(3, 2 * i + 40, 1000003),
                      program->prec);
        arb_addmul_ui(form, acb_imagref(own->box + i), n_powmod2(3, 2 * i + 41, 1000003),
                      program->prec);
    }
    if (size != 0)
        NH_MALFORMED(program->checker,
                     "\"radii\" must have a positive entry for each equation, and otherwise 0");
    arb_get_interval_arf(own->low, own->high, form, program->prec);
    arb_clear(form);
    mag_clear(radius);
}

/* Whether |Y f| + |1 - Y J| r < r in each row. `image` is Y times the values, and the Jacobian. */
static bool contracts(const acb_mat_t image, const polydisc *own, const slong *columns, slong prec)
{
    bool inside = true;
    acb_t entry;
    arb_t sum, size;
    acb_init(entry);
    arb_init(sum);
    arb_init(size);
    for (slong i = 0; i < acb_mat_nrows(image); i++) {
        acb_abs(sum, acb_mat_entry(image, i, 0), prec);
        for (slong j = 0; j < acb_mat_nrows(image); j++) {
            acb_sub_ui(entry, acb_mat_entry(image, i, j + 1), i == j, prec);
            acb_abs(size, entry, prec);
            arb_addmul(sum, size, acb_realref(own->radii + columns[j]), prec);
        }
        inside = inside && arb_lt(sum, acb_realref(own->radii + columns[i]));
    }
    acb_clear(entry);
    arb_clear(sum);
    arb_clear(size);
    return inside;
}

static void check_contraction(const nh_ball_program *program, const polydisc *own, slong size)
{
    slong *columns = NH_NEW(slong, size);
    for (slong i = 0, count = 0; i < program->variables->count; i++)
        if (!acb_is_zero(own->radii + i))
            columns[count++] = i;
    acb_ptr values = _acb_vec_init(size * (size + 2)), rows = values + size;
    nh_ball_program_run(values, program, own->centre, columns, 0);
    nh_ball_program_run(rows, program, own->box, columns, size);
    acb_mat_t inverse, both;
    acb_mat_init(inverse, size, size);
    acb_mat_init(both, size, size + 1);
    for (slong i = 0; i < size; i++) {
        acb_set(acb_mat_entry(both, i, 0), values + i);
        for (slong j = 0; j < size; j++) {
            acb_set(acb_mat_entry(both, i, j + 1), rows + i * (size + 1) + j + 1);
            acb_get_mid(acb_mat_entry(inverse, i, j), acb_mat_entry(both, i, j + 1));
        }
    }
    /* The theorem holds for any Y, so nothing rests on the inverse. */
    if (nh_checker_spend(program->checker, size * size * size) &&
        acb_mat_approx_inv(inverse, inverse, program->prec)) {
        acb_mat_get_mid(inverse, inverse);
        acb_mat_mul(both, inverse, both, program->prec);
    }
    if (!contracts(both, own, columns, program->prec))
        NH_REJECT(program->checker, "contraction", "Krawczyk's test fails for zero %ld",
                  own->number);
    acb_mat_clear(inverse);
    acb_mat_clear(both);
    _acb_vec_clear(values, size * (size + 2));
    nh_free(columns);
}

static void check_reality(const nh_ball_program *program, const polydisc *own)
{
    const slong n = program->variables->count;
    bool apart = false;
    for (slong i = 0; i < n; i++)
        apart |= !arb_contains_zero(acb_imagref(own->box + i));
    if (own->real && own->real->kind == NH_JSON_TRUE &&
        (program->complex || !_acb_vec_is_real(own->centre, n)))
        NH_REJECT(program->checker, "real",
                  "the equations, or the centre of zero %ld, are not real", own->number);
    if (own->real && own->real->kind == NH_JSON_FALSE && !apart)
        NH_REJECT(program->checker, "real", "the polydisc of zero %ld may hold a real point",
                  own->number);
}

static int compare_lows(const void *a, const void *b)
{
    return arf_cmp(((const polydisc *)a)->low, ((const polydisc *)b)->low);
}

/* Boxes that meet have forms that meet. */
static void check_disjoint(nh_checker *checker, polydisc *all, slong count, slong nvars)
{
    qsort(all, (size_t)count, sizeof *all, compare_lows);
    for (const polydisc *a = all; a < all + count; a++) {
        for (const polydisc *b = a + 1;
             b < all + count && arf_cmp(b->low, a->high) <= 0 && nh_checker_spend(checker, nvars);
             b++) {
            bool meet = true;
            for (slong i = 0; i < nvars; i++)
                meet = meet && acb_overlaps(a->box + i, b->box + i);
            if (meet)
                NH_REJECT(checker, "distinct", "the polydiscs of zeros %ld and %ld may meet",
                          FLINT_MIN(a->number, b->number), FLINT_MAX(a->number, b->number));
        }
    }
}

static void check_zeros(const nh_ball_program *program, const nh_json *zeros, slong size)
{
    nh_checker *checker = program->checker;
    const slong n = program->variables->count, count = zeros->count;
    acb_ptr room = _acb_vec_init(3 * n * count);
    polydisc *all = NH_NEW(polydisc, count);
    for (slong k = 0; k < count; k++) {
        acb_ptr own = room + 3 * n * k;
        all[k] = (polydisc){own, own + n, own + 2 * n, .number = k + 1};
        arf_init(all[k].low);
        arf_init(all[k].high);
        if (checker->status == NH_OK)
            read_polydisc(all + k, program, zeros->items[k], size);
    }
    for (slong k = 0; k < count && checker->status == NH_OK; k++) {
        check_contraction(program, all + k, size);
        check_reality(program, all + k);
    }
    if (checker->status == NH_OK)
        check_disjoint(checker, all, count, n);
    for (slong k = 0; k < count; k++) {
        arf_clear(all[k].low);
        arf_clear(all[k].high);
    }
    nh_free(all);
    _acb_vec_clear(room, 3 * n * count);
}

static void check_names(nh_checker *checker, const nh_json *variables)
{
    if (variables->count > MOST_VARIABLES)
        NH_MALFORMED(checker, "there are more than %d variables", MOST_VARIABLES);
    for (slong i = 0; i < variables->count && checker->status == NH_OK; i++) {
        if (!nh_is_ball_name(variables->items[i]->text))
            NH_MALFORMED(checker, "\"variables\" holds something that is not a name");
        for (slong j = 0; j < i; j++)
            if (strcmp(variables->items[i]->text, variables->items[j]->text) == 0)
                NH_MALFORMED(checker, "the name %s is declared twice", variables->items[i]->text);
    }
}

void nh_verify_balls(nh_checker *checker, const nh_json *file)
{
    const nh_json *variables = nh_key_array(checker, file, "variables", NH_JSON_STRING);
    const nh_json *equations = nh_key_array(checker, file, "equations", NH_JSON_STRING);
    const nh_json *zeros = nh_key_array(checker, file, "zeros", NH_JSON_OBJECT);
    const nh_json *witness = nh_key(checker, file, "witness", NH_JSON_OBJECT);
    const slong prec =
        strtol(nh_key(checker, witness, "precision", NH_JSON_NUMBER)->text, NULL, 10);
    nh_refuse_other_keys(checker, file, 6, "the certificate");
    nh_refuse_other_keys(checker, witness, 2, "the witness");
    check_names(checker, variables);
    if (prec < LEAST_PREC || prec > MOST_PREC)
        NH_MALFORMED(checker, "\"precision\" must be from %d to %d", LEAST_PREC, MOST_PREC);
    if (zeros->count == 0 || equations->count == 0 || equations->count > variables->count)
        NH_MALFORMED(checker,
                     "there must be a zero, an equation, and no fewer variables than equations");
    double balls = 3.0 * (double)variables->count * (double)(zeros->count + variables->count);
    for (slong k = 0; k < equations->count; k++)
        balls += (double)strlen(equations->items[k]->text);
    const double each = sizeof(struct nh_json) + sizeof(acb_struct) + (double)prec / 4;
    nh_checker_reserve(checker, balls * each);
    nh_ball_program program = {checker, variables, .prec = prec};
    for (slong k = 0; k < equations->count && checker->status == NH_OK; k++)
        nh_ball_program_read(&program, equations->items[k]->text, k + 1);
    if (nh_checker_reserve(checker,
                           (double)program.most_height * (double)variables->count * each) &&
        checker->status == NH_OK)
        check_zeros(&program, zeros, equations->count);
    nh_ball_program_clear(&program);
}
