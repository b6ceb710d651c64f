-- +goose Up
ALTER TABLE tcpsm_store.instances
    ADD closed boolean NOT NULL DEFAULT false,
    ADD partial boolean NOT NULL DEFAULT false,
    ADD either_way boolean NOT NULL DEFAULT false,
    ADD coupling boolean NOT NULL DEFAULT false;
ALTER TABLE tcpsm_store.answers ADD coupling double precision[][];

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
    a.notes,
    i.outliers,
    i."unique",
    a.dropped,
    i.closed,
    i.partial,
    i.either_way,
    i.coupling AS with_coupling,
    a.coupling
FROM tcpsm_store.instances i
JOIN tcpsm_store.sweeps s ON s.id = i.sweep_id
LEFT JOIN tcpsm_store.answers a ON (a.sweep_id, a.instance) = (i.sweep_id, i.instance)
LEFT JOIN tcpsm_store.searches r ON (r.sweep_id, r.instance) = (i.sweep_id, i.instance);

COMMENT ON COLUMN results.closed IS 'Whether two curves are rings.';
COMMENT ON COLUMN results.partial IS 'Whether the first of two curves is matched to a stretch of the second.';
COMMENT ON COLUMN results.either_way IS 'Whether the second of two curves may be reversed.';
COMMENT ON COLUMN results.with_coupling IS 'The option coupling.';
COMMENT ON COLUMN results.coupling IS 'Pairs of a position on the curve and one on the path, along a best traversal; null unless with_coupling.';

CREATE OR REPLACE VIEW tcpsm_instances WITH (security_barrier) AS
    SELECT * FROM tcpsm_store.instances WHERE has_table_privilege('results'::regclass, 'SELECT');
