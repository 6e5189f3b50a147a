"""The ways in which a request can fail, and the one in which it can succeed with a caveat."""

import inspect
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Self


class InputError(ValueError):
    """A parameter, sample, file or option is not valid. The command line exits with 2."""


class FitError(RuntimeError):
    """The input is valid, but the model cannot be fitted to it. The command line exits with 1."""


class FitWarning(UserWarning):
    """A fit was made, with something that its reader should know. See the fit's `warnings`."""

    @property
    def code(self) -> str | None:
        """The code of the `Caveat` that was issued."""
        return getattr(self.args[0], "code", None) if self.args else None


class Caveat(str):
    """A warning: a sentence for people, with a code for programs.

    Parameters
    ----------
    code : str
        The kind of warning, such as "small-sample". It stays the same when the wording changes.
    text : str
        The sentence.
    subject : str, optional
        The parameter, variable or column that it is about.

    Examples
    --------
    >>> from stress_strength import MarginModel
    >>> [warning.code for warning in MarginModel("normal").fit([4.1, 5.2, 3.9, 4.8]).warnings]
    ['small-sample']
    """

    code: str
    subject: str | None

    def __new__(cls, code: str, text: str, subject: str | None = None) -> Self:
        caveat = super().__new__(cls, text)
        caveat.code, caveat.subject = code, subject
        return caveat

    def __getnewargs__(self) -> tuple[str, str, str | None]:  # type: ignore[override]
        return self.code, str(self), self.subject

    def reworded(self, text: str) -> "Caveat":
        """The same warning in other words.

        Parameters
        ----------
        text : str
            The new sentence.

        Returns
        -------
        Caveat
        """
        return Caveat(self.code, text, self.subject)


class NoSoundForm(InputError):
    """A method or a test does not exist for data of this kind, such as censored ones."""


class NoSuchParameter(InputError):
    """The `parameter` that was to be fixed is not this model's, though it may be another's."""

    parameter: object


def issue(caveats: Iterable[Caveat]) -> None:
    """Issue each as a `FitWarning` at the user's own line, however deep the call."""
    level, frame, package = 1, inspect.currentframe(), str(Path(__file__).parent)
    while frame is not None and frame.f_code.co_filename.startswith(package):
        level, frame = level + 1, frame.f_back
    for caveat in caveats:
        warnings.warn(FitWarning(caveat), stacklevel=level)
