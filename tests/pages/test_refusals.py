"""What each role is refused, and told, reaches it in its language, with names and local times."""

import io
import re
import sqlite3
from contextlib import closing

import pytest
from openpyxl import load_workbook

from app.console.naming import Names
from app.services.callers import Caller
from tests.support.browsers import browser_of
from tests.support.lathes import book_the_lathe, set_clock
from tests.support.problems import (
    at,
    market,
    network,
    offer,
    order,
    routed,
    supplier,
)
from tests.support.releases import RELEASES

MARKUP = "<b>5%{x}"


def chinese(api, *party):
    return browser_of(api, *party, language="zh-CN")


def refusal_in(answer):
    found = re.search(r'<div class="refusal" role="alert">(.*?)</div>', answer.text, re.DOTALL)
    return " ".join(re.sub(r"<[^>]+>", " ", found[1]).split())


@pytest.fixture
def two_shops(api, service):
    """East turns the order 甲 from 0 to 10, and West, in Shanghai, hardens it."""
    set_clock(service, -1)
    shops = [supplier(name="东厂"), supplier("T", name="西厂", time_zone="Asia/Shanghai")]
    orders, buyers = [routed(reference="甲")], [{"id": "C", "name": "买方"}]
    api.post("/imports", network(orders=orders, suppliers=shops, customers=buyers))
    api.book(id="w3", start=at(0))


@pytest.mark.usefixtures("two_shops")
def test_a_shop_reads_a_trip_by_its_ends_and_in_its_own_time(api):
    mark = "/console/transfers/w3.T1/delivered"
    said = refusal_in(chinese(api, "supplier", "T").post(mark, anyway="yes"))
    assert said.startswith("转运车次“东厂 → 西厂 · 1月7日 周一 18:00”尚未发车")
    assert "不早于 1月7日 周一 18:00 出发" in said
    assert not re.search("[A-Za-z]", said)
    said = refusal_in(browser_of(api, "supplier", "T").post(mark, anyway="yes"))
    assert said.startswith("The transfer &#39;东厂 → 西厂 · Mon 7 Jan 18:00&#39; is not dispatched")
    refused = api.for_party("supplier", "T").post("/transfers/w3.T1/deliver", status=409)
    assert refused["detail"] == (
        "The transfer 'w3.T1' is not dispatched, and is not expected to leave before "
        "7 January 2097 18:00 Asia/Shanghai. Until then only its sender can mark it."
    )


@pytest.mark.usefixtures("two_shops")
def test_a_shop_reads_a_lot_by_its_order_and_machine(api, service):
    set_clock(service, 12)
    api.post("/transfers/w3.T1/dispatch")
    (lot,) = api.items("/lots", supplier="S")
    said = refusal_in(chinese(api, "supplier", "S").post(f"/console/lots/{lot['id']}/give-back"))
    assert said.startswith("批次“甲 · F”已视为完工。")


@pytest.mark.usefixtures("two_shops")
def test_a_name_is_shown_only_to_one_who_may_see_it(api, service):
    strangers = {"suppliers": [supplier("U")], "customers": [{"id": "D"}]}
    api.post("/imports", strangers)
    asked = {"order": "B", "trip": "w3.T1", "lot": "w3.L1", "supplier": "S", "customer": "C"}

    def named(*party):
        names = Names(service, Caller("key", *party), lambda moment: "")
        return {kind for kind, record in asked.items() if names.of(kind, record) != record}

    assert named("operator") == set(asked)
    assert named("supplier", "S") == set(asked) - {"customer"}
    assert named("customer", "C") == set(asked) - {"supplier"}
    assert named("supplier", "U") == named("customer", "D") == set()
    answer = chinese(api, "supplier", "U").post("/console/transfers/w3.T1/delivered", anyway="yes")
    assert (answer.status_code, refusal_in(answer)) == (404, "找不到转运车次“w3.T1”。")


