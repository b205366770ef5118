"""Settings, read from MILLPOOL_* environment variables."""

from decimal import Decimal
from typing import Literal
from urllib.parse import urlsplit

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from millpool.domain.errors import Fault, InvalidInputError, faults_in
from millpool.domain.values import RoadFactor, Text, TimeZone


def _require_parsable(url: str) -> None:
    try:
        _ = urlsplit(url).port
    except ValueError:
        # The parser's own message would quote the URL, and so its password.
        raise ValueError("The URL has a bad port, or a password that needs %-encoding") from None


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="MILLPOOL_", env_ignore_empty=True, frozen=True)

    database_url: str = Field(default="sqlite:///millpool.db", repr=False)
    broker_url: str | None = Field(default=None, repr=False)
    operator_key: SecretStr | None = None
    threads: int | None = Field(default=None, ge=1, le=256)
    road_factor: RoadFactor = Decimal("1.3")
    log_format: Literal["json", "text"] | None = None
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    lease_seconds: float = Field(default=20, ge=1, le=3_600)
    max_attempts: int = Field(default=3, ge=1, le=100)
    max_queued_jobs: int = Field(default=100, ge=1)
    requests_per_minute: int = Field(default=60_000, ge=1)
    time_zone: TimeZone = "UTC"
    currency: Text | None = None
    allow_private_webhooks: bool = False
    allow_insecure_cookies: bool = False

    @field_validator("database_url")
    @classmethod
    def _names_a_driver(cls, url: str) -> str:
        scheme, _, rest = url.partition("://")
        _require_parsable(url)
        if scheme in ("postgres", "postgresql", "postgresql+psycopg"):
            return f"postgresql+psycopg://{rest}"
        if scheme not in ("sqlite", "sqlite+pysqlite") or rest in ("", "/", "/:memory:"):
            raise ValueError(
                "Input should be sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME"
            )
        return url

    @field_validator("broker_url")
    @classmethod
    def _names_redis(cls, url: str | None) -> str | None:
        if url is not None and not url.startswith(("redis://", "rediss://")):
            raise ValueError("Input should be a Redis URL, like redis://localhost:6379/0")
        _require_parsable(url or "")
        return url


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        faults = faults_in(error.errors(include_input=False))
        raise InvalidInputError.of(
            [Fault(f"MILLPOOL_{fault.path.upper()}", fault.code, fault.message) for fault in faults]
        ) from None
