"""Further names of columns and sheets. They are guesses, which yield to a surer heading.

Within a field, the earlier name wins.
"""

_SHOP = "subcontractor,job shop,shop name,supplier name,vendor name,firm,company,partner,plant,site"
_SHOP += ",factory,workshop,lieferant,betrieb,firma,工厂,厂家,加工厂,供应商名称"
_SHOP += ",subbie,sous traitant,raison sociale,fournisseur,proveedor"
_SHOP += ",lohnfertiger,kreditor,外协厂,外协厂名称,厂商"
_SHOP_ID = "shop id,shop code,vendor id,vendor code,supplier no,vendor no"
_CLIENT = (
    "customer name,client name,customer no,cust,cust no,cust name,account,sold to,kunde,客户名称"
)
_PROCESS = "process type,operation type,operation,operation name,op,op type,work type,service"
_PROCESS += ",op code,opn,opération,operación"
_PROCESS += (
    ",technology,work center,work centre,verfahren,arbeitsgang,工序,工序名称,加工类型,加工工艺"
)
_CERTIFICATES = "certifications,certification,certs,cert,certificate,approvals,accreditations,认证"
_HOLIDAYS = "closed dates,holidays,holiday,closed days,days closed,closures,shutdown,shutdowns"
_HOLIDAYS += ",shutdown days,shutdown dates,days off,closed on,non working days,feiertage"
_HOLIDAYS += (
    ",xmas shutdown,christmas shutdown,holiday date,betriebsruhe,休息日,节假日,假期,放假安排"
)
_SHIFTS = "shift,working hours,working times,shift pattern,shift hours,shift times,opening hours"
_SHIFTS += ",operating hours,open hours,hours of operation,schedule,schichten,arbeitszeit"
_SHIFTS += ",shift timing,horaires"
_SHIFTS += ",班次,工作时间,上班时间"
_WEEK = {
    "shifts": _SHIFTS,
    "closed": _HOLIDAYS,
    "work_days": "working days,workdays,weekdays,days,shift days,day,arbeitstage,jours travaillés,"
    "工作日,工作制",
    "weekly_off": "weekly holiday,day off,days off,rest day,rest days,ruhetag",
    "shift_start": "start time,opens,day start,shift from,schichtbeginn,上班时间,start",
    "shift_end": "end time,closes,day end,shift to,schichtende,下班时间,end,finish,knock off",
}
_STATUS = {
    "status": "order status,job status,line status,op status,po status,machine status,state,"
    "wo status,current status,step status,operation status,active,enabled,open,available,"
    "in service,auftragsstatus,statut,estado,stato,状态,订单状态,设备状态"
}
_UNIT = {
    "unit": "units,uom,unit of measure,time unit,price unit,rate unit,per,basis,einheit,单位,"
    "weight unit,计价单位,计费单位,重量单位"
}
_CURRENCY = {"currency": "curr,ccy,cur,währung,币种,货币"}
_PLACE = {
    "address": "street address,delivery address,location,ship to,city,town,adresse,ort,"
    "ship to city,delivery town,ville,lieu de livraison,城市,所在地,收货地",
    "dock": "receiving hours,loading hours,goods in",
}
_STEP_NOTES = "step remarks,op note,op remarks,op comments,instructions,work instructions,op spec"
_STEP_NOTES += ",process notes,工序要求,工艺要求,工艺说明"
_REMARKS = "note,comments,comment,remarks,remark,bemerkung,备注"
_ROAD = {"km": "miles,mileage,road distance,road km,entfernung,里程"} | _UNIT

