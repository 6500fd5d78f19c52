# Not yet run by the project: see docs/deployment.md. Set SECRET_KEY and POSTGRES_PASSWORD (letters and digits) in .env.
x-varitab: &varitab
  build: .
  environment:
    DATABASE_URL: postgres://varitab:${POSTGRES_PASSWORD:?}@postgres/varitab
    REDIS_URL: redis://redis
    SECRET_KEY: ${SECRET_KEY:?}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-localhost,127.0.0.1}
    SITE_URL: ${SITE_URL:-}
    EMBED_ORIGINS: ${EMBED_ORIGINS:-}
    EMAIL_URL: ${EMAIL_URL:-}
    EMAIL_FROM: ${EMAIL_FROM:-}
    SALES_EMAIL: ${SALES_EMAIL:-}
    WEBHOOK_URL: ${WEBHOOK_URL:-}
    WEBHOOK_SECRET: ${WEBHOOK_SECRET:-}

x-after-migrating: &after-migrating
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  migrate:
    <<: *varitab
    command: migrate
    depends_on:
      postgres: {condition: service_healthy}
  web:
    <<: [*varitab, *after-migrating]
    command: serve
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
  worker:
    <<: [*varitab, *after-migrating]
    command: worker
    cpu_shares: 110  # of 1024; niceness counts only within a container
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: varitab
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=varitab]
      interval: 2s
      retries: 30
  redis:
    image: redis:7
    restart: unless-stopped

volumes:
  postgres:
