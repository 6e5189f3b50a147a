"""The machinery under the Snakemake workflow. It holds no statistics."""
