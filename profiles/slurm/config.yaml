# snakemake --profile profiles/slurm --configfile config/full.yaml      (see docs/workflow.md)
executor: slurm
jobs: 200 # the most jobs in the queue at once
local-cores: 2 # for the small rules, which stay on the machine that submits
latency-wait: 60 # a shared file system may show a finished file late
retries: 1 # a node may fail; a chunk gives the same result wherever it runs
# default-resources:
#   slurm_account: your-account
#   slurm_partition: your-partition
