# presend with PostgreSQL on one machine. docs/server.md has the steps.

name: presend

services:
  presend:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    image: presend
    environment:
      PRESEND_KEYS: /etc/presend/keys.json
      PRESEND_STORE: postgresql://presend@postgres/presend
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
      PRESEND_ACTIVITY_SECRET: ${PRESEND_ACTIVITY_SECRET:?set it in deploy/.env}
    # It speaks plain HTTP, so publish it only behind a proxy that adds TLS.
    ports:
      - 127.0.0.1:8080:8080
    # The folder, since a key file that is replaced would not be seen through a mount of its own.
    volumes:
      - ./keys:/etc/presend:ro
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    stop_grace_period: 30s
    restart: unless-stopped
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: presend
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
    volumes:
      - reviews:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the image opens only once the database is made.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, presend]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  reviews:
