# conda env create -f environment.yml && conda activate stress-strength && snakemake --cores all
name: stress-strength
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
