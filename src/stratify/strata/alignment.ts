// A chain's clusters have no lasting names. This ties those of one draw to the strata of an estimate.

export interface Alignment {
  /** For each cluster, the stratum that it goes with most; null if it holds no row of any. */
  stratumOf: (number | null)[];
  /** For each stratum, the cluster that holds the most of its rows. */
  mainClusterOf: number[];
}

/** The correlation, over the rows, of being in a cluster with being in a stratum. 0 if either holds every row. */
function correlation(shared: number, clusterSize: number, stratumSize: number, n: number): number {
  const spread = clusterSize * (n - clusterSize) * stratumSize * (n - stratumSize);
  return spread > 0 ? (n * shared - clusterSize * stratumSize) / Math.sqrt(spread) : 0;
}

/** Aligns draws with `labels`, in which the first `strata` labels are strata and any others are single rows. */
export function alignerFor(
  labels: ArrayLike<number>,
  strata: number,
): (draw: Uint16Array, clusters: number) => Alignment {
  const n = labels.length;
  const stratumSizes = new Int32Array(strata);
  for (let row = 0; row < n; row++) if (labels[row] < strata) stratumSizes[labels[row]]++;

  return (draw, clusters) => {
    const shared = new Int32Array(clusters * strata);
    const clusterSizes = new Int32Array(clusters);
    for (let row = 0; row < n; row++) {
      clusterSizes[draw[row]]++;
      if (labels[row] < strata) shared[draw[row] * strata + labels[row]]++;
    }

    const mainClusterOf = new Array<number>(strata).fill(0);
    const stratumOf = Array.from(clusterSizes, (size, cluster) => {
      let best = { stratum: null as number | null, closeness: -Infinity };
      for (let stratum = 0; stratum < strata; stratum++) {
        const rows = shared[cluster * strata + stratum];
        if (rows === 0) continue;
        if (rows > shared[mainClusterOf[stratum] * strata + stratum]) mainClusterOf[stratum] = cluster;
        // Correlation, not overlap, lets a small stratum keep a cluster that also has many rows of a large one.
        const closeness = correlation(rows, size, stratumSizes[stratum], n) + (1e-9 * rows) / n;
        if (closeness > best.closeness) best = { stratum, closeness };
      }
      return best.stratum;
    });
    return { stratumOf, mainClusterOf };
  };
}
