-- +goose Up
CREATE VIEW results AS SELECT
    s.name AS sweep,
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
    a.plant_error <= 2 * a.planted_distance + i.tolerance * a.distance + 1e-5 AS recovered,
    i.curve_file,
    i.points_file,
    i.frame,
    a.version,
    a.finished_at
FROM tcpsm_store.instances i
JOIN tcpsm_store.sweeps s ON s.id = i.sweep_id
LEFT JOIN tcpsm_store.answers a ON (a.sweep_id, a.instance) = (i.sweep_id, i.instance)
LEFT JOIN tcpsm_store.searches r ON (r.sweep_id, r.instance) = (i.sweep_id, i.instance);

COMMENT ON VIEW results IS 'One row for each instance, finished or not.';
COMMENT ON COLUMN results.sweep IS 'The name of the sweep.';
COMMENT ON COLUMN results.instance IS 'The number of the instance in its sweep, from 1.';
COMMENT ON COLUMN results.input IS 'The name of the entry under inputs, or else made from its file names.';
COMMENT ON COLUMN results.n IS 'The number of vertices of the curve.';
COMMENT ON COLUMN results.k IS 'The number of points.';
COMMENT ON COLUMN results.dimension IS 'The number of coordinates of a point.';
COMMENT ON COLUMN results.metric IS 'continuous or discrete.';
COMMENT ON COLUMN results.cover IS 'subset or all.';
COMMENT ON COLUMN results.transform IS 'The family of transformations.';
COMMENT ON COLUMN results.scale IS 'The scale range, as MIN:MAX.';
COMMENT ON COLUMN results.scale_min IS 'The least scale.';
COMMENT ON COLUMN results.scale_max IS 'The largest scale.';
COMMENT ON COLUMN results.pivot IS 'The pivot, if one was given.';
COMMENT ON COLUMN results.reflect IS 'Whether mirror images are allowed.';
COMMENT ON COLUMN results.epsilon IS 'The distance to decide; null when minimising.';
COMMENT ON COLUMN results.method IS 'The method that ran; until then, the one requested.';
COMMENT ON COLUMN results.requested_method IS 'The method option, which may be auto.';
COMMENT ON COLUMN results.tolerance IS 'The relative gap that counts as optimal.';
COMMENT ON COLUMN results.approx IS 'The alpha of the lattice method.';
COMMENT ON COLUMN results.time_limit IS 'The time limit in seconds; null for none.';
COMMENT ON COLUMN results.vertices IS 'Generator: the vertices.';
COMMENT ON COLUMN results.points IS 'Generator: the points.';
COMMENT ON COLUMN results.noise IS 'Generator: the most that a planted point is from its vertex.';
COMMENT ON COLUMN results.seed IS 'Generator: the seed.';
COMMENT ON COLUMN results.motion IS 'Generator: how the curve was moved from the plant.';
COMMENT ON COLUMN results.status IS 'optimal, approximate, time_limit, feasible, infeasible or undecided; or queued, running, failed or cancelled.';
COMMENT ON COLUMN results.distance IS 'The Fréchet distance of the placed curve from the path; while running, the best so far.';
COMMENT ON COLUMN results.lower_bound IS 'Proven: no placement in the family does better.';
COMMENT ON COLUMN results.matrix IS 'The placed curve is matrix * p + translation. By rows.';
COMMENT ON COLUMN results.translation IS 'See matrix.';
COMMENT ON COLUMN results.path IS 'The rows of the points that the path visits, counted from 0.';
COMMENT ON COLUMN results.samples IS 'The transformations checked.';
COMMENT ON COLUMN results.seconds IS 'The time from the first work on the instance to the last.';
COMMENT ON COLUMN results.work_seconds IS 'The time of all threads that worked on it, added up.';
COMMENT ON COLUMN results.work_items IS 'The work items whose outcomes were merged.';
COMMENT ON COLUMN results.error IS 'Why the instance failed.';
COMMENT ON COLUMN results.planted_distance IS 'Generator: the largest distance from a planted point to its vertex.';
COMMENT ON COLUMN results.plant_error IS 'Generator: the largest distance from a vertex of the placed curve to its vertex of the plant.';
COMMENT ON COLUMN results.recovered IS 'Generator: whether plant_error is within twice planted_distance, as it is for any best fit to the planted points.';
COMMENT ON COLUMN results.curve_file IS 'The file of the curve, as the sweep file names it.';
COMMENT ON COLUMN results.points_file IS 'The file of the points, as the sweep file names it.';
COMMENT ON COLUMN results.frame IS 'For geographic input, the projection whose metres all numbers are in, as a PROJ string.';
COMMENT ON COLUMN results.version IS 'The version of the program that found the result.';
COMMENT ON COLUMN results.finished_at IS 'When the result was stored.';

