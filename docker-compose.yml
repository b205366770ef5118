# The secrets come from .env, which docs/operations.md shows how to make.
name: millpool

x-millpool: &millpool
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

x-connections: &connections
  MILLPOOL_DATABASE_URL: postgresql://millpool:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/millpool
  MILLPOOL_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0

services:
  api:
    <<: *millpool
    command: ["millpool", "serve", "--host", "0.0.0.0", "--port", "8000"]
    environment:
      <<: *connections
      MILLPOOL_OPERATOR_KEY: ${MILLPOOL_OPERATOR_KEY:?set it in .env}
    ports:
      - "127.0.0.1:8000:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 10s
      timeout: 5s
      start_period: 30s

  # For more workers: docker compose up --detach --scale worker=3
  worker:
    <<: *millpool
    command: ["millpool", "worker", "--alive-file", "/tmp/alive"]
    environment: *connections
    volumes:
      - kernels:/cache
    healthcheck:
      test: ["CMD-SHELL", "find /tmp/alive -mmin -1 | grep -q ."]
      interval: 20s
      timeout: 5s
      start_period: 180s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: millpool
      POSTGRES_DB: millpool
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--port", "5432", "--username", "millpool"]
      interval: 5s
      timeout: 5s
      retries: 10

  # Redis carries only job ids, which are sent again if they are lost, so it keeps nothing.
  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    command: ["redis-server", "--port", "6379", "--save", "", "--requirepass", "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: ["CMD-SHELL", "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s
      timeout: 5s
      retries: 10

volumes:
  database:
  kernels:
