-- +goose Up
CREATE SCHEMA tcpsm_store;
COMMENT ON SCHEMA tcpsm_store IS 'The private tables of tcpsm. Query the views results, sweeps and workers instead.';

CREATE TABLE tcpsm_store.sweeps (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name        text NOT NULL UNIQUE,
    -- Rises whenever a command changes what a coordinator may have in memory. Its writes name the
    -- generation that they are for.
    generation  bigint NOT NULL DEFAULT 0,
    cancelled   boolean NOT NULL DEFAULT false,
    instances   integer NOT NULL DEFAULT 0,
    -- Counts of the answers, kept in the transactions that change those.
    finished    integer NOT NULL DEFAULT 0,
    failed      integer NOT NULL DEFAULT 0,
    timed_out   integer NOT NULL DEFAULT 0,
    submitted_at timestamptz NOT NULL DEFAULT now(),
    -- When work was last added or resumed, and how much was finished then: the base of the time left.
    resumed_at  timestamptz NOT NULL DEFAULT now(),
    resumed_from integer NOT NULL DEFAULT 0,
    advanced_at timestamptz
);

CREATE TABLE tcpsm_store.geometries (
    hash text PRIMARY KEY,
    data bytea NOT NULL
);
-- Coordinates do not compress.
ALTER TABLE tcpsm_store.geometries ALTER data SET STORAGE EXTERNAL;

CREATE TABLE tcpsm_store.sweep_geometries (
    sweep_id bigint REFERENCES tcpsm_store.sweeps ON DELETE CASCADE,
    hash     text REFERENCES tcpsm_store.geometries,
    PRIMARY KEY (hash, sweep_id)
);

-- An instance is queued until it has a row in searches or in answers. The two large tables have no
-- foreign keys, whose checks would halve the rate of a sweep.
CREATE TABLE tcpsm_store.instances (
    sweep_id      bigint NOT NULL,
    instance      integer NOT NULL,
    n             integer NOT NULL,
    k             integer NOT NULL,
    dimension     integer NOT NULL,
    scale_min     double precision NOT NULL,
    scale_max     double precision NOT NULL,
    tolerance     double precision NOT NULL,
    approx        double precision NOT NULL,
    epsilon       double precision,
    time_limit_ns bigint NOT NULL,
    noise         double precision,
    seed          bigint,
    reflect       boolean NOT NULL,
    key           bytea NOT NULL,
    input         text NOT NULL,
    metric        text NOT NULL,
    cover         text NOT NULL,
    transform     text NOT NULL,
    method        text NOT NULL,
    pivot         double precision[],
    motion        text,
    curve_hash    text,
    points_hash   text,
    curve_file    text,
    points_file   text,
    frame         text,
    PRIMARY KEY (sweep_id, instance)
);

CREATE TABLE tcpsm_store.searches (
    sweep_id     bigint REFERENCES tcpsm_store.sweeps ON DELETE CASCADE,
    instance     integer,
    run          bigint NOT NULL,
    format       integer NOT NULL,
    progress     bytea NOT NULL,
    distance     double precision,
    lower_bound  double precision NOT NULL,
    samples      bigint NOT NULL,
    seconds      double precision NOT NULL,
    work_seconds double precision NOT NULL,
    work_items   integer NOT NULL,
    PRIMARY KEY (sweep_id, instance)
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000);

-- The open parts of the searches. A row goes when its outcome is merged.
CREATE TABLE tcpsm_store.items (
    id       bigint PRIMARY KEY,
    sweep_id bigint NOT NULL,
    instance integer NOT NULL,
    attempts integer NOT NULL,
    part     bytea NOT NULL,
    FOREIGN KEY (sweep_id, instance) REFERENCES tcpsm_store.searches ON DELETE CASCADE
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000);
CREATE INDEX ON tcpsm_store.items (sweep_id, instance);

CREATE TABLE tcpsm_store.answers (
    sweep_id         bigint NOT NULL,
    instance         integer NOT NULL,
    work_items       integer NOT NULL,
    distance         double precision,
    lower_bound      double precision,
    samples          bigint NOT NULL,
    seconds          double precision NOT NULL,
    work_seconds     double precision NOT NULL,
    planted_distance double precision,
    plant_error      double precision,
    finished_at      timestamptz NOT NULL DEFAULT now(),
    status           text NOT NULL,
    method           text,
    version          text NOT NULL,
    matrix           double precision[][],
    translation      double precision[],
    path             integer[],
    error            text,
    PRIMARY KEY (sweep_id, instance)
);

CREATE TABLE tcpsm_store.workers (
    worker             text PRIMARY KEY,
    host               text NOT NULL,
    version            text NOT NULL,
    threads            integer NOT NULL,
    busy               integer NOT NULL,
    samples_per_second double precision NOT NULL,
    last_seen          timestamptz NOT NULL
);
