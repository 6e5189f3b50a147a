# Every replication with every resample, for a cluster (docs/cluster.md). Laid over default.yaml.

results: results/full
