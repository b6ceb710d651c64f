FROM tcpsm-standin-base
COPY root /usr/local/go
COPY mod /go/pkg/mod
ENV PATH=/usr/local/go/bin:/usr/bin:/bin GOPATH=/go GOPROXY=off GOTOOLCHAIN=local HOME=/root
