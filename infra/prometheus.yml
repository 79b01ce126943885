# The dashboard reports on the whole cluster, so it is the only target.
scrape_configs:
  - job_name: blue-branch
    scrape_interval: 15s
    metrics_path: /metrics
    authorization:
      # Holds the dashboard's token. Prometheus looks for it beside this file.
      credentials_file: blue-branch-token
    static_configs:
      # Inside Kubernetes: dashboard.blue-branch.svc:8080
      - targets: ["127.0.0.1:8080"]
