"""The errors whose text is written for the user."""


class InputError(ValueError):
    """Bad input. The message names the place, the cause and, where there is one, the cure."""


class ConvergenceError(InputError):
    """The iteration did not reach its tolerance, so there is no number to give."""
