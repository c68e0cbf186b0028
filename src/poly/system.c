#include "poly/poly.h"

void nh_system_init(nh_system *system, nh_field *field, slong nvars)
{
    *system = (nh_system){.ring = {field, nvars}};
}

void nh_system_clear(nh_system *system)
{
    for (slong i = 0; i < system->count; i++)
        nh_poly_clear(system->ring, &system->polys[i]);
    nh_free(system->polys);
    *system = (nh_system){.ring = system->ring};
}

nh_poly *nh_system_push(nh_system *system)
{
    NH_GROW(system->polys, system->capacity, system->count + 1);
    return &system->polys[system->count++];
}

nh_status nh_system_map(nh_system *system, const nh_system *source)
{
    for (slong i = 0; i < source->count; i++)
        nh_poly_map(system->ring, nh_system_push(system), source->ring.field, &source->polys[i]);
    return system->ring.field->status;
}

void nh_system_homogenize(nh_system *homogenized, const nh_system *system)
{
    nh_system_init(homogenized, system->ring.field, system->ring.nvars + 1);
    for (slong i = 0; i < system->count; i++)
        nh_poly_homogenize(system->ring, nh_system_push(homogenized), &system->polys[i]);
}

bool nh_system_is_homogeneous(const nh_system *system)
{
    for (const nh_poly *f = system->polys; f < system->polys + system->count; f++)
        if (nh_poly_order(system->ring, f) != nh_poly_degree(system->ring, f))
            return false;
    return true;
}

slong nh_system_height(const nh_system *system)
{
    slong highest = 0;
    for (slong k = 0; k < system->count; k++) {
        for (slong i = 0; i < system->polys[k].length; i++) {
            const slong height = nh_scalar_height(
                system->ring.field, nh_poly_coeff(system->ring, &system->polys[k], i));
            highest = FLINT_MAX(highest, height);
        }
    }
    return highest;
}

uint64_t nh_system_fingerprint(const nh_system *system)
{
    uint64_t hash = 0;
    for (const nh_poly *f = system->polys; f < system->polys + system->count; f++)
        for (slong i = 0; i < f->length; i++)
            hash = nh_scalar_hash(system->ring.field, nh_poly_coeff(system->ring, f, i), hash);
    return hash;
}
