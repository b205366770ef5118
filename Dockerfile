FROM python:3.11-slim AS build
RUN pip install --no-cache-dir uv==0.13.15
ENV UV_PROJECT_ENVIRONMENT=/opt/millpool UV_COMPILE_BYTECODE=1 UV_PYTHON_DOWNLOADS=never
WORKDIR /source
COPY pyproject.toml uv.lock ./
RUN uv sync --frozen --no-dev --no-install-project
COPY README.md ./
COPY app app
COPY migrations migrations
COPY millpool millpool
COPY workers workers
RUN uv sync --frozen --no-dev --no-editable

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home millpool \
    && install -d -o millpool -g millpool /data /cache
COPY --from=build /opt/millpool /opt/millpool
# The kernels are compiled for the processor that runs them, so at first start and not here.
ENV PATH=/opt/millpool/bin:$PATH MILLPOOL_CACHE_DIR=/cache
USER millpool
WORKDIR /data
VOLUME ["/data", "/cache"]
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
CMD ["millpool", "serve", "--host", "0.0.0.0", "--port", "8000"]
