"""The errors that symctrl raises."""


class SymctrlError(Exception):
    """The base of every error that symctrl raises on purpose. Its text is one sentence for the user."""


class InputError(SymctrlError):
    """A value, key or file cannot be read, or does not fit the task."""


class Unsupported(SymctrlError):
    """The problem is well posed, but symctrl cannot give an answer that it can vouch for."""

    #: The key of the problem that the message already names.
    _key = ""


class InternalError(SymctrlError):
    """symctrl caught its own mistake, such as an answer that fails its check, and withholds the answer."""


class NoPdf(SymctrlError):
    """No PDF could be made. `source` is the LaTeX, which is worth keeping."""

    def __init__(self, message: str, source: str = "") -> None:
        super().__init__(message)
        self.source = source
