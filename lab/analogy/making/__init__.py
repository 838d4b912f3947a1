"""What the lab has, and how each material of a joint is made from it."""

from lab.analogy.making.choices import FILMS, Choices, choices_from_settings, read_choices
from lab.analogy.making.parts import Layer, Part
from lab.analogy.making.scissors import NoPaperModel
from lab.analogy.making.stock import Grade, Stock, load_stock, parse_stock, stock_names
from lab.analogy.making.ways import Way

__all__ = [
    "FILMS",
    "Choices",
    "Grade",
    "Layer",
    "NoPaperModel",
    "Part",
    "Stock",
    "Way",
    "choices_from_settings",
    "load_stock",
    "parse_stock",
    "read_choices",
    "stock_names",
]
