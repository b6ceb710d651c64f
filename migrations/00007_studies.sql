-- +goose Up
ALTER TABLE tcpsm_store.instances
    ADD top integer NOT NULL DEFAULT 0,
    ADD spikes integer,
    -- A checksum of the names and labels, if submitting again keeps those up to date.
    ADD described integer,
    ADD against boolean NOT NULL DEFAULT false,
    -- The geometry is angles, which a worker flattens to the frame.
    ADD in_angles boolean NOT NULL DEFAULT false,
    ADD curve_name text,
    ADD points_name text,
    ADD labels jsonb;

CREATE FUNCTION tcpsm_store.stem(text) RETURNS text LANGUAGE sql IMMUTABLE
    AS $$SELECT regexp_replace(regexp_replace(regexp_replace($1, '#[a-z]+=.*$|\.gz$', ''), '^.*/', ''), '(.)\.[^.]*$', '\1')$$;
UPDATE tcpsm_store.instances SET curve_name = tcpsm_store.stem(curve_file), points_name = tcpsm_store.stem(points_file)
WHERE curve_file IS NOT NULL;
DROP FUNCTION tcpsm_store.stem;

-- The angle and the scale are null for a curve that is only shifted. The next migration, which is in Go, fills them in.
ALTER TABLE tcpsm_store.answers
    ADD angle double precision,
    ADD scale_factor double precision,
    ADD "from" double precision,
    ADD "to" double precision,
    ADD reversed boolean;
-- An answer that is being retried stays, with this status, until the new try is merged into it.
CREATE INDEX ON tcpsm_store.answers (sweep_id, instance) WHERE status = 'queued';

-- The matches that a search with top has found before the one that it is on.
ALTER TABLE tcpsm_store.searches ADD ranking bytea;

