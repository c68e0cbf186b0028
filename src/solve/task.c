/* Work on a germ other than finding its corners. */
#include "solve/precision.h"
#include "solve/solve.h"

static nh_status run_over(nh_field *field, const nh_germ *germ, nh_task *task, void *context)
{
    nh_system equations, extras;
    nh_status status = nh_germ_terms(&equations, &extras, germ, field, NH_ALL_TERMS);
    if (status == NH_OK)
        status = task(context, &equations, &extras);
    nh_system_clear(&equations);
    nh_system_clear(&extras);
    /* Whatever the task made of a failed field's results, they were meaningless. */
    if (field->status != NH_OK)
        status = field->status;
    nh_field_clear(field);
    return status;
}

nh_status nh_run_task(nh_evidence *evidence, nh_env *env, const nh_germ *germ, slong least_prec,
                      nh_task *task, void *context)
{
    nh_field field;
    if (germ->field && nh_check_is_exact(env->options->check)) {
        *evidence = (nh_evidence){.level = NH_EVIDENCE_PROVED};
        nh_field_init_exact(&field, env, germ->field->number_field);
        const nh_status status = run_over(&field, germ, task, context);
        return status == NH_RETRY ? nh_fail(env, NH_UNDECIDED, "two exact results differ") : status;
    }
    nh_precision precision = nh_precision_start(env, germ, least_prec);
    for (;;) {
        nh_precision_field(&field, &precision, env, germ);
        const nh_status status = run_over(&field, germ, task, context);
        *evidence = (nh_evidence){.level = NH_EVIDENCE_NUMERICAL,
                                  .precision = precision.prec,
                                  .doublings = precision.doublings,
                                  .gap_bits = field.gap_bits};
        if (status != NH_RETRY)
            return status;
        NH_TRY(nh_precision_double(&precision, env, "a rank is unclear"));
    }
}
