"""What pnk's exit statuses and warnings become."""


class PnkError(Exception):
    """pnk gave no answer. The message is its own."""


class InputError(PnkError, ValueError):
    """A file, a graph or a keyword is wrong: exit status 2."""


class RunError(PnkError, RuntimeError):
    """The run failed for want of memory, disk or MPI, or could not start: exit status 3, or any other."""


class PnkWarning(UserWarning):
    """Something in the input is odd, or is ignored."""
