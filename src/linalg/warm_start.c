/* Jacobi in doubles gives the rotation to some 45 bits. Each Newton step then makes all the small
 * rotations at once, as a matrix product, restores unitarity, and doubles the bits. */
#include "linalg/double_jacobi.h"
#include "linalg/jacobi.h"

#define DOUBLE_BITS 44
/* Columns whose squares agree to this many bits are a cluster, and are left to the sweeps. */
#define CLUSTER_BITS 24
/* A step must start from this many bits, beyond those lost in summing over the columns. */
#define LEAST_BITS 6
#define MOST_STEPS 64

typedef struct {
    nh_jacobi *jacobi;
    const nh_double_jacobi *start;
    nh_panel next_columns, next_rotation;
    nh_mat step;  /* row t holds what each column adds to column t */
    slong *sizes; /* of the columns */
    slong goal, dot_bits;
    bool only_unitary;                    /* treat all the columns as one cluster */
    atomic_bool needs_all_bits;           /* even for values alone, as in a cluster */
    _Atomic slong largest, narrowest_gap; /* the step's exponent; the gap in bits */
} newton;

static void raise_to(_Atomic slong *maximum, slong value)
{
    slong seen = *maximum;
    while (value > seen && !atomic_compare_exchange_weak(maximum, &seen, value))
        continue;
}

static void round_to_multiple(mpfr_ptr to, mpfr_ptr from, slong unit)
{
    mpfr_mul_2si(from, from, -unit, MPFR_RNDN);
    mpfr_rint(to, from, MPFR_RNDN);
    mpfr_mul_2si(to, to, unit, MPFR_RNDN);
}

/* Sets what column `from` adds to column `to`, and spoils `value`. It is cut to the bits that the
 * goal needs, which is exact for the columns and the rotation alike, and cheap to multiply by. */
static void set_step(newton *n, slong from, slong to, mpc_ptr value)
{
    const slong excess = FLINT_MAX(n->sizes[from] - n->sizes[to], 0);
    raise_to(&n->largest, nh_mpc_exponent(value) + excess);
    mpc_ptr entry = nh_mat_at(&n->step, to, from);
    round_to_multiple(mpc_realref(entry), mpc_realref(value), -n->goal - excess);
    if (n->jacobi->parts == 2)
        round_to_multiple(mpc_imagref(entry), mpc_imagref(value), -n->goal - excess);
}

static void take_sizes(newton *n)
{
    for (slong col = 0; col < n->jacobi->count; col++) {
        const nh_packed *column = n->jacobi->columns.vectors + col;
        n->sizes[col] = column->norm == 0 ? column->exponent : nh_packed_size(column);
    }
}

static mpc_ptr numbers_for(const newton *n, nh_worker *worker)
{
    return nh_worker_numbers(worker, n->goal + 16);
}

/* Finds the column's Rayleigh quotient, and the step that brings the rotation's column to length 1.
 */
static void measure_column(void *context, nh_worker *worker, slong col)
{
    newton *n = context;
    const nh_packed *x = n->jacobi->columns.vectors + col, *v = n->jacobi->rotation.vectors + col;
    mpc_ptr square = numbers_for(n, worker), length = square + 1;
    nh_packed_dot(worker, square, x, x, n->dot_bits);
    nh_packed_dot(worker, length, v, v, n->dot_bits);
    mpfr_div(mpc_realref(square), mpc_realref(square), mpc_realref(length), MPFR_RNDN);
    mpc_set(n->jacobi->squares + col, square, MPC_RNDNN);
    mpfr_ui_sub(mpc_realref(length), 1, mpc_realref(length), MPFR_RNDN);
    mpfr_div_2ui(mpc_realref(length), mpc_realref(length), 1, MPFR_RNDN);
    set_step(n, col, col, length);
}

/* With Rayleigh quotients a >= b, and dot products s of the columns and r of the rotation's, the
 * smaller column takes e = (b r - s) / (a - b) of the larger, and gives it -conj(r + e). In a
 * cluster e = -b r / (a + b), which mends r alone and spares a small column. */
