"""The columns of each kind of sheet, and the headings that people give them."""

from collections.abc import Collection
from typing import Literal, NamedTuple

from millpool.domain.model.orders import Order, Step
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Customer, Distance, Offer, Supplier, SupplierDistance
from millpool.domain.model.values import Value
from millpool.sheets.cells import units
from millpool.sheets.cells.units import Measure

Form = Literal[
    "text",
    "lines",
    "truth",
    "number",
    "whole",
    "ratio",
    "degrees",
    "from",
    "until",
    "names",
    "shifts",
    "days",
    "windows",
    "priority",
    "status",
    "unit",
    "currency",
]


class Column(NamedTuple):
    """A field that a sheet may hold, with the form of its cells and the headings that mean it."""

    field: str
    form: Form
    aliases: str  # Separated by commas. The field's own name always works.
    is_required: bool = False
    # Sheets of any kind may have such a heading, so it only settles a tie between kinds.
    is_common: bool = False

    @property
    def measure(self) -> Measure | None:
        return _MEASURES.get(self.field, _MEASURES_OF_FORMS.get(self.form))


_MEASURES = {
    field: measure
    for fields, measure in (
        ("hours free_hours setup_hours min_lot_hours billing_step_hours", units.TIME),
        ("wait_hours", units.WAIT),
        ("late_days", units.DAYS),
        ("minutes_per_piece", units.PIECE_TIME),
        ("km", units.DISTANCE),
        ("speed_kmh", units.SPEED),
        ("freight_per_km", units.PER_KM),
        ("price_per_hour", units.PER_HOUR),
        ("holding_per_hour", units.HOLDING),
        ("price setup_charge minimum_charge", units.MONEY),
        ("volume truck_capacity", units.SPACE),
    )
    for field in fields.split()
}
_MEASURES_OF_FORMS = {"ratio": units.RATIO, "degrees": units.DEGREES}
_MEASURES_OF_FORMS |= {"number": units.PLAIN, "whole": units.PLAIN}


def _common(field: str, form: Form, aliases: str) -> Column:
    return Column(field, form, aliases, is_common=True)


_SUPPLIER = "supplier,supplier id,supplier code,vendor,shop,供应商,供应商编号,供应商代码,制造商"
_CUSTOMER = "customer,customer id,customer code,client,buyer,客户,客户编号,客户代码"
_KIND = "resource,type,machine type,process,resource kind,资源类型,资源,设备类型,工艺"
_PLACE = (
    Column("lat", "degrees", "latitude,纬度"),
    Column("lon", "degrees", "longitude,lng,long,经度"),
    Column("time_zone", "text", "tz,时区"),
    _common("address", "lines", "地址"),
    _common("dock", "shifts", "dock hours,装卸时间"),
    _common("dock_closed", "days", "dock closed dates"),
)
_CAPABILITIES = _common("capabilities", "names", "certificates,资质")
_KM = Column("km", "number", "distance,distance km,kilometres,kilometers,距离,公里", True)

