# From the checkout's root: docker build -f deploy/Dockerfile -t presend .

FROM python:3.13-slim AS build
WORKDIR /src
COPY pyproject.toml README.md requirements.txt ./
COPY docs/wordnet-licence.txt docs/
COPY artifacts artifacts
COPY training training
COPY analytics analytics
COPY examples/chat examples/chat
COPY cli cli
COPY handler handler
# The constraints give the image the same libraries as the Lambda function.
RUN python -m venv /opt/presend \
    && /opt/presend/bin/pip install --no-cache-dir --constraint requirements.txt ".[postgres,rabbitmq]"

FROM python:3.13-slim
COPY --from=build /opt/presend /opt/presend
# Only /tmp need be writable, for the workers' shared metrics.
ENV PATH=/opt/presend/bin:$PATH \
    PYTHONDONTWRITEBYTECODE=1 \
    PYTHONUNBUFFERED=1 \
    JOBLIB_MULTIPROCESSING=0
USER 10001:10001
EXPOSE 8080
HEALTHCHECK --start-period=30s CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8080/ready', timeout=5)"]
ENTRYPOINT ["presend"]
CMD ["serve", "--host", "0.0.0.0", "--workers", "2"]