static bool measure_pair(void *context, nh_worker *worker, slong first, slong second)
{
    newton *n = context;
    const nh_jacobi *jacobi = n->jacobi;
    const bool in_order =
        !mpfr_less_p(mpc_realref(jacobi->squares + first), mpc_realref(jacobi->squares + second));
    const slong i = in_order ? first : second, j = in_order ? second : first;
    mpfr_srcptr a = mpc_realref(jacobi->squares + i), b = mpc_realref(jacobi->squares + j);
    mpc_ptr r = numbers_for(n, worker), s = r + 1, e = r + 2;
    mpfr_ptr divisor = mpc_realref(r + 3);

    nh_packed_dot(worker, r, jacobi->rotation.vectors + i, jacobi->rotation.vectors + j,
                  n->dot_bits);
    mpc_mul_fr(e, r, b, MPC_RNDNN);
    mpfr_sub(divisor, a, b, MPFR_RNDN);
    const slong gap = mpfr_zero_p(divisor) ? WORD_MAX : mpfr_get_exp(a) - mpfr_get_exp(divisor);
    if (gap < CLUSTER_BITS && !n->only_unitary) {
        raise_to(&n->narrowest_gap, gap);
        nh_packed_dot(worker, s, jacobi->columns.vectors + i, jacobi->columns.vectors + j,
                      n->dot_bits);
        mpc_sub(e, e, s, MPC_RNDNN);
    } else {
        if (!n->needs_all_bits)
            n->needs_all_bits = true;
        mpfr_add(divisor, a, b, MPFR_RNDN);
        mpfr_neg(divisor, divisor, MPFR_RNDN);
    }
    if (!mpfr_zero_p(divisor))
        mpc_div_fr(e, e, divisor, MPC_RNDNN);
    mpc_add(r, r, e, MPC_RNDNN);
    mpfr_neg(mpc_realref(r), mpc_realref(r), MPFR_RNDN);
    set_step(n, i, j, e);
    set_step(n, j, i, r);
    return true;
}

/* Sets the step, and the bits by which it is below 1: the accuracy so far. */
static nh_status find_step(newton *n, nh_workers *workers, slong *accuracy)
{
    const nh_jacobi *jacobi = n->jacobi;
    n->dot_bits = n->goal + 8 + nh_bits_in(jacobi->length) + n->narrowest_gap;
    n->largest = -n->goal;
    take_sizes(n);
    const double cost = 1000 + nh_packed_cost(jacobi->columns.vectors);
    NH_TRY(nh_workers_run(workers, jacobi->count, cost, measure_column, n));
    NH_TRY(nh_workers_pairs(workers, jacobi->count, cost, measure_pair, n));
    *accuracy = -n->largest;
    return NH_OK;
}

typedef struct {
    nh_panel *next;
    const nh_panel *panel;
    const nh_mat *step;
    bool add;
} update;

static void update_group(void *context, nh_worker *worker, slong group)
{
    const update *u = context;
    const slong first = group * NH_TARGETS, count = FLINT_MIN(NH_TARGETS, u->panel->count - first);
    for (slong col = first; col < first + count && u->add; col++)
        nh_packed_copy(u->next->vectors + col, u->panel->vectors + col);
    nh_packed_add(worker, u->next->vectors + first, count, nh_mat_at(u->step, first, 0),
                  u->panel->vectors, u->panel->count);
}

/* panel += panel * step if `add`; otherwise panel = panel * step, and `next` must be zero. */
static nh_status multiply(nh_workers *workers, nh_panel *panel, nh_panel *next, const nh_mat *step,
                          bool add)
{
    update u = {next, panel, step, add};
    const double cost = NH_TARGETS * (double)panel->count * nh_packed_cost(panel->vectors) / 2;
    NH_TRY(nh_workers_run(workers, (panel->count + NH_TARGETS - 1) / NH_TARGETS, cost, update_group,
                          &u));
    const nh_panel old = *panel;
    *panel = *next;
    *next = old;
    return NH_OK;
}

static void adopt_column(void *context, nh_worker *worker, slong col)
{
    newton *n = context;
    mpc_ptr share = numbers_for(n, worker);
    for (slong row = 0; row < n->jacobi->count; row++) {
        nh_double_jacobi_share(share, n->start, row, col);
        set_step(n, row, col, share);
    }
    const nh_line line = {nh_mat_at(&n->step, col, 0), 1, n->jacobi->count, .conjugate = false};
    nh_packed_load(worker, n->jacobi->rotation.vectors + col, &line);
}

