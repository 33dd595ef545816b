# From the repository's root: docker build -f deploy/docker/Dockerfile -t chemotaxis .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/runtime:10.0
COPY --from=build /app /app
COPY deploy/docker/healthcheck.sh /app/healthcheck.sh
RUN install -d -o app /data
USER app
WORKDIR /data
ENV PATH="/app:$PATH"
ENTRYPOINT ["chemotaxis"]
