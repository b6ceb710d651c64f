# One machine, on the embedded NATS and Postgres:
#   tcpsm run examples/sweep.yaml --config configs/single.yaml
# A flag beats a TCPSM_ variable, which beats this file. docs/operations.md has every key.

# Where the database lives. The default is ~/.local/share/tcpsm.
# data_dir: /srv/tcpsm

# Work items to run at once; 0 is one for each processor.
threads: 0

# The most memory to take. The default is what the system allows.
# memory_limit: 8GB

# The dashboard, /healthz and /metrics.
# http: localhost:8080

# debug, info, warn or error. The default is info for coordinator and worker, and warn otherwise.
# log_level: info

# text or json.
log_format: text
