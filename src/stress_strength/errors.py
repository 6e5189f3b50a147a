"""The ways in which a request can fail, and the one in which it can succeed with a caveat."""


class InputError(ValueError):
    """A parameter, sample, file or option is not valid. The command line exits with 2."""


class FitError(RuntimeError):
    """The input is valid, but the model cannot be fitted to it. The command line exits with 1."""


class FitWarning(UserWarning):
    """A fit was made, with something that its reader should know. See the fit's `warnings`."""


class NoSoundForm(InputError):
    """A method or a test does not exist for data of this kind, such as censored ones."""


class NoSuchParameter(InputError):
    """The `parameter` that was to be fixed is not this model's, though it may be another's."""

    parameter: object
