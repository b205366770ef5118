"""Every page, for every role, on both databases, in both languages, with odd queries."""

import re
from html import unescape
from urllib.parse import quote

import pytest

from tests.support.browsers import browser_of
from tests.support.busy_day import PAGES, busy_day
from tests.support.problems import at, market, offer, order, supplier

ODD = [
    "zoom=day&from=0001-01-01&day=9999-12-31&chart=99999999999&lots=0&machines=²&trips=-1",
    "zoom=month&from=9999-12-31&day=nonsense&search=%00%25&pick=%00&supplier=&status=",
    "zoom=all&status=delivered&search=" + "x" * 500 + "&done=<marquee>",
]


@pytest.fixture(params=["sqlite", "postgresql"])
def database_kind(request):
    return request.param


@pytest.mark.slow
def test_every_page_opens_whatever_its_query(api, service):
    busy_day(api, service)
    for (role, party), paths in PAGES.items():
        browser = browser_of(api, role, party)
        for path in paths:
            for query in ("", *ODD):
                browser.open(f"{path}{'&' if '?' in path else '?'}{query}")
                assert browser.status in ((200, 422) if "delivered" in query else (200,)), (
                    path,
                    query,
                )
                assert "<marquee>" not in browser.html


@pytest.mark.parametrize("database_kind", ["sqlite"])
def test_a_chinese_browser_is_left_no_english_but_its_users_own_words(api, service):
    busy_day(api, service)
    lists = [
        api.items(path)
        for path in ("/suppliers", "/customers", "/carriers", "/offers", "/orders", "/allocations")
    ]
    own = set(re.findall("[a-z]+", re.sub(r"'\w+':|'detail': \"[^\"]+", "", str(lists)).lower()))
    own |= {"excel", "csv", "api", "utc", "iga", "milp", "dmy", "mdy", "ymd", "utf", "dos", "mac"}
    for (role, party), paths in PAGES.items():
        browser = browser_of(api, role, party, language="zh-CN,zh;q=0.9,en;q=0.8")
        for path in paths:
            text = re.sub(r"\w+\.csv|#\w+", "", browser.open(path))
            assert set(re.findall("[a-z]{3,}", text.lower())) - own == set(), path


@pytest.mark.parametrize("database_kind", ["sqlite"])
@pytest.mark.slow
def test_the_ends_of_time_and_odd_ids_break_no_page(api):
    name, far = "a b?#%<marquee>", "9999-12-31T23:59:59Z"
    shops = [supplier(name, time_zone="Pacific/Kiritimati")]
    api.post("/imports", market([offer(name, name)], [order(name, name, due=far)], shops))
    api.allocate(id="job", start=at(0), accept=True)
    offers = f"/offers/{quote(name, safe='')}"
    api.post(f"{offers}/outages", {"start": at(1), "end": "9999-12-30T00:00:00Z"})
    for role in (None, "supplier", "customer"):
        browser, seen, waiting = browser_of(api, role, name), set(), ["/"]
        while waiting and len(seen) < 60:
            seen.add(path := waiting.pop(0))
            browser.open(path)
            assert (browser.status, "<marquee>" in browser.html) == (200, False), path
            links = re.findall(r'<a (?:class="\w+" )?href="(/console/[^"#]*)', browser.html)
            new = dict.fromkeys(
                unescape(link) for link in links if not re.search("export|templates", link)
            )
            waiting += [link for link in new if link not in seen and link not in waiting]
        assert len(seen) > 4
