"""The step that executes a notebook."""

import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from stress_strength.replication.pipeline.notebook_outputs import WITHOUT_DAMS

if TYPE_CHECKING:
    # What the notebooks call. Naming it here makes a change to it execute them again.
    import stress_strength.api
    import stress_strength.examples
    import stress_strength.plots.fits
    import stress_strength.replication.kizilaslan.estimators
    import stress_strength.replication.kizilaslan.examples  # noqa: F401


def execute(*, notebook: Path, data: list[Path], executed: Path, dams: Path | None = None) -> None:
    """Run `notebook` in its own folder. It opens `data` itself, and `dams` if they are given."""
    book = nbformat.read(notebook, as_version=4)
    with tempfile.TemporaryDirectory(dir=_place_for_sockets()) as folder:
        # With no folders to search, the kernel is this Python and not one that the user registered.
        # It is reached through files, so that notebooks that run together compete for no port.
        kernel = AsyncKernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            transport="ipc",
            connection_file=f"{folder}/kernel.json",
        )
        environment = os.environ | {
            "DAMS_MONTHLY": str(dams.resolve()) if dams else "",
            "IPYTHONDIR": folder,
        }
        client = NotebookClient(
            book, km=kernel, record_timing=False, coalesce_streams=True, startup_timeout=300
        )
        client.execute(cwd=notebook.parent, env=environment, cleanup_kc=True)
    for cell in book.cells:
        _move_warnings_to_the_log(cell)
    book.metadata[WITHOUT_DAMS] = dams is None
    nbformat.write(book, executed)


def _place_for_sockets() -> str:
    """A socket's path may have about 100 bytes, of which the kernel's own part takes 30."""
    usual = tempfile.gettempdir()
    return usual if len(os.fsencode(usual)) <= 60 else "/tmp"


def _move_warnings_to_the_log(cell: nbformat.NotebookNode) -> None:
    """A Python warning names a file of this machine, which has no place in a result."""
    for output in list(cell.get("outputs", ())):
        if output.get("name") == "stderr":
            print(output.text)
            cell.outputs.remove(output)
