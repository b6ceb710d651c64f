# A cluster on servers of its own. The same file serves coordinators, workers and clients:
#   tcpsm coordinator --config configs/cluster.yaml
#   tcpsm worker --config configs/cluster.yaml
# Keep secrets out of it: PGPASSWORD or ~/.pgpass, TCPSM_NATS_TOKEN, TCPSM_HTTP_TOKEN.

# Postgres 14 or later. Workers never use it. For TLS add ?sslmode=verify-full&sslrootcert=ca.pem
database_url: postgres://tcpsm@localhost:5432/tcpsm

# NATS with JetStream; several servers have commas between them. For TLS use tls://
nats_url: nats://localhost:4222

# A credentials file, instead of a token.
# nats_credentials: tcpsm.creds

# The authority behind the server's certificate, and a client certificate if it demands one.
# nats_tls_ca: ca.pem
# nats_tls_cert: client.pem
# nats_tls_key: client-key.pem

# Installations on one NATS that should not share their workers need different names.
cluster: tcpsm

# A worker's work items at once; 0 is one for each processor.
threads: 0

# The most memory for one process, where several share a machine. The default is what the system allows.
# memory_limit: 8GB

# /healthz, /metrics and a coordinator's dashboard. Beyond loopback it needs TCPSM_HTTP_TOKEN.
# http: 0.0.0.0:8080

log_format: json
