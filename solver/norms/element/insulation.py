"""Which layers of an element are its insulation, and whether it counts as one layer."""

from solver.norms.element.series import Series

INSULANT = 0.3
"""A material that conducts less, W/(m·K), is an insulant."""
LINING = 0.05
"""The thickest plaster or lining, m."""


def insulation_layers(series: Series) -> range:
    """The most resistant layer of the first kind that there is, with its neighbours of that kind.

    The kinds are: marked as insulation; λ ≤ 0.1; an insulant thicker than a lining. With none, any layer.
    """
    layers, resistances = series.layers, [r.value for r in series.resistances]
    solid = [k for k, layer in enumerate(layers) if layer.conductivity and layer.insulation is not False]
    # A thin board or a carpet may conduct as little as an insulant does, without being the insulation.
    weighty = [k for k in solid if resistances[k] > sum(resistances) / 10]
    efficient = [k for k in weighty if (layers[k].conductivity or 0) <= 0.1]
    light = [k for k in weighty if (layers[k].conductivity or 0) < INSULANT and layers[k].thickness > LINING]
    chosen = [k for k, layer in enumerate(layers) if layer.insulation] or efficient or light
    first = last = max(chosen or solid or range(len(layers)), key=resistances.__getitem__)
    while first - 1 in chosen:
        first -= 1
    while last + 1 in chosen:
        last += 1
    return range(first, last + 1)


def is_one_layer(series: Series) -> bool:
    """Masonry or concrete with no more than plaster or a lining on it is still one layer."""
    insulation = insulation_layers(series)
    main = series.layers[insulation[0]]
    others = [layer for layer in series.layers if layer is not main]
    if len(series.layers) == 1:
        return True
    bearing = len(insulation) == 1 and not main.insulation and (main.conductivity or 0) > 0.1
    return bearing and all(layer.thickness <= min(LINING, main.thickness / 3) for layer in others)
