# A cluster on one machine. docs/deployment.md says how to make the .env file with its two secrets.
name: blue-branch

x-blue-branch: &blue-branch
  build:
    context: .
    dockerfile: infra/Dockerfile
  depends_on:
    redis:
      condition: service_healthy
  restart: unless-stopped
  cap_drop: [ALL]

x-redis-url: &redis-url
  BLUE_BRANCH_REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env, in letters and digits}@redis:6379

services:
  redis:
    image: redis:7-alpine
    user: redis
    environment:
      # redis-cli logs in with this too.
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env, in letters and digits}
    # The settings go through standard input, which keeps the password out of the process list.
    command:
      - sh
      - -c
      - |
        exec redis-server - <<END
        requirepass "$$REDISCLI_AUTH"
        appendonly yes
        maxmemory ${REDIS_MAXMEMORY:-1gb}
        maxmemory-policy noeviction
        save ""
        END
    volumes:
      - redis:/data
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 2s
      start_period: 5m
    restart: unless-stopped
    cap_drop: [ALL]

  worker:
    <<: *blue-branch
    command: [worker, --threads, "${WORKER_THREADS:-1}"]
    environment: *redis-url

  dashboard:
    <<: *blue-branch
    command: [dashboard, --host, 0.0.0.0]
    environment:
      <<: *redis-url
      BLUE_BRANCH_DASHBOARD_TOKEN: ${DASHBOARD_TOKEN:?set it in .env, to at least 16 characters}
    ports:
      - 127.0.0.1:${DASHBOARD_PORT:-8080}:8080
    healthcheck:
      test:
        [CMD, node, -e, "fetch('http://127.0.0.1:8080/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      interval: 10s

volumes:
  redis:
