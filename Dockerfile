ARG GO_IMAGE=golang:1.26
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${GO_IMAGE} AS modules
# The official image would refuse a go.mod that is a patch release ahead of it.
ENV GOTOOLCHAIN=auto CGO_ENABLED=0
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download

FROM modules AS build
COPY . .
# Go takes the version from the repository, where what .dockerignore leaves out must not count as a change.
# The argument is for a tree that has none of its own, like an archive or a linked worktree.
ARG VERSION
RUN if git rev-parse HEAD >/dev/null 2>&1; then git ls-files -z --deleted | git update-index -z --assume-unchanged --stdin; else rm -rf .git; fi && \
    go build -trimpath -ldflags "-X github.com/tcpsm/tcpsm/internal/version.given=${VERSION}" -o /out/tcpsm ./cmd/tcpsm

FROM ${BASE_IMAGE}
# The slim image has no authorities to verify a hosted Postgres or NATS with.
COPY --from=modules /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/tcpsm /usr/local/bin/tcpsm
USER 65532:65532
ENTRYPOINT ["tcpsm"]