LISTS: dict[str, tuple[Column, ...]] = {
    "suppliers": (
        Column("id", "text", f"code,编号,{_SUPPLIER}"),
        Column("name", "text", "supplier name,shop name,vendor name,company,名称,供应商名称"),
        Column(
            "truck_capacity", "number", "truck size,vehicle capacity,车辆容量,卡车容量,载量", True
        ),
        Column(
            "freight_per_km",
            "number",
            "freight,freight rate,cost per km,rate per km,运费,每公里运费,单位运费",
            True,
        ),
        Column("speed_kmh", "number", "speed,速度,车速", True),
        Column(
            "holding_per_hour",
            "number",
            "holding,holding cost,holding cost per hour,storage cost per hour,库存成本,仓储费",
            True,
        ),
        Column("trucks", "whole", "vehicles,number of trucks,车辆数"),
        *_PLACE,
        _CAPABILITIES,
    ),
    "customers": (
        Column("id", "text", f"code,编号,{_CUSTOMER}"),
        Column("name", "text", "customer name,client name,company,名称,客户名称"),
        *_PLACE,
    ),
    "distances": (
        Column("supplier", "text", f"from,{_SUPPLIER}", True),
        Column("customer", "text", f"to,{_CUSTOMER}", True),
        _KM,
    ),
    "supplier_distances": (
        Column("supplier", "text", f"from,{_SUPPLIER}", True),
        Column("to", "text", "to supplier,other supplier", True),
        _KM,
    ),
    "offers": (
        Column("id", "text", "offer id"),
        Column(
            "reference", "text", "ref,offer,offer no,quote no,machine,machine no,设备编号,设备,编号"
        ),
        Column("supplier", "text", _SUPPLIER),
        Column("resource_type", "text", _KIND, True),
        Column("hours", "number", "capacity,工时", True),
        Column(
            "free_hours",
            "number",
            "idle hours,remaining hours,hours left,spare hours,available hours,"
            "idle capacity,free capacity,remaining capacity,剩余能力,可用工时,剩余工时,空闲工时",
        ),
        Column(
            "price_per_hour",
            "number",
            "price,quote,rate,hourly rate,rate per hour,cost per hour,报价,单价",
            True,
        ),
        Column("setup_charge", "number", "setup fee,setup cost,setup price,调机费,开机费"),
        Column("minimum_charge", "number", "min charge,minimum fee,最低收费,起步价"),
        Column("efficiency", "ratio", "效率"),
        Column("setup_hours", "number", "setup,setup time,准备时间"),
        Column("min_lot_hours", "number", "min lot,minimum lot,最小批量"),
        Column("valid_until", "until", "expires,expiry,有效期"),
        Column("available_from", "from", "free from,开始时间"),
        Column("available_until", "until", "free until,available to,结束时间"),
        Column("windows", "windows", "free windows,时间窗"),
        Column("shifts", "shifts", "shift,working hours,working times,班次"),
        Column("closed", "days", "closed dates,holidays,休息日"),
        _CAPABILITIES,
    ),
    "orders": (
        Column("id", "text", "order id"),
        Column(
            "reference",
            "text",
            "ref,order,order no,order number,po,po no,po number,订单号,订单编号,订单",
        ),
        Column("customer", "text", _CUSTOMER),
        Column("resource_type", "text", _KIND, True),
        Column("hours", "number", "work hours,工时,加工时间", True),
        Column("volume", "number", "space,pallets,占容,体积", True),
        Column(
            "due",
            "until",
            "due date,due by,need by,needed by,deadline,delivery date,交货期,交期,交货日期",
            True,
        ),
        Column("priority", "priority", "prio,优先级"),
        Column("min_share", "ratio", "minimum share,最小份额"),
        Column("max_suppliers", "whole", "maximum suppliers,最多供应商数"),
        Column("excluded_suppliers", "names", "excluded,exclude,排除供应商"),
        _common("part", "text", "part name,零件"),
        _common("quantity", "whole", "qty,数量"),
        _common("step", "whole", "step no,工序号"),
        Column("minutes_per_piece", "number", "单件工时分钟"),
        _common("setup_hours", "number", "准备时间"),
        _common("wait_hours", "number", "等待时间"),
        _common("step_requires", "names", "工序资质"),
        _common("requires", "names", "资质要求"),
        _common("ready", "from", "material ready,来料日期"),
        _common("latest", "until", "最迟日期"),
        _common("notes", "lines", "加工说明"),
        _common("invite_quotes", "truth", "邀请报价"),
        _common("quoted_only", "truth", "仅限报价"),
    ),
    "quotes": (
        Column("order", "text", "order id,订单", True),
        _common("step", "whole", "step no,工序号"),
        Column("offer", "text", "offer id,machine,设备", True),
        Column("hours", "number", "工时", True),
        Column("price", "number", "报价"),
    ),
}
# Those that describe one step.
WORK_COLUMNS = {*Step.model_fields, "step_requires"} - {"requires"}
_STATUS = _common("status", "status", "")
_UNIT, _CURRENCY = _common("unit", "unit", ""), _common("currency", "currency", "")
WEEK_IN_PARTS = ("work_days", "weekly_off", "shift_start", "shift_end")
SHIFT_TIMES = ("shifts", "shift_start", "shift_end")  # Their headings may name days and a zone.
_WEEK_IN_PARTS = tuple(_common(field, "text", "") for field in WEEK_IN_PARTS)
_SHOP_WEEK = (_common("shifts", "shifts", ""), _common("closed", "days", ""), *_WEEK_IN_PARTS)
# These columns are no field of a record. They say how to read its row, or lead to other fields.
_BESIDE_THE_FIELDS: dict[str, tuple[Column, ...]] = {
    "suppliers": (*_SHOP_WEEK, _STATUS, _UNIT, _CURRENCY),
    "customers": (_STATUS,),
    "distances": (_UNIT,),
    "supplier_distances": (_UNIT,),
    "offers": (*_WEEK_IN_PARTS, _STATUS, _UNIT, _CURRENCY),
    "orders": (
        _common("line", "text", ""),
        _common("description", "text", ""),
        _common("late_days", "number", ""),
        _STATUS,
        _UNIT,
    ),
    "quotes": (_STATUS, _UNIT, _CURRENCY),
    "steps": (
        *(c for c in LISTS["orders"] if c.field in ("reference", "part", "step", *WORK_COLUMNS)),
        _common("line", "text", ""),
        _common("customer", "text", _CUSTOMER),
        _STATUS,
        _UNIT,
    ),
    "calendars": (
        _common("supplier", "text", _SUPPLIER),
        *_SHOP_WEEK,
        _common("closed_until", "days", ""),
    ),
}
COLUMNS = {
    kind: {column.field: column for column in (*LISTS.get(kind, ()), *more)}
    for kind, more in _BESIDE_THE_FIELDS.items()
}
RECORD_TYPES: dict[str, type[Value]] = {
    "suppliers": Supplier,
    "customers": Customer,
    "distances": Distance,
    "supplier_distances": SupplierDistance,
    "offers": Offer,
    "orders": Order,
    "quotes": Quote,
}
# The columns of an order's row that belong to its step.
STEP_COLUMNS = {*WORK_COLUMNS, "step", "status", "unit"}
OWNERS = {"offers": "supplier", "orders": "customer"}


def missing_columns(kind: str, fields: Collection[str]) -> list[str]:
    has_other = not {"minutes_per_piece", "free_hours"}.isdisjoint(fields)
    required = (c.field for c in COLUMNS[kind].values() if c.is_required and c.field not in fields)
    return [field for field in required if not (field == "hours" and has_other)]
