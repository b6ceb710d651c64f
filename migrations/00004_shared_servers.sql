-- +goose Up
-- With its sweep's name in each row, the planner knows how many rows a query on one sweep has. It
-- then looks up a small sweep among large ones, and still scans a large one. Changing the type
-- rewrites the table once, where an update would leave it twice the size.
CREATE FUNCTION tcpsm_store.name_of(bigint) RETURNS text LANGUAGE sql STABLE
    AS 'SELECT name FROM tcpsm_store.sweeps WHERE id = $1';
ALTER TABLE tcpsm_store.instances ADD sweep text;
ALTER TABLE tcpsm_store.instances ALTER sweep TYPE text USING tcpsm_store.name_of(sweep_id), ALTER sweep SET NOT NULL;
DROP FUNCTION tcpsm_store.name_of;
CREATE INDEX ON tcpsm_store.instances (sweep, instance);
ANALYZE tcpsm_store.instances;

CREATE OR REPLACE VIEW results AS SELECT
    i.sweep,
    i.instance,
    i.input,
    i.n,
    i.k,
    i.dimension,
    i.metric,
    i.cover,
    i.transform,
    i.scale_min || ':' || i.scale_max AS scale,
    i.scale_min,
    i.scale_max,
    i.pivot,
    i.reflect,
    i.epsilon,
    coalesce(a.method, i.method) AS method,
    i.method AS requested_method,
    i.tolerance,
    i.approx,
    nullif(i.time_limit_ns, 0)::double precision / 1e9 AS time_limit,
    CASE WHEN i.motion IS NOT NULL THEN i.n END AS vertices,
    CASE WHEN i.motion IS NOT NULL THEN i.k END AS points,
    i.noise,
    i.seed,
    i.motion,
    coalesce(a.status, CASE
        WHEN s.cancelled THEN 'cancelled'
        WHEN r.instance IS NOT NULL THEN 'running'
        ELSE 'queued' END) AS status,
    coalesce(a.distance, r.distance) AS distance,
    coalesce(a.lower_bound, r.lower_bound) AS lower_bound,
    a.matrix,
    a.translation,
    a.path,
    coalesce(a.samples, r.samples) AS samples,
    coalesce(a.seconds, r.seconds) AS seconds,
    coalesce(a.work_seconds, r.work_seconds) AS work_seconds,
    coalesce(a.work_items, r.work_items, 0) AS work_items,
    a.error,
    a.planted_distance,
    a.plant_error,
    -- A product that underflows is an error.
    a.plant_error <= 2 * a.planted_distance + i.tolerance * greatest(a.distance, 1e-200) + 1e-5 AS recovered,
    i.curve_file,
    i.points_file,
    i.frame,
    a.version,
    a.finished_at,
    a.notes
FROM tcpsm_store.instances i
JOIN tcpsm_store.sweeps s ON s.id = i.sweep_id
LEFT JOIN tcpsm_store.answers a ON (a.sweep_id, a.instance) = (i.sweep_id, i.instance)
LEFT JOIN tcpsm_store.searches r ON (r.sweep_id, r.instance) = (i.sweep_id, i.instance);

-- The queued instances that have been sent to a worker, so that their attempts outlive the coordinator.
CREATE TABLE tcpsm_store.batches (
    id        bigint PRIMARY KEY,
    sweep_id  bigint NOT NULL REFERENCES tcpsm_store.sweeps ON DELETE CASCADE,
    attempts  integer NOT NULL,
    instances integer[] NOT NULL
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000);

ALTER TABLE tcpsm_store.workers ADD memory bigint;

CREATE OR REPLACE VIEW workers AS SELECT
    w.worker,
    w.host,
    w.threads,
    CASE WHEN w.last_seen > now() - interval '15 seconds' THEN w.busy ELSE 0 END AS busy,
    CASE WHEN w.last_seen > now() - interval '15 seconds' THEN w.samples_per_second ELSE 0 END AS samples_per_second,
    w.last_seen,
    w.version,
    w.memory
FROM tcpsm_store.workers w
WHERE w.last_seen > now() - interval '10 minutes';

COMMENT ON COLUMN workers.busy IS 'The threads that had an item when it was last seen; 0 after 15 seconds of silence.';
COMMENT ON COLUMN workers.samples_per_second IS 'The transformations that it checked in its last second; 0 after 15 seconds of silence.';
COMMENT ON COLUMN workers.last_seen IS 'When a coordinator last heard from it. It is listed for ten minutes after that, unless it or the coordinator said goodbye.';
COMMENT ON COLUMN workers.memory IS 'The bytes that it has for instances.';

-- Whoever may read results may export and draw its instances, with no further grant. The functions in
-- a view run as its reader, so these show nothing to anybody else.
CREATE VIEW tcpsm_instances WITH (security_barrier) AS
    SELECT * FROM tcpsm_store.instances WHERE has_table_privilege('results'::regclass, 'SELECT');
CREATE VIEW tcpsm_geometries WITH (security_barrier) AS
    SELECT * FROM tcpsm_store.geometries WHERE has_table_privilege('results'::regclass, 'SELECT');
COMMENT ON VIEW tcpsm_instances IS 'Private to tcpsm. Query the view results instead.';
COMMENT ON VIEW tcpsm_geometries IS 'Private to tcpsm. The command export writes the geometry of an instance.';
GRANT SELECT ON tcpsm_instances, tcpsm_geometries, tcpsm_migrations TO PUBLIC;
