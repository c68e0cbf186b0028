/* The singular values behind each rank decision of a run, kept for the picture. */
#ifndef NH_FIELD_SPECTRA_H
#define NH_FIELD_SPECTRA_H

#include "base/memory.h"

typedef struct {
    slong degree, rank, count;
    double *values; /* log2 of each, descending */
    double noise;   /* log2 of what counts as zero */
} nh_spectrum;

typedef struct {
    nh_spectrum *items;
    slong count, capacity;
} nh_spectra;

/* Takes over the spectrum's values. */
void nh_spectra_add(nh_spectra *spectra, nh_spectrum spectrum);
/* Accepts NULL. */
void nh_spectra_free(nh_spectra *spectra);

#endif
