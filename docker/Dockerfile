# Build from the project's root: docker build -f docker/Dockerfile -t toe .
FROM python:3.11-slim AS build
RUN python -m venv /opt/toe
WORKDIR /source
COPY requirements.txt ./
RUN /opt/toe/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
RUN /opt/toe/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home toe
COPY --from=build /opt/toe /opt/toe
ENV PATH=/opt/toe/bin:$PATH TOE_PRODUCTION=yes TOE_BIND=0.0.0.0:8000
USER 10001
WORKDIR /home/toe
EXPOSE 8000
CMD ["toe", "service", "web"]
