# The same graph with few replications, to check that everything runs. Laid over default.yaml.

results: results/quick