SYNONYMS: dict[str, dict[str, str]] = {
    "suppliers": {
        "id": f"{_SHOP_ID},kreditor,厂商编号",
        "name": _SHOP,
        "truck_capacity": "truck,truck volume,truck load,van capacity,payload",
        "freight_per_km": "freight cost,transport,transport cost,transport rate,haulage,"
        "haulage rate,delivery rate,delivery cost,shipping rate,trucking,fracht",
        "speed_kmh": "truck speed",
        "holding_per_hour": "storage,storage cost,holding rate",
        "trucks": "own trucks,no of vehicles,自有车辆,车辆数量",
        "capabilities": _CERTIFICATES,
        **_PLACE,
        **_WEEK,
        **_STATUS,
        **_UNIT,
        **_CURRENCY,
    },
    "customers": {
        "id": "customer no,cust no,account no,kd nr",
        "name": _CLIENT,
        **_PLACE,
        **_STATUS,
    },
    "distances": {
        "supplier": f"origin,von,départ,起点,{_SHOP},{_SHOP_ID}",
        "customer": f"destination,dest,nach,arrivée,终点,{_CLIENT}",
        **_ROAD,
    },
    "supplier_distances": {"supplier": f"from shop,{_SHOP}", "to": "to shop", **_ROAD},
    "offers": {
        "reference": "machine id,machine name,wc id,"
        "asset,asset no,equipment,maschine,设备名称,机床",
        "supplier": f"{_SHOP},{_SHOP_ID},owner",
        "resource_type": f"{_PROCESS},treatment,finish,加工项目,处理工艺,镀种",
        "count": "machines,machine qty,no of units,no off,nb,anzahl,qty,数量",
        "hours": "machine hours,total hours,capacity hours,offered hours,stunden,kapazität,产能",
        "free_hours": "open hours,open capacity,available capacity,spare capacity,freie stunden",
        "price_per_hour": "machine rate,shop rate,hourly price,hourly cost,unit price,cost,"
        "run rate,taux horaire,stundensatz,preis,价格,费率,工时单价",
        "minimum_charge": "lot charge,minimum order value,minimum order charge,mindestpreis",
        "minimum": "min,min order,minimum order,batch minimum,batch min,最低,起步",
        "turnaround_days": "turn around,turn time,turn,lead time,lead time days,lead days,lead,"
        "delivery,delivery time,working days,days,lieferzeit,durchlaufzeit,"
        "交期,交货期,交货周期,周期,工期,加工天数,周转天数,周转时间,天数",
        "efficiency": "oee,eff,performance",
        "setup_hours": "set up,changeover,changeover time,rüstzeit,换型时间",
        "valid_until": "valid to,expiry date,quote expires",
        "available_from": "avail from,from,start date,frei ab,可用开始",
        "available_until": "avail to,avail until,free to,until,to,end date,frei bis,可用结束",
        "capabilities": _CERTIFICATES,
        **_WEEK,
        **_STATUS,
        **_UNIT,
        **_CURRENCY,
    },
    "orders": {
        "reference": "job no,job,job id,works order,"
        "work order,work order no,wo,wo no,sales order,so no,so,"
        "purchase order,customer po,order ref,auftrag,auftragsnummer,auftrag no,fa nr,"
        "工单号,工单,委外单号",
        "customer": f"{_CLIENT},ship to",
        "resource_type": f"{_PROCESS},op description,machine",
        "hours": "run hours,total hours,machine hours,machining hours,standard hours,std hours,"
        "run time,run,total time,machining time,processing time,duration,time,minutes,stunden,"
        "temps alloué",
        "minutes_per_piece": "cycle time,cycle,piece time,time per piece,time per part,unit time,"
        "ct,c per t,run rate,stückzeit,te,单件工时,节拍,单件时间",
        "volume": "no of pallets,skids,load,volumen,托盘数",
        "weight_kg": "order weight,lot weight,batch weight,shipping weight,gross weight,net weight,"
        "wt,total wt,mass,load,gewicht,毛重,净重",
        "piece_weight_kg": "part weight,item weight,weight per part,weight per unit,unit wt,"
        "piece wt,part wt,wt each,stückgewicht,每件重量,单件重,件重,零件重量",
        "spares": "spare,spare pieces,extra pieces,extra qty,extras,overs,overage,scrap allowance,"
        "备件,备件数,备件数量,备损,备损数",
        "earliest": "earliest arrival,earliest delivery date,no earlier than,"
        "do not deliver before,deliver from,deliver after,"
        "最早交货期,最早交货日期,最早交付,最早到货,最早送达",
        "step_notes": _STEP_NOTES,
        "due": "date due,need date,date required,required by,required date,promise date,promised,"
        "promised date,deliver by,delivery,wanted by,ship date,ship by,liefertermin,termin,"
        "délai,交付日期",
        "priority": "urgency,pri,rush,priorität,紧急程度",
        "part": "part no,part number,p n,pn,item,item no,item code,product,article,drawing no,sku,"
        "teil,artikel,零件号,零件名称,图号,产品",
        "description": "part description,item description,desc,bezeichnung,benennung,"
        "désignation,描述",
        "quantity": "open qty,qty open,remaining qty,qty remaining,balance,order qty,qty ordered,"
        "order quantity,pieces,pcs,batch size,lot size,menge,losgröße,stückzahl,"
        "qté,件数",
        "step": "op,op no,operation,operation no,op seq,seq,sequence,oper,vorgang,avo,"
        "oper seq,phase,工序",
        "line": "line no,order line,po line,line item,position,pos,ln,item,行号",
        "setup_hours": "setup,set up,setup time,set up time,changeover,rüstzeit,tr,"
        "setting time,准备工时",
        "wait_hours": "wait,wait time,waiting time,cooling time,cure time",
        "requires": _CERTIFICATES,
        "ready": "earliest start,earliest start date,material available,material date,"
        "material ready date,material in,material due,material eta,material arrives,release date,"
        "release,ready date,available from,not before,start after,matl avail,matl in,"
        "rel date,dispo matière,material avail,material ab,最早开始,到料日期,最早开工",
        "latest": "latest date,latest delivery,drop dead date,最晚交期",
        "notes": _REMARKS,
        "late_days": "days late allowed,grace days",
        **_STATUS,
        **_UNIT,
    },
    "quotes": {**_STATUS, **_UNIT, **_CURRENCY},
    "carriers": {
        "name": "company,forwarder,service,spediteur,物流公司,快递公司,物流商",
        "suppliers": "shops,serves,collects at,供应商,适用供应商",
        "days": "pickup days,collection days,operating days,weekdays,取件日",
        "closed": _HOLIDAYS,
        "transit_days": "days,delivery days,lead time,laufzeit,运输时效,运输时间,天数",
        "pickup": "cut off,cut off time,last pickup,截单时间",
        "drop_off": "delivery time,delivers by,delivery by,delivery",
        "base_charge": "fixed charge,call out,call out charge,flat rate,per shipment,"
        "price per shipment,grundpreis,基础费,基本运费,基础价",
        "price_per_kg": "price,rate,freight,单价,运费",
        "most_kg": "max load,payload,载重",
        "most_km": "range,radius",
        **_STATUS,
        **_UNIT,
        **_CURRENCY,
    },
    "calendars": {
        **_WEEK,
        "supplier": f"{_SHOP},{_SHOP_ID},applies to,applicable to",
        "closed": f"date,dates,closed from,from,start date,start,first day,von,{_HOLIDAYS},"
        "du,日期,开始日期",
        "closed_until": "closed to,to,until,end date,end,last day,bis,au,结束日期",
        "shifts": f"{_SHIFTS},hours",
        "shift_start": f"{_WEEK['shift_start']},from",
        "shift_end": f"{_WEEK['shift_end']},to",
    },
}
SYNONYMS["steps"] = SYNONYMS["orders"] | {
    "step_requires": _CERTIFICATES,
    "step_notes": f"{_STEP_NOTES},notes,{_REMARKS},spec,specification,加工说明,技术要求",
}
# Passing over one of these would change what the others mean, so a person has to decide.
WEIGHTY = {
    "orders": "qty done,qty complete,qty completed,qty shipped,shipped qty,qty delivered,"
    "delivered qty,qty made,completed qty,hours done,percent complete,progress,time zone,"
    "despatched qty,dispatched qty,complete,completed,done,shipped,delivered,已完成数量",
    "offers": "discount,surcharge,hours booked,booked hours,hours used,used hours,break,breaks,"
    "lunch,time zone,折扣",
    "carriers": "fuel surcharge,fuel surcharge percent,surcharge,discount,first kg,"
    "首重,续重,燃油附加费",
    "calendars": "machine,machine no,asset,equipment,customer,status,working,working day,work day,"
    "open,break,breaks,设备",
}
SHEET_NAMES = {
    "supplier_distances": "supplier distance,supplier distances,供应商距离",
    "distances": "distance,distances,mileage,miles,km,kms,roads,lanes,entfernungen,距离,里程",
    "calendars": "holidays,holiday,calendar,calendars,shifts,closures,shutdowns,feiertage,"
    "betriebsruhe,fermetures,节假日,班次",
    "steps": "routing,routings,routes,operations,steps,arbeitspläne,工艺路线",
    "orders": "order,orders,jobs,backlog,demand,wip,po,pos,aufträge,commandes,订单,工单",
    "carriers": "carrier,carriers,couriers,hauliers,freight,shipping,speditionen,承运商,物流,快递",
    "offers": "offer,offers,capacity,quotes,machines,machine,equipment,resources,maschinen,"
    "rates,rate card,price list,services,价目表,报价单,"
    "maschinenpark,plant,centers,设备清单,产能,剩余能力,报价,设备",
    "suppliers": "supplier,suppliers,vendors,shops,subcontractors,subs,partners,lieferanten,"
    "lohnfertiger,subbies,vendor,traitants,供应商,外协厂",
    "customers": "customer,customers,clients,accounts,kunden,客户",
}
