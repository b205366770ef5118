"""The plan view as one file that needs nothing else."""

import base64
import hashlib
from datetime import tzinfo
from importlib.resources import files

from markupsafe import Markup

from app.console.gantt.axis import WHOLE, Axis
from app.console.gantt.chart import Chart
from app.console.languages import language_named
from app.console.plan_view import PlanView
from app.console.rendering import render
from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import Problem


def report_of(problem: Problem, plan: Plan, zone: tzinfo, currency: str | None) -> str:
    static = files("app.console") / "static"
    style = "".join((static / name).read_text("utf-8") for name in ("console.css", "gantt.css"))
    script = (static / "report.js").read_text("utf-8")
    policy = (
        f"default-src 'none'; img-src data:; style-src {_hash(style)}; script-src {_hash(script)}"
    )
    view, english = PlanView(problem, plan, None), language_named("en")
    axis = Axis({}, WHOLE, view.extent, problem.start, zone)
    chart = Chart(view.scene(), axis, view.names, english, None)
    own = {"style": Markup(style), "script": Markup(script), "policy": policy, "visit": None}
    terms = {"zone": zone, "currency": currency, "now": problem.start, "names": view.names}
    return render("report", english, view=view, chart=chart, regained=(), **own, **terms)


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
