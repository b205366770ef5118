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
CREATE TABLE public.advice (
    seq bigint NOT NULL,
    offer text NOT NULL,
    supplier text NOT NULL,
    accepted_at timestamp with time zone NOT NULL,
    finding json NOT NULL
);
CREATE SEQUENCE public.advice_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.advice_seq_seq OWNED BY public.advice.seq;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.allocation_documents (
    allocation text NOT NULL,
    problem text NOT NULL,
    basis json NOT NULL,
    summary json,
    advice json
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
    accepted_at timestamp with time zone,
    requeued_at timestamp with time zone,
    replan boolean DEFAULT false NOT NULL,
    accept_partial boolean DEFAULT false NOT NULL,
    skipped json DEFAULT '[]'::json NOT NULL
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
    location json,
    address text,
    dock json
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
    delivered_at timestamp with time zone,
    delayed_to timestamp with time zone,
    expected_departure timestamp with time zone,
    expected_arrival timestamp with time zone,
    expected_back timestamp with time zone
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
CREATE TABLE public.held_files (
    seq bigint NOT NULL,
    upload text NOT NULL,
    holder text NOT NULL,
    name text NOT NULL,
    supplier text,
    customer text,
    expires_at timestamp with time zone NOT NULL,
    content bytea NOT NULL
);
CREATE SEQUENCE public.held_files_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.held_files_seq_seq OWNED BY public.held_files.seq;
CREATE TABLE public.history_entries (
    seq bigint NOT NULL,
    supplier text,
    customer text,
    at timestamp with time zone NOT NULL,
    event text NOT NULL,
    subject text NOT NULL,
    detail text NOT NULL,
    "order" text,
    before json,
    after json
);
CREATE SEQUENCE public.history_entries_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.history_entries_seq_seq OWNED BY public.history_entries.seq;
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
    periods json NOT NULL,
    batch integer,
    pieces integer,
    step integer DEFAULT 1 NOT NULL,
    continues boolean DEFAULT false NOT NULL,
    transfer text,
    inbound_transfer text,
    outbound_transfer text,
    expected_start timestamp with time zone,
    expected_finish timestamp with time zone,
    progress_at timestamp with time zone,
    declined_at timestamp with time zone,
    ready timestamp with time zone,
    setup_hours numeric,
    done_hours numeric,
    billing_step_hours numeric,
    is_retimed boolean DEFAULT false NOT NULL,
    resetup_hours numeric DEFAULT '0'::numeric NOT NULL,
    forwarding_cost numeric DEFAULT '0'::numeric NOT NULL,
    done_pieces integer,
    replaces text
);
CREATE SEQUENCE public.lots_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.lots_seq_seq OWNED BY public.lots.seq;
CREATE TABLE public.mappings (
    holder text NOT NULL,
    supplier text,
    customer text,
    mapping json NOT NULL
);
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
    shifts json,
    capabilities json DEFAULT '[]'::json NOT NULL,
    past_calendar json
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
    min_share numeric,
    steps json,
    requires json DEFAULT '[]'::json NOT NULL,
    part text,
    notes text,
    step_keys text,
    quantity integer,
    minutes_per_piece numeric,
    setup_hours numeric,
    wait_hours numeric DEFAULT '0'::numeric NOT NULL,
    ready timestamp with time zone,
    latest timestamp with time zone,
    invite_quotes boolean DEFAULT false NOT NULL,
    quoted_only boolean DEFAULT false NOT NULL,
    expected_arrival timestamp with time zone,
    delivered_at timestamp with time zone,
    closed_at timestamp with time zone,
    is_announced boolean DEFAULT false NOT NULL
);
CREATE SEQUENCE public.orders_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.orders_seq_seq OWNED BY public.orders.seq;
CREATE TABLE public.outages (
    seq bigint NOT NULL,
    offer text NOT NULL,
    supplier text NOT NULL,
    id text NOT NULL,
    version integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    start timestamp with time zone NOT NULL,
    "end" timestamp with time zone NOT NULL,
    by_calendar boolean NOT NULL
);
CREATE SEQUENCE public.outages_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.outages_seq_seq OWNED BY public.outages.seq;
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
    cost numeric NOT NULL,
    truck_back timestamp with time zone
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
    finish timestamp with time zone NOT NULL,
    batch integer,
    pieces integer,
    step integer DEFAULT 1 NOT NULL,
    continues boolean DEFAULT false NOT NULL,
    transfer text
);
CREATE SEQUENCE public.planned_lots_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.planned_lots_seq_seq OWNED BY public.planned_lots.seq;
CREATE TABLE public.planned_transfers (
    seq bigint NOT NULL,
    allocation text NOT NULL,
    supplier text NOT NULL,
    "to" text NOT NULL,
    id text NOT NULL,
    truck integer NOT NULL,
    departure timestamp with time zone NOT NULL,
    arrival timestamp with time zone NOT NULL,
    truck_back timestamp with time zone NOT NULL,
    load numeric NOT NULL,
    km numeric NOT NULL,
    cost numeric NOT NULL
);
CREATE SEQUENCE public.planned_transfers_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.planned_transfers_seq_seq OWNED BY public.planned_transfers.seq;
CREATE TABLE public.quotes (
    seq bigint NOT NULL,
    "order" text NOT NULL,
    offer text NOT NULL,
    supplier text NOT NULL,
    id text NOT NULL,
    version integer NOT NULL,
    step integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    hours numeric NOT NULL,
    price numeric
);
CREATE SEQUENCE public.quotes_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.quotes_seq_seq OWNED BY public.quotes.seq;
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
CREATE TABLE public.shop_calendars (
    supplier text NOT NULL,
    shifts json NOT NULL
);
CREATE TABLE public.supplier_distances (
    seq bigint NOT NULL,
    supplier text NOT NULL,
    "to" text NOT NULL,
    km numeric NOT NULL
);
CREATE SEQUENCE public.supplier_distances_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.supplier_distances_seq_seq OWNED BY public.supplier_distances.seq;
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
    bookings integer NOT NULL,
    address text,
    dock json,
    capabilities json DEFAULT '[]'::json NOT NULL
);
CREATE SEQUENCE public.suppliers_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.suppliers_seq_seq OWNED BY public.suppliers.seq;
CREATE TABLE public.timetables (
    id integer NOT NULL,
    terms json NOT NULL,
    next_at timestamp with time zone NOT NULL,
    last_at timestamp with time zone,
    last_allocation text,
    last_skip text,
    last_error text
);
CREATE TABLE public.transfers (
    seq bigint NOT NULL,
    allocation text NOT NULL,
    supplier text NOT NULL,
    "to" text NOT NULL,
    status text NOT NULL,
    id text NOT NULL,
    truck integer NOT NULL,
    departure timestamp with time zone NOT NULL,
    arrival timestamp with time zone NOT NULL,
    truck_back timestamp with time zone NOT NULL,
    load numeric NOT NULL,
    km numeric NOT NULL,
    cost numeric NOT NULL,
    dispatched_at timestamp with time zone,
    delivered_at timestamp with time zone,
    delayed_to timestamp with time zone,
    expected_departure timestamp with time zone,
    expected_arrival timestamp with time zone,
    expected_back timestamp with time zone,
    forwards text,
    marked_with text
);
CREATE SEQUENCE public.transfers_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.transfers_seq_seq OWNED BY public.transfers.seq;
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
    last_error text,
    "order" text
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
    created_at timestamp with time zone NOT NULL,
    paused_until timestamp with time zone,
    disabled_at timestamp with time zone
);
CREATE SEQUENCE public.webhooks_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.webhooks_seq_seq OWNED BY public.webhooks.seq;
ALTER TABLE ONLY public.advice ALTER COLUMN seq SET DEFAULT nextval('public.advice_seq_seq'::regclass);
ALTER TABLE ONLY public.allocations ALTER COLUMN seq SET DEFAULT nextval('public.allocations_seq_seq'::regclass);
ALTER TABLE ONLY public.audit_entries ALTER COLUMN seq SET DEFAULT nextval('public.audit_entries_seq_seq'::regclass);
ALTER TABLE ONLY public.customers ALTER COLUMN seq SET DEFAULT nextval('public.customers_seq_seq'::regclass);
ALTER TABLE ONLY public.deliveries ALTER COLUMN seq SET DEFAULT nextval('public.deliveries_seq_seq'::regclass);
ALTER TABLE ONLY public.distances ALTER COLUMN seq SET DEFAULT nextval('public.distances_seq_seq'::regclass);
ALTER TABLE ONLY public.held_files ALTER COLUMN seq SET DEFAULT nextval('public.held_files_seq_seq'::regclass);
ALTER TABLE ONLY public.history_entries ALTER COLUMN seq SET DEFAULT nextval('public.history_entries_seq_seq'::regclass);
ALTER TABLE ONLY public.keys ALTER COLUMN seq SET DEFAULT nextval('public.keys_seq_seq'::regclass);
ALTER TABLE ONLY public.lots ALTER COLUMN seq SET DEFAULT nextval('public.lots_seq_seq'::regclass);
ALTER TABLE ONLY public.offers ALTER COLUMN seq SET DEFAULT nextval('public.offers_seq_seq'::regclass);
ALTER TABLE ONLY public.orders ALTER COLUMN seq SET DEFAULT nextval('public.orders_seq_seq'::regclass);
ALTER TABLE ONLY public.outages ALTER COLUMN seq SET DEFAULT nextval('public.outages_seq_seq'::regclass);
ALTER TABLE ONLY public.planned_deliveries ALTER COLUMN seq SET DEFAULT nextval('public.planned_deliveries_seq_seq'::regclass);
ALTER TABLE ONLY public.planned_lots ALTER COLUMN seq SET DEFAULT nextval('public.planned_lots_seq_seq'::regclass);
ALTER TABLE ONLY public.planned_transfers ALTER COLUMN seq SET DEFAULT nextval('public.planned_transfers_seq_seq'::regclass);
ALTER TABLE ONLY public.quotes ALTER COLUMN seq SET DEFAULT nextval('public.quotes_seq_seq'::regclass);
ALTER TABLE ONLY public.supplier_distances ALTER COLUMN seq SET DEFAULT nextval('public.supplier_distances_seq_seq'::regclass);
ALTER TABLE ONLY public.suppliers ALTER COLUMN seq SET DEFAULT nextval('public.suppliers_seq_seq'::regclass);
ALTER TABLE ONLY public.transfers ALTER COLUMN seq SET DEFAULT nextval('public.transfers_seq_seq'::regclass);
ALTER TABLE ONLY public.webhook_messages ALTER COLUMN seq SET DEFAULT nextval('public.webhook_messages_seq_seq'::regclass);
ALTER TABLE ONLY public.webhooks ALTER COLUMN seq SET DEFAULT nextval('public.webhooks_seq_seq'::regclass);
INSERT INTO public.advice VALUES (2, 'lathe', 'S', '2026-12-21 15:25:21.325642+08', '{"offer":"lathe","supplier":"S","resource_type":"turning","price_per_hour":"180.125","reason":"price","detail":"Other shops were cheaper, freight included.","cut":null,"missing_capabilities":[]}');
INSERT INTO public.advice VALUES (3, 'dear', 'U', '2026-12-21 15:25:22.153619+08', '{"offer":"dear","supplier":"U","resource_type":"sawing","price_per_hour":"500.00","reason":"price","detail":"The work that it could do went to the shop''s other machines.","cut":null,"missing_capabilities":[]}');
INSERT INTO public.alembic_version VALUES ('0006');
INSERT INTO public.allocation_documents VALUES ('booked', '{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"C","time_zone":"UTC"}],"distances":[{"supplier":"S","customer":"C","km":60},{"supplier":"T","customer":"C","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"180.125","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":100,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}],"orders":[{"id":"B0","customer":"C","resource_type":"turning","hours":12.5,"volume":7,"due":"2097-01-23T16:00:00Z","priority":1,"excluded_suppliers":[]},{"id":"B1","customer":"C","resource_type":"turning","hours":12.5,"volume":8,"due":"2097-01-23T16:00:00Z","priority":2,"excluded_suppliers":[]},{"id":"B2","customer":"C","resource_type":"turning","hours":12.5,"volume":9,"due":"2097-01-23T16:00:00Z","priority":3,"excluded_suppliers":[]},{"id":"impossible","customer":"C","resource_type":"turning","hours":5000,"volume":1,"due":"2097-01-15T08:00:00Z","min_share":0.25,"excluded_suppliers":["S"]}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3}}', '{"orders":{"B0":[1,1],"B1":[2,1],"B2":[3,1],"impossible":[4,1]},"time_zone":"UTC"}', '{"format_version":1,"cost":{"production":"3750.00","transport":"180.00","holding":"0.00","total":"3930.00"},"lower_bound":"3930.00","gap":0.0,"hours_placed":37.5,"hours_ceiling":37.5,"unplaced":[{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 100 h","step":null,"earliest_arrival":null}],"orders":[{"split":[{"supplier":"T","share":1,"work_hours":12.5,"steps":[1]}],"arrival":"2097-01-11T01:30:00Z","days_late":0,"cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B0","customer":"C"},{"split":[{"supplier":"T","share":1,"work_hours":12.5,"steps":[1]}],"arrival":"2097-01-12T06:00:00Z","days_late":0,"cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B1","customer":"C"},{"split":[{"supplier":"T","share":1,"work_hours":12.5,"steps":[1]}],"arrival":"2097-01-16T02:30:00Z","days_late":0,"cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B2","customer":"C"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"3930.00","booked_hours":37.5,"offered_hours":100,"utilisation":0.375}],"changes":[],"stranded":[],"solver":{"algorithm":"hybrid","seed":0,"iterations":0,"seconds":0.029,"stop_reason":"gap_closed","history":[{"seconds":0.013,"total":"3930.00","orders_placed":3}]}}', '[{"offer":"lathe","supplier":"S","resource_type":"turning","price_per_hour":"180.125","reason":"price","detail":"Other shops were cheaper, freight included.","cut":null,"missing_capabilities":[]}]');
INSERT INTO public.allocation_documents VALUES ('proposed', '{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1},{"id":"U","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1},{"id":"V","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"C","time_zone":"UTC"},{"id":"D","time_zone":"UTC"}],"distances":[{"supplier":"S","customer":"C","km":60},{"supplier":"T","customer":"C","km":60},{"supplier":"U","customer":"D","km":60},{"supplier":"V","customer":"D","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"175.50","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":75,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","windows":[{"start":"2097-01-07T00:00:00Z","end":"2097-01-07T22:00:00Z"},{"start":"2097-01-12T05:00:00Z","end":"9999-01-01T00:00:00Z"}],"shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}},{"id":"saw","supplier":"U","resource_type":"sawing","hours":96,"price_per_hour":"100.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"windows":[{"start":"2097-01-07T04:00:00Z","end":"2097-02-09T08:00:00Z"},{"start":"2097-02-09T16:00:00Z","end":"9999-01-01T00:00:00Z"}],"capabilities":["AS9100"]},{"id":"dear","supplier":"U","resource_type":"sawing","hours":100,"price_per_hour":"500.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"capabilities":["AS9100"]},{"id":"oven","supplier":"V","resource_type":"hardening","hours":96,"price_per_hour":"50.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"windows":[{"start":"2097-01-07T00:00:00Z","end":"2097-01-07T05:00:00Z"},{"start":"2097-01-07T09:00:00Z","end":"9999-01-01T00:00:00Z"}]}],"orders":[{"id":"impossible","customer":"C","resource_type":"turning","hours":5000,"volume":1,"due":"2097-01-15T08:00:00Z","min_share":0.25,"excluded_suppliers":["S"]},{"id":"asked","customer":"D","resource_type":"sawing","hours":10,"volume":1,"due":"2097-01-15T08:00:00Z","invite_quotes":true,"excluded_suppliers":[]},{"id":"waiting","customer":"C","resource_type":"turning","hours":10,"volume":1,"due":"2097-02-01T00:00:00Z","excluded_suppliers":[]}],"quotes":[{"id":"quote","order":"asked","step":1,"offer":"saw","hours":8,"price":"700.00"}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3},"booked_trips":[{"start":"2097-01-11T00:30:00Z","end":"2097-01-11T02:30:00Z","supplier":"T","truck":1},{"start":"2097-01-12T05:00:00Z","end":"2097-01-12T07:00:00Z","supplier":"T","truck":1},{"start":"2097-01-07T11:00:00Z","end":"2097-01-07T13:00:00Z","supplier":"V","truck":1},{"start":"2097-01-07T04:00:00Z","end":"2097-01-07T06:00:00Z","supplier":"U","truck":1}]}', '{"orders":{"impossible":[4,1],"asked":[6,1],"waiting":[7,1]},"time_zone":"UTC"}', '{"format_version":1,"cost":{"production":"1700.00","transport":"120.00","holding":"0.00","total":"1820.00"},"lower_bound":"1818.08","gap":0.00105495,"hours_placed":20,"hours_ceiling":20,"unplaced":[{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 75 h","step":null,"earliest_arrival":null}],"orders":[{"split":[{"supplier":"U","share":1,"work_hours":10,"steps":[1]}],"arrival":"2097-01-07T13:00:00Z","days_late":0,"cost":{"production":"700.00","transport":"60.00","holding":"0.00","total":"760.00"},"order":"asked","customer":"D"},{"split":[{"supplier":"T","share":1,"work_hours":10,"steps":[1]}],"arrival":"2097-01-16T00:00:00Z","days_late":0,"cost":{"production":"1000.00","transport":"60.00","holding":"0.00","total":"1060.00"},"order":"waiting","customer":"C"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"1060.00","booked_hours":10,"offered_hours":75,"utilisation":0.133333},{"supplier":"U","revenue":"760.00","booked_hours":8,"offered_hours":196,"utilisation":0.040816},{"supplier":"V","revenue":"0.00","booked_hours":0,"offered_hours":96,"utilisation":0.0}],"changes":[],"stranded":[],"solver":{"algorithm":"hybrid","seed":0,"iterations":10,"seconds":0.45,"stop_reason":"max_iterations","history":[{"seconds":0.018,"total":"1820.00","orders_placed":2}]}}', '[{"offer":"lathe","supplier":"S","resource_type":"turning","price_per_hour":"175.50","reason":"price","detail":"Other shops were cheaper, freight included.","cut":null,"missing_capabilities":[]},{"offer":"dear","supplier":"U","resource_type":"sawing","price_per_hour":"500.00","reason":"price","detail":"The work that it could do went to the shop''s other machines.","cut":null,"missing_capabilities":[]},{"offer":"oven","supplier":"V","resource_type":"hardening","price_per_hour":"50.00","reason":"no_demand","detail":"No order that was open to it needed its type of work.","cut":null,"missing_capabilities":[]}]');
INSERT INTO public.allocation_documents VALUES ('steps', '{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1},{"id":"U","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1},{"id":"V","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"D","time_zone":"UTC"}],"distances":[{"supplier":"U","customer":"D","km":60},{"supplier":"V","customer":"D","km":60}],"supplier_distances":[{"supplier":"U","to":"V","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"175.50","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":75,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","windows":[{"start":"2097-01-07T00:00:00Z","end":"2097-01-07T22:00:00Z"},{"start":"2097-01-12T05:00:00Z","end":"9999-01-01T00:00:00Z"}],"shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}},{"id":"saw","supplier":"U","resource_type":"sawing","hours":100,"price_per_hour":"100.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"capabilities":["AS9100"]},{"id":"dear","supplier":"U","resource_type":"sawing","hours":100,"price_per_hour":"500.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"capabilities":["AS9100"]},{"id":"oven","supplier":"V","resource_type":"hardening","hours":100,"price_per_hour":"50.00","efficiency":1,"setup_hours":0,"min_lot_hours":0}],"orders":[{"id":"shaft","customer":"D","quantity":40,"steps":[{"resource_type":"sawing","minutes_per_piece":6,"wait_hours":0,"requires":[]},{"resource_type":"hardening","hours":4,"wait_hours":2,"requires":[]}],"resource_type":"sawing","hours":8,"volume":1,"due":"2097-01-15T08:00:00Z","part":"泵轴","notes":"Rev. C","excluded_suppliers":[]}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3},"booked_trips":[{"start":"2097-01-11T00:30:00Z","end":"2097-01-11T02:30:00Z","supplier":"T","truck":1},{"start":"2097-01-12T05:00:00Z","end":"2097-01-12T07:00:00Z","supplier":"T","truck":1}]}', '{"orders":{"shaft":[5,1]},"time_zone":"UTC"}', '{"format_version":1,"cost":{"production":"600.00","transport":"120.00","holding":"0.00","total":"720.00"},"lower_bound":"720.00","gap":0.0,"hours_placed":8,"hours_ceiling":8,"unplaced":[],"orders":[{"split":[{"supplier":"U","share":0.5,"work_hours":4,"steps":[1]},{"supplier":"V","share":0.5,"work_hours":4,"steps":[2]}],"arrival":"2097-01-07T12:00:00Z","days_late":0,"cost":{"production":"600.00","transport":"120.00","holding":"0.00","total":"720.00"},"order":"shaft","customer":"D"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"0.00","booked_hours":0,"offered_hours":75,"utilisation":0.0},{"supplier":"U","revenue":"460.00","booked_hours":4,"offered_hours":200,"utilisation":0.02},{"supplier":"V","revenue":"260.00","booked_hours":4,"offered_hours":100,"utilisation":0.04}],"changes":[],"stranded":[],"solver":{"algorithm":"hybrid","seed":0,"iterations":0,"seconds":0.064,"stop_reason":"gap_closed","history":[{"seconds":0.012,"total":"720.00","orders_placed":1}]}}', '[{"offer":"lathe","supplier":"S","resource_type":"turning","price_per_hour":"175.50","reason":"no_demand","detail":"No order that was open to it needed its type of work.","cut":null,"missing_capabilities":[]},{"offer":"night","supplier":"T","resource_type":"turning","price_per_hour":"100.00","reason":"no_demand","detail":"No order that was open to it needed its type of work.","cut":null,"missing_capabilities":[]},{"offer":"dear","supplier":"U","resource_type":"sawing","price_per_hour":"500.00","reason":"price","detail":"The work that it could do went to the shop''s other machines.","cut":null,"missing_capabilities":[]}]');
INSERT INTO public.allocations VALUES (1, 'booked', 'succeeded', '{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}', '2097-01-07 08:00:00+08', '2026-12-21 15:25:21.182118+08', 4, 1, 0, 1, false, false, false, 3, 3930.00, 0, 0.029, NULL, NULL, NULL, NULL, NULL, '2026-12-21 15:25:21.218474+08', '2026-12-21 15:25:21.273705+08', '2026-12-21 15:25:21.325642+08', NULL, false, false, '[]');
INSERT INTO public.allocations VALUES (2, 'steps', 'succeeded', '{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}', '2097-01-07 08:00:00+08', '2026-12-21 15:25:22.006171+08', 1, 1, 0, 1, false, false, false, 1, 720.00, 0, 0.064, NULL, NULL, NULL, NULL, NULL, '2026-12-21 15:25:22.033889+08', '2026-12-21 15:25:22.119588+08', '2026-12-21 15:25:22.153619+08', NULL, false, false, '[]');
INSERT INTO public.allocations VALUES (3, 'proposed', 'succeeded', '{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}', '2097-01-07 08:00:00+08', '2026-12-21 15:25:22.409077+08', 3, 1, 10, 1, false, false, false, 2, 1820.00, 0.00105495, 0.45, NULL, NULL, NULL, NULL, NULL, '2026-12-21 15:25:22.448931+08', '2026-12-21 15:25:22.921113+08', NULL, NULL, false, false, '[]');
INSERT INTO public.audit_entries VALUES (1, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'supplier', 'S', NULL, '{"after":{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0.10","trucks":2}}');
INSERT INTO public.audit_entries VALUES (2, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'supplier', 'T', NULL, '{"after":{"id":"T","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0","trucks":1}}');
INSERT INTO public.audit_entries VALUES (3, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'customer', 'C', NULL, '{"after":{"id":"C"}}');
INSERT INTO public.audit_entries VALUES (4, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'offer', 'lathe', NULL, '{"after":{"id":"lathe","supplier":"S","resource_type":"turning","hours":"30","price_per_hour":"180.125","efficiency":"1.25","setup_hours":"0.5","min_lot_hours":"0"}}');
INSERT INTO public.audit_entries VALUES (5, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'offer', 'night', NULL, '{"after":{"id":"night","supplier":"T","resource_type":"turning","hours":"100","price_per_hour":"100","reference":"007","efficiency":"1","setup_hours":"0","min_lot_hours":"1","valid_until":"2097-01-27T20:00:00Z","shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}}');
INSERT INTO public.audit_entries VALUES (6, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'offer', 'spare', NULL, '{"after":{"id":"spare","supplier":"T","resource_type":"turning","hours":"100","price_per_hour":"100","efficiency":"1","setup_hours":"0","min_lot_hours":"0","windows":[{"start":"2097-01-19T12:00:00Z","end":"2097-01-19T22:00:00Z"}]}}');
INSERT INTO public.audit_entries VALUES (7, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'B0', NULL, '{"after":{"id":"B0","customer":"C","resource_type":"turning","hours":"12.5","volume":"7","due":"2097-01-23T16:00:00Z","priority":1}}');
INSERT INTO public.audit_entries VALUES (8, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'B1', NULL, '{"after":{"id":"B1","customer":"C","resource_type":"turning","hours":"12.5","volume":"8","due":"2097-01-23T16:00:00Z","priority":2}}');
INSERT INTO public.audit_entries VALUES (9, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'B2', NULL, '{"after":{"id":"B2","customer":"C","resource_type":"turning","hours":"12.5","volume":"9","due":"2097-01-23T16:00:00Z","priority":3}}');
INSERT INTO public.audit_entries VALUES (10, '2026-12-21 15:25:21.090971+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'impossible', NULL, '{"after":{"id":"impossible","customer":"C","resource_type":"turning","hours":"5000","volume":"1","due":"2097-01-15T08:00:00Z","min_share":"0.25","excluded_suppliers":["S"]}}');
INSERT INTO public.audit_entries VALUES (11, '2026-12-21 15:25:21.135184+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'withdrawn', 'offer', 'spare', NULL, '{"before":{"status":"open"},"after":{"status":"withdrawn"}}');
INSERT INTO public.audit_entries VALUES (12, '2026-12-21 15:25:21.182118+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'allocation', 'booked', NULL, '{}');
INSERT INTO public.audit_entries VALUES (13, '2026-12-21 15:25:21.273705+08', 'system', 'operator', 'succeeded', 'allocation', 'booked', NULL, '{}');
INSERT INTO public.audit_entries VALUES (14, '2026-12-21 15:25:21.325642+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'allocated', 'order', 'B0', NULL, '{"allocation":"booked"}');
INSERT INTO public.audit_entries VALUES (15, '2026-12-21 15:25:21.325642+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'allocated', 'order', 'B1', NULL, '{"allocation":"booked"}');
INSERT INTO public.audit_entries VALUES (16, '2026-12-21 15:25:21.325642+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'allocated', 'order', 'B2', NULL, '{"allocation":"booked"}');
INSERT INTO public.audit_entries VALUES (17, '2026-12-21 15:25:21.325642+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'accepted', 'allocation', 'booked', NULL, '{}');
INSERT INTO public.audit_entries VALUES (18, '2026-12-21 15:25:21.823811+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'cancelled', 'lot', 'booked.L3', NULL, '{"order":"B2"}');
INSERT INTO public.audit_entries VALUES (19, '2026-12-21 15:25:21.823811+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'cancelled', 'delivery', 'booked.D3', NULL, '{}');
INSERT INTO public.audit_entries VALUES (20, '2026-12-21 15:25:21.823811+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'cancelled', 'order', 'B2', NULL, '{"before":{"status":"allocated"},"after":{"status":"cancelled"}}');
INSERT INTO public.audit_entries VALUES (21, '2026-12-21 15:25:21.911794+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'delivered', 'delivery', 'booked.D1', NULL, '{"before":{"dispatched_at":null,"delivered_at":null},"after":{"dispatched_at":"2026-12-21T07:25:21.911794Z","delivered_at":"2026-12-21T07:25:21.911794Z"}}');
INSERT INTO public.audit_entries VALUES (22, '2026-12-21 15:25:21.911794+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'delivered', 'order', 'B0', NULL, '{}');
INSERT INTO public.audit_entries VALUES (23, '2026-12-21 15:25:21.953402+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'changed', 'offer', 'lathe', NULL, '{"before":{"price_per_hour":"180.125"},"after":{"price_per_hour":"175.50"}}');
INSERT INTO public.audit_entries VALUES (24, '2026-12-21 15:25:21.969457+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'supplier', 'U', NULL, '{"after":{"id":"U","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0","trucks":1}}');
INSERT INTO public.audit_entries VALUES (25, '2026-12-21 15:25:21.969457+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'supplier', 'V', NULL, '{"after":{"id":"V","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0","trucks":1}}');
INSERT INTO public.audit_entries VALUES (26, '2026-12-21 15:25:21.969457+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'customer', 'D', NULL, '{"after":{"id":"D"}}');
INSERT INTO public.audit_entries VALUES (27, '2026-12-21 15:25:21.969457+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'offer', 'saw', NULL, '{"after":{"id":"saw","supplier":"U","resource_type":"sawing","hours":"100","price_per_hour":"100","efficiency":"1","setup_hours":"0","min_lot_hours":"0","capabilities":["AS9100"]}}');
INSERT INTO public.audit_entries VALUES (28, '2026-12-21 15:25:21.969457+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'offer', 'dear', NULL, '{"after":{"id":"dear","supplier":"U","resource_type":"sawing","hours":"100","price_per_hour":"500","efficiency":"1","setup_hours":"0","min_lot_hours":"0","capabilities":["AS9100"]}}');
INSERT INTO public.audit_entries VALUES (29, '2026-12-21 15:25:21.969457+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'offer', 'oven', NULL, '{"after":{"id":"oven","supplier":"V","resource_type":"hardening","hours":"100","price_per_hour":"50","efficiency":"1","setup_hours":"0","min_lot_hours":"0"}}');
INSERT INTO public.audit_entries VALUES (30, '2026-12-21 15:25:21.969457+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'shaft', NULL, '{"after":{"id":"shaft","customer":"D","quantity":40,"steps":[{"resource_type":"sawing","hours":null,"minutes_per_piece":"6","setup_hours":null,"wait_hours":"0","requires":[]},{"resource_type":"hardening","hours":"4","minutes_per_piece":null,"setup_hours":null,"wait_hours":"2","requires":[]}],"resource_type":"sawing","hours":"8","volume":"1","due":"2097-01-15T08:00:00Z","part":"泵轴","notes":"Rev. C"}}');
INSERT INTO public.audit_entries VALUES (31, '2026-12-21 15:25:21.969457+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'asked', NULL, '{"after":{"id":"asked","customer":"D","resource_type":"sawing","hours":"10","volume":"1","due":"2097-01-15T08:00:00Z","invite_quotes":true}}');
INSERT INTO public.audit_entries VALUES (32, '2026-12-21 15:25:21.969457+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'quoted', 'offer', 'saw', NULL, '{"quote":{"id":"quote","order":"asked","step":1,"hours":"8","price":"700.00"}}');
INSERT INTO public.audit_entries VALUES (33, '2026-12-21 15:25:22.006171+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'allocation', 'steps', NULL, '{}');
INSERT INTO public.audit_entries VALUES (34, '2026-12-21 15:25:22.119588+08', 'system', 'operator', 'succeeded', 'allocation', 'steps', NULL, '{}');
INSERT INTO public.audit_entries VALUES (35, '2026-12-21 15:25:22.153619+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'allocated', 'order', 'shaft', NULL, '{"allocation":"steps"}');
INSERT INTO public.audit_entries VALUES (36, '2026-12-21 15:25:22.153619+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'accepted', 'allocation', 'steps', NULL, '{}');
INSERT INTO public.audit_entries VALUES (37, '2026-12-21 15:25:22.235531+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'outage', 'offer', 'saw', NULL, '{"outage":"service","before":null,"after":{"start":"2097-02-09T08:00:00Z","end":"2097-02-09T16:00:00Z"}}');
INSERT INTO public.audit_entries VALUES (38, '2026-12-21 15:25:22.279679+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'progress', 'lot', 'steps.L1', NULL, '{"before":{"done_hours":null,"done_pieces":null,"progress_at":null},"after":{"done_hours":"0","done_pieces":0,"progress_at":"2097-01-07T00:00:00Z"}}');
INSERT INTO public.audit_entries VALUES (39, '2026-12-21 15:25:22.331202+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'delayed', 'delivery', 'steps.T1', NULL, '{"before":{"arrival":null},"after":{"arrival":"2097-01-07T05:00:00Z"}}');
INSERT INTO public.audit_entries VALUES (40, '2026-12-21 15:25:22.373387+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'changed timetable', 'allocation', 'timetable', NULL, '{"after":{"days":["mon"],"times":["06:00"],"accept":false,"replan":true,"lead_hours":1,"time_limit_seconds":10.0,"rules":{}}}');
INSERT INTO public.audit_entries VALUES (42, '2026-12-21 15:25:22.394229+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'order', 'waiting', NULL, '{"after":{"id":"waiting","customer":"C","resource_type":"turning","hours":"10","volume":"1","due":"2097-02-01T00:00:00Z"}}');
INSERT INTO public.audit_entries VALUES (46, '2026-12-21 15:25:22.974285+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'webhook', 'erp', NULL, '{}');
INSERT INTO public.audit_entries VALUES (41, '2026-12-21 15:25:22.385421+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'saved mapping', 'key', 'MILLPOOL_OPERATOR_KEY', NULL, '{}');
INSERT INTO public.audit_entries VALUES (43, '2026-12-21 15:25:22.409077+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'allocation', 'proposed', NULL, '{}');
INSERT INTO public.audit_entries VALUES (44, '2026-12-21 15:25:22.921113+08', 'system', 'operator', 'succeeded', 'allocation', 'proposed', NULL, '{}');
INSERT INTO public.audit_entries VALUES (45, '2026-12-21 15:25:22.952015+08', 'MILLPOOL_OPERATOR_KEY', 'operator', 'created', 'key', 'key-of-S', NULL, '{"after":{"role":"supplier","supplier":"S","id":"key-of-S"}}');
INSERT INTO public.customers VALUES (1, 'C', 1, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.090971+08', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.customers VALUES (2, 'D', 1, '2026-12-21 15:25:21.969457+08', '2026-12-21 15:25:21.969457+08', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.deliveries VALUES (2, 'booked.D2', 'booked', 'T', 'C', 'booked', 1, '2097-01-12 13:00:00+08', '2097-01-12 14:00:00+08', 8.0, 60, 60.00, '2097-01-12 15:00:00+08', NULL, NULL, NULL, '2097-01-12 13:00:00+08', '2097-01-12 14:00:00+08', '2097-01-12 15:00:00+08');
INSERT INTO public.deliveries VALUES (3, 'booked.D3', 'booked', 'T', 'C', 'cancelled', 1, '2097-01-16 09:30:00+08', '2097-01-16 10:30:00+08', 9.0, 60, 60.00, '2097-01-16 11:30:00+08', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.deliveries VALUES (1, 'booked.D1', 'booked', 'T', 'C', 'delivered', 1, '2097-01-11 08:30:00+08', '2097-01-11 09:30:00+08', 7.0, 60, 60.00, '2097-01-11 10:30:00+08', '2026-12-21 15:25:21.911794+08', '2026-12-21 15:25:21.911794+08', NULL, '2097-01-11 08:30:00+08', '2026-12-21 15:25:21.911794+08', '2097-01-11 10:30:00+08');
INSERT INTO public.deliveries VALUES (4, 'steps.D1', 'steps', 'V', 'D', 'booked', 1, '2097-01-07 19:00:00+08', '2097-01-07 20:00:00+08', 1.0, 60, 60.00, '2097-01-07 21:00:00+08', NULL, NULL, NULL, '2097-01-07 19:00:00+08', '2097-01-07 20:00:00+08', '2097-01-07 21:00:00+08');
INSERT INTO public.distances VALUES (1, 'S', 'C', 60);
INSERT INTO public.distances VALUES (2, 'T', 'C', 60);
INSERT INTO public.distances VALUES (3, 'U', 'D', 60);
INSERT INTO public.distances VALUES (4, 'V', 'D', 60);
INSERT INTO public.history_entries VALUES (1, 'T', 'C', '2026-12-21 15:25:21.325642+08', 'booked', 'booked.L1', 'A plan has been accepted.', 'B0', NULL, '{"supplier":"T","start":"2097-01-07T22:00:00Z","finish":"2097-01-11T00:30:00Z","offer":"night","work_hours":"12.5","production_cost":"1250.00","trip":"booked.D1"}');
INSERT INTO public.history_entries VALUES (2, 'T', 'C', '2026-12-21 15:25:21.325642+08', 'booked', 'booked.L2', 'A plan has been accepted.', 'B1', NULL, '{"supplier":"T","start":"2097-01-11T00:30:00Z","finish":"2097-01-12T05:00:00Z","offer":"night","work_hours":"12.5","production_cost":"1250.00","trip":"booked.D2"}');
INSERT INTO public.history_entries VALUES (3, 'T', 'C', '2026-12-21 15:25:21.325642+08', 'booked', 'booked.L3', 'A plan has been accepted.', 'B2', NULL, '{"supplier":"T","start":"2097-01-12T05:00:00Z","finish":"2097-01-16T01:30:00Z","offer":"night","work_hours":"12.5","production_cost":"1250.00","trip":"booked.D3"}');
INSERT INTO public.history_entries VALUES (4, NULL, 'C', '2026-12-21 15:25:21.325642+08', 'booked', 'B0', 'A plan has been accepted.', 'B0', NULL, '{"expected_arrival":"2097-01-11T01:30:00Z","price":"1310.00"}');
INSERT INTO public.history_entries VALUES (5, NULL, 'C', '2026-12-21 15:25:21.325642+08', 'booked', 'B1', 'A plan has been accepted.', 'B1', NULL, '{"expected_arrival":"2097-01-12T06:00:00Z","price":"1310.00"}');
INSERT INTO public.history_entries VALUES (6, NULL, 'C', '2026-12-21 15:25:21.325642+08', 'booked', 'B2', 'A plan has been accepted.', 'B2', NULL, '{"expected_arrival":"2097-01-16T02:30:00Z","price":"1310.00"}');
INSERT INTO public.history_entries VALUES (7, 'T', 'C', '2026-12-21 15:25:21.823811+08', 'freed', 'booked.L3', 'The order is cancelled.', 'B2', '{"supplier":"T","start":"2097-01-12T05:00:00Z","finish":"2097-01-16T01:30:00Z","offer":"night","work_hours":"12.5","production_cost":"1250.00","trip":"booked.D3"}', NULL);
INSERT INTO public.history_entries VALUES (8, 'T', 'C', '2026-12-21 15:25:21.823811+08', 'freed', 'booked.D3', 'The order is cancelled.', 'B2', '{"supplier":"T","start":"2097-01-16T01:30:00Z","finish":"2097-01-16T02:30:00Z","truck":1}', NULL);
INSERT INTO public.history_entries VALUES (9, 'T', 'C', '2026-12-21 15:25:21.911794+08', 'delivered', 'booked.D1', 'A trip has been marked delivered.', 'B0', '{"dispatched_at":null,"delivered_at":null}', '{"dispatched_at":"2026-12-21T07:25:21.911794Z","delivered_at":"2026-12-21T07:25:21.911794Z"}');
INSERT INTO public.history_entries VALUES (10, NULL, 'C', '2026-12-21 15:25:21.911794+08', 'delivered', 'B0', 'A trip has been marked delivered.', 'B0', '{"expected_arrival":"2097-01-11T01:30:00Z","price":"1310.00"}', '{"expected_arrival":"2026-12-21T07:25:21.911794Z","price":"1310.00"}');
INSERT INTO public.history_entries VALUES (11, 'U', 'D', '2026-12-21 15:25:22.153619+08', 'booked', 'steps.L1', 'A plan has been accepted.', 'shaft', NULL, '{"supplier":"U","start":"2097-01-07T00:00:00Z","finish":"2097-01-07T04:00:00Z","offer":"saw","work_hours":"4","pieces":40,"production_cost":"400.00","trip":"steps.T1"}');
INSERT INTO public.history_entries VALUES (12, 'V', 'D', '2026-12-21 15:25:22.153619+08', 'booked', 'steps.L2', 'A plan has been accepted.', 'shaft', NULL, '{"supplier":"V","start":"2097-01-07T05:00:00Z","finish":"2097-01-07T09:00:00Z","offer":"oven","work_hours":"4","pieces":40,"production_cost":"200.00","trip":"steps.D1"}');
INSERT INTO public.history_entries VALUES (13, NULL, 'D', '2026-12-21 15:25:22.153619+08', 'booked', 'shaft', 'A plan has been accepted.', 'shaft', NULL, '{"expected_arrival":"2097-01-07T12:00:00Z","price":"720.00"}');
INSERT INTO public.history_entries VALUES (14, 'U', NULL, '2026-12-21 15:25:22.235531+08', 'outage', 'saw', 'A machine is down.', NULL, NULL, '{"start":"2097-02-09T08:00:00Z","end":"2097-02-09T16:00:00Z"}');
INSERT INTO public.history_entries VALUES (15, 'U', 'D', '2026-12-21 15:25:22.279679+08', 'progress', 'steps.L1', 'A shop has reported its progress.', 'shaft', '{"done_hours":null,"done_pieces":null,"progress_at":null}', '{"done_hours":"0","done_pieces":0,"progress_at":"2097-01-07T00:00:00Z"}');
INSERT INTO public.history_entries VALUES (16, 'U', 'D', '2026-12-21 15:25:22.331202+08', 'delayed', 'steps.T1', 'A truck is late.', 'shaft', '{"arrival":null}', '{"arrival":"2097-01-07T05:00:00Z"}');
INSERT INTO public.keys VALUES (1, 'key-of-S', '595d6bc02cd5cb7b1390914f22650f2b887daf15ed2567c201c877311dc45409', 'supplier', 'S', NULL, NULL, '2026-12-21 15:25:22.952015+08', NULL);
INSERT INTO public.lots VALUES (2, 'booked.L2', 'booked', 'B1', 'night', 'T', 'C', 'booked.D2', 'booked', 'turning', 1.000000000000, 12.5, 12.50, 8.0, 1250.00, 60.00, 0.00, '2097-01-11 08:30:00+08', '2097-01-12 13:00:00+08', '[[4008702600000000,4008805200000000]]', 1, NULL, 1, false, NULL, NULL, NULL, '2097-01-11 08:30:00+08', '2097-01-12 13:00:00+08', NULL, NULL, NULL, 0, NULL, 0.25, false, 0, 0, NULL, NULL);
INSERT INTO public.lots VALUES (3, 'booked.L3', 'booked', 'B2', 'night', 'T', 'C', 'booked.D3', 'cancelled', 'turning', 1.000000000000, 12.5, 12.50, 9.0, 1250.00, 60.00, 0.00, '2097-01-12 13:00:00+08', '2097-01-16 09:30:00+08', '[[4008805200000000,4009138200000000]]', 1, NULL, 1, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL, 0.25, false, 0, 0, NULL, NULL);
INSERT INTO public.lots VALUES (1, 'booked.L1', 'booked', 'B0', 'night', 'T', 'C', 'booked.D1', 'delivered', 'turning', 1.000000000000, 12.5, 12.50, 7.0, 1250.00, 60.00, 0.00, '2097-01-08 06:00:00+08', '2097-01-11 08:30:00+08', '[[4008434400000000,4008702600000000]]', 1, NULL, 1, false, NULL, NULL, NULL, '2097-01-08 06:00:00+08', '2097-01-11 08:30:00+08', NULL, NULL, NULL, 0, NULL, 0.25, false, 0, 0, NULL, NULL);
INSERT INTO public.lots VALUES (5, 'steps.L2', 'steps', 'shaft', 'oven', 'V', 'D', 'steps.D1', 'booked', 'hardening', 1.000000000000, 4, 4.00, 1.0, 200.00, 60.00, 0.00, '2097-01-07 13:00:00+08', '2097-01-07 17:00:00+08', '[[4008373200000000,4008387600000000]]', 1, 40, 2, false, NULL, 'steps.T1', NULL, '2097-01-07 13:00:00+08', '2097-01-07 17:00:00+08', NULL, NULL, NULL, 0, NULL, 0.25, false, 0, 0, NULL, NULL);
INSERT INTO public.lots VALUES (4, 'steps.L1', 'steps', 'shaft', 'saw', 'U', 'D', 'steps.D1', 'booked', 'sawing', 1.000000000000, 4, 4.00, 1.0, 400.00, 60.00, 0.00, '2097-01-07 08:00:00+08', '2097-01-07 12:00:00+08', '[[4008355200000000,4008369600000000]]', 1, 40, 1, false, 'steps.T1', NULL, 'steps.T1', '2097-01-07 08:00:00+08', '2097-01-07 12:00:00+08', '2097-01-07 08:00:00+08', NULL, NULL, 0, 0, 0.25, false, 0, 0, 0, NULL);
INSERT INTO public.mappings VALUES ('operator/', NULL, NULL, '{"sheets":[{"kind":"orders","values":{"volume":"1"}}]}');
INSERT INTO public.offers VALUES (3, 'spare', 2, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.135184+08', 'T', 'turning', 'turning', 'withdrawn', 100, 100, 1, 0, 0, 0, 0, NULL, NULL, '[{"start":"2097-01-19T12:00:00Z","end":"2097-01-19T22:00:00Z"}]', NULL, '[]', NULL);
INSERT INTO public.offers VALUES (2, 'night', 1, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.090971+08', 'T', 'turning', 'turning', 'open', 100, 100, 1, 0, 1, 25.00, 1, '007', '2097-01-28 04:00:00+08', NULL, '{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}', '[]', NULL);
INSERT INTO public.offers VALUES (1, 'lathe', 2, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.953402+08', 'S', 'turning', 'turning', 'open', 30, 175.50, 1.25, 0.5, 0, 0, 0, NULL, NULL, NULL, NULL, '[]', NULL);
INSERT INTO public.offers VALUES (5, 'dear', 1, '2026-12-21 15:25:21.969457+08', '2026-12-21 15:25:21.969457+08', 'U', 'sawing', 'sawing', 'open', 100, 500, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL, '["AS9100"]', NULL);
INSERT INTO public.offers VALUES (4, 'saw', 1, '2026-12-21 15:25:21.969457+08', '2026-12-21 15:25:21.969457+08', 'U', 'sawing', 'sawing', 'open', 100, 100, 1, 0, 0, 4.00, 1, NULL, NULL, NULL, NULL, '["AS9100"]', NULL);
INSERT INTO public.offers VALUES (6, 'oven', 1, '2026-12-21 15:25:21.969457+08', '2026-12-21 15:25:21.969457+08', 'V', 'hardening', 'hardening', 'open', 100, 50, 1, 0, 0, 4.00, 1, NULL, NULL, NULL, NULL, '[]', NULL);
INSERT INTO public.orders VALUES (2, 'B1', 2, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.325642+08', 'C', 'turning', 'turning', 'allocated', 12.5, 8, '2097-01-24 00:00:00+08', '[]', '[]', NULL, NULL, 2, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL, NULL, false, false, '2097-01-12 14:00:00+08', NULL, NULL, false);
INSERT INTO public.orders VALUES (4, 'impossible', 1, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.090971+08', 'C', 'turning', 'turning', 'open', 5000, 1, '2097-01-15 16:00:00+08', '["S"]', '[]', '{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 100 h","step":null,"earliest_arrival":null}', NULL, NULL, NULL, 0.25, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL, NULL, false, false, NULL, NULL, NULL, false);
INSERT INTO public.orders VALUES (3, 'B2', 3, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.823811+08', 'C', 'turning', 'turning', 'cancelled', 12.5, 9, '2097-01-24 00:00:00+08', '[]', '[]', NULL, NULL, 3, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL, NULL, false, false, NULL, NULL, NULL, false);
INSERT INTO public.orders VALUES (1, 'B0', 3, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.911794+08', 'C', 'turning', 'turning', 'delivered', 12.5, 7, '2097-01-24 00:00:00+08', '[]', '[]', NULL, NULL, 1, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL, NULL, false, false, '2026-12-21 15:25:21.911794+08', '2026-12-21 15:25:21.911794+08', NULL, false);
INSERT INTO public.orders VALUES (6, 'asked', 1, '2026-12-21 15:25:21.969457+08', '2026-12-21 15:25:21.969457+08', 'D', 'sawing', 'sawing', 'open', 10, 1, '2097-01-15 16:00:00+08', '[]', '[]', NULL, NULL, NULL, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL, NULL, true, false, NULL, NULL, NULL, false);
INSERT INTO public.orders VALUES (5, 'shaft', 2, '2026-12-21 15:25:21.969457+08', '2026-12-21 15:25:22.153619+08', 'D', 'sawing', 'sawing', 'allocated', 8, 1, '2097-01-15 16:00:00+08', '[]', '[]', NULL, NULL, NULL, NULL, NULL, '[{"resource_type":"sawing","hours":null,"minutes_per_piece":"6","setup_hours":null,"wait_hours":"0","requires":[]},{"resource_type":"hardening","hours":"4","minutes_per_piece":null,"setup_hours":null,"wait_hours":"2","requires":[]}]', '[]', '泵轴', 'Rev. C', '
sawing
hardening
', 40, NULL, NULL, 0, NULL, NULL, false, false, '2097-01-07 20:00:00+08', NULL, NULL, false);
INSERT INTO public.orders VALUES (7, 'waiting', 1, '2026-12-21 15:25:22.394229+08', '2026-12-21 15:25:22.394229+08', 'C', 'turning', 'turning', 'open', 10, 1, '2097-02-01 08:00:00+08', '[]', '[]', NULL, NULL, NULL, NULL, NULL, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL, NULL, false, false, NULL, NULL, NULL, false);
INSERT INTO public.outages VALUES (1, 'saw', 'U', 'service', 1, '2026-12-21 15:25:22.235531+08', '2026-12-21 15:25:22.235531+08', '2097-02-09 16:00:00+08', '2097-02-10 00:00:00+08', false);
INSERT INTO public.planned_deliveries VALUES (1, 'booked', 'D1', 'T', 'C', 1, '2097-01-11 08:30:00+08', '2097-01-11 09:30:00+08', 7.0, 60, 60.00, '2097-01-11 10:30:00+08');
INSERT INTO public.planned_deliveries VALUES (2, 'booked', 'D2', 'T', 'C', 1, '2097-01-12 13:00:00+08', '2097-01-12 14:00:00+08', 8.0, 60, 60.00, '2097-01-12 15:00:00+08');
INSERT INTO public.planned_deliveries VALUES (3, 'booked', 'D3', 'T', 'C', 1, '2097-01-16 09:30:00+08', '2097-01-16 10:30:00+08', 9.0, 60, 60.00, '2097-01-16 11:30:00+08');
INSERT INTO public.planned_deliveries VALUES (4, 'steps', 'D1', 'V', 'D', 1, '2097-01-07 19:00:00+08', '2097-01-07 20:00:00+08', 1.0, 60, 60.00, '2097-01-07 21:00:00+08');
INSERT INTO public.planned_deliveries VALUES (5, 'proposed', 'D1', 'T', 'C', 1, '2097-01-16 07:00:00+08', '2097-01-16 08:00:00+08', 1.0, 60, 60.00, '2097-01-16 09:00:00+08');
INSERT INTO public.planned_deliveries VALUES (6, 'proposed', 'D2', 'U', 'D', 1, '2097-01-07 20:00:00+08', '2097-01-07 21:00:00+08', 1.0, 60, 60.00, '2097-01-07 22:00:00+08');
INSERT INTO public.planned_lots VALUES (1, 'booked', 'L1', 'B0', 'night', 'T', 'D1', 1.000000000000, 12.5, 12.50, 7.0, 1250.00, 60.00, 0.00, '2097-01-08 06:00:00+08', '2097-01-11 08:30:00+08', 1, NULL, 1, false, NULL);
INSERT INTO public.planned_lots VALUES (2, 'booked', 'L2', 'B1', 'night', 'T', 'D2', 1.000000000000, 12.5, 12.50, 8.0, 1250.00, 60.00, 0.00, '2097-01-11 08:30:00+08', '2097-01-12 13:00:00+08', 1, NULL, 1, false, NULL);
INSERT INTO public.planned_lots VALUES (3, 'booked', 'L3', 'B2', 'night', 'T', 'D3', 1.000000000000, 12.5, 12.50, 9.0, 1250.00, 60.00, 0.00, '2097-01-12 13:00:00+08', '2097-01-16 09:30:00+08', 1, NULL, 1, false, NULL);
INSERT INTO public.planned_lots VALUES (4, 'steps', 'L1', 'shaft', 'saw', 'U', 'D1', 1.000000000000, 4, 4.00, 1.0, 400.00, 60.00, 0.00, '2097-01-07 08:00:00+08', '2097-01-07 12:00:00+08', 1, 40, 1, false, 'T1');
INSERT INTO public.planned_lots VALUES (5, 'steps', 'L2', 'shaft', 'oven', 'V', 'D1', 1.000000000000, 4, 4.00, 1.0, 200.00, 60.00, 0.00, '2097-01-07 13:00:00+08', '2097-01-07 17:00:00+08', 1, 40, 2, false, NULL);
INSERT INTO public.planned_lots VALUES (6, 'proposed', 'L1', 'waiting', 'night', 'T', 'D1', 1.000000000000, 10, 10.00, 1.0, 1000.00, 60.00, 0.00, '2097-01-12 13:00:00+08', '2097-01-16 07:00:00+08', 1, NULL, 1, false, NULL);
INSERT INTO public.planned_lots VALUES (7, 'proposed', 'L2', 'asked', 'saw', 'U', 'D2', 1.000000000000, 10, 8.00, 1.0, 700.00, 60.00, 0.00, '2097-01-07 12:00:00+08', '2097-01-07 20:00:00+08', 1, NULL, 1, false, NULL);
INSERT INTO public.planned_transfers VALUES (1, 'steps', 'U', 'V', 'T1', 1, '2097-01-07 12:00:00+08', '2097-01-07 13:00:00+08', '2097-01-07 14:00:00+08', 1.0, 60, 60.00);
INSERT INTO public.quotes VALUES (1, 'asked', 'saw', 'U', 'quote', 1, 1, '2026-12-21 15:25:21.969457+08', '2026-12-21 15:25:21.969457+08', 8, 700.00);
INSERT INTO public.supplier_distances VALUES (1, 'U', 'V', 60);
INSERT INTO public.suppliers VALUES (1, 'S', 1, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.090971+08', '南京机械', 'Asia/Shanghai', '{"lat":32.06,"lon":118.79}', 10, 1, 60, 0.10, 2, 0, NULL, NULL, '[]');
INSERT INTO public.suppliers VALUES (2, 'T', 1, '2026-12-21 15:25:21.090971+08', '2026-12-21 15:25:21.090971+08', NULL, NULL, NULL, 10, 1, 60, 0, 1, 1, NULL, NULL, '[]');
INSERT INTO public.suppliers VALUES (3, 'U', 1, '2026-12-21 15:25:21.969457+08', '2026-12-21 15:25:21.969457+08', NULL, NULL, NULL, 10, 1, 60, 0, 1, 1, NULL, NULL, '[]');
INSERT INTO public.suppliers VALUES (4, 'V', 1, '2026-12-21 15:25:21.969457+08', '2026-12-21 15:25:21.969457+08', NULL, NULL, NULL, 10, 1, 60, 0, 1, 1, NULL, NULL, '[]');
INSERT INTO public.timetables VALUES (1, '{"days":["mon"],"times":["06:00"],"accept":false,"replan":true,"lead_hours":1,"time_limit_seconds":10.0,"rules":{}}', '2026-12-28 14:00:00+08', NULL, NULL, NULL, NULL);
INSERT INTO public.transfers VALUES (1, 'steps', 'U', 'V', 'booked', 'steps.T1', 1, '2097-01-07 12:00:00+08', '2097-01-07 13:00:00+08', '2097-01-07 14:00:00+08', 1.0, 60, 60.00, NULL, NULL, '2097-01-07 13:00:00+08', '2097-01-07 12:00:00+08', '2097-01-07 13:00:00+08', '2097-01-07 14:00:00+08', NULL, NULL);
INSERT INTO public.webhooks VALUES (1, 'erp', 'https://erp.example.com/', 'whsec_YvJQWCqiMZNQyjy0Qlg3VxnVc2MKMu+z5IECAJStDkk=', '["allocation.cancelled"]', '2026-12-21 15:25:22.974285+08', NULL, NULL);
SELECT pg_catalog.setval('public.advice_seq_seq', 3, true);
SELECT pg_catalog.setval('public.allocations_seq_seq', 3, true);
SELECT pg_catalog.setval('public.audit_entries_seq_seq', 46, true);
SELECT pg_catalog.setval('public.customers_seq_seq', 2, true);
SELECT pg_catalog.setval('public.deliveries_seq_seq', 4, true);
SELECT pg_catalog.setval('public.distances_seq_seq', 4, true);
SELECT pg_catalog.setval('public.held_files_seq_seq', 1, false);
SELECT pg_catalog.setval('public.history_entries_seq_seq', 16, true);
SELECT pg_catalog.setval('public.keys_seq_seq', 1, true);
SELECT pg_catalog.setval('public.lots_seq_seq', 5, true);
SELECT pg_catalog.setval('public.offers_seq_seq', 6, true);
SELECT pg_catalog.setval('public.orders_seq_seq', 7, true);
SELECT pg_catalog.setval('public.outages_seq_seq', 1, true);
SELECT pg_catalog.setval('public.planned_deliveries_seq_seq', 6, true);
SELECT pg_catalog.setval('public.planned_lots_seq_seq', 7, true);
SELECT pg_catalog.setval('public.planned_transfers_seq_seq', 1, true);
SELECT pg_catalog.setval('public.quotes_seq_seq', 1, true);
SELECT pg_catalog.setval('public.supplier_distances_seq_seq', 1, true);
SELECT pg_catalog.setval('public.suppliers_seq_seq', 4, true);
SELECT pg_catalog.setval('public.transfers_seq_seq', 1, true);
SELECT pg_catalog.setval('public.webhook_messages_seq_seq', 1, false);
SELECT pg_catalog.setval('public.webhooks_seq_seq', 1, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.advice
    ADD CONSTRAINT pk_advice PRIMARY KEY (seq);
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
ALTER TABLE ONLY public.held_files
    ADD CONSTRAINT pk_held_files PRIMARY KEY (seq);
ALTER TABLE ONLY public.history_entries
    ADD CONSTRAINT pk_history_entries PRIMARY KEY (seq);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT pk_keys PRIMARY KEY (seq);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT pk_lots PRIMARY KEY (seq);
ALTER TABLE ONLY public.mappings
    ADD CONSTRAINT pk_mappings PRIMARY KEY (holder);
ALTER TABLE ONLY public.offers
    ADD CONSTRAINT pk_offers PRIMARY KEY (seq);
ALTER TABLE ONLY public.orders
    ADD CONSTRAINT pk_orders PRIMARY KEY (seq);
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT pk_outages PRIMARY KEY (seq);
ALTER TABLE ONLY public.planned_deliveries
    ADD CONSTRAINT pk_planned_deliveries PRIMARY KEY (seq);
ALTER TABLE ONLY public.planned_lots
    ADD CONSTRAINT pk_planned_lots PRIMARY KEY (seq);
ALTER TABLE ONLY public.planned_transfers
    ADD CONSTRAINT pk_planned_transfers PRIMARY KEY (seq);
ALTER TABLE ONLY public.quotes
    ADD CONSTRAINT pk_quotes PRIMARY KEY (seq);
ALTER TABLE ONLY public.remembered_answers
    ADD CONSTRAINT pk_remembered_answers PRIMARY KEY (digest);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT pk_sessions PRIMARY KEY (digest);
ALTER TABLE ONLY public.shop_calendars
    ADD CONSTRAINT pk_shop_calendars PRIMARY KEY (supplier);
ALTER TABLE ONLY public.supplier_distances
    ADD CONSTRAINT pk_supplier_distances PRIMARY KEY (seq);
ALTER TABLE ONLY public.suppliers
    ADD CONSTRAINT pk_suppliers PRIMARY KEY (seq);
ALTER TABLE ONLY public.timetables
    ADD CONSTRAINT pk_timetables PRIMARY KEY (id);
ALTER TABLE ONLY public.transfers
    ADD CONSTRAINT pk_transfers PRIMARY KEY (seq);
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
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT uq_outages_id UNIQUE (id);
ALTER TABLE ONLY public.quotes
    ADD CONSTRAINT uq_quotes_id UNIQUE (id);
ALTER TABLE ONLY public.quotes
    ADD CONSTRAINT uq_quotes_order_step_offer UNIQUE ("order", step, offer);
ALTER TABLE ONLY public.supplier_distances
    ADD CONSTRAINT uq_supplier_distances_supplier_to UNIQUE (supplier, "to");
ALTER TABLE ONLY public.suppliers
    ADD CONSTRAINT uq_suppliers_id UNIQUE (id);
ALTER TABLE ONLY public.transfers
    ADD CONSTRAINT uq_transfers_id UNIQUE (id);
ALTER TABLE ONLY public.webhook_messages
    ADD CONSTRAINT uq_webhook_messages_id UNIQUE (id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT uq_webhooks_id UNIQUE (id);
CREATE INDEX ix_advice_offer_seq ON public.advice USING btree (offer, seq);
CREATE INDEX ix_advice_supplier_seq ON public.advice USING btree (supplier, seq);
CREATE INDEX ix_allocations_status_seq ON public.allocations USING btree (status, seq);
CREATE INDEX ix_audit_entries_key_seq ON public.audit_entries USING btree (key, seq);
CREATE INDEX ix_audit_entries_kind_seq ON public.audit_entries USING btree (kind, seq);
CREATE INDEX ix_audit_entries_record_seq ON public.audit_entries USING btree (record, seq);
CREATE INDEX ix_deliveries_allocation_seq ON public.deliveries USING btree (allocation, seq);
CREATE INDEX ix_deliveries_customer_seq ON public.deliveries USING btree (customer, seq);
CREATE INDEX ix_deliveries_expected_back ON public.deliveries USING btree (expected_back);
CREATE INDEX ix_deliveries_status_seq ON public.deliveries USING btree (status, seq);
CREATE INDEX ix_deliveries_supplier_seq ON public.deliveries USING btree (supplier, seq);
CREATE INDEX ix_deliveries_truck_back ON public.deliveries USING btree (truck_back);
CREATE INDEX ix_distances_customer_seq ON public.distances USING btree (customer, seq);
CREATE INDEX ix_distances_supplier_seq ON public.distances USING btree (supplier, seq);
CREATE INDEX ix_held_files_expires_at ON public.held_files USING btree (expires_at);
CREATE INDEX ix_held_files_holder_seq ON public.held_files USING btree (holder, seq);
CREATE INDEX ix_history_entries_customer_seq ON public.history_entries USING btree (customer, seq);
CREATE INDEX ix_history_entries_order_seq ON public.history_entries USING btree ("order", seq);
CREATE INDEX ix_history_entries_subject_seq ON public.history_entries USING btree (subject, seq);
CREATE INDEX ix_history_entries_supplier_seq ON public.history_entries USING btree (supplier, seq);
CREATE INDEX ix_keys_customer_seq ON public.keys USING btree (customer, seq);
CREATE INDEX ix_keys_supplier_seq ON public.keys USING btree (supplier, seq);
CREATE INDEX ix_lots_allocation_seq ON public.lots USING btree (allocation, seq);
CREATE INDEX ix_lots_customer_seq ON public.lots USING btree (customer, seq);
CREATE INDEX ix_lots_delivery_seq ON public.lots USING btree (delivery, seq);
CREATE INDEX ix_lots_expected_finish ON public.lots USING btree (expected_finish);
CREATE INDEX ix_lots_finish ON public.lots USING btree (finish);
CREATE INDEX ix_lots_offer_seq ON public.lots USING btree (offer, seq);
CREATE INDEX ix_lots_order_seq ON public.lots USING btree ("order", seq);
CREATE INDEX ix_lots_outbound_transfer_seq ON public.lots USING btree (outbound_transfer, seq);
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
CREATE INDEX ix_orders_status_is_announced_due ON public.orders USING btree (status, is_announced, due);
CREATE INDEX ix_orders_status_seq ON public.orders USING btree (status, seq);
CREATE INDEX ix_outages_offer_seq ON public.outages USING btree (offer, seq);
CREATE INDEX ix_outages_supplier_seq ON public.outages USING btree (supplier, seq);
CREATE INDEX ix_planned_deliveries_allocation_seq ON public.planned_deliveries USING btree (allocation, seq);
CREATE INDEX ix_planned_lots_allocation_seq ON public.planned_lots USING btree (allocation, seq);
CREATE INDEX ix_planned_transfers_allocation_seq ON public.planned_transfers USING btree (allocation, seq);
CREATE INDEX ix_quotes_offer_seq ON public.quotes USING btree (offer, seq);
CREATE INDEX ix_quotes_supplier_seq ON public.quotes USING btree (supplier, seq);
CREATE INDEX ix_remembered_answers_created_at ON public.remembered_answers USING btree (created_at);
CREATE INDEX ix_sessions_expires_at ON public.sessions USING btree (expires_at);
CREATE INDEX ix_supplier_distances_supplier_seq ON public.supplier_distances USING btree (supplier, seq);
CREATE INDEX ix_supplier_distances_to_seq ON public.supplier_distances USING btree ("to", seq);
CREATE INDEX ix_transfers_allocation_seq ON public.transfers USING btree (allocation, seq);
CREATE INDEX ix_transfers_expected_back ON public.transfers USING btree (expected_back);
CREATE INDEX ix_transfers_forwards ON public.transfers USING btree (forwards);
CREATE INDEX ix_transfers_status_seq ON public.transfers USING btree (status, seq);
CREATE INDEX ix_transfers_supplier_seq ON public.transfers USING btree (supplier, seq);
CREATE INDEX ix_transfers_to_seq ON public.transfers USING btree ("to", seq);
CREATE INDEX ix_transfers_truck_back ON public.transfers USING btree (truck_back);
CREATE INDEX ix_webhook_messages_next_attempt_at ON public.webhook_messages USING btree (next_attempt_at);
CREATE INDEX ix_webhook_messages_webhook_seq ON public.webhook_messages USING btree (webhook, seq);
CREATE UNIQUE INDEX uq_offers_reference ON public.offers USING btree (supplier, reference) WHERE (status <> 'withdrawn'::text);
CREATE UNIQUE INDEX uq_orders_reference ON public.orders USING btree (customer, reference) WHERE (status <> 'cancelled'::text);
ALTER TABLE ONLY public.advice
    ADD CONSTRAINT fk_advice_offer FOREIGN KEY (offer) REFERENCES public.offers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.advice
    ADD CONSTRAINT fk_advice_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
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
ALTER TABLE ONLY public.held_files
    ADD CONSTRAINT fk_held_files_customer FOREIGN KEY (customer) REFERENCES public.customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.held_files
    ADD CONSTRAINT fk_held_files_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.history_entries
    ADD CONSTRAINT fk_history_entries_customer FOREIGN KEY (customer) REFERENCES public.customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.history_entries
    ADD CONSTRAINT fk_history_entries_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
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
ALTER TABLE ONLY public.mappings
    ADD CONSTRAINT fk_mappings_customer FOREIGN KEY (customer) REFERENCES public.customers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.mappings
    ADD CONSTRAINT fk_mappings_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.offers
    ADD CONSTRAINT fk_offers_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id);
ALTER TABLE ONLY public.orders
    ADD CONSTRAINT fk_orders_customer FOREIGN KEY (customer) REFERENCES public.customers(id);
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT fk_outages_offer FOREIGN KEY (offer) REFERENCES public.offers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT fk_outages_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.planned_deliveries
    ADD CONSTRAINT fk_planned_deliveries_allocation FOREIGN KEY (allocation) REFERENCES public.allocations(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.planned_lots
    ADD CONSTRAINT fk_planned_lots_allocation FOREIGN KEY (allocation) REFERENCES public.allocations(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.planned_transfers
    ADD CONSTRAINT fk_planned_transfers_allocation FOREIGN KEY (allocation) REFERENCES public.allocations(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.quotes
    ADD CONSTRAINT fk_quotes_offer FOREIGN KEY (offer) REFERENCES public.offers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.quotes
    ADD CONSTRAINT fk_quotes_order FOREIGN KEY ("order") REFERENCES public.orders(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.quotes
    ADD CONSTRAINT fk_quotes_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.shop_calendars
    ADD CONSTRAINT fk_shop_calendars_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.supplier_distances
    ADD CONSTRAINT fk_supplier_distances_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.supplier_distances
    ADD CONSTRAINT fk_supplier_distances_to FOREIGN KEY ("to") REFERENCES public.suppliers(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.transfers
    ADD CONSTRAINT fk_transfers_allocation FOREIGN KEY (allocation) REFERENCES public.allocations(id);
ALTER TABLE ONLY public.transfers
    ADD CONSTRAINT fk_transfers_supplier FOREIGN KEY (supplier) REFERENCES public.suppliers(id);
ALTER TABLE ONLY public.transfers
    ADD CONSTRAINT fk_transfers_to FOREIGN KEY ("to") REFERENCES public.suppliers(id);
ALTER TABLE ONLY public.webhook_messages
    ADD CONSTRAINT fk_webhook_messages_webhook FOREIGN KEY (webhook) REFERENCES public.webhooks(id) ON DELETE CASCADE;
