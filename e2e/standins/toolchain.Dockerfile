FROM tcpsm-standin-full
COPY root /usr/local/go
# A folder stands in for the proxy, so the build has to fetch its modules.
COPY mod/cache/download /proxy
ENV PATH=/usr/local/go/bin:/usr/bin:/bin GOPATH=/go GOPROXY=file:///proxy GOTOOLCHAIN=local HOME=/root
