"""The inputs of a bundled calculation, with some of them changed."""

from dataclasses import replace

from lab.norms.calculation_file import load_calculation


def example(name, **changes):
    return replace(load_calculation(name).inputs(), **changes)
