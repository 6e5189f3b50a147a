# Snakemake reads this file on every run.
rerun-incomplete: true # a killed run resumes with the plain command
show-failed-logs: true
scheduler: greedy # the default one starts a solver each time a job ends
