"""Whether a deployment can do its work."""

from redis import AuthenticationError, Redis, RedisError

from app.db.schema import is_current
from app.services.monitoring import statistics
from app.services.transactions import Service
from millpool.domain.errors import UnavailableError


def require_ready(service: Service) -> None:
    with service.reading() as tx:
        if not is_current(tx.connection):
            detail = "The database does not have this release's migrations."
            raise UnavailableError(detail, code="migrations_differ")
        backlog = statistics.backlog(tx)
    if service.settings.broker_url is not None:
        require_broker(service.settings.broker_url)
    if backlog.is_stalled:
        runner = "`millpool worker`" if service.settings.broker_url else "the server's own runner"
        raise UnavailableError(
            f"A job has waited {backlog.oldest_seconds:,.0f} s, and no runner takes it. "
            f"See whether {runner} is running, and read its log.",
            code="jobs_not_taken",
        )


def require_broker(url: str) -> None:
    try:
        with Redis.from_url(url, socket_timeout=1, socket_connect_timeout=1) as broker:
            broker.ping()
    except RedisError as error:
        cause = "does not answer"
        if isinstance(error, AuthenticationError):
            cause = "refuses the password"
        elif "CERTIFICATE_VERIFY_FAILED" in str(error):
            cause = "has a certificate that is not trusted, or is for another name"
        detail = f"The broker {cause}. Jobs are kept, and run once it can be reached."
        raise UnavailableError(detail, code="broker_unavailable") from None