def test_a_customer_reads_its_own_reference_as_it_typed_it(api, service):
    set_clock(service, -1)
    book_the_lathe(api, reference=MARKUP)
    set_clock(service, 5)
    (buyer := chinese(api, "customer", "C")).open("/console/orders/B/edit")
    page = buyer.press("保存修改", hours=50)
    assert f"订单“{MARKUP}”已于 1月7日 周一 00:00 开工" in page
    assert MARKUP not in buyer.html


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"volume": -1}, "整单装车体积: 应不小于 0"),
        ({"quantity": "1.5"}, "请输入整数"),
        ({"part": "x" * 201}, "最多 200 个字符"),
        ({"latest": "2097-01-01"}, "不得早于交期"),
        ({"minutes_per_piece": 6, "quantity": 10}, "按单件分钟数计为 1 小时"),
        ({"resource_type": MARKUP}, "没有工厂提供“&lt;b&gt;5%{x}”"),
    ],
)
def test_a_customers_bad_field_is_named_and_explained(api, service, change, words):
    set_clock(service, -1)
    api.post("/imports", market())
    terms = {"resource_type": "turning", "hours": 10, "volume": 1, "due": "2097-01-20"}
    said = refusal_in(chinese(api, "customer", "C").post("/console/orders", **terms | change))
    assert words in said
    assert not re.search("[a-z]{3}", said)


def test_the_operator_reads_why_a_plan_is_stale_and_what_it_then_skipped(api, service):
    set_clock(service, -1)
    offers = [offer(reference="车床"), offer("M", resource_type="milling")]
    api.post("/imports", market(offers, [order(), order("A", resource_type="milling")]))
    api.allocate(id="job", start=at(0))
    api.patch("/offers/F", {"price_per_hour": 101})
    cause = "设备“车床”更改了条款，价格变高"  # noqa: RUF001
    operator = chinese(api)
    assert cause in operator.open("/console/jobs/job")
    operator.post("/console/jobs/job/accept", partial=1)
    assert api.get("/allocations/job")["skipped"][0]["detail"] == (
        "the offer 'F' has changed its terms, and is dearer"
    )
    assert cause in operator.open("/console/jobs/job")


def test_the_operator_reads_why_a_job_failed_and_why_a_form_is_refused(api, service):
    set_clock(service, -1)
    api.post("/imports", market(orders=[order(reference="甲", quantity=5)]))
    api.post("/allocations", {"id": "job", "start": at(0), "algorithm": "milp"}, status=202)
    api.run_job("job")
    operator = chinese(api)
    assert "算法 milp 不支持订单“甲”用到的字段 quantity" in operator.open("/console/jobs/job")
    assert "已经结束" in refusal_in(operator.post("/console/jobs/job/cancel"))
    said = refusal_in(chinese(api, "customer", "C").http.get("/console/jobs"))
    assert said.startswith("此操作需要运营方角色的密钥")


class TestARelease:
    @pytest.fixture(params=sorted(RELEASES.iterdir()), ids=lambda path: path.name)
    def database_url(self, request, empty_database_url):
        with closing(sqlite3.connect(empty_database_url.removeprefix("sqlite:///"))) as database:
            database.executescript((request.param / "sqlite.sql").read_text())
        return empty_database_url

    def test_what_it_stored_reads_in_chinese(self, api):
        operator, reason = chinese(api), "现有空闲工时最多完成"
        stored = [(f"orders/{own['order']}", own) for own in api.items("/history") if own["order"]]
        stored += [(f"offers/{own['offer']}", own) for own in api.items("/advice")]
        pages = {path: operator.open(f"/console/{path}") for path, _ in stored}
        assert [own["detail"] for path, own in stored if own["detail"] in pages[path]] == []
        assert reason in operator.open("/console/jobs/proposed")
        export = operator.http.get("/console/jobs/proposed/export?layout=plain").content
        cells = [cell for sheet in load_workbook(io.BytesIO(export)) for cell in sheet.values]
        assert reason in str(cells)


def test_a_sheets_faults_are_said_by_their_rows_and_cells_stay_as_typed(api):
    api.post("/imports", market())
    rows = [f"r{n},turning,{hours},1,2097-01-20" for n, hours in enumerate([MARKUP, *"abc"])]
    sheet = "\n".join(["reference,resource_type,hours,volume,due", *rows, "z,turning,1,1,soon"])
    buyer = chinese(api, "customer", "C")
    files = {"file": ("orders.csv", sheet.encode())}
    said = refusal_in(buyer.http.post("/console/upload", data={"csrf": buyer.csrf}, files=files))
    assert "第 2 行, “hours”列: “&lt;b&gt;5%{x}”不是数字" in said
    assert "第 6 行, “due”列: “soon”不是日期" in said
    assert set(re.findall("[a-z]{3,}", said)) <= {"hours", "due", "soon", "orders", "csv"}