CREATE VIEW sweeps AS SELECT
    s.name AS sweep,
    CASE
        WHEN s.finished = s.instances THEN 'done'
        WHEN s.cancelled THEN 'cancelled'
        WHEN s.advanced_at >= s.resumed_at THEN 'running'
        ELSE 'queued' END AS state,
    s.instances,
    s.finished,
    (SELECT count(*)::integer FROM tcpsm_store.searches r WHERE r.sweep_id = s.id AND NOT s.cancelled) AS running,
    s.failed,
    s.timed_out,
    CASE WHEN s.finished < s.instances AND NOT s.cancelled THEN
        round(extract(epoch FROM now() - s.resumed_at) * (s.instances - s.finished)
            / nullif(s.finished - s.resumed_from, 0))::double precision END AS seconds_left,
    s.submitted_at,
    CASE WHEN s.finished = s.instances THEN s.advanced_at END AS finished_at
FROM tcpsm_store.sweeps s;

COMMENT ON VIEW sweeps IS 'One row for each sweep, from counters: quick at any size.';
COMMENT ON COLUMN sweeps.sweep IS 'The name of the sweep.';
COMMENT ON COLUMN sweeps.state IS 'queued, running, cancelled or done.';
COMMENT ON COLUMN sweeps.instances IS 'All its instances.';
COMMENT ON COLUMN sweeps.finished IS 'The instances that have ended, the failed and timed-out ones included.';
COMMENT ON COLUMN sweeps.running IS 'The instances that have begun and not ended.';
COMMENT ON COLUMN sweeps.failed IS 'The instances with the status failed.';
COMMENT ON COLUMN sweeps.timed_out IS 'The instances with the status time_limit.';
COMMENT ON COLUMN sweeps.seconds_left IS 'An estimate from the rate since work was last added or resumed.';
COMMENT ON COLUMN sweeps.submitted_at IS 'When it was first submitted.';
COMMENT ON COLUMN sweeps.finished_at IS 'When its last instance ended.';

CREATE VIEW workers AS SELECT
    w.worker,
    w.host,
    w.threads,
    w.busy,
    w.samples_per_second,
    w.last_seen,
    w.version
FROM tcpsm_store.workers w
WHERE w.last_seen > now() - interval '10 minutes';

COMMENT ON VIEW workers IS 'One row for each worker process.';
COMMENT ON COLUMN workers.worker IS 'A random name for one worker process.';
COMMENT ON COLUMN workers.host IS 'The name of its machine.';
COMMENT ON COLUMN workers.threads IS 'The work items that it can run at once.';
COMMENT ON COLUMN workers.busy IS 'The threads that had an item when it was last seen.';
COMMENT ON COLUMN workers.samples_per_second IS 'The transformations that it checked in its last second.';
COMMENT ON COLUMN workers.last_seen IS 'When a coordinator last heard from it. It is listed for ten minutes after that, unless it said goodbye.';
COMMENT ON COLUMN workers.version IS 'The version of its program.';
