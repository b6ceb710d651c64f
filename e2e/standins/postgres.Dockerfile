FROM tcpsm-standin-base
RUN ln -s /usr/lib/postgresql/*/bin /usr/local/pgbin && install -d -o postgres -g postgres -m 700 /var/lib/postgresql/data
ENV PATH=/usr/local/pgbin:/usr/bin:/bin PGDATA=/var/lib/postgresql/data
COPY postgres-entrypoint /usr/bin/
STOPSIGNAL SIGINT
ENTRYPOINT ["postgres-entrypoint"]
