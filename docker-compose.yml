# A cluster on one machine; see docs/operations.md. The three secrets have no defaults: put them in .env.
x-tcpsm: &tcpsm
  image: ${TCPSM_IMAGE:-tcpsm:local}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-nats: &nats
  TCPSM_NATS_URL: nats://nats:4222
  TCPSM_NATS_TOKEN: ${TCPSM_NATS_TOKEN:?set it in .env}

x-database: &database
  TCPSM_DATABASE_URL: postgres://tcpsm@postgres/tcpsm
  PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}

x-often: &often
  interval: 2s
  timeout: 3s
  retries: 30

services:
  postgres:
    image: ${POSTGRES_IMAGE:-postgres:17}
    user: postgres
    environment:
      POSTGRES_USER: tcpsm
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    # The images of Postgres 18 and later keep their data under /var/lib/postgresql instead.
    volumes: ["postgres:${POSTGRES_DATA:-/var/lib/postgresql/data}"]
    ports: ["127.0.0.1:${POSTGRES_PORT:-5432}:5432"]
    shm_size: 256m
    stop_grace_period: 2m # for its last checkpoint
    healthcheck:
      <<: *often
      # Over TCP, since the image first runs a server on its socket alone to make the database.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=tcpsm]
    restart: unless-stopped

  nats:
    image: ${NATS_IMAGE:-nats:2-alpine}
    user: "65534:65534"
    command: [nats-server, --config, /etc/tcpsm/nats.conf]
    environment:
      # NATS parses the value as part of its config file, so it needs the quotes.
      NATS_TOKEN: '"${TCPSM_NATS_TOKEN:?set it in .env}"'
    volumes:
      - ./configs/nats.conf:/etc/tcpsm/nats.conf:ro
      - nats:/tmp # the one directory of the image that any user may write to
    ports: ["127.0.0.1:${NATS_PORT:-4222}:4222"]
    healthcheck:
      <<: *often
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]
    restart: unless-stopped

  coordinator:
    <<: *tcpsm
    build:
      context: .
      args:
        GO_IMAGE: ${GO_IMAGE:-golang:1.26}
        BASE_IMAGE: ${BASE_IMAGE:-debian:bookworm-slim}
        VERSION: ${TCPSM_VERSION:-}
    command: [coordinator, --http, "0.0.0.0:8080"]
    environment:
      <<: [*nats, *database]
      TCPSM_HTTP_TOKEN: ${TCPSM_HTTP_TOKEN:?set it in .env}
    ports: ["127.0.0.1:${HTTP_PORT:-8080}:8080"]
    healthcheck: &healthy
      <<: *often
      test: [CMD, tcpsm, health, "127.0.0.1:8080"]
    depends_on: [postgres, nats]
    restart: unless-stopped

  worker:
    <<: *tcpsm
    command: [worker, --http, "0.0.0.0:8080"]
    environment:
      <<: *nats
      TCPSM_HTTP_TOKEN: ${TCPSM_HTTP_TOKEN:?set it in .env}
      TCPSM_THREADS: ${WORKER_THREADS:-1}
    mem_limit: ${WORKER_MEMORY:-0}
    healthcheck: *healthy
    depends_on: [nats]
    restart: unless-stopped

  # For `docker compose run --rm cli ...`, with SWEEP_DIR as its read-only working directory.
  cli:
    <<: *tcpsm
    profiles: [cli]
    environment:
      <<: [*nats, *database]
    depends_on: {postgres: {condition: service_healthy}}
    working_dir: /sweeps
    volumes: ["${SWEEP_DIR:-./examples}:/sweeps:ro"]

volumes:
  postgres:
  nats:
