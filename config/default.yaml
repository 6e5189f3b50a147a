# The settings behind the committed tables and figures. Another file given with --configfile is
# laid over this one. config/schema.yaml describes every key.

results: results
seed: 2026

# Your own Python files that define copulas or margins.
families: []

# Your own study files (docs/studies.md), which the target `studies` runs.
study_files: []

dams:
  path: data/external/AllDams.rda
  url: https://raw.githubusercontent.com/fatihki/SSReliabilityClaytonMWD/6d31e1d26f59161a09196a1813b5f44eb18de9b8/data/AllDams.rda

cai:
  level: 0.95
  replications: 5000
  bootstrap: { replications: 280, resamples: 200 }
  shasta_resamples: 10000
  search: { samples: 10, bootstraps: 1, resamples: 200, local_samples: 1000 }

kizilaslan:
  monte_carlo_draws: 50000
  resamples: 1000
  share_resamples: 10000

extended:
  level: 0.95
  resamples: 1000
  test_resamples: 999
  # Compared on both data sets, together with every copula that `families` defines.
  copulas: [independence, clayton, clayton-180, gumbel, gumbel-180, joe, joe-180, frank, gaussian,
    student, bb1]
  replications: 500
  # Data from one copula, fitted by others (docs/extending.md). All three have Kendall's τ = 0.6.
  studies:
    clayton-pair:
      model: pair
      strength: { family: modified-weibull, a: 0.75, b: 1.5, lambda: 0.6 }
      stress: { family: modified-weibull, a: 1.2, b: 0.5, lambda: 0.9 }
      copula: { family: clayton, theta: 3 }
      n: [100]
      fit: [clayton, gumbel, gaussian, student, bb1, independence]
    gumbel-pair:
      model: pair
      strength: { family: modified-weibull, a: 0.75, b: 1.5, lambda: 0.6 }
      stress: { family: modified-weibull, a: 1.2, b: 0.5, lambda: 0.9 }
      copula: { family: gumbel, theta: 2.5 }
      n: [100]
      fit: [clayton, gumbel, gaussian, student, bb1, independence]
    gumbel-system:
      model: system
      first: { family: weibull, a: 7, b: 3 }
      second: { family: weibull, a: 4, b: 3 }
      stress: { family: weibull, a: 4, b: 3 }
      copula: { family: gumbel, theta: 2.5 }
      s: 2
      k: 4
      n: [50]
      fit: [clayton, gumbel, gaussian, student, bb1, independence]

audit:
  samples: 100

# The study config/studies/coverage.yaml. The paper's designs take their replications from `cai`,
# for every kind but the profile.
coverage:
  replications:
    instant: 2000
    block_diagonal: 500
    estimators: 500
    pair_bootstrap: 50
    system_bootstrap: 20
    profile: 10
  resamples: 200
  choice: { seed: 901, replications: 2000 }

# The studies in config/studies/ that only `make validate` runs.
validation:
  level: 0.95
  data_forms: { replications: 2000 }
  lower_bounds: { replications: 2000 }
  posterior: { replications: 500 }
  # The intervals of `analyse`. An empty list of worlds means all of them.
  unknown_model: { worlds: [], sizes: [30, 100, 500], replications: 400 }

# Both works under other copulas (docs/extending.md). `make validate` commits their comparison.
alternatives:
  copulas: [gumbel, frank, gaussian]
  replications: 1000
  bootstrap: { replications: 10, resamples: 200 }

# Replications in one job of each simulation. No result depends on these.
chunk_size:
  alternatives_estimates: 6000
  alternatives_bootstrap: 60
  validation_unknown_model: 400
  validation_data_forms: 500
  validation_lower_bounds: 6000
  validation_posterior: 500
  coverage_instant: 16000
  coverage_block_diagonal: 10000
  coverage_bootstrap: 400
  coverage_profile: 700
  coverage_estimators: 4000
  coverage_choice: 10000
  cai_estimates: 10000
  cai_dependence: 14000
  cai_bootstrap: 300
  cai_bootstrap_full: 2500
  cai_local_search: 12000
  cai_starts: 1000
  cai_warm_search: 50
  extended_studies: 6000
  study_files: 2000
