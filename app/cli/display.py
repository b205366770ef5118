"""Plans and progress, as a terminal shows them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import tzinfo
from decimal import Decimal

from rich import box, progress
from rich.console import Console
from rich.table import Table

from millpool.domain.checker import Verdict
from millpool.domain.errors import printable
from millpool.domain.grouping import grouped
from millpool.domain.model.plan import Cost, Plan
from millpool.domain.model.problem import Problem
from millpool.domain.model.schedule import Lot
from millpool.domain.rules.summaries import shares_by_step
from millpool.domain.units import in_zone

_MOST_ROWS = 40

Advance = Callable[[float, Decimal | None], None]


def _console(*, stderr: bool = False) -> Console:
    # Ids and names are users' text, so nothing in them is read as markup.
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


@contextmanager
def progress_bar() -> Iterator[Advance]:
    console = _console(stderr=True)
    columns = (
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}"),
    )
    with progress.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("starting", total=1)

        def advance(fraction: float, cost: Decimal | None) -> None:
            bar.update(
                task, completed=fraction, description="" if cost is None else f"best {cost:,.2f}"
            )

        yield advance


def _print_table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], figures: Iterable[int]
) -> None:
    if not rows:
        return
    table, right = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False), set(figures)
    for index, heading in enumerate(headings):
        table.add_column(heading, justify="right" if index in right else "left", overflow="fold")
    for row in rows[:_MOST_ROWS]:
        table.add_row(*row)
    _console().print(table)
    print(f"... and {len(rows) - _MOST_ROWS:,} more\n" if len(rows) > _MOST_ROWS else "")


def _cost_line(cost: Cost) -> str:
    return (
        f"Total {cost.total:,.2f} = production {cost.production:,.2f} "
        f"+ transport {cost.transport:,.2f} + holding {cost.holding:,.2f}"
    )


def _split(lots: Sequence[Lot]) -> str:
    """Each step's suppliers in turn. On a route, one that has a whole step needs no figure."""
    steps = shares_by_step(lots)
    return " > ".join(
        ", ".join(
            name if len(steps) > len(step) == 1 else f"{name} {share:.0%}"
            for name, share in step.items()
        )
        for step in steps
    )


def print_plan(plan: Plan, problem: Problem, zone: tzinfo) -> None:
    names = {order.id: order.reference or order.id for order in problem.orders}
    lots = grouped(plan.lots, lambda lot: lot.order)
    orders = [
        (
            names[order.order],
            _split(lots[order.order]),
            f"{in_zone(order.arrival, zone):%Y-%m-%d %H:%M}"
            + f", {order.days_late} d late" * bool(order.days_late),
            f"{order.cost.total:,.2f}",
        )
        for order in plan.orders
    ]
    _print_table(("Order", "Split", f"Arrives ({zone})", "Cost"), orders, [3])
    suppliers = [
        (
            s.supplier,
            f"{s.booked_hours.normalize():,f}" if s.offered_hours else "",
            f"{s.utilisation:.2%}" if s.offered_hours else "",
            f"{s.revenue:,.2f}",
        )
        for s in plan.suppliers
    ]
    _print_table(("Supplier", "Hours", "Utilisation", "Revenue"), suppliers, [1, 2, 3])
    carriers = [(c.carrier, f"{c.trips:,}", f"{c.revenue:,.2f}") for c in plan.carriers]
    _print_table(("Carrier", "Trips", "Revenue"), carriers, [1, 2])
    _print_table(
        ("Unplaced", "Reason", "Detail"),
        [(names[u.order], u.reason, u.detail) for u in plan.unplaced],
        [],
    )
    if problem.booked is not None:
        _print_changes(plan, names, zone)
    solver, wanted = plan.solver, len(plan.orders) + len(plan.unplaced)
    print(
        f"Valid plan. Orders placed: {len(plan.orders):,} of {wanted:,}. "
        f"Lots: {len(plan.lots):,}. Deliveries: {len(plan.deliveries):,}."
        + f" Transfers: {len(plan.transfers):,}."
        * bool(plan.transfers)
    )
    print(_cost_line(plan.cost))
    print(f"No plan for these orders costs under {plan.lower_bound:,.2f}: a gap of {plan.gap:.2%}.")
    if plan.unplaced and plan.hours_ceiling is not None:
        placed, ceiling = (f"{h:,.2f}" for h in (plan.hours_placed, plan.hours_ceiling))
        print(f"Hours placed: {placed}. No plan places more than {ceiling}.")
    search = f"{solver.algorithm}, seed {solver.seed}, {solver.seconds:.2f} s"
    print(f"{search}, stopped by: {solver.stop_reason}")


def _print_changes(plan: Plan, names: dict[str, str], zone: tzinfo) -> None:
    rows = []
    for order, own in grouped(plan.changes, lambda change: change.order).items():
        times = own[0].arrival_forecast, own[0].arrival_after
        arrivals = dict.fromkeys(
            f"{in_zone(moment, zone):%Y-%m-%d %H:%M}" if moment else "no machine"
            for moment in times
        )
        prices = dict.fromkeys(
            f"{price:,.2f}" for price in (own[0].price_before, own[0].price_after)
        )
        causes = dict.fromkeys(change.why for change in own)
        rows.append((names[order], ", ".join(causes), " > ".join(arrivals), " > ".join(prices)))
    _print_table(("Changed", "Why", f"Expected ({zone})", "Cost"), rows, [3])
    print(f"Booked orders that change: {len(rows):,}.")
    for order in plan.stranded:
        print(f"No machine was found for some work of {printable(names[order])}.")


def print_verdict(verdict: Verdict, problem: Problem) -> None:
    with_machines = {offer.supplier for offer in problem.offers if not offer.is_service}
    rows = [(s, f"{share:.2%}") for s, share in verdict.utilisation.items() if s in with_machines]
    _print_table(("Supplier", "Utilisation"), rows, [1])
    print(_cost_line(verdict.cost))
    print(
        "Valid: the plan breaks no rule." if verdict.valid else "Invalid. The rules that it breaks:"
    )
    for violation in verdict.violations:
        print(f"  {printable(str(violation))}")
