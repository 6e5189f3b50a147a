# Every replication with every resample, for a cluster (docs/workflow.md). Laid over default.yaml.

results: results/full

cai:
  bootstrap: { replications: 5000, resamples: 1000 }
  search: { samples: 1000, bootstraps: 20, resamples: 1000, local_samples: 5000 }

coverage:
  replications:
    instant: 5000
    block_diagonal: 5000
    estimators: 5000
    pair_bootstrap: 5000
    system_bootstrap: 5000
    profile: 5000
  resamples: 1000

extended:
  resamples: 10000
  test_resamples: 9999
  replications: 5000

# Each chunk takes minutes, so that the wait in a queue is worth it.
chunk_size:
  extended_studies: 60000
  coverage_bootstrap: 1000
  coverage_profile: 10000
  cai_bootstrap: 1000
  cai_local_search: 175000
  cai_starts: 18000
  cai_warm_search: 125
  cai_estimates: 120000
  cai_dependence: 55000
  coverage_instant: 80000
  coverage_block_diagonal: 50000
  coverage_estimators: 30000
