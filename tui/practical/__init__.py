"""The analogy practical as six steps, one screen each."""
