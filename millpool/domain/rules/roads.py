"""How far a supplier is from a customer, or from another supplier."""

from decimal import Decimal
from math import asin, cos, radians, sin, sqrt

from millpool.domain.model.records import Location

EARTH_RADIUS_KM = 6371.0088


def road_km(origin: Location | None, target: Location | None, factor: Decimal) -> Decimal | None:
    """Great-circle kilometres times the road factor, to the metre."""
    if origin is None or target is None:
        return None
    north = sin(radians(target.lat - origin.lat) / 2)
    east = sin(radians(target.lon - origin.lon) / 2)
    haversine = north**2 + cos(radians(origin.lat)) * cos(radians(target.lat)) * east**2
    return Decimal(f"{2 * EARTH_RADIUS_KM * asin(min(1.0, sqrt(haversine))) * float(factor):.3f}")
