class Undelivered(Exception):
    """Its text is shown at the sales desk. It `is_final` where trying again cannot help."""

    def __init__(self, cause: str, *, is_final: bool = False) -> None:
        super().__init__(cause)
        self.is_final = is_final
