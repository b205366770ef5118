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
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.allocation_documents (
    allocation text NOT NULL,
    problem text NOT NULL,
    basis json NOT NULL,
    summary json
);
CREATE TABLE public.allocations (
    seq bigint NOT NULL,
    id text NOT NULL,
    status text NOT NULL,
    options json NOT NULL,
    start timestamp with time zone NOT NULL,
    created_at timestamp with time zone NOT NULL,
    orders integer NOT NULL,
    attempts integer NOT NULL,
    iterations integer NOT NULL,
    progress double precision NOT NULL,
    stop_requested boolean NOT NULL,
    accept boolean NOT NULL,
    allow_past_start boolean NOT NULL,
    orders_placed integer,
    best_cost numeric,
    gap double precision,
    seconds double precision,
    claim text,
    error text,
    accept_error text,
    sent_at timestamp with time zone,
    lease_until timestamp with time zone,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    accepted_at timestamp with time zone
);
CREATE SEQUENCE public.allocations_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.allocations_seq_seq OWNED BY public.allocations.seq;
CREATE TABLE public.audit_entries (
    seq bigint NOT NULL,
    at timestamp with time zone NOT NULL,
    key text NOT NULL,
    role text NOT NULL,
    action text NOT NULL,
    kind text NOT NULL,
    record text NOT NULL,
    party text,
    changes json NOT NULL
);
CREATE SEQUENCE public.audit_entries_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.audit_entries_seq_seq OWNED BY public.audit_entries.seq;
CREATE TABLE public.customers (
    seq bigint NOT NULL,
    id text NOT NULL,
    version integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    name text,
    time_zone text,
    location json
);
CREATE SEQUENCE public.customers_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.customers_seq_seq OWNED BY public.customers.seq;
CREATE TABLE public.deliveries (
    seq bigint NOT NULL,
    id text NOT NULL,
    allocation text NOT NULL,
    supplier text NOT NULL,
    customer text NOT NULL,
    status text NOT NULL,
    truck integer NOT NULL,
    departure timestamp with time zone NOT NULL,
    arrival timestamp with time zone NOT NULL,
    load numeric NOT NULL,
    km numeric NOT NULL,
    cost numeric NOT NULL,
    truck_back timestamp with time zone NOT NULL,
    dispatched_at timestamp with time zone,
    delivered_at timestamp with time zone
);
CREATE SEQUENCE public.deliveries_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.deliveries_seq_seq OWNED BY public.deliveries.seq;
CREATE TABLE public.distances (
    seq bigint NOT NULL,
    supplier text NOT NULL,
    customer text NOT NULL,
    km numeric NOT NULL
);
CREATE SEQUENCE public.distances_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.distances_seq_seq OWNED BY public.distances.seq;
CREATE TABLE public.keys (
    seq bigint NOT NULL,
    id text NOT NULL,
    digest text NOT NULL,
    role text NOT NULL,
    supplier text,
    customer text,
    name text,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);
