"""Servers on loopback in place of the dam record's address, a run that publishes, and a toy."""

import hashlib
import re
import shutil
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
import yaml

TOY = Path(__file__).with_name("toy")


@pytest.fixture(autouse=True)
def no_proxy_for_loopback(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def serve():
    """Start a server that answers with `content`; it has `.url` and counts `.requests`.

    With `faults`, only that many of the first answers have the status or are cut.
    """
    servers = []

    def start(content, status=200, cut_after=None, faults=float("inf")):
        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                server.requests += 1
                is_faulty = server.requests <= faults
                self.send_response(status if is_faulty else 200)
                self.send_header("Content-Length", str(len(content)))
                self.end_headers()
                self.wfile.write(content[: cut_after if is_faulty else None])

        server = HTTPServer(("127.0.0.1", 0), Handler)
        server.url, server.requests = f"http://127.0.0.1:{server.server_port}/AllDams.rda", 0
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture
def closed_url():
    """An address that refuses connections: the port is ours, and nothing listens on it."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}/AllDams.rda"


@pytest.fixture
def publishing(built_checkout):
    """A checkout whose default settings are the quick ones, with their tables committed."""
    quick = yaml.safe_load((built_checkout.root / "config/quick.yaml").read_text(encoding="utf-8"))
    built_checkout.configure("default", **quick)
    for folder in ["tables", "figures"]:
        shutil.rmtree(built_checkout.root / folder, ignore_errors=True)
    built_checkout.snakemake(config="default")
    return built_checkout


@pytest.fixture(scope="session")
def toy_record():
    """What the toy takes for the dam record."""
    return b"a stand-in\nfor the record\n"


@pytest.fixture(scope="session")
def toy_sources(new_checkout, toy_record):
    """A checkout with toy/toy.smk in place of the analyses. A build of it takes seconds."""
    toy = new_checkout()
    toy.config = "default"
    for folder in ["tables", "figures", "docs", "notebooks", "data/external"]:
        shutil.rmtree(toy.root / folder, ignore_errors=True)
    (toy.root / "data/external").mkdir()
    (toy.root / "data/external/AllDams.rda").write_bytes(toy_record)

    shutil.copy(TOY / "toy.smk", toy.root / "workflow/rules")
    snakefile = toy.root / "Snakefile"
    analyses = r'(?s)(?<=simulation.smk"\n).*(?=include: "workflow/rules/publish)'
    include = 'include: "workflow/rules/toy.smk"\n'
    snakefile.write_text(re.sub(analyses, include, snakefile.read_text()))

    steps = toy.root / "src/stress_strength/replication"
    shutil.copy(TOY / "toy.py", steps)
    with (steps / "dam_record.py").open("a") as source:
        source.write(f"SHA256 = {hashlib.sha256(toy_record).hexdigest()!r}\n")
        source.write("def write_monthly_means(record, monthly):\n")
        source.write("    monthly.write_bytes(record.read_bytes())\n")

    sizes = {"toy": 2, "toy_costly": 2}
    count = {"$ref": "#/$defs/count"}
    toy.configure("schema", properties={"chunk_size": {"properties": dict.fromkeys(sizes, count)}})
    # Checking the copulas' names would load the whole library at each start.
    toy.configure("schema", **{"$defs": {"copula": {"format": "any"}}})
    toy.configure("default", chunk_size=sizes)
    return toy


@pytest.fixture(scope="session")
def toy_build(toy_sources, tmp_path_factory):
    built = toy_sources.copy(tmp_path_factory.mktemp("toy") / "a toy")
    built.snakemake()
    return built


@pytest.fixture
def toy(toy_build, tmp_path):
    """The toy after a run, with its tables and its figure committed."""
    return toy_build.copy(tmp_path / "a toy")


@pytest.fixture
def toy_clone(toy):
    """The toy as git would give it: the committed files, and no trace of a run."""
    for folder in ["results", ".snakemake"]:
        shutil.rmtree(toy.root / folder)
    return toy