static nh_status start_from_doubles(newton *n, nh_workers *workers, const nh_qr *qr)
{
    nh_jacobi *jacobi = n->jacobi;
    nh_double_jacobi start;
    nh_status status = nh_double_jacobi_init(&start, workers->env, qr, true);
    if (status == NH_OK)
        status = nh_double_jacobi_run(&start, workers, 53);
    n->start = &start;
    n->goal = 53;
    take_sizes(n);
    if (status == NH_OK)
        status =
            nh_workers_run(workers, jacobi->count, 400 * (double)jacobi->count, adopt_column, n);
    n->start = NULL;
    nh_double_jacobi_clear(&start);
    NH_TRY(status);
    return multiply(workers, &jacobi->columns, &n->next_columns, &n->step, false);
}

/* With no cluster, a Rayleigh quotient's error is of the second order in the step. */
static nh_status finish_values(newton *n, nh_workers *workers)
{
    nh_jacobi *jacobi = n->jacobi;
    n->goal = jacobi->bits - 16;
    n->dot_bits = jacobi->bits;
    jacobi->has_values = true;
    return nh_workers_run(workers, jacobi->count, nh_packed_cost(jacobi->columns.vectors),
                          measure_column, n);
}

static nh_status take_step(newton *n, nh_workers *workers)
{
    nh_jacobi *jacobi = n->jacobi;
    jacobi->sweeps++;
    NH_TRY(multiply(workers, &jacobi->columns, &n->next_columns, &n->step, true));
    return multiply(workers, &jacobi->rotation, &n->next_rotation, &n->step, true);
}

/* A step of size 2^-accuracy leaves the rotation unitary to 2 * accuracy - slack bits, or to its
 * goal. Goals are halvings of the last one, so that no step computes bits that go unused. */
static nh_status converge(newton *n, nh_workers *workers)
{
    const slong slack = nh_bits_in(n->jacobi->count) + 4, target = n->jacobi->prec + slack;
    slong expected = DOUBLE_BITS, previous = 0;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
        const bool half_will_do = n->jacobi->only_values && !n->needs_all_bits;
        n->goal = half_will_do ? (target + slack) / 2 + LEAST_BITS : target;
        while (n->goal > 2 * expected)
            n->goal = (n->goal + slack) / 2 + 2;
        slong accuracy = 0;
        NH_TRY(find_step(n, workers, &accuracy));
        const bool last = 2 * accuracy - slack >= target;
        if (last && half_will_do && !n->needs_all_bits)
            return finish_values(n, workers);
        const bool stalled = accuracy < FLINT_MIN(previous + previous / 3, expected - slack);
        if (!n->only_unitary && (stalled || accuracy < slack + LEAST_BITS)) {
            n->only_unitary = true;
            continue;
        }
        NH_TRY(take_step(n, workers));
        if (last && n->goal == target)
            return NH_OK;
        /* Small gaps can keep a step from ever measuring as small as half the bits. */
        if (accuracy <= previous)
            n->needs_all_bits = true;
        previous = accuracy;
        expected = FLINT_MAX(FLINT_MIN(n->goal, 2 * accuracy), slack + LEAST_BITS);
    }
    return nh_fail(workers->env, NH_UNDECIDED, "the Jacobi SVD's rotation did not become unitary");
}

static nh_status run(newton *n, nh_workers *workers, const nh_qr *qr)
{
    const nh_jacobi *jacobi = n->jacobi;
    const slong count = jacobi->count, bits = jacobi->bits;
    NH_TRY(
        nh_panel_init(&n->next_columns, workers->env, count, jacobi->length, bits, jacobi->parts));
    NH_TRY(nh_panel_init(&n->next_rotation, workers->env, count, count, bits, jacobi->parts));
    NH_TRY(nh_mat_init(&n->step, workers->env, count, count, bits));
    NH_TRY(start_from_doubles(n, workers, qr));
    return count > 1 ? converge(n, workers) : NH_OK;
}

nh_status nh_jacobi_warm_start(nh_jacobi *jacobi, nh_workers *workers, const nh_qr *qr)
{
    newton n = {.jacobi = jacobi, .sizes = NH_NEW(slong, jacobi->count), .narrowest_gap = 8};
    const nh_status status = run(&n, workers, qr);
    nh_panel_clear(&n.next_columns);
    nh_panel_clear(&n.next_rotation);
    nh_mat_clear(&n.step);
    nh_free(n.sizes);
    return status;
}