CREATE SEQUENCE public.keys_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.keys_seq_seq OWNED BY public.keys.seq;
CREATE TABLE public.lots (
    seq bigint NOT NULL,
    id text NOT NULL,
    allocation text NOT NULL,
    "order" text NOT NULL,
    offer text NOT NULL,
    supplier text NOT NULL,
    customer text NOT NULL,
    delivery text NOT NULL,
    status text NOT NULL,
    resource_type text NOT NULL,
    share numeric NOT NULL,
    work_hours numeric NOT NULL,
    machine_hours numeric NOT NULL,
    volume numeric NOT NULL,
    production_cost numeric NOT NULL,
    transport_cost numeric NOT NULL,
    holding_cost numeric NOT NULL,
    start timestamp with time zone NOT NULL,
    finish timestamp with time zone NOT NULL,
    periods json NOT NULL
);
CREATE SEQUENCE public.lots_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.lots_seq_seq OWNED BY public.lots.seq;
CREATE TABLE public.offers (
    seq bigint NOT NULL,
    id text NOT NULL,
    version integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    supplier text NOT NULL,
    resource_type text NOT NULL,
    resource_key text NOT NULL,
    status text NOT NULL,
    hours numeric NOT NULL,
    price_per_hour numeric NOT NULL,
    efficiency numeric NOT NULL,
    setup_hours numeric NOT NULL,
    min_lot_hours numeric NOT NULL,
    booked_hours numeric NOT NULL,
    bookings integer NOT NULL,
    reference text,
    valid_until timestamp with time zone,
    windows json,
    shifts json
);
CREATE SEQUENCE public.offers_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.offers_seq_seq OWNED BY public.offers.seq;
CREATE TABLE public.orders (
    seq bigint NOT NULL,
    id text NOT NULL,
    version integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    customer text NOT NULL,
    resource_type text NOT NULL,
    resource_key text NOT NULL,
    status text NOT NULL,
    hours numeric NOT NULL,
    volume numeric NOT NULL,
    due timestamp with time zone NOT NULL,
    excluded_suppliers json NOT NULL,
    declined_by json NOT NULL,
    unplaced json,
    reference text,
    priority integer,
    max_suppliers integer,
    min_share numeric
);
CREATE SEQUENCE public.orders_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.orders_seq_seq OWNED BY public.orders.seq;
CREATE TABLE public.planned_deliveries (
    seq bigint NOT NULL,
    allocation text NOT NULL,
    id text NOT NULL,
    supplier text NOT NULL,
    customer text NOT NULL,
    truck integer NOT NULL,
    departure timestamp with time zone NOT NULL,
    arrival timestamp with time zone NOT NULL,
    load numeric NOT NULL,
    km numeric NOT NULL,
    cost numeric NOT NULL
);
CREATE SEQUENCE public.planned_deliveries_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.planned_deliveries_seq_seq OWNED BY public.planned_deliveries.seq;
CREATE TABLE public.planned_lots (
    seq bigint NOT NULL,
    allocation text NOT NULL,
    id text NOT NULL,
    "order" text NOT NULL,
    offer text NOT NULL,
    supplier text NOT NULL,
    delivery text NOT NULL,
    share numeric NOT NULL,
    work_hours numeric NOT NULL,
    machine_hours numeric NOT NULL,
    volume numeric NOT NULL,
    production_cost numeric NOT NULL,
    transport_cost numeric NOT NULL,
    holding_cost numeric NOT NULL,
    start timestamp with time zone NOT NULL,
    finish timestamp with time zone NOT NULL
);
CREATE SEQUENCE public.planned_lots_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.planned_lots_seq_seq OWNED BY public.planned_lots.seq;
CREATE TABLE public.remembered_answers (
    digest text NOT NULL,
    fingerprint text NOT NULL,
    answer bytea,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.sessions (
    digest text NOT NULL,
    key_digest text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.suppliers (
    seq bigint NOT NULL,
    id text NOT NULL,
    version integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    name text,
    time_zone text,
    location json,
    truck_capacity numeric NOT NULL,
    freight_per_km numeric NOT NULL,
    speed_kmh numeric NOT NULL,
    holding_per_hour numeric NOT NULL,
    trucks integer NOT NULL,
    bookings integer NOT NULL
);
CREATE SEQUENCE public.suppliers_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.suppliers_seq_seq OWNED BY public.suppliers.seq;
CREATE TABLE public.webhook_messages (
    seq bigint NOT NULL,
    id text NOT NULL,
    webhook text NOT NULL,
    event text NOT NULL,
    allocation text NOT NULL,
    status text NOT NULL,
    attempts integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    next_attempt_at timestamp with time zone,
    last_error text
);
CREATE SEQUENCE public.webhook_messages_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.webhook_messages_seq_seq OWNED BY public.webhook_messages.seq;
CREATE TABLE public.webhooks (
    seq bigint NOT NULL,
    id text NOT NULL,
    url text NOT NULL,
    secret text NOT NULL,
    events json NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE SEQUENCE public.webhooks_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.webhooks_seq_seq OWNED BY public.webhooks.seq;
ALTER TABLE ONLY public.allocations ALTER COLUMN seq SET DEFAULT nextval('public.allocations_seq_seq'::regclass);
ALTER TABLE ONLY public.audit_entries ALTER COLUMN seq SET DEFAULT nextval('public.audit_entries_seq_seq'::regclass);
ALTER TABLE ONLY public.customers ALTER COLUMN seq SET DEFAULT nextval('public.customers_seq_seq'::regclass);
ALTER TABLE ONLY public.deliveries ALTER COLUMN seq SET DEFAULT nextval('public.deliveries_seq_seq'::regclass);
ALTER TABLE ONLY public.distances ALTER COLUMN seq SET DEFAULT nextval('public.distances_seq_seq'::regclass);
ALTER TABLE ONLY public.keys ALTER COLUMN seq SET DEFAULT nextval('public.keys_seq_seq'::regclass);
ALTER TABLE ONLY public.lots ALTER COLUMN seq SET DEFAULT nextval('public.lots_seq_seq'::regclass);
ALTER TABLE ONLY public.offers ALTER COLUMN seq SET DEFAULT nextval('public.offers_seq_seq'::regclass);
ALTER TABLE ONLY public.orders ALTER COLUMN seq SET DEFAULT nextval('public.orders_seq_seq'::regclass);
ALTER TABLE ONLY public.planned_deliveries ALTER COLUMN seq SET DEFAULT nextval('public.planned_deliveries_seq_seq'::regclass);
ALTER TABLE ONLY public.planned_lots ALTER COLUMN seq SET DEFAULT nextval('public.planned_lots_seq_seq'::regclass);
ALTER TABLE ONLY public.suppliers ALTER COLUMN seq SET DEFAULT nextval('public.suppliers_seq_seq'::regclass);
ALTER TABLE ONLY public.webhook_messages ALTER COLUMN seq SET DEFAULT nextval('public.webhook_messages_seq_seq'::regclass);
ALTER TABLE ONLY public.webhooks ALTER COLUMN seq SET DEFAULT nextval('public.webhooks_seq_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.allocation_documents VALUES ('booked', '{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"C"}],"distances":[{"supplier":"S","customer":"C","km":60},{"supplier":"T","customer":"C","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"180.125","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":100,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}],"orders":[{"id":"B0","customer":"C","resource_type":"turning","hours":12.5,"volume":7,"due":"2097-01-23T16:00:00Z","priority":1,"excluded_suppliers":[]},{"id":"B1","customer":"C","resource_type":"turning","hours":12.5,"volume":8,"due":"2097-01-23T16:00:00Z","priority":2,"excluded_suppliers":[]},{"id":"B2","customer":"C","resource_type":"turning","hours":12.5,"volume":9,"due":"2097-01-23T16:00:00Z","priority":3,"excluded_suppliers":[]},{"id":"impossible","customer":"C","resource_type":"turning","hours":5000,"volume":1,"due":"2097-01-15T08:00:00Z","min_share":0.25,"excluded_suppliers":["S"]}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3}}', '{"suppliers":{"S":[1,1,0],"T":[2,1,0]},"offers":{"lathe":[1,1,0],"night":[2,1,0]},"orders":{"B0":[1,1,0],"B1":[2,1,0],"B2":[3,1,0],"impossible":[4,1,0]}}', '{"format_version":1,"cost":{"production":"3750.00","transport":"180.00","holding":"0.00","total":"3930.00"},"lower_bound":"3930.00","gap":0.0,"unplaced":[{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 100 h","earliest_arrival":null}],"orders":[{"split":[{"supplier":"T","share":1,"work_hours":12.5}],"arrival":"2097-01-12T06:00:00Z","cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B0","customer":"C"},{"split":[{"supplier":"T","share":1,"work_hours":12.5}],"arrival":"2097-01-11T01:30:00Z","cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B1","customer":"C"},{"split":[{"supplier":"T","share":1,"work_hours":12.5}],"arrival":"2097-01-16T02:30:00Z","cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B2","customer":"C"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"3930.00","booked_hours":37.5,"offered_hours":100,"utilisation":0.375}],"solver":{"algorithm":"hybrid","seed":0,"iterations":0,"seconds":0.021,"stop_reason":"gap_closed","history":[{"seconds":0.011,"total":"3930.00","orders_placed":3}]}}');
INSERT INTO public.allocation_documents VALUES ('proposed', '{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"C"}],"distances":[{"supplier":"S","customer":"C","km":60},{"supplier":"T","customer":"C","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"175.50","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":75,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","windows":[{"start":"2097-01-07T00:00:00Z","end":"2097-01-07T22:00:00Z"},{"start":"2097-01-12T05:00:00Z","end":"9999-01-01T00:00:00Z"}],"shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}],"orders":[{"id":"impossible","customer":"C","resource_type":"turning","hours":5000,"volume":1,"due":"2097-01-15T08:00:00Z","min_share":0.25,"excluded_suppliers":["S"]},{"id":"waiting","customer":"C","resource_type":"turning","hours":10,"volume":1,"due":"2097-02-01T00:00:00Z","excluded_suppliers":[]}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3},"booked_trips":[{"start":"2097-01-11T00:30:00Z","end":"2097-01-11T02:30:00Z","supplier":"T","truck":1},{"start":"2097-01-12T05:00:00Z","end":"2097-01-12T07:00:00Z","supplier":"T","truck":1}]}', '{"suppliers":{"S":[1,1,0],"T":[2,1,1]},"offers":{"lathe":[1,2,0],"night":[2,1,1]},"orders":{"impossible":[4,1,0],"waiting":[5,1,0]}}', '{"format_version":1,"cost":{"production":"1000.00","transport":"60.00","holding":"0.00","total":"1060.00"},"lower_bound":"1060.00","gap":0.0,"unplaced":[{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 75 h","earliest_arrival":null}],"orders":[{"split":[{"supplier":"T","share":1,"work_hours":10}],"arrival":"2097-01-16T00:00:00Z","cost":{"production":"1000.00","transport":"60.00","holding":"0.00","total":"1060.00"},"order":"waiting","customer":"C"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"1060.00","booked_hours":10,"offered_hours":75,"utilisation":0.133333}],"solver":{"algorithm":"hybrid","seed":0,"iterations":0,"seconds":0.014,"stop_reason":"gap_closed","history":[{"seconds":0.008,"total":"1060.00","orders_placed":1}]}}');
INSERT INTO public.allocations VALUES (1, 'booked', 'succeeded', '{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}', '2097-01-07 08:00:00+08', '2026-12-20 04:02:26.54663+08', 4, 1, 0, 1, false, false, false, 3, 3930.00, 0, 0.021, NULL, NULL, NULL, NULL, NULL, '2026-12-20 04:02:26.58179+08', '2026-12-20 04:02:26.623459+08', '2026-12-20 04:02:26.658376+08');
INSERT INTO public.allocations VALUES (2, 'proposed', 'succeeded', '{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}', '2097-01-07 08:00:00+08', '2026-12-20 04:02:26.824024+08', 2, 1, 0, 1, false, false, false, 1, 1060.00, 0, 0.014, NULL, NULL, NULL, NULL, NULL, '2026-12-20 04:02:26.843179+08', '2026-12-20 04:02:26.866129+08', NULL);
INSERT INTO public.audit_entries VALUES (1, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'supplier', 'S', NULL, '{"after":{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0.10","trucks":2}}');
INSERT INTO public.audit_entries VALUES (2, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'supplier', 'T', NULL, '{"after":{"id":"T","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0","trucks":1}}');
INSERT INTO public.audit_entries VALUES (3, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'customer', 'C', NULL, '{"after":{"id":"C"}}');
INSERT INTO public.audit_entries VALUES (4, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'offer', 'lathe', NULL, '{"after":{"id":"lathe","supplier":"S","resource_type":"turning","hours":"30","price_per_hour":"180.125","efficiency":"1.25","setup_hours":"0.5","min_lot_hours":"0"}}');
INSERT INTO public.audit_entries VALUES (5, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'offer', 'night', NULL, '{"after":{"id":"night","supplier":"T","resource_type":"turning","hours":"100","price_per_hour":"100","reference":"007","efficiency":"1","setup_hours":"0","min_lot_hours":"1","valid_until":"2097-01-27T20:00:00Z","shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}}');
INSERT INTO public.audit_entries VALUES (6, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'offer', 'spare', NULL, '{"after":{"id":"spare","supplier":"T","resource_type":"turning","hours":"100","price_per_hour":"100","efficiency":"1","setup_hours":"0","min_lot_hours":"0","windows":[{"start":"2097-01-19T12:00:00Z","end":"2097-01-19T22:00:00Z"}]}}');
INSERT INTO public.audit_entries VALUES (7, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'B0', NULL, '{"after":{"id":"B0","customer":"C","resource_type":"turning","hours":"12.5","volume":"7","due":"2097-01-23T16:00:00Z","priority":1}}');
INSERT INTO public.audit_entries VALUES (8, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'B1', NULL, '{"after":{"id":"B1","customer":"C","resource_type":"turning","hours":"12.5","volume":"8","due":"2097-01-23T16:00:00Z","priority":2}}');
INSERT INTO public.audit_entries VALUES (9, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'B2', NULL, '{"after":{"id":"B2","customer":"C","resource_type":"turning","hours":"12.5","volume":"9","due":"2097-01-23T16:00:00Z","priority":3}}');
INSERT INTO public.audit_entries VALUES (10, '2026-12-20 04:02:26.451944+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'impossible', NULL, '{"after":{"id":"impossible","customer":"C","resource_type":"turning","hours":"5000","volume":"1","due":"2097-01-15T08:00:00Z","min_share":"0.25","excluded_suppliers":["S"]}}');
INSERT INTO public.audit_entries VALUES (11, '2026-12-20 04:02:26.511298+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'withdrawn', 'offer', 'spare', NULL, '{"before":{"status":"open"},"after":{"status":"withdrawn"}}');
INSERT INTO public.audit_entries VALUES (12, '2026-12-20 04:02:26.54663+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'allocation', 'booked', NULL, '{}');
INSERT INTO public.audit_entries VALUES (13, '2026-12-20 04:02:26.623459+08', 'system', 'operator', 'succeeded', 'allocation', 'booked', NULL, '{}');
INSERT INTO public.audit_entries VALUES (14, '2026-12-20 04:02:26.658376+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'allocated', 'order', 'B0', NULL, '{"allocation":"booked"}');
INSERT INTO public.audit_entries VALUES (15, '2026-12-20 04:02:26.658376+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'allocated', 'order', 'B1', NULL, '{"allocation":"booked"}');
INSERT INTO public.audit_entries VALUES (16, '2026-12-20 04:02:26.658376+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'allocated', 'order', 'B2', NULL, '{"allocation":"booked"}');
INSERT INTO public.audit_entries VALUES (17, '2026-12-20 04:02:26.658376+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'accepted', 'allocation', 'booked', NULL, '{}');
INSERT INTO public.audit_entries VALUES (18, '2026-12-20 04:02:26.733574+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'cancelled', 'lot', 'booked.L3', NULL, '{"order":"B2"}');
INSERT INTO public.audit_entries VALUES (19, '2026-12-20 04:02:26.733574+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'cancelled', 'delivery', 'booked.D3', NULL, '{}');
INSERT INTO public.audit_entries VALUES (20, '2026-12-20 04:02:26.733574+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'cancelled', 'order', 'B2', NULL, '{"before":{"status":"allocated"},"after":{"status":"cancelled"}}');
INSERT INTO public.audit_entries VALUES (21, '2026-12-20 04:02:26.773321+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'delivered', 'delivery', 'booked.D1', NULL, '{}');
INSERT INTO public.audit_entries VALUES (22, '2026-12-20 04:02:26.773321+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'delivered', 'order', 'B1', NULL, '{}');
INSERT INTO public.audit_entries VALUES (23, '2026-12-20 04:02:26.793652+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'changed', 'offer', 'lathe', NULL, '{"before":{"price_per_hour":"180.125"},"after":{"price_per_hour":"175.50"}}');
INSERT INTO public.audit_entries VALUES (24, '2026-12-20 04:02:26.811096+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'waiting', NULL, '{"after":{"id":"waiting","customer":"C","resource_type":"turning","hours":"10","volume":"1","due":"2097-02-01T00:00:00Z"}}');
INSERT INTO public.audit_entries VALUES (25, '2026-12-20 04:02:26.824024+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'allocation', 'proposed', NULL, '{}');
INSERT INTO public.audit_entries VALUES (26, '2026-12-20 04:02:26.866129+08', 'system', 'operator', 'succeeded', 'allocation', 'proposed', NULL, '{}');
INSERT INTO public.audit_entries VALUES (27, '2026-12-20 04:02:26.894531+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'key', 'key-of-S', NULL, '{"after":{"role":"supplier","supplier":"S","id":"key-of-S"}}');
INSERT INTO public.audit_entries VALUES (28, '2026-12-20 04:02:26.911314+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'webhook', 'erp', NULL, '{}');
INSERT INTO public.customers VALUES (1, 'C', 1, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.451944+08', NULL, NULL, NULL);
INSERT INTO public.deliveries VALUES (2, 'booked.D2', 'booked', 'T', 'C', 'booked', 1, '2097-01-12 13:00:00+08', '2097-01-12 14:00:00+08', 7.0, 60, 60.00, '2097-01-12 15:00:00+08', NULL, NULL);
INSERT INTO public.deliveries VALUES (3, 'booked.D3', 'booked', 'T', 'C', 'cancelled', 1, '2097-01-16 09:30:00+08', '2097-01-16 10:30:00+08', 9.0, 60, 60.00, '2097-01-16 11:30:00+08', NULL, NULL);
INSERT INTO public.deliveries VALUES (1, 'booked.D1', 'booked', 'T', 'C', 'delivered', 1, '2097-01-11 08:30:00+08', '2097-01-11 09:30:00+08', 8.0, 60, 60.00, '2097-01-11 10:30:00+08', '2026-12-20 04:02:26.773321+08', '2026-12-20 04:02:26.773321+08');
INSERT INTO public.distances VALUES (1, 'S', 'C', 60);
INSERT INTO public.distances VALUES (2, 'T', 'C', 60);
INSERT INTO public.keys VALUES (1, 'key-of-S', '99bcc1f9e88f306bf0c5418f83dba636cb922ca1ae80330b76bb00582c492e9d', 'supplier', 'S', NULL, NULL, '2026-12-20 04:02:26.894531+08', NULL);
INSERT INTO public.lots VALUES (2, 'booked.L2', 'booked', 'B0', 'night', 'T', 'C', 'booked.D2', 'booked', 'turning', 1.000000000000, 12.5, 12.50, 7.0, 1250.00, 60.00, 0.00, '2097-01-11 08:30:00+08', '2097-01-12 13:00:00+08', '[[4008702600000000,4008805200000000]]');
INSERT INTO public.lots VALUES (3, 'booked.L3', 'booked', 'B2', 'night', 'T', 'C', 'booked.D3', 'cancelled', 'turning', 1.000000000000, 12.5, 12.50, 9.0, 1250.00, 60.00, 0.00, '2097-01-12 13:00:00+08', '2097-01-16 09:30:00+08', '[[4008805200000000,4009138200000000]]');
INSERT INTO public.lots VALUES (1, 'booked.L1', 'booked', 'B1', 'night', 'T', 'C', 'booked.D1', 'delivered', 'turning', 1.000000000000, 12.5, 12.50, 8.0, 1250.00, 60.00, 0.00, '2097-01-08 06:00:00+08', '2097-01-11 08:30:00+08', '[[4008434400000000,4008702600000000]]');
INSERT INTO public.offers VALUES (3, 'spare', 2, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.511298+08', 'T', 'turning', 'turning', 'withdrawn', 100, 100, 1, 0, 0, 0, 0, NULL, NULL, '[{"start":"2097-01-19T12:00:00Z","end":"2097-01-19T22:00:00Z"}]', NULL);
INSERT INTO public.offers VALUES (2, 'night', 1, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.451944+08', 'T', 'turning', 'turning', 'open', 100, 100, 1, 0, 1, 25.00, 1, '007', '2097-01-28 04:00:00+08', NULL, '{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}');
INSERT INTO public.offers VALUES (1, 'lathe', 2, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.793652+08', 'S', 'turning', 'turning', 'open', 30, 175.50, 1.25, 0.5, 0, 0, 0, NULL, NULL, NULL, NULL);
INSERT INTO public.orders VALUES (1, 'B0', 2, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.658376+08', 'C', 'turning', 'turning', 'allocated', 12.5, 7, '2097-01-24 00:00:00+08', '[]', '[]', NULL, NULL, 1, NULL, NULL);
INSERT INTO public.orders VALUES (4, 'impossible', 1, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.451944+08', 'C', 'turning', 'turning', 'open', 5000, 1, '2097-01-15 16:00:00+08', '["S"]', '[]', '{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 100 h","earliest_arrival":null}', NULL, NULL, NULL, 0.25);
INSERT INTO public.orders VALUES (3, 'B2', 3, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.733574+08', 'C', 'turning', 'turning', 'cancelled', 12.5, 9, '2097-01-24 00:00:00+08', '[]', '[]', NULL, NULL, 3, NULL, NULL);
INSERT INTO public.orders VALUES (2, 'B1', 3, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.773321+08', 'C', 'turning', 'turning', 'delivered', 12.5, 8, '2097-01-24 00:00:00+08', '[]', '[]', NULL, NULL, 2, NULL, NULL);
INSERT INTO public.orders VALUES (5, 'waiting', 1, '2026-12-20 04:02:26.811096+08', '2026-12-20 04:02:26.811096+08', 'C', 'turning', 'turning', 'open', 10, 1, '2097-02-01 08:00:00+08', '[]', '[]', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.planned_deliveries VALUES (1, 'booked', 'D1', 'T', 'C', 1, '2097-01-11 08:30:00+08', '2097-01-11 09:30:00+08', 8.0, 60, 60.00);
INSERT INTO public.planned_deliveries VALUES (2, 'booked', 'D2', 'T', 'C', 1, '2097-01-12 13:00:00+08', '2097-01-12 14:00:00+08', 7.0, 60, 60.00);
INSERT INTO public.planned_deliveries VALUES (3, 'booked', 'D3', 'T', 'C', 1, '2097-01-16 09:30:00+08', '2097-01-16 10:30:00+08', 9.0, 60, 60.00);
INSERT INTO public.planned_deliveries VALUES (4, 'proposed', 'D1', 'T', 'C', 1, '2097-01-16 07:00:00+08', '2097-01-16 08:00:00+08', 1.0, 60, 60.00);
INSERT INTO public.planned_lots VALUES (1, 'booked', 'L1', 'B1', 'night', 'T', 'D1', 1.000000000000, 12.5, 12.50, 8.0, 1250.00, 60.00, 0.00, '2097-01-08 06:00:00+08', '2097-01-11 08:30:00+08');
INSERT INTO public.planned_lots VALUES (2, 'booked', 'L2', 'B0', 'night', 'T', 'D2', 1.000000000000, 12.5, 12.50, 7.0, 1250.00, 60.00, 0.00, '2097-01-11 08:30:00+08', '2097-01-12 13:00:00+08');
INSERT INTO public.planned_lots VALUES (3, 'booked', 'L3', 'B2', 'night', 'T', 'D3', 1.000000000000, 12.5, 12.50, 9.0, 1250.00, 60.00, 0.00, '2097-01-12 13:00:00+08', '2097-01-16 09:30:00+08');
INSERT INTO public.planned_lots VALUES (4, 'proposed', 'L1', 'waiting', 'night', 'T', 'D1', 1.000000000000, 10, 10.00, 1.0, 1000.00, 60.00, 0.00, '2097-01-12 13:00:00+08', '2097-01-16 07:00:00+08');
INSERT INTO public.suppliers VALUES (1, 'S', 1, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.451944+08', '南京机械', 'Asia/Shanghai', '{"lat":32.06,"lon":118.79}', 10, 1, 60, 0.10, 2, 0);
INSERT INTO public.suppliers VALUES (2, 'T', 1, '2026-12-20 04:02:26.451944+08', '2026-12-20 04:02:26.451944+08', NULL, NULL, NULL, 10, 1, 60, 0, 1, 1);
INSERT INTO public.webhooks VALUES (1, 'erp', 'https://erp.example.com/', 'whsec_CKdETG/QzENwelPms1MraRPXRvYoq4TclX7kXtY5z+E=', '["allocation.cancelled"]', '2026-12-20 04:02:26.911314+08');
SELECT pg_catalog.setval('public.allocations_seq_seq', 2, true);
SELECT pg_catalog.setval('public.audit_entries_seq_seq', 28, true);
SELECT pg_catalog.setval('public.customers_seq_seq', 1, true);
SELECT pg_catalog.setval('public.deliveries_seq_seq', 3, true);
SELECT pg_catalog.setval('public.distances_seq_seq', 2, true);
SELECT pg_catalog.setval('public.keys_seq_seq', 1, true);
SELECT pg_catalog.setval('public.lots_seq_seq', 3, true);
SELECT pg_catalog.setval('public.offers_seq_seq', 3, true);
SELECT pg_catalog.setval('public.orders_seq_seq', 5, true);
SELECT pg_catalog.setval('public.planned_deliveries_seq_seq', 4, true);
SELECT pg_catalog.setval('public.planned_lots_seq_seq', 4, true);
SELECT pg_catalog.setval('public.suppliers_seq_seq', 2, true);
SELECT pg_catalog.setval('public.webhook_messages_seq_seq', 1, false);
SELECT pg_catalog.setval('public.webhooks_seq_seq', 1, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.allocation_documents
    ADD CONSTRAINT pk_allocation_documents PRIMARY KEY (allocation);
ALTER TABLE ONLY public.allocations
    ADD CONSTRAINT pk_allocations PRIMARY KEY (seq);
ALTER TABLE ONLY public.audit_entries
    ADD CONSTRAINT pk_audit_entries PRIMARY KEY (seq);
ALTER TABLE ONLY public.customers
    ADD CONSTRAINT pk_customers PRIMARY KEY (seq);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT pk_deliveries PRIMARY KEY (seq);
ALTER TABLE ONLY public.distances
    ADD CONSTRAINT pk_distances PRIMARY KEY (seq);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT pk_keys PRIMARY KEY (seq);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT pk_lots PRIMARY KEY (seq);
ALTER TABLE ONLY public.offers
    ADD CONSTRAINT pk_offers PRIMARY KEY (seq);
ALTER TABLE ONLY public.orders
    ADD CONSTRAINT pk_orders PRIMARY KEY (seq);
ALTER TABLE ONLY public.planned_deliveries
    ADD CONSTRAINT pk_planned_deliveries PRIMARY KEY (seq);
ALTER TABLE ONLY public.planned_lots
    ADD CONSTRAINT pk_planned_lots PRIMARY KEY (seq);
ALTER TABLE ONLY public.remembered_answers
    ADD CONSTRAINT pk_remembered_answers PRIMARY KEY (digest);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT pk_sessions PRIMARY KEY (digest);
ALTER TABLE ONLY public.suppliers
    ADD CONSTRAINT pk_suppliers PRIMARY KEY (seq);
ALTER TABLE ONLY public.webhook_messages
    ADD CONSTRAINT pk_webhook_messages PRIMARY KEY (seq);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT pk_webhooks PRIMARY KEY (seq);
ALTER TABLE ONLY public.allocations
    ADD CONSTRAINT uq_allocations_id UNIQUE (id);
ALTER TABLE ONLY public.customers
    ADD CONSTRAINT uq_customers_id UNIQUE (id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT uq_deliveries_id UNIQUE (id);
ALTER TABLE ONLY public.distances
    ADD CONSTRAINT uq_distances_supplier_customer UNIQUE (supplier, customer);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT uq_keys_digest UNIQUE (digest);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT uq_keys_id UNIQUE (id);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT uq_lots_id UNIQUE (id);
ALTER TABLE ONLY public.offers
    ADD CONSTRAINT uq_offers_id UNIQUE (id);
ALTER TABLE ONLY public.orders
    ADD CONSTRAINT uq_orders_id UNIQUE (id);
ALTER TABLE ONLY public.suppliers
    ADD CONSTRAINT uq_suppliers_id UNIQUE (id);
ALTER TABLE ONLY public.webhook_messages
    ADD CONSTRAINT uq_webhook_messages_id UNIQUE (id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT uq_webhooks_id UNIQUE (id);
CREATE INDEX ix_allocations_status_seq ON public.allocations USING btree (status, seq);
CREATE INDEX ix_audit_entries_key_seq ON public.audit_entries USING btree (key, seq);
CREATE INDEX ix_audit_entries_kind_seq ON public.audit_entries USING btree (kind, seq);
CREATE INDEX ix_audit_entries_record_seq ON public.audit_entries USING btree (record, seq);
CREATE INDEX ix_deliveries_allocation_seq ON public.deliveries USING btree (allocation, seq);
CREATE INDEX ix_deliveries_customer_seq ON public.deliveries USING btree (customer, seq);
CREATE INDEX ix_deliveries_status_seq ON public.deliveries USING btree (status, seq);
CREATE INDEX ix_deliveries_supplier_seq ON public.deliveries USING btree (supplier, seq);
CREATE INDEX ix_deliveries_truck_back ON public.deliveries USING btree (truck_back);
CREATE INDEX ix_distances_customer_seq ON public.distances USING btree (customer, seq);
CREATE INDEX ix_distances_supplier_seq ON public.distances USING btree (supplier, seq);
CREATE INDEX ix_keys_customer_seq ON public.keys USING btree (customer, seq);
CREATE INDEX ix_keys_supplier_seq ON public.keys USING btree (supplier, seq);
CREATE INDEX ix_lots_allocation_seq ON public.lots USING btree (allocation, seq);
CREATE INDEX ix_lots_customer_seq ON public.lots USING btree (customer, seq);
CREATE INDEX ix_lots_delivery_seq ON public.lots USING btree (delivery, seq);
CREATE INDEX ix_lots_finish ON public.lots USING btree (finish);
CREATE INDEX ix_lots_offer_seq ON public.lots USING btree (offer, seq);
CREATE INDEX ix_lots_order_seq ON public.lots USING btree ("order", seq);
CREATE INDEX ix_lots_status_seq ON public.lots USING btree (status, seq);
CREATE INDEX ix_lots_supplier_seq ON public.lots USING btree (supplier, seq);
CREATE INDEX ix_offers_reference_seq ON public.offers USING btree (reference, seq);
CREATE INDEX ix_offers_resource_key_seq ON public.offers USING btree (resource_key, seq);
CREATE INDEX ix_offers_status_seq ON public.offers USING btree (status, seq);
CREATE INDEX ix_offers_supplier_seq ON public.offers USING btree (supplier, seq);
CREATE INDEX ix_orders_customer_seq ON public.orders USING btree (customer, seq);
CREATE INDEX ix_orders_customer_status_seq ON public.orders USING btree (customer, status, seq);
CREATE INDEX ix_orders_reference_seq ON public.orders USING btree (reference, seq);
CREATE INDEX ix_orders_resource_key_seq ON public.orders USING btree (resource_key, seq);
CREATE INDEX ix_orders_status_seq ON public.orders USING btree (status, seq);
CREATE INDEX ix_planned_deliveries_allocation_seq ON public.planned_deliveries USING btree (allocation, seq);
CREATE INDEX ix_planned_lots_allocation_seq ON public.planned_lots USING btree (allocation, seq);
CREATE INDEX ix_remembered_answers_created_at ON public.remembered_answers USING btree (created_at);
CREATE INDEX ix_sessions_expires_at ON public.sessions USING btree (expires_at);
CREATE INDEX ix_webhook_messages_next_attempt_at ON public.webhook_messages USING btree (next_attempt_at);
CREATE INDEX ix_webhook_messages_webhook_seq ON public.webhook_messages USING btree (webhook, seq);
CREATE UNIQUE INDEX uq_offers_reference ON public.offers USING btree (supplier, reference) WHERE (status <> 'withdrawn'::text);
CREATE UNIQUE INDEX uq_orders_reference ON public.orders USING btree (customer, reference) WHERE (status <> 'cancelled'::text);
ALTER TABLE ONLY public.allocation_documents
    ADD CONSTRAINT fk_allocation_documents_allocation FOREIGN KEY (allocation) REFERENCES public.allocations(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT fk_deliveries_allocation FOREIGN KEY (allocation) REFERENCES public.allocations(id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT fk_deliveries_customer FOREIGN KEY (customer) REFERENCES public.customers(id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT fk_deliveries_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id);
ALTER TABLE ONLY public.distances
    ADD CONSTRAINT fk_distances_customer FOREIGN KEY (customer) REFERENCES public.customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.distances
    ADD CONSTRAINT fk_distances_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT fk_keys_customer FOREIGN KEY (customer) REFERENCES public.customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT fk_keys_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT fk_lots_allocation FOREIGN KEY (allocation) REFERENCES public.allocations(id);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT fk_lots_customer FOREIGN KEY (customer) REFERENCES public.customers(id);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT fk_lots_delivery FOREIGN KEY (delivery) REFERENCES public.deliveries(id);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT fk_lots_offer FOREIGN KEY (offer) REFERENCES public.offers(id);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT fk_lots_order FOREIGN KEY ("order") REFERENCES public.orders(id);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT fk_lots_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id);
ALTER TABLE ONLY public.offers
    ADD CONSTRAINT fk_offers_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id);
ALTER TABLE ONLY public.orders
    ADD CONSTRAINT fk_orders_customer FOREIGN KEY (customer) REFERENCES public.customers(id);
ALTER TABLE ONLY public.planned_deliveries
    ADD CONSTRAINT fk_planned_deliveries_allocation FOREIGN KEY (allocation) REFERENCES public.allocations(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.planned_lots
    ADD CONSTRAINT fk_planned_lots_allocation FOREIGN KEY (allocation) REFERENCES public.allocations(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.webhook_messages
    ADD CONSTRAINT fk_webhook_messages_webhook FOREIGN KEY (webhook) REFERENCES public.webhooks(id) ON DELETE CASCADE;
