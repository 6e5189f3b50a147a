# The same graph with few replications, to check that everything runs. Laid over default.yaml.

results: results/quick

cai:
  replications: 20
  bootstrap: { replications: 2, resamples: 20 }
  shasta_resamples: 99
  search: { samples: 1, bootstraps: 1, resamples: 5 }

extended:
  resamples: 40
  test_resamples: 19
  replications: 10

alternatives:
  replications: 3
  bootstrap: { replications: 2, resamples: 5 }

audit:
  samples: 5

coverage:
  replications:
    instant: 20
    block_diagonal: 10
    estimators: 10
    pair_bootstrap: 1
    system_bootstrap: 1
    profile: 1
  resamples: 20
  choice: { replications: 10 }

validation:
  unknown_model: { worlds: [extremes, system, modified Weibull], sizes: [100], replications: 4 }
  data_forms: { replications: 10 }
  lower_bounds: { replications: 4 }
  posterior: { replications: 4 }
