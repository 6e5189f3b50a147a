# The settings behind the committed tables and figures. Another file given with --configfile is
# laid over this one. config/schema.yaml describes every key.

results: results
seed: 2026

# Your own Python files that define copulas or margins.
families: []

dams:
  path: data/external/AllDams.rda
  url: https://raw.githubusercontent.com/fatihki/SSReliabilityClaytonMWD/6d31e1d26f59161a09196a1813b5f44eb18de9b8/data/AllDams.rda

# Replications in one job of each simulation. No result depends on these.
chunk_size: {}
