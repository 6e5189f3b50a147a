"""The target `studies` writes what the command `study` writes."""

import yaml

from stress_strength import run_study

MARGIN = """
import numpy as np
from stress_strength import Margin, Range

class Rayleigh(Margin):
    name, parameters = "rayleigh", {"sigma": Range(0)}

    def cdf(self, x):
        return -np.expm1(-((x / self.sigma) ** 2) / 2)

    def log_density(self, x):
        return np.log(x / self.sigma**2) - (x / self.sigma) ** 2 / 2
"""
LIFE = {"model": "known-stress", "strength": "rayleigh:sigma=1", "stress": 0.5, "n": [10, 20]}
LIFE |= {"censoring": {"strength": {"failures": 0.6}}, "intervals": ["default", "percentile"]}


def save(checkout, study):
    (folder := checkout.root / "mine").mkdir(exist_ok=True)
    (folder / "rayleigh.py").write_text(MARGIN)
    content = {"replications": 7, "resamples": 9, "families": ["rayleigh.py"]}
    (folder / "my study.yaml").write_text(yaml.safe_dump(content | {"studies": {"life": study}}))
    checkout.configure(study_files=["mine/my study.yaml"], chunk_size={"study_files": 9})
    return folder / "my study.yaml"


def contents(folder):
    return {f.relative_to(folder): f.read_bytes() for f in folder.rglob("[!.]*.*")}


def test_the_chunks_give_the_same_files_and_a_new_caption_repeats_none(checkout, tmp_path):
    run_study(save(checkout, LIFE)).write(tmp_path / "direct")
    checkout.snakemake("studies")
    assert contents(checkout.results / "studies/my study") == contents(tmp_path / "direct")
    assert len(list(checkout.results.glob("chunks/studies/*/*.npz"))) == 2

    save(checkout, LIFE | {"caption": "Lives"})
    plan = checkout.snakemake("studies", "--dry-run").stdout
    assert "rule study_folder" in plan
    assert "rule simulate" not in plan


def test_a_slip_stops_the_workflow_at_once(checkout):
    save(checkout, LIFE | {"censoring": {"strength": {"failures": 15}}})
    run = checkout.snakemake("studies", "--dry-run", check=False)
    assert run.returncode
    assert "studies.life.censoring.strength.failures: 15 asks" in run.stdout
    assert "Traceback" not in run.stdout
