"""What a thermal field says of its warmest environments, for which a model has one hot electrode."""

from solver.field import Field
from solver.meshing.outline import contact


def warm_side(field: Field) -> list[str]:
    """Rooms at one temperature share the hot electrode, so the current stands for their flows together."""
    joint = field.joint
    warm = joint.environments[joint.warmest].temperature
    return [
        name
        for name, environment in joint.environments.items()
        if name == joint.warmest or (environment.temperature == warm and contact(joint, name).length > 0)
    ]


def warm_flow(field: Field) -> float:
    return sum(field.heat_flow[name] for name in warm_side(field))


def coldest_inner_surface(field: Field) -> float:
    return min(field.min_surface_temperature[name] for name in warm_side(field))
