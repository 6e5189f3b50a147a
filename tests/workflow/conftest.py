"""Servers on loopback that stand in for the dam record's address, and a run that publishes."""

import shutil
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import yaml


@pytest.fixture(autouse=True)
def no_proxy_for_loopback(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def serve():
    """Start a server that answers with `content`; it has `.url` and counts `.requests`."""
    servers = []

    def start(content, status=200, cut_after=None):
        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                server.requests += 1
                self.send_response(status)
                self.send_header("Content-Length", str(len(content)))
                self.end_headers()
                self.wfile.write(content[:cut_after])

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
