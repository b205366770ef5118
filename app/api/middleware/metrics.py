"""Prometheus metrics. Requests are counted by this server, and jobs are read from SQL."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector
from sqlalchemy.exc import SQLAlchemyError

from app.services.monitoring import statistics
from app.services.transactions import Service, Transaction

_HISTOGRAMS = {
    "seconds": ("How long solves took.", (1, 3, 12, 35, 70, 330, 1_000, 4_000)),
    "gap": ("The proven gaps of plans.", (0, 0.005, 0.01, 0.015, 0.02, 0.03, 0.05, 0.1)),
}


class Metrics:
    """This server's counts and timings of requests."""

    def __init__(self) -> None:
        self._registry = registry = CollectorRegistry()
        labels = ("method", "route")
        self._requests = Counter(
            "millpool_requests", "Requests answered.", (*labels, "status"), registry=registry
        )
        self._seconds = Histogram(
            "millpool_request_seconds", "Time to answer.", labels, registry=registry
        )

    def count(self, method: str, route: str, status: int, seconds: float) -> None:
        self._requests.labels(method, route, status).inc()
        self._seconds.labels(method, route).observe(seconds)

    def render(self, service: Service) -> bytes:
        is_shared = "PROMETHEUS_MULTIPROC_DIR" in os.environ
        requests: Any = MultiProcessCollector(None) if is_shared else self._registry  # type: ignore[no-untyped-call]
        return generate_latest(requests) + generate_latest(_Stored(service))


@dataclass
class _Stored(Collector):
    service: Service

    def collect(self) -> list[Metric]:
        try:
            with self.service.reading() as tx:
                found = list(_job_metrics(tx))
        except SQLAlchemyError:
            found = []
        is_up = GaugeMetricFamily("millpool_database_up", "Whether it answers.", bool(found))
        return [is_up, *found]


def _job_metrics(tx: Transaction) -> Iterator[Metric]:
    counts = statistics.jobs_by_status(tx)
    yield GaugeMetricFamily("millpool_queue_depth", "Jobs waiting for a runner.", counts["queued"])
    oldest, is_stalled = statistics.backlog(tx)
    yield GaugeMetricFamily("millpool_queue_oldest_seconds", "The longest wait in it.", oldest)
    yield GaugeMetricFamily("millpool_queue_stalled", "Jobs wait and no runner works.", is_stalled)
    jobs = GaugeMetricFamily("millpool_jobs", "Stored jobs.", labels=["status"])
    for status, count in counts.items():
        jobs.add_metric([status], count)
    yield jobs
    for name, (about, limits) in _HISTOGRAMS.items():
        spread = statistics.spread_of(tx, name, limits)
        buckets = list(zip([*map(str, map(float, limits)), "+Inf"], spread.at_most, strict=True))
        yield HistogramMetricFamily(f"millpool_job_{name}", about, buckets, spread.total)
    pending = statistics.pending_messages(tx)
    yield GaugeMetricFamily("millpool_webhook_messages_pending", "Not yet delivered.", pending)
