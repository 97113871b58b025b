# Put POSTGRES_PASSWORD (letters and digits) in a file named .env beside this one. See docs/deployment.md.
x-app: &app
  build: .
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://fmeca:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/fmeca
    REDIS_URL: redis://redis:6379/0
    FMECA_BASE_URL: ${FMECA_BASE_URL:-}
    FMECA_TRUSTED_PROXY: ${FMECA_TRUSTED_PROXY:-}
    FMECA_TIME_ZONE: ${FMECA_TIME_ZONE:-}
    FMECA_LANGUAGE: ${FMECA_LANGUAGE:-}
    FMECA_LOG_LEVEL: ${FMECA_LOG_LEVEL:-}
    FMECA_OIDC_ISSUER: ${FMECA_OIDC_ISSUER:-}
    FMECA_OIDC_CLIENT_ID: ${FMECA_OIDC_CLIENT_ID:-}
    FMECA_OIDC_CLIENT_SECRET: ${FMECA_OIDC_CLIENT_SECRET:-}
    FMECA_OIDC_NAME: ${FMECA_OIDC_NAME:-}
    FMECA_OIDC_NEW_ACCOUNTS: ${FMECA_OIDC_NEW_ACCOUNTS:-}
    FMECA_MAIL_FROM: ${FMECA_MAIL_FROM:-}
    EMAIL_URL: ${EMAIL_URL:-}
  volumes:
    - data:/data

services:
  web:
    <<: *app
    command: fmeca serve --host 0.0.0.0 --port 8000
    ports:
      - ${FMECA_PORT:-8000}:8000
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 10s
      start_period: 60s

  # The web service migrates the database, so these two wait for it.
  worker:
    <<: *app
    command: celery -A config worker --concurrency 2
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      test: [CMD-SHELL, "celery -A config inspect ping --timeout 5 --destination celery@$$(hostname)"]
      interval: 60s
      start_period: 30s

  beat:
    <<: *app
    command: celery -A config beat
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      # Beat saves its schedule each time that it sends a task.
      test: [CMD-SHELL, "find $$FMECA_DATA_DIR -name 'beat-schedule*' -mmin -2 | grep -q ."]
      interval: 60s
      start_period: 30s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: fmeca
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, fmeca]
      interval: 5s

  # Redis keeps nothing on disk: the sweep redoes whatever a lost message left undone.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
