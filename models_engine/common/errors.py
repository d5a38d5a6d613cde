"""The one error that users are meant to read."""


class InputError(ValueError):
    """Bad input: what is wrong, where, and what to do about it."""

    def __init__(self, problem: str, cure: str = "", *, file: str = "", line: int | None = None) -> None:
        super().__init__(problem)
        self.problem, self.cure, self.file, self.line = problem, cure, file, line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else ""]))
        return " ".join(filter(None, [f"{place}:" if place else "", self.problem, self.cure]))
