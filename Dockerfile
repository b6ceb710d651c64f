ARG GO_IMAGE=golang:1.26
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY . .
# The repository's history stays outside the build, so the version is an argument.
ARG VERSION
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-X github.com/tcpsm/tcpsm/internal/version.given=${VERSION}" -o /out/tcpsm ./cmd/tcpsm

FROM ${BASE_IMAGE}
COPY --from=build /out/tcpsm /usr/local/bin/tcpsm
USER 65532:65532
ENTRYPOINT ["tcpsm"]
