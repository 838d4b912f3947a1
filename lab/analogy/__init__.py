"""The electro-thermal analogy practical."""

__all__: list[str] = []
