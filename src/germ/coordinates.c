/* The set starts as the equations. A step whose linear part depends on those of earlier ones gives
 * way to its operands, until there is none. */
#include "germ/coordinates.h"

#include <flint/nmod_mat.h>

#include "base/sort.h"

/* Operations of elimination, a second's worth, after which the variables are left as they are. */
#define MOST_WORK 1e9

static nh_status find_linear_parts(nh_system *parts, const nh_germ *germ)
{
    nh_field *field = parts->ring.field;
    nh_program view = *germ->program;
    view.outputs = nh_range(view.step_count);
    nh_evaluator at;
    nh_status status = nh_evaluator_init(&at, germ, field, 1);
    if (status == NH_OK)
        status = nh_expand(
            parts, &(nh_expansion){&view, at.constants, at.origin, 0, view.step_count, false}, 1);
    nh_evaluator_clear(&at);
    nh_free(view.outputs);
    return status;
}

/* Keeps the steps that depend on earlier ones, and returns their count. */
static slong keep_dependent(slong *steps, slong count, const nh_system *parts)
{
    const nh_ring ring = parts->ring;
    nmod_mat_t columns;
    nmod_mat_init(columns, ring.nvars, count, ring.field->mod.n);
    for (slong j = 0; j < count; j++) {
        const nh_poly *f = parts->polys + steps[j];
        for (slong k = 0; k < f->length * ring.nvars; k++)
            if (f->exps[k] > 0)
                nmod_mat_entry(columns, k % ring.nvars, j) =
                    *(const ulong *)nh_poly_coeff(ring, f, k / ring.nvars);
    }
    const slong rank = nmod_mat_rref(columns);
    for (slong j = 0, pivots = 0; j < count; j++) {
        if (pivots < rank && nmod_mat_entry(columns, pivots, j) != 0)
            pivots++;
        else
            steps[j - pivots] = steps[j];
    }
    nmod_mat_clear(columns);
    return count - rank;
}

static bool descend(bool *chosen, const nh_program *program, const nh_system *parts)
{
    slong *steps = NH_NEW(slong, program->step_count), count = 1;
    bool *seen = memcpy(NH_NEW(bool, program->step_count), chosen, (size_t)program->step_count);
    for (double work = 0; count > 0 && work < MOST_WORK;) {
        count = 0;
        for (slong k = 0; k < program->step_count; k++)
            if (chosen[k])
                steps[count++] = k;
        work += (double)program->step_count + (double)(count * program->nvars * program->nvars);
        count = work < MOST_WORK ? keep_dependent(steps, count, parts) : count;
        for (slong k = 0; k < count; k++) {
            const nh_step *step = program->steps + steps[k];
            chosen[steps[k]] = false;
            for (slong j = 0; j < 2 * step->count; j++) {
                const nh_operand a = program->operands[step->first + j / 2];
                const slong operand = j % 2 ? a.left : a.right;
                if (operand >= 0 && !seen[operand])
                    seen[operand] = chosen[operand] = true;
            }
        }
    }
    nh_free(seen);
    nh_free(steps);
    return count == 0;
}

bool *nh_find_coordinates(const nh_germ *germ)
{
    const nh_program *program = germ->program;
    bool *chosen = NH_NEW(bool, program->step_count);
    for (slong k = 0; k < germ->count; k++)
        chosen[program->outputs[k]] = true;
    nh_field field;
    uint64_t seed = nh_germ_fingerprint(germ);
    nh_field_init_modular(&field, germ->field->env, germ->field, &seed);
    nh_system parts;
    nh_system_init(&parts, &field, germ->nvars);
    const bool found = find_linear_parts(&parts, germ) == NH_OK && descend(chosen, program, &parts);
    for (slong k = 0; k < program->step_count; k++)
        chosen[k] = k < germ->nvars || (found && chosen[k]);
    nh_system_clear(&parts);
    nh_field_clear(&field);
    return chosen;
}
