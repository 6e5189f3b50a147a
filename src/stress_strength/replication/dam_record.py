"""The daily record of Istanbul's dams: finding it, checking it, and its monthly means."""

import hashlib
import io
import time
import warnings
from pathlib import Path

from stress_strength.errors import InputError
from stress_strength.replication.pipeline.checksums import sha256
from stress_strength.report.ledger import copy_together

SHA256 = "574a21adf69ef21c9602138929ae3de6a379b71b7f994b92551f14dc09ce1a22"
_FIRST_MONTH = 9  # The vignette takes September to December.
_TIMEOUT_SECONDS = 15
_PAUSES = (0.5, 1, 2)  # seconds between attempts
_BUSY = (408, 429)  # HTTP's "request timeout" and "too many requests"


def obtain(path: Path, url: str | None) -> str | None:
    """Make sure that the record is at `path`. If it cannot be had, say why and what to do."""
    if path.exists():
        check(path)
        return None
    failure = _download(path, url) if url else "no download was tried"
    if failure is None:
        return None
    return (
        f"The dam record is missing: {failure}.\n"
        f"Put AllDams.rda at {path} (data/README.md says where it comes from), "
        "and run the same command again."
    )


def check(path: Path) -> None:
    try:
        found = sha256(path)
    except OSError as error:
        raise InputError(f"cannot read the dam record {path}: {error.strerror}") from None
    if found != SHA256:
        raise InputError(
            f"{path} is not the dam record: its SHA-256 checksum is {found}, not {SHA256}.\n"
            "The file has been left as it is. Replace it, or move it away to have it downloaded."
        )


def write_monthly_means(*, record: Path, monthly: Path) -> None:
    """The step that writes `year, month, terkos, omerli`, one row for each of the 95 months."""
    import pandas as pd
    import rdata

    check(record)
    with warnings.catch_warnings():
        # R's dates then come back as days since 1970, and its tibble as a data frame.
        warnings.filterwarnings("ignore", "Missing constructor for R class")
        daily = rdata.read_rda(record)["AllDams"]
    dates = pd.to_datetime(daily["Date"], unit="D").dt
    levels = pd.DataFrame(
        {
            "year": dates.year,
            "month": dates.month,
            "terkos": daily["Terkos"],
            "omerli": daily["Omerli"],
        }
    )
    means = levels[levels["month"] >= _FIRST_MONTH].groupby(["year", "month"]).mean()
    means.to_csv(monthly, lineterminator="\n")


def _download(path: Path, url: str) -> str | None:
    """Fetch the record, or say why not. A fault that may pass is tried again after a pause."""
    import pooch

    for attempt, pause in enumerate((*_PAUSES, None), start=1):
        received = io.BytesIO()
        try:
            pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)(url, received, None)
        except OSError as error:  # The errors of `requests` are among these.
            reply = getattr(error, "response", None)
            may_pass = reply is None or reply.status_code >= 500 or reply.status_code in _BUSY
            if pause is not None and may_pass:
                time.sleep(pause)
                continue
            cause = type(error).__name__ if reply is None else f"HTTP status {reply.status_code}"
            tries = f", tried {attempt} times" if attempt > 1 else ""
            return f"the download from {url} failed ({cause}{tries})"
        break
    if hashlib.sha256(received.getvalue()).hexdigest() != SHA256:
        raise InputError(
            f"What {url} sent is not the dam record: its SHA-256 checksum is not {SHA256}.\n"
            f"Nothing was saved. Put the record at {path}, or set dams.url to null to do without."
        )
    try:
        copy_together({path.name: received.getvalue()}, path.parent)
    except OSError as error:
        return f"the download from {url} could not be saved ({error.strerror})"
    return None
