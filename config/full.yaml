# Every replication with every resample, for a cluster (docs/cluster.md). Laid over default.yaml.

results: results/full

cai:
  bootstrap: { replications: 5000, resamples: 1000 }
  shasta_resamples: 10000
  search: { samples: 1000, bootstraps: 20, resamples: 1000 }

chunk_size:
  cai_bootstrap: 1000
  cai_starts: 18000
  cai_warm_search: 125
