"""The columns of each kind of sheet, and the headings that people give them."""

from typing import Literal, NamedTuple

from millpool.domain.model.carriers import Carrier
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order, Step
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Customer, Distance, Supplier, SupplierDistance
from millpool.domain.model.values import Value
from millpool.sheets.cells import units
from millpool.sheets.cells.units import Measure, Written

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
    "weekdays",
    "clock",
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
    # Sheets of any kind may have such a heading, so it only settles a tie between kinds.
    is_common: bool = False
    # The fields that its figures belong to where their unit says so, as with `$2/kg` under `Price`.
    kin: tuple[str, ...] = ()

    @property
    def measure(self) -> Measure | None:
        return _MEASURES.get(self.field, _MEASURES_OF_FORMS.get(self.form))

    @property
    def takes_any_rate(self) -> bool:
        """It may hold the prices of machines and of services."""
        return {*RATES} <= {*self.kin}

    def field_for(self, written: Written) -> str | None:
        """The one whose figures may have this unit or currency: its own, or else of its kin."""
        kin = (field for field in self.kin if _MEASURES[field].takes(written))
        return self.field if self.measure and self.measure.takes(written) else next(kin, None)


_MEASURES = {
    field: measure
    for fields, measure in (
        ("hours free_hours setup_hours min_lot_hours billing_step_hours", units.TIME),
        ("wait_hours", units.WAIT),
        ("late_days", units.DAYS),
        ("turnaround_days transit_days", units.WORKING_DAYS),
        ("hours_per_week", units.WEEKLY),
        ("minutes_per_piece", units.PIECE_TIME),
        ("km most_km", units.DISTANCE),
        ("speed_kmh", units.SPEED),
        ("freight_per_km price_per_km", units.PER_KM),
        ("price_per_hour", units.PER_HOUR),
        ("holding_per_hour", units.HOLDING),
        ("price_per_piece", units.PER_PIECE),
        ("price_per_kg", units.PER_KG),
        ("price", units.MONEY),
        ("setup_charge base_charge", units.PER_LOT),
        ("minimum_charge", units.LEAST_PRICE),
        ("minimum", units.BARE),
        ("weight_kg most_kg", units.WEIGHT),
        ("piece_weight_kg", units.PIECE_WEIGHT),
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
RATES = ("price_per_hour", "price_per_piece", "price_per_kg")
_CHARGES = ("base_charge", "price_per_kg", "price_per_km")
_MINIMUM_CHARGE = (
    "min charge,minimum fee,min fee,minimum price,min price,minimum lot charge,min lot charge,"
    "最低收费,最低消费,最低价,起步价"
)
_LOT_MINIMUM = "lot min,lot minimum,min lot,minimum lot"
_PER_KG = (
    "rate per kg,cost per kg,kg price,kg rate,每公斤单价,每公斤价格,按公斤单价,公斤单价,公斤价"
)
_KM = Column("km", "number", "distance,distance km,kilometres,kilometers,距离,公里")

LISTS: dict[str, tuple[Column, ...]] = {
    "suppliers": (
        Column("id", "text", f"code,编号,{_SUPPLIER}"),
        Column("name", "text", "supplier name,shop name,vendor name,company,名称,供应商名称"),
        Column("truck_capacity", "number", "truck size,vehicle capacity,车辆容量,卡车容量,载量"),
        Column(
            "freight_per_km",
            "number",
            "freight,freight rate,cost per km,rate per km,运费,每公里运费,单位运费",
        ),
        Column("speed_kmh", "number", "speed,速度,车速"),
        Column(
            "holding_per_hour",
            "number",
            "holding,holding cost,holding cost per hour,storage cost per hour,库存成本,仓储费",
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
        Column("supplier", "text", f"from,{_SUPPLIER}"),
        Column("customer", "text", f"to,{_CUSTOMER}"),
        _KM,
    ),
    "supplier_distances": (
        Column("supplier", "text", f"from,{_SUPPLIER}"),
        Column("to", "text", "to supplier,other supplier"),
        _KM,
    ),
    "offers": (
        Column("id", "text", "offer id"),
        Column(
            "reference", "text", "ref,offer,offer no,quote no,machine,machine no,设备编号,设备,编号"
        ),
        Column("supplier", "text", _SUPPLIER),
        Column("resource_type", "text", _KIND),
        _common("count", "whole", "machine count,no of machines,台数,设备数量,设备台数"),
        Column("hours", "number", "capacity,工时", kin=("hours_per_week",)),
        Column(
            "free_hours",
            "number",
            "idle hours,remaining hours,hours left,spare hours,available hours,"
            "idle capacity,free capacity,remaining capacity,剩余能力,可用工时,剩余工时,空闲工时",
            kin=("hours_per_week",),
        ),
        Column(
            "hours_per_week",
            "number",
            "weekly hours,weekly capacity,每周工时,周工时,每周可用工时,每周空闲工时",
        ),
        Column(
            "price_per_hour",
            "number",
            "price,quote,rate,hourly rate,rate per hour,cost per hour,报价,单价",
            kin=(*RATES, "setup_charge"),
        ),
        Column(
            "price_per_piece",
            "number",
            "piece price,piece rate,price each,each,price per part,cost per piece,stückpreis,"
            "每件单价,每件价格,计件单价,按件单价,件价",
            kin=RATES,
        ),
        Column("price_per_kg", "number", _PER_KG, kin=RATES),
        Column(
            "setup_charge", "number", "setup fee,setup cost,setup price,price per lot,调机费,开机费"
        ),
        Column("minimum_charge", "number", _MINIMUM_CHARGE),
        _common("turnaround_days", "number", "turnaround,turnaround time,tat,加工周期"),
        Column("efficiency", "ratio", "效率"),
        Column("setup_hours", "number", "setup,setup time,准备时间", kin=("setup_charge",)),
        Column("min_lot_hours", "number", f"{_LOT_MINIMUM},最小批量", kin=("minimum_charge",)),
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
        Column("resource_type", "text", _KIND),
        Column("hours", "number", "work hours,工时,加工时间"),
        Column("volume", "number", "space,pallets,占容,体积"),
        Column(
            "weight_kg",
            "number",
            "weight,total weight,重量,总重,总重量",
            is_common=True,
            kin=("piece_weight_kg",),
        ),
        Column(
            "due",
            "until",
            "due date,due by,need by,needed by,deadline,delivery date,交货期,交期,交货日期",
        ),
        Column("priority", "priority", "prio,优先级"),
        Column("min_share", "ratio", "minimum share,最小份额"),
        Column("max_suppliers", "whole", "maximum suppliers,最多供应商数"),
        Column("excluded_suppliers", "names", "excluded,exclude,排除供应商"),
        _common("part", "text", "part name,零件"),
        _common("quantity", "whole", "qty,数量"),
        _common("spares", "whole", "spare qty,备品,备品数,备品数量"),
        _common("step", "whole", "step no,工序号"),
        Column("minutes_per_piece", "number", "单件工时分钟"),
        _common("setup_hours", "number", "准备时间"),
        _common("wait_hours", "number", "等待时间"),
        _common("step_requires", "names", "工序资质"),
        _common("step_notes", "lines", "step note,op notes,operation notes,工序备注,工序说明"),
        _common("requires", "names", "资质要求"),
        _common("ready", "from", "material ready,来料日期"),
        _common(
            "earliest", "from", "deliver not before,earliest delivery,最早交货,最早交期,不早于"
        ),
        _common("latest", "until", "最迟日期"),
        _common("notes", "lines", "加工说明"),
        _common("invite_quotes", "truth", "邀请报价"),
        _common("quoted_only", "truth", "仅限报价"),
    ),
    "quotes": (
        Column("order", "text", "order id,订单"),
        _common("step", "whole", "step no,工序号"),
        Column("offer", "text", "offer id,machine,设备"),
        Column("hours", "number", "工时"),
        Column("price", "number", "报价"),
    ),
    "carriers": (
        Column("id", "text", "code,carrier id,carrier code,编号,承运商编号"),
        Column("name", "text", "carrier,carrier name,courier,haulier,名称,承运商,承运商名称"),
        _common("suppliers", "names", "collects from,取件范围"),
        _common("days", "weekdays", "working days,工作日"),
        _common("closed", "days", "closed dates,holidays,休息日"),
        Column("transit_days", "number", "transit,transit time,days in transit,时效,运输天数"),
        Column("pickup", "clock", "pickup time,collection,collection time,取件时间,揽收时间"),
        Column("drop_off", "clock", "drop off time,送达时间,派送时间"),
        Column("speed_kmh", "number", "speed,速度,车速"),
        Column(
            "base_charge", "number", "base,base fee,base rate,base price,基础运费", kin=_CHARGES
        ),
        Column("price_per_kg", "number", f"{_PER_KG},每公斤运费", kin=_CHARGES),
        Column("price_per_km", "number", "rate per km,cost per km,每公里运费", kin=_CHARGES),
        Column("minimum_charge", "number", f"minimum,min,{_MINIMUM_CHARGE}"),
        Column(
            "most_kg",
            "number",
            "max kg,max lb,max lbs,max weight,maximum weight,weight limit,限重,最大重量",
        ),
        Column(
            "most_km", "number", "max km,max miles,max distance,maximum distance,最远距离,最大距离"
        ),
    ),
}
# The fields of a step, by the columns that state them.
STEP_FIELDS = {f"step_{f}" if f in ("requires", "notes") else f: f for f in Step.model_fields}
WORK_COLUMNS = set(STEP_FIELDS)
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
    "offers": (
        Column("minimum", "number", _LOT_MINIMUM, kin=("min_lot_hours", "minimum_charge")),
        *_WEEK_IN_PARTS,
        _STATUS,
        _UNIT,
        _CURRENCY,
    ),
    "orders": (
        Column(
            "piece_weight_kg",
            "number",
            "unit weight,piece weight,weight each,weight per piece,单重,单件重量",
            is_common=True,
        ),
        _common("line", "text", ""),
        _common("description", "text", ""),
        _common("late_days", "number", ""),
        _STATUS,
        _UNIT,
    ),
    "quotes": (_STATUS, _UNIT, _CURRENCY),
    "carriers": (_STATUS, _UNIT, _CURRENCY),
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
    "carriers": Carrier,
}
# The columns of an order's row that belong to its step.
STEP_COLUMNS = {*WORK_COLUMNS, "step", "status", "unit"}
OWNERS = {"offers": "supplier", "orders": "customer"}
