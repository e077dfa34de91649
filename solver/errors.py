"""The errors that are the input's fault, and so reach the user without a traceback."""


class InputError(ValueError):
    """Bad input. The message names the cause and, where there is one, the remedy."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause

    def at(self, file: str | None, line: int | None = None) -> "InputError":
        """The same error, with a place filled in where it had none."""
        return type(self)(self.cause, self.file or file, self.line or line)


class NotApplicable(InputError):
    """The method or kind does not apply to this model."""


class LimitError(InputError):
    """The input is past a stated limit of size or work."""
