"""The two ways in which a request can fail."""


class InputError(ValueError):
    """A parameter, sample, file or option is not valid. The command line exits with 2."""


class FitError(RuntimeError):
    """The input is valid, but the model cannot be fitted to it. The command line exits with 1."""
