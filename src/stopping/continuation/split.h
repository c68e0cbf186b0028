/* From a finite algebra to clusters that lie apart, each of which can be followed by itself. */
#ifndef NH_STOPPING_CONTINUATION_SPLIT_H
#define NH_STOPPING_CONTINUATION_SPLIT_H

#include "stopping/continuation/cluster.h"
#include "stopping/continuation/finite_algebra.h"

typedef struct {
    nh_cluster *items;
    slong count, capacity;
} nh_clusters;

void nh_clusters_clear(nh_clusters *clusters);

/* Appends the clusters of an algebra whose points are about 2^octave from the origin. NH_RETRY if
 * the precision does not tell them apart. */
nh_status nh_split_algebra(nh_clusters *clusters, const nh_finite_algebra *algebra, double octave);

#endif