-- All matches of the answers with top. Any other answer is its own only match.
CREATE TABLE tcpsm_store.matches (
    sweep_id     bigint NOT NULL,
    instance     integer NOT NULL,
    rank         integer NOT NULL,
    samples      bigint NOT NULL,
    seconds      double precision NOT NULL,
    status       text NOT NULL,
    distance     double precision NOT NULL,
    lower_bound  double precision NOT NULL,
    angle        double precision,
    scale_factor double precision,
    matrix       double precision[][] NOT NULL,
    translation  double precision[] NOT NULL,
    path         integer[] NOT NULL,
    dropped      integer[],
    coupling     double precision[][],
    notes        text[],
    PRIMARY KEY (sweep_id, instance, rank)
);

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
    coalesce(nullif(a.status, 'queued'), CASE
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
    CASE WHEN a.status <> 'queued' THEN a.finished_at END AS finished_at,
    a.notes,
    i.outliers,
    i."unique",
    a.dropped,
    i.closed,
    i.partial,
    i.either_way,
    i.coupling AS with_coupling,
    a.coupling,
    i.curve_name,
    i.points_name,
    i.labels,
    CASE WHEN a.matrix IS NOT NULL THEN coalesce(a.angle, 0) END AS angle,
    CASE WHEN a.matrix IS NOT NULL THEN coalesce(a.scale_factor, 1) END AS scale_factor,
    i.against,
    a."from",
    a."to",
    a.reversed,
    greatest(i.top, 1) AS top,
    CASE WHEN i.motion IS NOT NULL THEN coalesce(i.spikes, 0) END AS spikes
FROM tcpsm_store.instances i
JOIN tcpsm_store.sweeps s ON s.id = i.sweep_id
LEFT JOIN tcpsm_store.answers a ON (a.sweep_id, a.instance) = (i.sweep_id, i.instance)
LEFT JOIN tcpsm_store.searches r ON (r.sweep_id, r.instance) = (i.sweep_id, i.instance);

COMMENT ON COLUMN results.k IS 'The number of points, or of the vertices of a second curve.';
COMMENT ON COLUMN results.status IS 'optimal, approximate, time_limit, feasible, infeasible or undecided; or queued, running, failed or cancelled. With top it is time_limit if any match timed out.';
COMMENT ON COLUMN results.seconds IS 'The time from the first work on the instance to the last, added up over its tries.';
COMMENT ON COLUMN results.plant_error IS 'Generator: the largest distance from a vertex of the placed curve to its vertex of the plant, spikes and dropped vertices aside.';
COMMENT ON COLUMN results.points_file IS 'The file of the points or of the second curve, as the sweep file names it.';
COMMENT ON COLUMN results.curve_name IS 'The name of the feature that is the curve, or else the stem of its file.';
COMMENT ON COLUMN results.points_name IS 'The same for the points or the second curve.';
COMMENT ON COLUMN results.labels IS 'The labels of the entry under inputs; null if it has none.';
COMMENT ON COLUMN results.angle IS 'The degrees by which the matrix turns the curve: anticlockwise from -180 to 180 in the plane, and from 0 to 180 in space.';
COMMENT ON COLUMN results.scale_factor IS 'The factor by which the matrix scales the curve: the geometric mean of its singular values.';
COMMENT ON COLUMN results.against IS 'Whether the curve is compared with a second curve, and not sought among points.';
COMMENT ON COLUMN results."from" IS 'The position on the second curve where the match starts; null unless closed, partial or either_way.';
COMMENT ON COLUMN results."to" IS 'The position on the second curve where the match ends.';
COMMENT ON COLUMN results.reversed IS 'Whether the match goes backwards along the second curve.';
COMMENT ON COLUMN results.top IS 'The most matches that are sought. This row has the first, and the view matches all.';
COMMENT ON COLUMN results.spikes IS 'Generator: the vertices of the curve that were moved far off.';

CREATE OR REPLACE VIEW tcpsm_instances WITH (security_barrier) AS
    SELECT * FROM tcpsm_store.instances WHERE has_table_privilege('results'::regclass, 'SELECT');

-- Whoever may read results may read this too, with no further grant.
CREATE VIEW tcpsm_matches WITH (security_barrier) AS SELECT
    r.sweep,
    r.instance,
    coalesce(m.rank, 1) AS rank,
    r.input,
    r.curve_name,
    r.points_name,
    r.labels,
    coalesce(m.status, r.status) AS status,
    coalesce(m.distance, r.distance) AS distance,
    coalesce(m.lower_bound, r.lower_bound) AS lower_bound,
    coalesce(m.matrix, r.matrix) AS matrix,
    coalesce(m.translation, r.translation) AS translation,
    coalesce(m.path, r.path) AS path,
    CASE WHEN m.rank IS NULL THEN r.angle ELSE coalesce(m.angle, 0) END AS angle,
    CASE WHEN m.rank IS NULL THEN r.scale_factor ELSE coalesce(m.scale_factor, 1) END AS scale_factor,
    CASE WHEN m.rank IS NULL THEN r.dropped ELSE m.dropped END AS dropped,
    CASE WHEN m.rank IS NULL THEN r.coupling ELSE m.coupling END AS coupling,
    CASE WHEN m.rank IS NULL THEN r.notes ELSE m.notes END AS notes,
    r."from",
    r."to",
    r.reversed,
    r.method,
    coalesce(m.samples, r.samples) AS samples,
    coalesce(m.seconds, r.seconds) AS seconds,
    r.frame,
    r.metric,
    r.cover,
    r.transform,
    r.scale_min,
    r.scale_max,
    r.pivot,
    r.reflect,
    r.epsilon,
    r.tolerance,
    r.outliers,
    r."unique",
    r.closed,
    r.partial,
    r.either_way,
    r.with_coupling
FROM results r
JOIN tcpsm_store.sweeps s ON s.name = r.sweep
LEFT JOIN tcpsm_store.matches m ON (m.sweep_id, m.instance) = (s.id, r.instance)
WHERE r.matrix IS NOT NULL AND has_table_privilege('results'::regclass, 'SELECT');
COMMENT ON VIEW tcpsm_matches IS 'The view matches, for a schema in which something else has that name.';
GRANT SELECT ON tcpsm_matches TO PUBLIC;

-- A user's own table of that name stays as it is.
-- +goose StatementBegin
DO $$
DECLARE
    name text;
BEGIN
    IF EXISTS (SELECT FROM pg_class WHERE relname = 'matches' AND relnamespace = to_regnamespace(quote_ident(current_schema())))
        OR to_regtype(quote_ident(current_schema()) || '.matches') IS NOT NULL THEN
        RETURN;
    END IF;
    CREATE VIEW matches AS SELECT * FROM tcpsm_matches;
    GRANT SELECT ON matches TO PUBLIC;
    COMMENT ON VIEW matches IS 'One row for each match of an instance that has a result.';
    FOR name IN SELECT attname FROM pg_attribute WHERE attrelid = 'matches'::regclass LOOP
        EXECUTE format('COMMENT ON COLUMN matches.%I IS %L', name, 'As in the view results, for this match.');
    END LOOP;
    COMMENT ON COLUMN matches.rank IS 'The place of the match in its instance, from 1.';
    COMMENT ON COLUMN matches.lower_bound IS 'Proven for the points that the earlier matches have left.';
    COMMENT ON COLUMN matches.seconds IS 'The time that its try had taken when this match was found.';
END $$;
-- +goose StatementEnd
