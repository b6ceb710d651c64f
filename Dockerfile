ARG GO_IMAGE=golang:1.26
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /out/tcpsm ./cmd/tcpsm

FROM ${BASE_IMAGE}
COPY --from=build /out/tcpsm /usr/local/bin/tcpsm
USER 65532:65532
ENTRYPOINT ["tcpsm"]
