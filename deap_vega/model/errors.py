"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. `faults` holds one sentence for each thing that is wrong."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)

    def within(self, place: object) -> "InputError":
        """The same faults, each prefixed with the file or place that holds it."""
        return InputError(*(f"{place}: {fault}" for fault in self.faults))
