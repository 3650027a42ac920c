# The roles as a sandbox, over stock PostgreSQL and Redis.
# docs/operators/running.md says how to make the secrets.
x-portal: &portal
  build: .
  init: true
  environment:
    DATABASE_URL: postgres://portal:${POSTGRES_PASSWORD:?}@postgres:5432/portal
    REDIS_URL: redis://redis:6379/0
    PORTAL_SANDBOX: "1"
    PORTAL_SECRET_KEY: ${PORTAL_SECRET_KEY:?}
    PORTAL_URL: http://127.0.0.1:8000
    PORTAL_STREAM_URL: ws://127.0.0.1:8001/stream
    PORTAL_BIND: 0.0.0.0
    PORTAL_FIX_HOST: simulator
    PORTAL_FIX_PASSWORD: ${PORTAL_FIX_PASSWORD:?}
    PORTAL_SIMULATOR_DIR: .

x-role: &role
  <<: *portal
  restart: unless-stopped
  depends_on:
    setup: { condition: service_completed_successfully }

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: portal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck: { test: [CMD, pg_isready, -h, 127.0.0.1, -U, portal], interval: 2s, retries: 30 }
  redis:
    image: redis:8
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck: { test: [CMD, redis-cli, ping], interval: 2s, retries: 30 }
  setup:
    <<: *portal
    command: [portal, setup]
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
  web:
    <<: *role
    command: [portal, run, web]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 3s
      retries: 30
  stream:
    <<: *role
    command: [portal, run, stream]
    ports: ["127.0.0.1:8001:8001"]
  gateway: { <<: *role, command: [portal, run, gateway] }
  risk: { <<: *role, command: [portal, run, risk] }
  worker: { <<: *role, command: [portal, run, worker] }
  beat: { <<: *role, command: [portal, run, beat] }
  simulator:
    <<: *role
    command: [portal, run, simulator]
    volumes: ["simulator:/home/portal"]

volumes:
  postgres:
  simulator:
