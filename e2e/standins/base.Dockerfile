# Like debian:slim, it has no certificates.
FROM tcpsm-standin-full
RUN rm -rf /etc/ssl/certs /usr/share/ca-certificates
