# JOURNAL_PASSWORD=... CAMPAIGN=/path/to/campaign.toml docker compose -f deploy/docker/compose.yaml up --scale node=4
# Then: docker compose -f deploy/docker/compose.yaml cp coordinator:/data/results .
name: chemotaxis

x-tool: &tool
  image: chemotaxis
  pull_policy: never
  stop_grace_period: 15s

services:
  journal:
    image: postgres:17
    environment:
      POSTGRES_USER: chemotaxis
      POSTGRES_PASSWORD: ${JOURNAL_PASSWORD:?choose a password for the journal}
    volumes: ["journal:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "chemotaxis"]
      interval: 2s
      retries: 30

  coordinator:
    <<: *tool
    # Only this service builds the image. Two builds of one tag can collide.
    build:
      context: ../..
      dockerfile: deploy/docker/Dockerfile
    pull_policy: build
    command: [run, /campaign.toml, --out, /data/results, --threads, "0", --listen, "0.0.0.0:7700", --advertise, coordinator, --dashboard, "7780"]
    environment:
      CHEMOTAXIS_JOURNAL: Host=journal;Username=chemotaxis;Password=${JOURNAL_PASSWORD}
    volumes: ["results:/data", "${CAMPAIGN:-../../examples/cluster-size.toml}:/campaign.toml:ro"]
    depends_on:
      journal: { condition: service_healthy }
    healthcheck:
      test: ["CMD", "bash", "/app/healthcheck.sh", "7780"]
      interval: 5s
    # Compose cannot tell exit codes apart. After 2 (bad input) or 3 (done, with failures) a retry ends at once.
    restart: on-failure:5

  node:
    <<: *tool
    command: [node, --join, /data/results]
    volumes: ["results:/data:ro"]
    depends_on:
      coordinator: { condition: service_started }
    restart: on-failure:5

volumes:
  journal:
  results:
