# The settings behind the committed tables and figures. Another file given with --configfile is
# laid over this one. config/schema.yaml describes every key.

results: results
seed: 2026

# Your own Python files that define copulas or margins.
families: []

dams:
  path: data/external/AllDams.rda
  url: https://raw.githubusercontent.com/fatihki/SSReliabilityClaytonMWD/6d31e1d26f59161a09196a1813b5f44eb18de9b8/data/AllDams.rda

cai:
  level: 0.95
  replications: 5000
  bootstrap: { replications: 100, resamples: 200 }
  shasta_resamples: 1000
  search: { samples: 10, bootstraps: 1, resamples: 200 }

kizilaslan:
  monte_carlo_draws: 50000
  resamples: 1000
  share_resamples: 10000

audit:
  samples: 100

# The paper's designs take their replications from `cai`, for every kind but the profile.
coverage:
  replications:
    instant: 2000
    block_diagonal: 500
    estimators: 500
    pair_bootstrap: 50
    system_bootstrap: 20
    profile: 15
  resamples: 200
  choice: { seed: 901, replications: 2000 }

# Replications in one job of each simulation. No result depends on these.
chunk_size:
  coverage_instant: 16000
  coverage_block_diagonal: 10000
  coverage_bootstrap: 400
  coverage_profile: 700
  coverage_estimators: 4000
  coverage_choice: 10000
  cai_estimates: 10000
  cai_dependence: 14000
  cai_bootstrap: 300
  cai_starts: 1000
  cai_warm_search: 50
