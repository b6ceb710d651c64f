-- +goose Up
ALTER TABLE tcpsm_store.instances ADD outliers integer NOT NULL DEFAULT 0, ADD "unique" boolean NOT NULL DEFAULT false;
ALTER TABLE tcpsm_store.answers ADD dropped integer[];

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
    a.dropped
FROM tcpsm_store.instances i
JOIN tcpsm_store.sweeps s ON s.id = i.sweep_id
LEFT JOIN tcpsm_store.answers a ON (a.sweep_id, a.instance) = (i.sweep_id, i.instance)
LEFT JOIN tcpsm_store.searches r ON (r.sweep_id, r.instance) = (i.sweep_id, i.instance);

COMMENT ON COLUMN results.outliers IS 'How many vertices of the curve may be dropped.';
COMMENT ON COLUMN results."unique" IS 'Whether the path lists each point at most once. SQL reserves the word, so it needs double quotes.';
COMMENT ON COLUMN results.dropped IS 'The vertices that the match does without, counted from 0; null if there are none.';
COMMENT ON COLUMN results.frame IS 'For geographic input, the frame that all numbers are in, as a PROJ string: metres, or degrees on the sky.';

CREATE OR REPLACE VIEW tcpsm_instances WITH (security_barrier) AS
    SELECT * FROM tcpsm_store.instances WHERE has_table_privilege('results'::regclass, 'SELECT');
