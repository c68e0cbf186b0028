#include "field/spectra.h"

void nh_spectra_add(nh_spectra *spectra, nh_spectrum spectrum)
{
    NH_GROW(spectra->items, spectra->capacity, spectra->count + 1);
    spectra->items[spectra->count++] = spectrum;
}

void nh_spectra_free(nh_spectra *spectra)
{
    if (!spectra)
        return;
    for (slong i = 0; i < spectra->count; i++)
        nh_free(spectra->items[i].values);
    nh_free(spectra->items);
    nh_free(spectra);
}
