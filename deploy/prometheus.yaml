# For a Prometheus on the coordinator's machine, or at the end of an SSH tunnel: the dashboard listens on loopback.
# The token file holds the coordinator's CHEMOTAXIS_DASHBOARD_TOKEN.
scrape_configs:
  - job_name: chemotaxis
    scrape_interval: 15s
    authorization:
      credentials_file: /etc/prometheus/chemotaxis.token
    static_configs:
      - targets: ["127.0.0.1:7780"]
