"""Whether a deployment can do its work."""

from redis import Redis, RedisError

from app.db.schema import is_current
from app.services.transactions import Service
from millpool.domain.errors import UnavailableError


def require_ready(service: Service) -> None:
    with service.database.reading() as connection:
        if not is_current(connection):
            detail = "The database does not have this release's migrations."
            raise UnavailableError(detail, code="migrations_differ")
    if (url := service.settings.broker_url) is not None:
        try:
            with Redis.from_url(url, socket_timeout=1, socket_connect_timeout=1) as broker:
                broker.ping()
        except RedisError:
            detail = "The broker does not answer. Jobs are kept, and run when it is back."
            raise UnavailableError(detail, code="broker_unavailable") from None
