# The variables come from docker/.env. See docs/operations.md.
name: toe

x-timing: &timing
  interval: 30s
  timeout: 20s
  start_period: 60s
  retries: 3

x-toe: &toe
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    DATABASE_URL: postgresql://toe:${POSTGRES_PASSWORD:?}@postgres/toe
    REDIS_URL: redis://redis:6379/0
    TOE_SECRET_KEY: ${TOE_SECRET_KEY:?}
    TOE_ALLOWED_HOSTS: ${TOE_ALLOWED_HOSTS:?}
    TOE_METRICS_TOKEN: ${TOE_METRICS_TOKEN:-}
    TOE_READS_PER_MINUTE: ${TOE_READS_PER_MINUTE:-}
    TOE_MUTATIONS_PER_MINUTE: ${TOE_MUTATIONS_PER_MINUTE:-}
    TOE_SETTLEMENT_PROCESSES: ${TOE_SETTLEMENT_PROCESSES:-}
    TOE_SETTLEMENT_CHUNK_POINTS: ${TOE_SETTLEMENT_CHUNK_POINTS:-}
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    command: [postgres, -c, shared_buffers=256MB, -c, max_wal_size=2GB, -c, max_connections=300, -c, jit=off]
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: toe
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the server that sets up a new database listens on its socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=toe]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:7
    command: [redis-server, --save, ""]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  web:
    <<: *toe
    command: [toe, service, web]
    healthcheck:
      <<: *timing
      test: [CMD, toe, service, web, --check]
    ports:
      # For your TLS proxy only.
      - 127.0.0.1:8000:8000

  live:
    <<: *toe
    command: [toe, service, live]
    healthcheck:
      <<: *timing
      test: [CMD, toe, service, live, --check]

  settlement:
    <<: *toe
    command: [toe, service, settlement]
    healthcheck:
      <<: *timing
      test: [CMD, toe, service, settlement, --check]

  scheduler:
    <<: *toe
    command: [toe, service, scheduler]
    healthcheck:
      <<: *timing
      test: [CMD, toe, service, scheduler, --check]

volumes:
  database:
