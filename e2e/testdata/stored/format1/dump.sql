SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA tcpsm_store;
COMMENT ON SCHEMA tcpsm_store IS 'The private tables of tcpsm. Query the views results, sweeps and workers instead.';
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE tcpsm_store.answers (
    sweep_id bigint NOT NULL,
    instance integer NOT NULL,
    work_items integer NOT NULL,
    distance double precision,
    lower_bound double precision,
    samples bigint NOT NULL,
    seconds double precision NOT NULL,
    work_seconds double precision NOT NULL,
    planted_distance double precision,
    plant_error double precision,
    finished_at timestamp with time zone DEFAULT now() NOT NULL,
    status text NOT NULL,
    method text,
    version text NOT NULL,
    matrix double precision[],
    translation double precision[],
    path integer[],
    error text
);
CREATE TABLE tcpsm_store.instances (
    sweep_id bigint NOT NULL,
    instance integer NOT NULL,
    n integer NOT NULL,
    k integer NOT NULL,
    dimension integer NOT NULL,
    scale_min double precision NOT NULL,
    scale_max double precision NOT NULL,
    tolerance double precision NOT NULL,
    approx double precision NOT NULL,
    epsilon double precision,
    time_limit_ns bigint NOT NULL,
    noise double precision,
    seed bigint,
    reflect boolean NOT NULL,
    key bytea NOT NULL,
    input text NOT NULL,
    metric text NOT NULL,
    cover text NOT NULL,
    transform text NOT NULL,
    method text NOT NULL,
    pivot double precision[],
    motion text,
    curve_hash text,
    points_hash text,
    curve_file text,
    points_file text,
    frame text
);
CREATE TABLE tcpsm_store.searches (
    sweep_id bigint NOT NULL,
    instance integer NOT NULL,
    run bigint NOT NULL,
    format integer NOT NULL,
    progress bytea NOT NULL,
    distance double precision,
    lower_bound double precision NOT NULL,
    samples bigint NOT NULL,
    seconds double precision NOT NULL,
    work_seconds double precision NOT NULL,
    work_items integer NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='1000');
CREATE TABLE tcpsm_store.sweeps (
    id bigint NOT NULL,
    name text NOT NULL,
    generation bigint DEFAULT 0 NOT NULL,
    cancelled boolean DEFAULT false NOT NULL,
    instances integer DEFAULT 0 NOT NULL,
    finished integer DEFAULT 0 NOT NULL,
    failed integer DEFAULT 0 NOT NULL,
    timed_out integer DEFAULT 0 NOT NULL,
    submitted_at timestamp with time zone DEFAULT now() NOT NULL,
    resumed_at timestamp with time zone DEFAULT now() NOT NULL,
    resumed_from integer DEFAULT 0 NOT NULL,
    advanced_at timestamp with time zone
);
CREATE VIEW public.results AS
 SELECT s.name AS sweep,
    i.instance,
    i.input,
    i.n,
    i.k,
    i.dimension,
    i.metric,
    i.cover,
    i.transform,
    ((i.scale_min || ':'::text) || i.scale_max) AS scale,
    i.scale_min,
    i.scale_max,
    i.pivot,
    i.reflect,
    i.epsilon,
    COALESCE(a.method, i.method) AS method,
    i.method AS requested_method,
    i.tolerance,
    i.approx,
    ((NULLIF(i.time_limit_ns, 0))::double precision / ('1000000000'::numeric)::double precision) AS time_limit,
        CASE
            WHEN (i.motion IS NOT NULL) THEN i.n
            ELSE NULL::integer
        END AS vertices,
        CASE
            WHEN (i.motion IS NOT NULL) THEN i.k
            ELSE NULL::integer
        END AS points,
    i.noise,
    i.seed,
    i.motion,
    COALESCE(a.status,
        CASE
            WHEN s.cancelled THEN 'cancelled'::text
            WHEN (r.instance IS NOT NULL) THEN 'running'::text
            ELSE 'queued'::text
        END) AS status,
    COALESCE(a.distance, r.distance) AS distance,
    COALESCE(a.lower_bound, r.lower_bound) AS lower_bound,
    a.matrix,
    a.translation,
    a.path,
    COALESCE(a.samples, r.samples) AS samples,
    COALESCE(a.seconds, r.seconds) AS seconds,
    COALESCE(a.work_seconds, r.work_seconds) AS work_seconds,
    COALESCE(a.work_items, r.work_items, 0) AS work_items,
    a.error,
    a.planted_distance,
    a.plant_error,
    (a.plant_error <= ((((2)::double precision * a.planted_distance) + (i.tolerance * a.distance)) + (0.00001)::double precision)) AS recovered,
    i.curve_file,
    i.points_file,
    i.frame,
    a.version,
    a.finished_at
   FROM (((tcpsm_store.instances i
     JOIN tcpsm_store.sweeps s ON ((s.id = i.sweep_id)))
     LEFT JOIN tcpsm_store.answers a ON (((a.sweep_id = i.sweep_id) AND (a.instance = i.instance))))
     LEFT JOIN tcpsm_store.searches r ON (((r.sweep_id = i.sweep_id) AND (r.instance = i.instance))));
COMMENT ON VIEW public.results IS 'One row for each instance, finished or not.';
COMMENT ON COLUMN public.results.sweep IS 'The name of the sweep.';
COMMENT ON COLUMN public.results.instance IS 'The number of the instance in its sweep, from 1.';
COMMENT ON COLUMN public.results.input IS 'The name of the entry under inputs, or else made from its file names.';
COMMENT ON COLUMN public.results.n IS 'The number of vertices of the curve.';
COMMENT ON COLUMN public.results.k IS 'The number of points.';
COMMENT ON COLUMN public.results.dimension IS 'The number of coordinates of a point.';
COMMENT ON COLUMN public.results.metric IS 'continuous or discrete.';
COMMENT ON COLUMN public.results.cover IS 'subset or all.';
COMMENT ON COLUMN public.results.transform IS 'The family of transformations.';
COMMENT ON COLUMN public.results.scale IS 'The scale range, as MIN:MAX.';
COMMENT ON COLUMN public.results.scale_min IS 'The least scale.';
COMMENT ON COLUMN public.results.scale_max IS 'The largest scale.';
COMMENT ON COLUMN public.results.pivot IS 'The pivot, if one was given.';
COMMENT ON COLUMN public.results.reflect IS 'Whether mirror images are allowed.';
COMMENT ON COLUMN public.results.epsilon IS 'The distance to decide; null when minimising.';
COMMENT ON COLUMN public.results.method IS 'The method that ran; until then, the one requested.';
COMMENT ON COLUMN public.results.requested_method IS 'The method option, which may be auto.';
COMMENT ON COLUMN public.results.tolerance IS 'The relative gap that counts as optimal.';
COMMENT ON COLUMN public.results.approx IS 'The alpha of the lattice method.';
COMMENT ON COLUMN public.results.time_limit IS 'The time limit in seconds; null for none.';
COMMENT ON COLUMN public.results.vertices IS 'Generator: the vertices.';
COMMENT ON COLUMN public.results.points IS 'Generator: the points.';
COMMENT ON COLUMN public.results.noise IS 'Generator: the most that a planted point is from its vertex.';
COMMENT ON COLUMN public.results.seed IS 'Generator: the seed.';
COMMENT ON COLUMN public.results.motion IS 'Generator: how the curve was moved from the plant.';
COMMENT ON COLUMN public.results.status IS 'optimal, approximate, time_limit, feasible, infeasible or undecided; or queued, running, failed or cancelled.';
COMMENT ON COLUMN public.results.distance IS 'The Fréchet distance of the placed curve from the path; while running, the best so far.';
COMMENT ON COLUMN public.results.lower_bound IS 'Proven: no placement in the family does better.';
COMMENT ON COLUMN public.results.matrix IS 'The placed curve is matrix * p + translation. By rows.';
COMMENT ON COLUMN public.results.translation IS 'See matrix.';
COMMENT ON COLUMN public.results.path IS 'The rows of the points that the path visits, counted from 0.';
COMMENT ON COLUMN public.results.samples IS 'The transformations checked.';
COMMENT ON COLUMN public.results.seconds IS 'The time from the first work on the instance to the last.';
COMMENT ON COLUMN public.results.work_seconds IS 'The time of all threads that worked on it, added up.';
COMMENT ON COLUMN public.results.work_items IS 'The work items whose outcomes were merged.';
COMMENT ON COLUMN public.results.error IS 'Why the instance failed.';
COMMENT ON COLUMN public.results.planted_distance IS 'Generator: the largest distance from a planted point to its vertex.';
COMMENT ON COLUMN public.results.plant_error IS 'Generator: the largest distance from a vertex of the placed curve to its vertex of the plant.';
COMMENT ON COLUMN public.results.recovered IS 'Generator: whether plant_error is within twice planted_distance, as it is for any best fit to the planted points.';
COMMENT ON COLUMN public.results.curve_file IS 'The file of the curve, as the sweep file names it.';
COMMENT ON COLUMN public.results.points_file IS 'The file of the points, as the sweep file names it.';
COMMENT ON COLUMN public.results.frame IS 'For geographic input, the projection whose metres all numbers are in, as a PROJ string.';
COMMENT ON COLUMN public.results.version IS 'The version of the program that found the result.';
COMMENT ON COLUMN public.results.finished_at IS 'When the result was stored.';
CREATE VIEW public.sweeps AS
 SELECT s.name AS sweep,
        CASE
            WHEN (s.finished = s.instances) THEN 'done'::text
            WHEN s.cancelled THEN 'cancelled'::text
            WHEN (s.advanced_at >= s.resumed_at) THEN 'running'::text
            ELSE 'queued'::text
        END AS state,
    s.instances,
    s.finished,
    ( SELECT (count(*))::integer AS count
           FROM tcpsm_store.searches r
          WHERE ((r.sweep_id = s.id) AND (NOT s.cancelled))) AS running,
    s.failed,
    s.timed_out,
        CASE
            WHEN ((s.finished < s.instances) AND (NOT s.cancelled)) THEN (round(((EXTRACT(epoch FROM (now() - s.resumed_at)) * ((s.instances - s.finished))::numeric) / (NULLIF((s.finished - s.resumed_from), 0))::numeric)))::double precision
            ELSE NULL::double precision
        END AS seconds_left,
    s.submitted_at,
        CASE
            WHEN (s.finished = s.instances) THEN s.advanced_at
            ELSE NULL::timestamp with time zone
        END AS finished_at
   FROM tcpsm_store.sweeps s;
COMMENT ON VIEW public.sweeps IS 'One row for each sweep, from counters: quick at any size.';
COMMENT ON COLUMN public.sweeps.sweep IS 'The name of the sweep.';
COMMENT ON COLUMN public.sweeps.state IS 'queued, running, cancelled or done.';
COMMENT ON COLUMN public.sweeps.instances IS 'All its instances.';
COMMENT ON COLUMN public.sweeps.finished IS 'The instances that have ended, the failed and timed-out ones included.';
COMMENT ON COLUMN public.sweeps.running IS 'The instances that have begun and not ended.';
COMMENT ON COLUMN public.sweeps.failed IS 'The instances with the status failed.';
COMMENT ON COLUMN public.sweeps.timed_out IS 'The instances with the status time_limit.';
COMMENT ON COLUMN public.sweeps.seconds_left IS 'An estimate from the rate since work was last added or resumed.';
COMMENT ON COLUMN public.sweeps.submitted_at IS 'When it was first submitted.';
COMMENT ON COLUMN public.sweeps.finished_at IS 'When its last instance ended.';
CREATE TABLE public.tcpsm_migrations (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);
ALTER TABLE public.tcpsm_migrations ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.tcpsm_migrations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tcpsm_store.workers (
    worker text NOT NULL,
    host text NOT NULL,
    version text NOT NULL,
    threads integer NOT NULL,
    busy integer NOT NULL,
    samples_per_second double precision NOT NULL,
    last_seen timestamp with time zone NOT NULL
);
CREATE VIEW public.workers AS
 SELECT w.worker,
    w.host,
    w.threads,
    w.busy,
    w.samples_per_second,
    w.last_seen,
    w.version
   FROM tcpsm_store.workers w
  WHERE (w.last_seen > (now() - '00:10:00'::interval));
COMMENT ON VIEW public.workers IS 'One row for each worker process.';
COMMENT ON COLUMN public.workers.worker IS 'A random name for one worker process.';
COMMENT ON COLUMN public.workers.host IS 'The name of its machine.';
COMMENT ON COLUMN public.workers.threads IS 'The work items that it can run at once.';
COMMENT ON COLUMN public.workers.busy IS 'The threads that had an item when it was last seen.';
COMMENT ON COLUMN public.workers.samples_per_second IS 'The transformations that it checked in its last second.';
COMMENT ON COLUMN public.workers.last_seen IS 'When a coordinator last heard from it. It is listed for ten minutes after that, unless it said goodbye.';
COMMENT ON COLUMN public.workers.version IS 'The version of its program.';
CREATE TABLE tcpsm_store.geometries (
    hash text NOT NULL,
    data bytea NOT NULL
);
ALTER TABLE ONLY tcpsm_store.geometries ALTER COLUMN data SET STORAGE EXTERNAL;
CREATE TABLE tcpsm_store.items (
    id bigint NOT NULL,
    sweep_id bigint NOT NULL,
    instance integer NOT NULL,
    attempts integer NOT NULL,
    part bytea NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='1000');
CREATE TABLE tcpsm_store.sweep_geometries (
    sweep_id bigint NOT NULL,
    hash text NOT NULL
);
ALTER TABLE tcpsm_store.sweeps ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tcpsm_store.sweeps_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
INSERT INTO public.tcpsm_migrations VALUES (1, 0, true, '2026-12-21 18:27:43.739799');
INSERT INTO public.tcpsm_migrations VALUES (2, 1, true, '2026-12-21 18:27:43.757694');
INSERT INTO public.tcpsm_migrations VALUES (3, 2, true, '2026-12-21 18:27:43.822857');
INSERT INTO tcpsm_store.answers VALUES (1, 1, 0, NULL, NULL, 0, 0.018652613, 0, NULL, NULL, '2026-12-21 18:28:09.652519+00', 'failed', NULL, '0.1.0', NULL, NULL, NULL, 'a work item failed 5 times, at last because its worker died or fell silent');
INSERT INTO tcpsm_store.answers VALUES (2, 1, 1, 0.49042725244140606, 0.4903782528199154, 63, 0.006885002, 0.006885002, NULL, NULL, '2026-12-21 18:28:15.068622+00', 'optimal', 'adaptive', '0.1.0', '{{1,0},{0,1}}', '{0.09148297889741532,4.247955229909513}', '{17,6,5,4,2,11,10}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 2, 1, 0.39438870229204037, 0.39434929714533884, 359, 0.002864156, 0.002864156, NULL, NULL, '2026-12-21 18:28:15.068622+00', 'optimal', 'adaptive', '0.1.0', '{{1,0},{0,1}}', '{-0.00915252040872705,4.292434651517629}', '{17,6,5,4,2,11,10}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 3, 1, 0.5776244456572373, 0.577047381923414, 758, 0.004361292, 0.004361292, NULL, NULL, '2026-12-21 18:28:15.068622+00', 'optimal', 'adaptive', '0.1.0', '{{-0.9039205764827221,-0.4277003523626597},{-0.4277003523626597,0.9039205764827221}}', '{3.6847749273092725,4.4707152749393835}', '{8,7,6,5,4,3,2,1,0}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 4, 1, 0.37823039260087554, 0.37785252821755383, 1949, 0.006424651, 0.006424651, NULL, NULL, '2026-12-21 18:28:15.068622+00', 'optimal', 'adaptive', '0.1.0', '{{0.8742374948673672,-0.48549850933656846},{0.48549850933656846,0.8742374948673672}}', '{-0.36257846223670714,2.653252863358157}', '{0,1,2,3,4,5,6,7,8}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 5, 1, 0.13115420824240293, 0.13114110354194825, 11, 0.002895064, 0.002895064, NULL, NULL, '2026-12-21 18:28:15.068622+00', 'optimal', 'adaptive', '0.1.0', '{{1.030277563773205,0},{0,1.030277563773205}}', '{-0.030277563773204896,-0.015138781886602448}', '{0,1,2}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 6, 1, 0.9219544457292888, 0.9218623382034827, 14, 0.000982731, 0.000982731, NULL, NULL, '2026-12-21 18:28:15.068622+00', 'optimal', 'adaptive', '0.1.0', '{{0.8,0},{0,0.8}}', '{0.19999999999999996,0.09999999999999998}', '{0,1}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 7, 1, 0.22360679774997907, 0, 5, 5.5335e-05, 5.5335e-05, NULL, NULL, '2026-12-21 18:28:15.068622+00', 'feasible', 'plane-sweep', '0.1.0', '{{1,0},{0,1}}', '{-0.09999999999999998,0.10000000000000009}', '{0,1,2}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 8, 1, 0.11785113019775809, 0.01, 746, 0.000219976, 0.000219976, NULL, NULL, '2026-12-21 18:28:15.068622+00', 'infeasible', 'arrangement', '0.1.0', '{{1,0},{0,1}}', '{-0.016666666666666607,0.01666666666666683}', '{0,1,2}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 9, 1, 0.14142135623730953, 0.1060660503858181, 41, 1.6421e-05, 1.6421e-05, NULL, NULL, '2026-12-21 18:28:15.068622+00', 'approximate', 'lattice', '0.1.0', '{{1,0},{0,1}}', '{0,0}', '{0,1,2}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 10, 1, 0.14142135623730953, 0.07778180610527335, 25, 0.00017966, 0.00017966, NULL, NULL, '2026-12-21 18:28:15.085864+00', 'undecided', 'lattice', '0.1.0', '{{1,0},{0,1}}', '{0,0}', '{0,1,2}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 11, 1, 0.057978870110871564, 0.05797307590075951, 33, 0.000186584, 0.000186584, 0.08962299965128336, 0.03610647408022259, '2026-12-21 18:28:15.085864+00', 'optimal', 'adaptive', '0.1.0', '{{1,0},{0,1}}', '{1.6849311234996345,1.4395848673067297}', '{6,3,7,4}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 12, 1, 0.06993009628763638, 0.0699231080499594, 21, 0.000339473, 0.000339473, 0.08043615906239217, 0.01055567537487388, '2026-12-21 18:28:15.085864+00', 'optimal', 'adaptive', '0.1.0', '{{1,0},{0,1}}', '{1.2943786923231162,1.1617018229027136}', '{3,4,6,10}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 13, 1, 0.11595774022174109, 0.11594615378956802, 87, 0.00035892, 0.00035892, 0.17924599930256663, 0.0722129481604421, '2026-12-21 18:28:15.085864+00', 'optimal', 'adaptive', '0.1.0', '{{1,0},{0,1}}', '{1.7001416098708335,1.4723311430469894}', '{6,3,6,7,4}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 14, 1, 0.1398601925591991, 0.1398462181147516, 28, 0.000106262, 0.000106262, 0.16087231812478386, 0.02111169913781386, '2026-12-21 18:28:15.085864+00', 'optimal', 'adaptive', '0.1.0', '{{1,0},{0,1}}', '{1.303851849059797,1.1570446837936417}', '{3,4,6,10}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 15, 2, 0.006309193091730595, 0.006308561281959625, 14810, 0.126432841, 0.013492699, 0.00851724044921712, 0.0049857444012431675, '2026-12-21 18:28:15.201622+00', 'optimal', 'adaptive', '0.1.0', '{{-0.4996332010242269,0.748698547901501,-0.43568009916046035},{0.07090508649314875,-0.4659215728944417,-0.8819804740587908},{-0.8633302572849421,-0.47155866260917456,0.1797033515952418}}', '{0.7321544820861445,0.7144908443049542,0.4631058913720235}', '{5,9,1,7}', NULL);
INSERT INTO tcpsm_store.answers VALUES (2, 16, 1, 0.24995136564841217, 0, 2214, 0.139928085, 0.100315216, 0.4412196213972474, 0.4489742926857898, '2026-12-21 18:28:15.233349+00', 'time_limit', 'adaptive', '0.1.0', '{{0.9630701755260093,-0.13418885057921123,-0.2192369539175948},{-0.03610910477614504,1.0474746335129532,0.1085239572211982},{-0.03988906479703319,-0.04155889898767767,1.033518578983086}}', '{0.7511607955562343,-0.10354915895182248,0.23192679294163954}', '{12,380,403,113,308,10,209,366,491,181,312,361}', NULL);
INSERT INTO tcpsm_store.answers VALUES (3, 1, 1, 11.679395384585444, 11.678228262615745, 16, 0.002869907, 0.002869907, NULL, NULL, '2026-12-21 18:28:15.342043+00', 'optimal', 'adaptive', '0.1.0', '{{1,0},{0,1}}', '{713.2845899203585,1112.2961179883382}', '{0,1,2}', NULL);
INSERT INTO tcpsm_store.answers VALUES (5, 1, 1, 0.020094625474445994, 0.02009261595649781, 180, 0.000641226, 0.000641226, 0.04481149982564168, 0.04590975585219575, '2026-12-21 18:28:16.551608+00', 'optimal', 'adaptive', '0.1.0', '{{0.33050447563420604,0.9438044244364181},{-0.9438044244364181,0.33050447563420604}}', '{1.0035804818746117,0.09694879821127222}', '{6,3,7,4}', NULL);
INSERT INTO tcpsm_store.answers VALUES (5, 4, 1, 0.03263433375063591, 0.03263107080547836, 206, 0.001349196, 0.001349196, 0.04481149982564168, 0.027150095153840682, '2026-12-21 18:28:16.565877+00', 'optimal', 'adaptive', '0.1.0', '{{0.28073957747076683,0.9597839807172942},{-0.9597839807172942,0.28073957747076683}}', '{1.1152589701552498,0.09433307720515516}', '{14,10,15,3,11}', NULL);
INSERT INTO tcpsm_store.answers VALUES (5, 5, 1, 0.03444565947704938, 0.03444221569380491, 273, 0.008603147, 0.008603147, 0.04021807953119584, 0.012194851740826119, '2026-12-21 18:28:16.565877+00', 'optimal', 'adaptive', '0.1.0', '{{0.5884371377950977,-0.808542970325952},{0.808542970325952,0.5884371377950977}}', '{-0.34517488985971206,1.2286940990125022}', '{16,9,4,3,15}', NULL);
INSERT INTO tcpsm_store.answers VALUES (5, 3, 1, 0.39438870229204037, 0.39434929714533873, 382, 0.001301706, 0.001301706, NULL, NULL, '2026-12-21 18:28:16.821552+00', 'optimal', 'adaptive', '0.1.0', '{{1,0},{0,1}}', '{-0.00915252040872705,4.292434651517629}', '{17,6,5,4,2,11,10}', NULL);
INSERT INTO tcpsm_store.geometries VALUES ('401ae3a28bf0e8491fd208fe26116cdb758f3ad08719f9549ce82d7b7e39f595', '\x02000000000000008f3524a801cecbbf3062f9f3838ea23fcea3e6f2cf9cb2bfa39df1822a93f43fe92a0d977dc8eb3fe69ff5fd8f4cff3f262b8e1c4c87fc3fa1c841ef2718ef3f585803a3b1230340fda69e6f85b00640189913c3f4860940455ea68bec950040dc3d6e2fd18f0e40cc269ae959aa08402ab240350ac510403f7e9c5427300f403eeaaf5758321640479bfc79c71b0b400dbb5ab4218bf03f1dd8a76444e7d83f9f1ad423b2e4ddbfd26786db41df0040959885c426bbe73fcc229d4c9fc30840ab7dd23abe760740043f2be2d484f33f60eb3b877eb60240bc801f9d4fa0cdbfc613ae38b6fb184026a77686a9491140832dcafa3a3f1140f884f42dd62a1740d29624e3d900074088be375d817a1040f534bb4967011340709dbe1f30670040567636ee11d5f9bf963d925d2cbef43f52845d962b2aecbfa05792f5014210406c8ecd78dd7ee53f550afb22136d1340ad9cf5dd384b0540d76ea434e75b164002da1950b6411340db608a6db0d2de3f937e9558265ff93f0871270970551140');
INSERT INTO tcpsm_store.geometries VALUES ('538566c84c558917d4badd5bba91eb2a63448113e1ef2ec351f00d0a655f0889', '\x020000000000000000000000000000000000000000000000000000000000f03f000000000000f03f00000000000000400000000000000000');
INSERT INTO tcpsm_store.geometries VALUES ('5454e3a6cf38fad45babe97c4f9fdfb01da903b722a4a73e384fc8a0fa9b8076', '\x02000000000000009a99999999991440713d0ad7a37001c0c3f5285c8fc21040b81e85eb51b8f2bf713d0ad7a3700940713d0ad7a37001c05c8fc2f5285c0140b81e85eb51b8f2bf0ad7a3703d0af33f713d0ad7a37001c07b14ae47e17ac43fb81e85eb51b8f2bfec51b81e85ebe9bf713d0ad7a37001c0');
INSERT INTO tcpsm_store.geometries VALUES ('627ba0b5384e7c488f36ca7dba569880425d259164ed5ac11438ad2e1148e431', '\x02000000000000000000000000000000000000000000f03f000000000000f03f00000000000000000000000000000040000000000000f03f');
INSERT INTO tcpsm_store.geometries VALUES ('d44dd9226a24bf5d6ef01bb3a0473d91945d3ffbd16935168bea76bdc408ce79', '\x02000000000000009a9999999999b93f0000000000000000cdccccccccccec3f9a9999999999f13f00000000000000409a9999999999b9bfcdcccccccccc0840cdccccccccccec3f00000000000008400000000000000840');
INSERT INTO tcpsm_store.geometries VALUES ('f86ede124a4ce9304114d830d7dc80b8b3ba1d363be64dea22bd97c9569e3326', '\x02000000000000003eeaaf5758321640479bfc79c71b0b402ab240350ac510403f7e9c5427300f40dc3d6e2fd18f0e40cc269ae959aa0840189913c3f4860940455ea68bec950040585803a3b1230340fda69e6f85b00640262b8e1c4c87fc3fa1c841ef2718ef3fe92a0d977dc8eb3fe69ff5fd8f4cff3fcea3e6f2cf9cb2bfa39df1822a93f43f8f3524a801cecbbf3062f9f3838ea23f');
INSERT INTO tcpsm_store.geometries VALUES ('36c9f27a3d23cc2777d154678251c706e4ba0d80d6cbf4c344837870bb22dfd1', '\x0200000000000000ae2c946cd94b6740abcf829c38617140811919d8e728744092764cadf50679407f46de2f23ac7c4057f5e53d84af70409b285a1968cc80406f2471f3f8118a40');
INSERT INTO tcpsm_store.geometries VALUES ('faee39bdbf593c1a76f774bc26426c8674a1bc6463bcd787ecc1eb71ce2126c0', '\x020000000000000010d6bbc5becd80c092e1ec4e88118ac09adcbf6e18a578c005b210b1cc9786c038897aa5ec5d6fc0bcb5a180b3118ac0');
INSERT INTO tcpsm_store.instances VALUES (1, 1, 10, 20000000, 5, 0.5, 2, 0.0001, 0.1, NULL, 0, 0.05, 1, false, '\xf3757413b84984f673adef48bb274ab9', 'generated', 'continuous', 'subset', 'translation', 'auto', NULL, 'translation', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 1, 7, 24, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, NULL, NULL, false, '\x41449cc2604ae84c8877b54d3c42662b', 'figure1', 'discrete', 'subset', 'translation', 'auto', NULL, NULL, '5454e3a6cf38fad45babe97c4f9fdfb01da903b722a4a73e384fc8a0fa9b8076', '401ae3a28bf0e8491fd208fe26116cdb758f3ad08719f9549ce82d7b7e39f595', 'data/figure1-curve.csv', 'data/figure1-points.csv', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 2, 7, 24, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, NULL, NULL, false, '\x522a9790d60d337d6a9ac3b68d19dadc', 'figure1', 'continuous', 'subset', 'translation', 'auto', NULL, NULL, '5454e3a6cf38fad45babe97c4f9fdfb01da903b722a4a73e384fc8a0fa9b8076', '401ae3a28bf0e8491fd208fe26116cdb758f3ad08719f9549ce82d7b7e39f595', 'data/figure1-curve.csv', 'data/figure1-points.csv', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 3, 7, 9, 2, 0.5, 2, 0.001, 0.1, NULL, 600000000000, NULL, NULL, true, '\x292a778f92873f37d067c9ec5b16476e', 'all', 'discrete', 'all', 'rigid', 'auto', NULL, NULL, '5454e3a6cf38fad45babe97c4f9fdfb01da903b722a4a73e384fc8a0fa9b8076', 'f86ede124a4ce9304114d830d7dc80b8b3ba1d363be64dea22bd97c9569e3326', 'data/figure1-curve.csv', 'data/figure1-path.csv', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 4, 7, 9, 2, 0.5, 2, 0.001, 0.1, NULL, 600000000000, NULL, NULL, true, '\x57525280959b37f52e13918a3fe8979b', 'all', 'continuous', 'all', 'rigid', 'auto', NULL, NULL, '5454e3a6cf38fad45babe97c4f9fdfb01da903b722a4a73e384fc8a0fa9b8076', 'f86ede124a4ce9304114d830d7dc80b8b3ba1d363be64dea22bd97c9569e3326', 'data/figure1-curve.csv', 'data/figure1-path.csv', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 5, 3, 5, 2, 0.8, 1.25, 0.0001, 0.1, NULL, 600000000000, NULL, NULL, false, '\x8b7223e46b9d0f3c7ed8da6535f4edd9', 'data/letter-a.csv in data/survey.csv#columns=east,north', 'discrete', 'subset', 'scaling', 'auto', '{1,0.5}', NULL, '538566c84c558917d4badd5bba91eb2a63448113e1ef2ec351f00d0a655f0889', 'd44dd9226a24bf5d6ef01bb3a0473d91945d3ffbd16935168bea76bdc408ce79', 'data/letter-a.csv', 'data/survey.csv#columns=east,north', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 6, 3, 5, 2, 0.8, 1.25, 0.0001, 0.1, NULL, 600000000000, NULL, NULL, false, '\x2b532aa64fb7b42a05112054398ec51f', 'data/letter-v.csv in data/survey.csv#columns=east,north', 'discrete', 'subset', 'scaling', 'auto', '{1,0.5}', NULL, '627ba0b5384e7c488f36ca7dba569880425d259164ed5ac11438ad2e1148e431', 'd44dd9226a24bf5d6ef01bb3a0473d91945d3ffbd16935168bea76bdc408ce79', 'data/letter-v.csv', 'data/survey.csv#columns=east,north', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 7, 3, 5, 2, 0.5, 2, 0.0001, 0.1, 0.5, 600000000000, NULL, NULL, false, '\x33a7a9a5a849d35b0e5144cec3a7f5bc', 'yes', 'discrete', 'subset', 'translation', 'plane-sweep', NULL, NULL, '538566c84c558917d4badd5bba91eb2a63448113e1ef2ec351f00d0a655f0889', 'd44dd9226a24bf5d6ef01bb3a0473d91945d3ffbd16935168bea76bdc408ce79', 'data/letter-a.csv', 'data/survey.csv', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 8, 3, 5, 2, 0.5, 2, 0.0001, 0.1, 0.01, 600000000000, NULL, NULL, false, '\x995177e9b18a7edaac42bcf6d439f838', 'no', 'continuous', 'subset', 'translation', 'arrangement', NULL, NULL, '538566c84c558917d4badd5bba91eb2a63448113e1ef2ec351f00d0a655f0889', 'd44dd9226a24bf5d6ef01bb3a0473d91945d3ffbd16935168bea76bdc408ce79', 'data/letter-a.csv', 'data/survey.csv', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 9, 3, 5, 2, 0.5, 2, 0.0001, 0.5, NULL, 600000000000, NULL, NULL, false, '\x3226127b4f8ca5ed388b7c4c83fb8aeb', 'lattice', 'discrete', 'subset', 'translation', 'lattice', NULL, NULL, '538566c84c558917d4badd5bba91eb2a63448113e1ef2ec351f00d0a655f0889', 'd44dd9226a24bf5d6ef01bb3a0473d91945d3ffbd16935168bea76bdc408ce79', 'data/letter-a.csv', 'data/survey.csv', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 10, 3, 5, 2, 0.5, 2, 0.0001, 0.9, 0.11, 600000000000, NULL, NULL, false, '\x9aaf6f7ee77a0616f18d348b975270e7', 'unsure', 'discrete', 'subset', 'translation', 'lattice', NULL, NULL, '538566c84c558917d4badd5bba91eb2a63448113e1ef2ec351f00d0a655f0889', 'd44dd9226a24bf5d6ef01bb3a0473d91945d3ffbd16935168bea76bdc408ce79', 'data/letter-a.csv', 'data/survey.csv', NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 11, 4, 12, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, 0.1, 1, false, '\x689ecc99efdc85511ec3af55470ba1cf', 'generated', 'continuous', 'subset', 'translation', 'auto', NULL, 'translation', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 12, 4, 12, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, 0.1, 2, false, '\x387ea52507c5221844703a262c0b5afe', 'generated', 'discrete', 'subset', 'translation', 'auto', NULL, 'translation', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 13, 4, 12, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, 0.2, 1, false, '\xda5a5ed1022242f7e6c9b77325342547', 'generated', 'continuous', 'subset', 'translation', 'auto', NULL, 'translation', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 14, 4, 12, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, 0.2, 2, false, '\x68e3bd56e6f2f166ea1785f1836757a6', 'generated', 'discrete', 'subset', 'translation', 'auto', NULL, 'translation', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 15, 4, 10, 3, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, 0.01, 1, false, '\x11207b76e4a8d2b6b3409ca93e86f9d4', 'solid', 'discrete', 'subset', 'rigid', 'auto', NULL, 'rigid', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (2, 16, 12, 500, 3, 0.5, 2, 0.0001, 0.1, NULL, 100000000, 0.5, 1, false, '\x39b3c3e4927f0ca58b0c86e8e1c090a9', 'stopped', 'continuous', 'subset', 'affine', 'auto', NULL, 'none', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (3, 1, 3, 4, 2, 0.5, 2, 0.0001, 0.1, NULL, 0, NULL, NULL, false, '\xb6f7106530913ebfef3eb22932b0305c', 'data/track.gpx in data/fixes.csv', 'continuous', 'subset', 'translation', 'auto', NULL, NULL, 'faee39bdbf593c1a76f774bc26426c8674a1bc6463bcd787ecc1eb71ce2126c0', '36c9f27a3d23cc2777d154678251c706e4ba0d80d6cbf4c344837870bb22dfd1', 'data/track.gpx', 'data/fixes.csv', '+proj=ortho +lon_0=10.0075 +lat_0=50.0075 +ellps=WGS84 +units=m');
INSERT INTO tcpsm_store.instances VALUES (4, 1, 6, 400, 3, 0.5, 2, 0.0001, 0.1, NULL, 0, 0.1, 2, false, '\x2880cd0758988ff05683b145f8eb8ecf', 'generated', 'discrete', 'subset', 'rigid', 'auto', NULL, 'rigid', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (5, 1, 4, 12, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, 0.05, 1, false, '\x1276cdeb6468d8ae903cb6323265b887', 'generated', 'discrete', 'subset', 'rigid', 'auto', NULL, 'rigid', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (5, 2, 6, 400, 3, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, 0.1, 1, false, '\x23dbe77e56f504d6a008e3d4588afce9', 'generated', 'discrete', 'subset', 'rigid', 'auto', NULL, 'rigid', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (5, 3, 7, 24, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, NULL, NULL, false, '\x522a9790d60d337d6a9ac3b68d19dadc', 'data/figure1-curve.csv in data/figure1-points.csv', 'continuous', 'subset', 'translation', 'auto', NULL, NULL, '5454e3a6cf38fad45babe97c4f9fdfb01da903b722a4a73e384fc8a0fa9b8076', '401ae3a28bf0e8491fd208fe26116cdb758f3ad08719f9549ce82d7b7e39f595', 'data/figure1-curve.csv', 'data/figure1-points.csv', NULL);
INSERT INTO tcpsm_store.instances VALUES (5, 4, 5, 20, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, 0.05, 1, false, '\x9802b8f2bede1c9e446cc729829969b1', 'generated', 'discrete', 'subset', 'rigid', 'auto', NULL, 'rigid', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.instances VALUES (5, 5, 5, 20, 2, 0.5, 2, 0.0001, 0.1, NULL, 600000000000, 0.05, 2, false, '\xc3bdfe06d58bdae67865abd425be9bd8', 'generated', 'discrete', 'subset', 'rigid', 'auto', NULL, 'rigid', NULL, NULL, NULL, NULL, NULL);
INSERT INTO tcpsm_store.items VALUES (4843261154016981236, 4, 1, 0, '\x7b22726f756e64223a7b22657073696c6f6e223a302e3033313033333036313631313331383936357d2c2263656c6c73223a5b5b302c312c302c3430302c302c2d322e323230343436303439323530333133652d31362c302c302c302c302c332e3638363535333735313233343231392c332e363931323433393030393839323533352c332e3730343535343033393132373037362c322e3335363139343439303139323334352c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c392c35302c3130302c2d312e383337333236363236363433323235352c312e363637373638343633303734343631362c2d312e383132383639343932343732363933342c2d312e313738303937323435303936313732342c302c302c312e383230323036373133343933333536362c322e303131303036313632313030393536332c312e383733323530343532383734353332342c312e313738303937323435303936313732342c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c3133392c33342c33372c2d332e3032333533323731343934333034392c2d302e373137393035343739383435303930312c2d302e32303335383733303331323834363630372c2d312e3332353335393430303733333139342c302e353839303438363232353438303836322c2d302e33393236393930383136393837323431342c302e363633303231303336323931313639372c302e333039313832343637373331333530392c302e333531313033333738363531373735372c302e31343732363231353536333730323135352c302e31393633343935343038343933363230372c302e33393236393930383136393837323431345d5d2c226365696c696e67223a302e3033313033363136383534313935383936332c2264697374616e6365223a302e3033313033363136383334333233363535377d');
INSERT INTO tcpsm_store.items VALUES (2276421748037690643, 4, 1, 0, '\x7b22726f756e64223a7b22657073696c6f6e223a302e3033313033333036313631313331383936357d2c2263656c6c73223a5b5b322c312c302c3430302c302c2d322e323230343436303439323530333133652d31362c302c312e313738303937323435303936313732342c302c302c332e3638363535333735313233343231392c332e363931323433393030393839323533352c332e3730343535343033393132373037362c312e313738303937323435303936313732342c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c382c302c35302c2d322e303935313532373538333538353232332c2d312e38363235393830363033343132342c2d312e3734323333303837353938363430392c2d312e313738303937323435303936313732342c302c312e353730373936333236373934383936362c312e3539313430303939323837353639362c312e353534373533323034373338343739332c312e383839383436393531353039373138352c312e313738303937323435303936313732342c302e373835333938313633333937343438332c312e353730373936333236373934383936365d2c5b322c3535392c33362c33372c2d322e333931353434373430363539373339342c2d302e34333937353630373431323135393935362c302e31313634383330313335313534343933322c2d312e3631393838333731323030373233372c302e363837323233333932393732373637322c2d302e31393633343935343038343933363230372c302e3033313033333036323030373836303331372c302e3033313033333036323030373836303331372c302e3033313033333036323030373836303331372c302e31343732363231353536333730323135352c302e30393831373437373034323436383130332c302e31393633343935343038343933363230375d5d2c226365696c696e67223a302e3033313033363136383534313935383936332c2264697374616e6365223a302e3033313033363136383334333233363535377d');
INSERT INTO tcpsm_store.items VALUES (7482347262229838047, 4, 1, 0, '\x7b22726f756e64223a7b22657073696c6f6e223a302e3033313033333036313631313331383936357d2c2263656c6c73223a5b5b322c332c3230302c3430302c302e30323130303830333933313335323633352c2d322e323230343436303439323530333133652d31362c312e393239373130383039373538303733352c2d312e313738303937323435303936313732342c302c302c332e363536393238373537333934353834362c332e363931323433393030393839323533352c312e373734383433323239333639303032342c312e313738303937323435303936313732342c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c382c302c35302c2d322e303935313532373538333538353232332c2d312e38363235393830363033343132342c2d312e3734323333303837353938363430392c2d302e353839303438363232353438303836322c302c2d312e353730373936333236373934383936362c312e3539313430303939323837353639362c312e353534373533323034373338343739332c312e383839383436393531353039373138352c302e353839303438363232353438303836322c302e373835333938313633333937343438332c312e353730373936333236373934383936365d2c5b322c3535382c33352c33362c2d322e343635323535383833363237383032352c2d302e393936303534383835353638353830372c2d302e353233363537363139373732333831352c2d312e3631393838333731323030373233372c302e363837323233333932393732373637322c2d302e31393633343935343038343933363230372c302e3033313033333036323030373836303331372c302e3033313033333036323030373836303331372c302e3033313033333036323030373836303331372c302e31343732363231353536333730323135352c302e30393831373437373034323436383130332c302e31393633343935343038343933363230375d5d2c226365696c696e67223a302e3033313033363136383534313935383936332c2264697374616e6365223a302e3033313033363136383334333233363535377d');
INSERT INTO tcpsm_store.items VALUES (828067063053651018, 4, 1, 0, '\x7b22726f756e64223a7b22657073696c6f6e223a302e3033313033333036313631313331383936357d2c2263656c6c73223a5b5b322c352c3130302c3230302c312e383435333934373135303231383436362c2d302e3031323339393330323338363234343331352c2d312e373734323730333236313132363733382c2d312e313738303937323435303936313732342c302c302c312e3834313135393033363231323337322c332e363539333635383736313231313834372c312e393330323833373133303134343032322c312e313738303937323435303936313732342c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c33352c33372c35302c2d312e343031383232323139383233323339332c2d312e373730343430393834393031303031372c2d302e383832353031343630313337333031362c2d312e373637313435383637363434323538362c302e33393236393930383136393837323431342c2d312e353730373936333236373934383936362c302e383938303730343534333430343132382c312e343238323031393437313632343837362c312e3031363636393337373733393035322c302e353839303438363232353438303836322c302e33393236393930383136393837323431342c312e353730373936333236373934383936365d5d2c226365696c696e67223a302e3033313033363136383534313935383936332c2264697374616e6365223a302e3033313033363136383334333233363535377d');
INSERT INTO tcpsm_store.items VALUES (2541201848082501119, 5, 2, 0, '\x7b22726f756e64223a7b22657073696c6f6e223a302e3032383030383132373436353939353834377d2c2263656c6c73223a5b5b302c312c302c3430302c302c302c322e323230343436303439323530333133652d31362c302c302c302c332e3639393837343838313838383330362c332e363830363838373436373231353139372c332e3638333036393932303935343633312c322e3335363139343439303139323334352c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c392c35302c3130302c2d312e373935303932393533333335323637372c2d312e3933343930363336343732363533332c312e363831303731353034373139353835392c2d312e313738303937323435303936313732342c302c302c312e38323738373736383332313532312c312e363839303832313635363732313931332c312e3934333839303837383539323737312c312e313738303937323435303936313732342c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c33332c31322c32352c2d322e3737373532333637363432373933312c2d302e373936313833303431343231363538322c2d312e3730353032333735353633313833342c2d312e373637313435383637363434323538362c2d302e33393236393930383136393837323431342c322e3335363139343439303139323334352c302e383236303237303135353433323737382c302e3730343633343031383538343037392c312e333730393237353632353138333731322c302e353839303438363232353438303836322c302e33393236393930383136393837323431342c302e373835333938313633333937343438335d2c5b322c3236322c392c31302c2d332e3337373530373232333234323637372c2d322e3431373630313839363131383433322c2d312e353435373430373034343031353631392c2d312e393134343038303233323831323830332c2d302e353839303438363232353438303836322c322e3734383839333537313839313036392c302e3032383030383132373836323138393434362c302e3032383030383132373836323138393434362c302e3032383030383132373836323138393434362c302e31343732363231353536333730323135352c302e31393633343935343038343933363230372c302e33393236393930383136393837323431345d5d2c226365696c696e67223a302e30363839313930343636373039383632392c2264697374616e6365223a302e30363839313930343635373134333431357d');
INSERT INTO tcpsm_store.items VALUES (3093520951522267555, 5, 2, 0, '\x7b22726f756e64223a7b22657073696c6f6e223a302e3032383030383132373436353939353834377d2c2263656c6c73223a5b5b322c312c302c3430302c302c302c322e323230343436303439323530333133652d31362c312e313738303937323435303936313732342c302c302c332e3639393837343838313838383330362c332e363830363838373436373231353139372c332e3638333036393932303935343633312c312e313738303937323435303936313732342c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c382c302c35302c2d312e3831353532343330323731303531322c2d312e373839303038303330363832333438362c2d312e393238383133363339373839303132382c2d302e353839303438363232353438303836322c302c312e353730373936333236373934383936362c312e383530333731323632303630323430382c312e363937343539303037383434373639362c312e3637373938333632343731323833392c302e353839303438363232353438303836322c302e373835333938313633333937343438332c312e353730373936333236373934383936365d2c5b322c36352c362c31322c2d322e3732373830303837363232333735322c2d322e313836343535383338323836313534332c2d312e3339303036383830393637303631392c2d312e343732363231353536333730323135342c2d302e33393236393930383136393837323431342c322e3335363139343439303139323334352c302e363737373134343734383831313134322c302e363936353631383738343335383438342c302e383234393532373937393334313731392c302e323934353234333131323734303433312c302e33393236393930383136393837323431342c302e373835333938313633333937343438335d5d2c226365696c696e67223a302e30363839313930343636373039383632392c2264697374616e6365223a302e30363839313930343635373134333431357d');
INSERT INTO tcpsm_store.items VALUES (564611838687549629, 5, 2, 0, '\x7b22726f756e64223a7b22657073696c6f6e223a302e3032383030383132373436353939353834377d2c2263656c6c73223a5b5b322c332c3230302c3430302c312e383633373638343135343534303530362c302c322e323230343436303439323530333133652d31362c2d312e313738303937323435303936313732342c302c302c312e383336313036343636343334323535322c332e363830363838373436373231353139372c332e3638333036393932303935343633312c312e313738303937323435303936313732342c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c31372c32352c35302c2d302e383536343034353536393934313632312c2d312e3832323130333238383530363830392c2d312e393238383133363339373839303132382c2d312e373637313435383637363434323538362c302c312e353730373936333236373934383936362c302e383931323531353136333433383930392c312e353639333531363738393637373132392c312e3637373938333632343731323833392c302e353839303438363232353438303836322c302e373835333938313633333937343438332c312e353730373936333236373934383936365d2c5b322c36352c362c31322c2d322e3732373830303837363232333735322c2d322e313836343535383338323836313534332c2d312e3339303036383830393637303631392c2d322e3036313637303137383931383330322c2d302e31393633343935343038343933363230372c322e3734383839333537313839313036392c302e363737373134343734383831313134322c302e363936353631383738343335383438342c302e383234393532373937393334313731392c302e323934353234333131323734303433312c302e31393633343935343038343933363230372c302e33393236393930383136393837323431345d5d2c226365696c696e67223a302e30363839313930343636373039383632392c2264697374616e6365223a302e30363839313930343635373134333431357d');
INSERT INTO tcpsm_store.items VALUES (8859417273035110130, 5, 2, 0, '\x7b22726f756e64223a7b22657073696c6f6e223a302e3032383030383132373436353939353834377d2c2263656c6c73223a5b5b322c352c3130302c3230302c2d312e383132313932333332353138373733372c312e373731333231333436343939303437342c302e3032343032303239373430353839393833382c2d312e313738303937323435303936313732342c302c302c312e383837363832353439333639353332322c312e383833313538363432333436303037322c332e3632373233383031343637383631372c312e313738303937323435303936313732342c302e373835333938313633333937343438332c332e3134313539323635333538393739335d2c5b322c31362c302c32352c2d322e3830383639363131323832373730332c2d312e373839303038303330363832333438362c2d312e393135393633363533393531363030352c2d312e373637313435383637363434323538362c302e33393236393930383136393837323431342c322e3335363139343439303139323334352c302e383537313939343531393433303439372c312e363937343539303037383434373639362c312e353831383637343630383338313337382c302e353839303438363232353438303836322c302e33393236393930383136393837323431342c302e373835333938313633333937343438335d2c5b322c3236332c31302c31322c2d332e3032383633353136323831383532372c2d322e313238313030343533393437333730372c2d302e37363539323637383035353131362c2d312e393134343038303233323831323830332c2d302e353839303438363232353438303836322c322e3734383839333537313839313036392c302e30393637393036393330353036393034362c302e33373930323531323133353031333136372c302e32303038313037363838313437313238352c302e31343732363231353536333730323135352c302e31393633343935343038343933363230372c302e33393236393930383136393837323431345d5d2c226365696c696e67223a302e30363839313930343636373039383632392c2264697374616e6365223a302e30363839313930343635373134333431357d');
INSERT INTO tcpsm_store.searches VALUES (4, 1, 3049700022917591194, 1, '\x7b226c6f776572223a302e3031323634393439323839353834383731352c22726f756e64223a7b22657073696c6f6e223a302e3033313033333036313631313331383936352c2273616d706c6573223a393631327d2c22726f756e6473223a5b7b22657073696c6f6e223a302e3031323634393439323839353834383731352c2273616d706c6573223a3834313335367d5d2c22636f756e74223a312c226f70656e223a342c22626f756e64223a302e3033313033333036313631313331383936352c226365696c696e67223a302e3033313033363136383534313935383936332c2262657374223a7b226d6174726978223a5b5b2d302e393330343632363931313234303030362c2d302e30303936363738393036393033373039342c2d302e333636323539303738313334343239375d2c5b2d302e333436383532363636353834343137392c2d302e323938383035393533353334303833332c302e383839303439303539323835313831365d2c5b2d302e31313830333536323232303630313930342c302e393534323634393138313535343238342c302e323734363734343537393832393934335d5d2c227472616e736c6174696f6e223a5b2d302e34393632393131383436353539383835342c302e32393131333439373836393937373235362c2d322e323633393235303635333837363335335d2c2270617468223a5b3232342c3336322c3233362c39342c3338332c3136335d2c2264697374616e6365223a302e3033313033363136383334333233363535377d2c226d65617375726564223a747275652c2273616d706c6573223a3835303937377d', 0.031036168343236557, 0.012649492895848715, 850977, 0.534379768, 0.492104535, 10);
INSERT INTO tcpsm_store.searches VALUES (5, 2, 4887773632678640607, 1, '\x7b226c6f776572223a302e3030393333363034323438383636353238332c22726f756e64223a7b22657073696c6f6e223a302e3032383030383132373436353939353834372c2273616d706c6573223a31393035337d2c22726f756e6473223a5b7b22657073696c6f6e223a302e3030393333363034323438383636353238332c2273616d706c6573223a3936373537327d5d2c22636f756e74223a312c226f70656e223a342c22626f756e64223a302e3032383030383132373436353939353834372c226365696c696e67223a302e30363839313930343636373039383632392c2262657374223a7b226d6174726978223a5b5b2d302e343934303934373837323838303336322c302e373532383534323133333430303438322c2d302e343334383334333037303939373539355d2c5b302e303735373539333139303231353830322c2d302e343630393634343439393932393434382c2d302e383834313738383835343230383637395d2c5b2d302e383636313030393536343435373131382c2d302e34363938313039323933303936393530342c302e31373037323434303933343134343131375d5d2c227472616e736c6174696f6e223a5b322e3531363032313533313334303932352c322e3434313431373730383431323630312c312e353539323138383131313337313439395d2c2270617468223a5b3134362c34352c3332302c3135332c38362c38355d2c2264697374616e6365223a302e30363839313930343635373134333431357d2c226d65617375726564223a747275652c2273616d706c6573223a3938363633357d', 0.06891904657143415, 0.009336042488665283, 986635, 0.542122063, 0.508340381, 5);
INSERT INTO tcpsm_store.sweep_geometries VALUES (2, '627ba0b5384e7c488f36ca7dba569880425d259164ed5ac11438ad2e1148e431');
INSERT INTO tcpsm_store.sweep_geometries VALUES (2, '5454e3a6cf38fad45babe97c4f9fdfb01da903b722a4a73e384fc8a0fa9b8076');
INSERT INTO tcpsm_store.sweep_geometries VALUES (2, '401ae3a28bf0e8491fd208fe26116cdb758f3ad08719f9549ce82d7b7e39f595');
INSERT INTO tcpsm_store.sweep_geometries VALUES (2, 'f86ede124a4ce9304114d830d7dc80b8b3ba1d363be64dea22bd97c9569e3326');
INSERT INTO tcpsm_store.sweep_geometries VALUES (2, '538566c84c558917d4badd5bba91eb2a63448113e1ef2ec351f00d0a655f0889');
INSERT INTO tcpsm_store.sweep_geometries VALUES (2, 'd44dd9226a24bf5d6ef01bb3a0473d91945d3ffbd16935168bea76bdc408ce79');
INSERT INTO tcpsm_store.sweep_geometries VALUES (3, 'faee39bdbf593c1a76f774bc26426c8674a1bc6463bcd787ecc1eb71ce2126c0');
INSERT INTO tcpsm_store.sweep_geometries VALUES (3, '36c9f27a3d23cc2777d154678251c706e4ba0d80d6cbf4c344837870bb22dfd1');
INSERT INTO tcpsm_store.sweep_geometries VALUES (5, '5454e3a6cf38fad45babe97c4f9fdfb01da903b722a4a73e384fc8a0fa9b8076');
INSERT INTO tcpsm_store.sweep_geometries VALUES (5, '401ae3a28bf0e8491fd208fe26116cdb758f3ad08719f9549ce82d7b7e39f595');
INSERT INTO tcpsm_store.sweeps OVERRIDING SYSTEM VALUE VALUES (1, 'failed', 0, false, 1, 1, 1, 0, '2026-12-21 18:27:44.127085+00', '2026-12-21 18:27:44.140706+00', 0, '2026-12-21 18:28:09.653+00');
INSERT INTO tcpsm_store.sweeps OVERRIDING SYSTEM VALUE VALUES (2, 'finished, Üngör''s', 0, false, 16, 16, 0, 1, '2026-12-21 18:28:15.001743+00', '2026-12-21 18:28:15.015801+00', 0, '2026-12-21 18:28:15.233552+00');
INSERT INTO tcpsm_store.sweeps OVERRIDING SYSTEM VALUE VALUES (3, 'geographic', 0, false, 1, 1, 0, 0, '2026-12-21 18:28:15.319364+00', '2026-12-21 18:28:15.329292+00', 0, '2026-12-21 18:28:15.342188+00');
INSERT INTO tcpsm_store.sweeps OVERRIDING SYSTEM VALUE VALUES (4, 'cancelled', 1, true, 1, 0, 0, 0, '2026-12-21 18:28:15.420443+00', '2026-12-21 18:28:15.427191+00', 0, '2026-12-21 18:28:15.983705+00');
INSERT INTO tcpsm_store.sweeps OVERRIDING SYSTEM VALUE VALUES (5, 'unfinished', 0, false, 5, 4, 0, 0, '2026-12-21 18:28:16.244626+00', '2026-12-21 18:28:16.254442+00', 0, '2026-12-21 18:28:16.84215+00');
INSERT INTO tcpsm_store.workers VALUES ('SHYVQUNLGHOJ', 'example', '0.1.0', 1, 0, 0, '2026-12-21 18:27:44.637193+00');
INSERT INTO tcpsm_store.workers VALUES ('OD65CTH5IMO4', 'example', '0.1.0', 1, 0, 0, '2026-12-21 18:27:49.785077+00');
INSERT INTO tcpsm_store.workers VALUES ('2VQQD74P67JK', 'example', '0.1.0', 1, 0, 0, '2026-12-21 18:27:54.883964+00');
INSERT INTO tcpsm_store.workers VALUES ('ANBWWSMJZZEN', 'example', '0.1.0', 1, 0, 0, '2026-12-21 18:28:00.083257+00');
INSERT INTO tcpsm_store.workers VALUES ('ESZGCI7A5L5R', 'example', '0.1.0', 1, 0, 0, '2026-12-21 18:28:05.195839+00');
INSERT INTO tcpsm_store.workers VALUES ('ZQW75X5SSCQU', 'example', '0.1.0', 1, 0, 0, '2026-12-21 18:28:14.48313+00');
INSERT INTO tcpsm_store.workers VALUES ('JQF24AII7IRO', 'example', '0.1.0', 1, 1, 861493.6529602812, '2026-12-21 18:28:16.493063+00');
SELECT pg_catalog.setval('public.tcpsm_migrations_id_seq', 3, true);
SELECT pg_catalog.setval('tcpsm_store.sweeps_id_seq', 5, true);
ALTER TABLE ONLY public.tcpsm_migrations
    ADD CONSTRAINT tcpsm_migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tcpsm_store.answers
    ADD CONSTRAINT answers_pkey PRIMARY KEY (sweep_id, instance);
ALTER TABLE ONLY tcpsm_store.geometries
    ADD CONSTRAINT geometries_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY tcpsm_store.instances
    ADD CONSTRAINT instances_pkey PRIMARY KEY (sweep_id, instance);
ALTER TABLE ONLY tcpsm_store.items
    ADD CONSTRAINT items_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tcpsm_store.searches
    ADD CONSTRAINT searches_pkey PRIMARY KEY (sweep_id, instance);
ALTER TABLE ONLY tcpsm_store.sweep_geometries
    ADD CONSTRAINT sweep_geometries_pkey PRIMARY KEY (hash, sweep_id);
ALTER TABLE ONLY tcpsm_store.sweeps
    ADD CONSTRAINT sweeps_name_key UNIQUE (name);
ALTER TABLE ONLY tcpsm_store.sweeps
    ADD CONSTRAINT sweeps_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tcpsm_store.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (worker);
CREATE INDEX items_sweep_id_instance_idx ON tcpsm_store.items USING btree (sweep_id, instance);
ALTER TABLE ONLY tcpsm_store.items
    ADD CONSTRAINT items_sweep_id_instance_fkey FOREIGN KEY (sweep_id, instance) REFERENCES tcpsm_store.searches(sweep_id, instance) ON DELETE CASCADE;
ALTER TABLE ONLY tcpsm_store.searches
    ADD CONSTRAINT searches_sweep_id_fkey FOREIGN KEY (sweep_id) REFERENCES tcpsm_store.sweeps(id) ON DELETE CASCADE;
ALTER TABLE ONLY tcpsm_store.sweep_geometries
    ADD CONSTRAINT sweep_geometries_hash_fkey FOREIGN KEY (hash) REFERENCES tcpsm_store.geometries(hash);
ALTER TABLE ONLY tcpsm_store.sweep_geometries
    ADD CONSTRAINT sweep_geometries_sweep_id_fkey FOREIGN KEY (sweep_id) REFERENCES tcpsm_store.sweeps(id) ON DELETE CASCADE;
