"""The one owner of carrying goods: what fits, what a trip costs, and when it leaves and arrives."""

from millpool.domain.rules.transport.carriers import Network
from millpool.domain.rules.transport.goods import Goods, Load, Loaded, load_of
from millpool.domain.rules.transport.legs import Leg, Shipment
from millpool.domain.rules.transport.modes import Away, Journey, TransportMode, Yard, gate_opens
from millpool.domain.rules.transport.tariffs import NO_LIMIT, Tariff, shared_by_volume
from millpool.domain.rules.transport.trucks import Fleet

__all__ = [
    "NO_LIMIT",
    "Away",
    "Fleet",
    "Goods",
    "Journey",
    "Leg",
    "Load",
    "Loaded",
    "Network",
    "Shipment",
    "Tariff",
    "TransportMode",
    "Yard",
    "gate_opens",
    "load_of",
    "shared_by_volume",
]
