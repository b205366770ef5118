"""The columns of each kind of sheet, and the headings that people give them."""

from typing import Literal, NamedTuple

Form = Literal[
    "text",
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
]


class Column(NamedTuple):
    field: str
    form: Form
    aliases: str  # Separated by commas. The field's own name always works.
    is_required: bool = False


_SUPPLIER = "supplier,supplier id,supplier code,vendor,shop,供应商,供应商编号,供应商代码,制造商"
_CUSTOMER = "customer,customer id,customer code,client,buyer,客户,客户编号,客户代码"
_KIND = "resource,type,machine type,process,resource kind,资源类型,资源,设备类型,工艺"
_PLACE = (
    Column("lat", "degrees", "latitude,纬度"),
    Column("lon", "degrees", "longitude,lng,long,经度"),
    Column("time_zone", "text", "tz,时区"),
)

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
    ),
    "customers": (
        Column("id", "text", f"code,编号,{_CUSTOMER}"),
        Column("name", "text", "customer name,client name,company,名称,客户名称"),
        *_PLACE,
    ),
    "distances": (
        Column("supplier", "text", f"from,{_SUPPLIER}", True),
        Column("customer", "text", f"to,{_CUSTOMER}", True),
        Column("km", "number", "distance,distance km,kilometres,kilometers,距离,公里", True),
    ),
    "offers": (
        Column("id", "text", "offer id"),
        Column(
            "reference", "text", "ref,offer,offer no,quote no,machine,machine no,设备编号,设备,编号"
        ),
        Column("supplier", "text", _SUPPLIER),
        Column("resource_type", "text", _KIND, True),
        Column(
            "hours",
            "number",
            "capacity,idle hours,free hours,available hours,剩余能力,可用工时,工时",
            True,
        ),
        Column(
            "price_per_hour",
            "number",
            "price,quote,rate,hourly rate,rate per hour,cost per hour,报价,单价",
            True,
        ),
        Column("efficiency", "ratio", "效率"),
        Column("setup_hours", "number", "setup,setup time,准备时间"),
        Column("min_lot_hours", "number", "min lot,minimum lot,最小批量"),
        Column("valid_until", "until", "expires,expiry,有效期"),
        Column("available_from", "from", "free from,开始时间"),
        Column("available_until", "until", "free until,available to,结束时间"),
        Column("windows", "windows", "free windows,时间窗"),
        Column("shifts", "shifts", "shift,working hours,working times,班次"),
        Column("closed", "days", "closed dates,holidays,休息日"),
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
        Column("priority", "whole", "prio,优先级"),
        Column("min_share", "ratio", "minimum share,最小份额"),
        Column("max_suppliers", "whole", "maximum suppliers,最多供应商数"),
        Column("excluded_suppliers", "names", "excluded,exclude,排除供应商"),
    ),
}
SHEET_NAMES = {
    "suppliers": "supplier,vendors,shops,供应商",
    "customers": "customer,clients,客户",
    "distances": "distance,mileage,距离",
    "offers": "offer,capacity,quotes,产能,剩余能力,报价",
    "orders": "order,订单",
}
OWNERS = {"offers": "supplier", "orders": "customer"}
