BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE allocation_documents (
	allocation TEXT NOT NULL, 
	problem TEXT NOT NULL, 
	basis JSON NOT NULL, 
	summary JSON, 
	CONSTRAINT pk_allocation_documents PRIMARY KEY (allocation), 
	CONSTRAINT fk_allocation_documents_allocation FOREIGN KEY(allocation) REFERENCES allocations (id) ON DELETE CASCADE
);
INSERT INTO "allocation_documents" VALUES('booked','{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"C"}],"distances":[{"supplier":"S","customer":"C","km":60},{"supplier":"T","customer":"C","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"180.125","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":100,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}],"orders":[{"id":"B0","customer":"C","resource_type":"turning","hours":12.5,"volume":7,"due":"2097-01-23T16:00:00Z","priority":1,"excluded_suppliers":[]},{"id":"B1","customer":"C","resource_type":"turning","hours":12.5,"volume":8,"due":"2097-01-23T16:00:00Z","priority":2,"excluded_suppliers":[]},{"id":"B2","customer":"C","resource_type":"turning","hours":12.5,"volume":9,"due":"2097-01-23T16:00:00Z","priority":3,"excluded_suppliers":[]},{"id":"impossible","customer":"C","resource_type":"turning","hours":5000,"volume":1,"due":"2097-01-15T08:00:00Z","min_share":0.25,"excluded_suppliers":["S"]}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3}}','{"suppliers":{"S":[1,1,0],"T":[2,1,0]},"offers":{"lathe":[1,1,0],"night":[2,1,0]},"orders":{"B0":[1,1,0],"B1":[2,1,0],"B2":[3,1,0],"impossible":[4,1,0]}}','{"format_version":1,"cost":{"production":"3750.00","transport":"180.00","holding":"0.00","total":"3930.00"},"lower_bound":"3930.00","gap":0.0,"unplaced":[{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 100 h","earliest_arrival":null}],"orders":[{"split":[{"supplier":"T","share":1,"work_hours":12.5}],"arrival":"2097-01-12T06:00:00Z","cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B0","customer":"C"},{"split":[{"supplier":"T","share":1,"work_hours":12.5}],"arrival":"2097-01-11T01:30:00Z","cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B1","customer":"C"},{"split":[{"supplier":"T","share":1,"work_hours":12.5}],"arrival":"2097-01-16T02:30:00Z","cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B2","customer":"C"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"3930.00","booked_hours":37.5,"offered_hours":100,"utilisation":0.375}],"solver":{"algorithm":"hybrid","seed":0,"iterations":0,"seconds":0.02,"stop_reason":"gap_closed","history":[{"seconds":0.01,"total":"3930.00","orders_placed":3}]}}');
INSERT INTO "allocation_documents" VALUES('proposed','{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"C"}],"distances":[{"supplier":"S","customer":"C","km":60},{"supplier":"T","customer":"C","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"175.50","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":75,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","windows":[{"start":"2097-01-07T00:00:00Z","end":"2097-01-07T22:00:00Z"},{"start":"2097-01-12T05:00:00Z","end":"9999-01-01T00:00:00Z"}],"shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}],"orders":[{"id":"impossible","customer":"C","resource_type":"turning","hours":5000,"volume":1,"due":"2097-01-15T08:00:00Z","min_share":0.25,"excluded_suppliers":["S"]},{"id":"waiting","customer":"C","resource_type":"turning","hours":10,"volume":1,"due":"2097-02-01T00:00:00Z","excluded_suppliers":[]}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3},"booked_trips":[{"start":"2097-01-11T00:30:00Z","end":"2097-01-11T02:30:00Z","supplier":"T","truck":1},{"start":"2097-01-12T05:00:00Z","end":"2097-01-12T07:00:00Z","supplier":"T","truck":1}]}','{"suppliers":{"S":[1,1,0],"T":[2,1,1]},"offers":{"lathe":[1,2,0],"night":[2,1,1]},"orders":{"impossible":[4,1,0],"waiting":[5,1,0]}}','{"format_version":1,"cost":{"production":"1000.00","transport":"60.00","holding":"0.00","total":"1060.00"},"lower_bound":"1060.00","gap":0.0,"unplaced":[{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 75 h","earliest_arrival":null}],"orders":[{"split":[{"supplier":"T","share":1,"work_hours":10}],"arrival":"2097-01-16T00:00:00Z","cost":{"production":"1000.00","transport":"60.00","holding":"0.00","total":"1060.00"},"order":"waiting","customer":"C"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"1060.00","booked_hours":10,"offered_hours":75,"utilisation":0.133333}],"solver":{"algorithm":"hybrid","seed":0,"iterations":0,"seconds":0.016,"stop_reason":"gap_closed","history":[{"seconds":0.009,"total":"1060.00","orders_placed":1}]}}');
CREATE TABLE allocations (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	status TEXT NOT NULL, 
	options JSON NOT NULL, 
	start DATETIME NOT NULL, 
	created_at DATETIME NOT NULL, 
	orders INTEGER NOT NULL, 
	attempts INTEGER NOT NULL, 
	iterations INTEGER NOT NULL, 
	progress FLOAT NOT NULL, 
	stop_requested BOOLEAN NOT NULL, 
	accept BOOLEAN NOT NULL, 
	allow_past_start BOOLEAN NOT NULL, 
	orders_placed INTEGER, 
	best_cost TEXT, 
	gap FLOAT, 
	seconds FLOAT, 
	claim TEXT, 
	error TEXT, 
	accept_error TEXT, 
	sent_at DATETIME, 
	lease_until DATETIME, 
	started_at DATETIME, 
	finished_at DATETIME, 
	accepted_at DATETIME, 
	CONSTRAINT uq_allocations_id UNIQUE (id)
);
INSERT INTO "allocations" VALUES(1,'booked','succeeded','{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}','2097-01-07 00:00:00.000000','2026-12-19 20:02:23.762945',4,1,0,1.0,0,0,0,3,'3930.00',0.0,0.02,NULL,NULL,NULL,NULL,NULL,'2026-12-19 20:02:23.789633','2026-12-19 20:02:24.254729','2026-12-19 20:02:24.277718');
INSERT INTO "allocations" VALUES(2,'proposed','succeeded','{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}','2097-01-07 00:00:00.000000','2026-12-19 20:02:24.425681',2,1,0,1.0,0,0,0,1,'1060.00',0.0,0.016,NULL,NULL,NULL,NULL,NULL,'2026-12-19 20:02:24.438074','2026-12-19 20:02:24.463688',NULL);
CREATE TABLE audit_entries (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	at DATETIME NOT NULL, 
	"key" TEXT NOT NULL, 
	role TEXT NOT NULL, 
	action TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	record TEXT NOT NULL, 
	party TEXT, 
	changes JSON NOT NULL
);
INSERT INTO "audit_entries" VALUES(1,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','supplier','S',NULL,'{"after":{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0.10","trucks":2}}');
INSERT INTO "audit_entries" VALUES(2,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','supplier','T',NULL,'{"after":{"id":"T","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0","trucks":1}}');
INSERT INTO "audit_entries" VALUES(3,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','customer','C',NULL,'{"after":{"id":"C"}}');
INSERT INTO "audit_entries" VALUES(4,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','offer','lathe',NULL,'{"after":{"id":"lathe","supplier":"S","resource_type":"turning","hours":"30","price_per_hour":"180.125","efficiency":"1.25","setup_hours":"0.5","min_lot_hours":"0"}}');
INSERT INTO "audit_entries" VALUES(5,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','offer','night',NULL,'{"after":{"id":"night","supplier":"T","resource_type":"turning","hours":"100","price_per_hour":"100","reference":"007","efficiency":"1","setup_hours":"0","min_lot_hours":"1","valid_until":"2097-01-27T20:00:00Z","shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}}');
INSERT INTO "audit_entries" VALUES(6,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','offer','spare',NULL,'{"after":{"id":"spare","supplier":"T","resource_type":"turning","hours":"100","price_per_hour":"100","efficiency":"1","setup_hours":"0","min_lot_hours":"0","windows":[{"start":"2097-01-19T12:00:00Z","end":"2097-01-19T22:00:00Z"}]}}');
INSERT INTO "audit_entries" VALUES(7,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','order','B0',NULL,'{"after":{"id":"B0","customer":"C","resource_type":"turning","hours":"12.5","volume":"7","due":"2097-01-23T16:00:00Z","priority":1}}');
INSERT INTO "audit_entries" VALUES(8,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','order','B1',NULL,'{"after":{"id":"B1","customer":"C","resource_type":"turning","hours":"12.5","volume":"8","due":"2097-01-23T16:00:00Z","priority":2}}');
INSERT INTO "audit_entries" VALUES(9,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','order','B2',NULL,'{"after":{"id":"B2","customer":"C","resource_type":"turning","hours":"12.5","volume":"9","due":"2097-01-23T16:00:00Z","priority":3}}');
INSERT INTO "audit_entries" VALUES(10,'2026-12-19 20:02:23.693822','MILLPOOL_OPERATOR_KEY','operator','created','order','impossible',NULL,'{"after":{"id":"impossible","customer":"C","resource_type":"turning","hours":"5000","volume":"1","due":"2097-01-15T08:00:00Z","min_share":"0.25","excluded_suppliers":["S"]}}');
INSERT INTO "audit_entries" VALUES(11,'2026-12-19 20:02:23.731882','MILLPOOL_OPERATOR_KEY','operator','withdrawn','offer','spare',NULL,'{"before":{"status":"open"},"after":{"status":"withdrawn"}}');
INSERT INTO "audit_entries" VALUES(12,'2026-12-19 20:02:23.762945','MILLPOOL_OPERATOR_KEY','operator','created','allocation','booked',NULL,'{}');
INSERT INTO "audit_entries" VALUES(13,'2026-12-19 20:02:24.254729','system','operator','succeeded','allocation','booked',NULL,'{}');
INSERT INTO "audit_entries" VALUES(14,'2026-12-19 20:02:24.277718','MILLPOOL_OPERATOR_KEY','operator','allocated','order','B0',NULL,'{"allocation":"booked"}');
INSERT INTO "audit_entries" VALUES(15,'2026-12-19 20:02:24.277718','MILLPOOL_OPERATOR_KEY','operator','allocated','order','B1',NULL,'{"allocation":"booked"}');
INSERT INTO "audit_entries" VALUES(16,'2026-12-19 20:02:24.277718','MILLPOOL_OPERATOR_KEY','operator','allocated','order','B2',NULL,'{"allocation":"booked"}');
INSERT INTO "audit_entries" VALUES(17,'2026-12-19 20:02:24.277718','MILLPOOL_OPERATOR_KEY','operator','accepted','allocation','booked',NULL,'{}');
INSERT INTO "audit_entries" VALUES(18,'2026-12-19 20:02:24.341997','MILLPOOL_OPERATOR_KEY','operator','cancelled','lot','booked.L3',NULL,'{"order":"B2"}');
INSERT INTO "audit_entries" VALUES(19,'2026-12-19 20:02:24.341997','MILLPOOL_OPERATOR_KEY','operator','cancelled','delivery','booked.D3',NULL,'{}');
INSERT INTO "audit_entries" VALUES(20,'2026-12-19 20:02:24.341997','MILLPOOL_OPERATOR_KEY','operator','cancelled','order','B2',NULL,'{"before":{"status":"allocated"},"after":{"status":"cancelled"}}');
INSERT INTO "audit_entries" VALUES(21,'2026-12-19 20:02:24.381440','MILLPOOL_OPERATOR_KEY','operator','delivered','delivery','booked.D1',NULL,'{}');
INSERT INTO "audit_entries" VALUES(22,'2026-12-19 20:02:24.381440','MILLPOOL_OPERATOR_KEY','operator','delivered','order','B1',NULL,'{}');
INSERT INTO "audit_entries" VALUES(23,'2026-12-19 20:02:24.401838','MILLPOOL_OPERATOR_KEY','operator','changed','offer','lathe',NULL,'{"before":{"price_per_hour":"180.125"},"after":{"price_per_hour":"175.50"}}');
INSERT INTO "audit_entries" VALUES(24,'2026-12-19 20:02:24.413139','MILLPOOL_OPERATOR_KEY','operator','created','order','waiting',NULL,'{"after":{"id":"waiting","customer":"C","resource_type":"turning","hours":"10","volume":"1","due":"2097-02-01T00:00:00Z"}}');
INSERT INTO "audit_entries" VALUES(25,'2026-12-19 20:02:24.425681','MILLPOOL_OPERATOR_KEY','operator','created','allocation','proposed',NULL,'{}');
INSERT INTO "audit_entries" VALUES(26,'2026-12-19 20:02:24.463688','system','operator','succeeded','allocation','proposed',NULL,'{}');
INSERT INTO "audit_entries" VALUES(27,'2026-12-19 20:02:24.493672','MILLPOOL_OPERATOR_KEY','operator','created','key','key-of-S',NULL,'{"after":{"role":"supplier","supplier":"S","id":"key-of-S"}}');
INSERT INTO "audit_entries" VALUES(28,'2026-12-19 20:02:24.516992','MILLPOOL_OPERATOR_KEY','operator','created','webhook','erp',NULL,'{}');
CREATE TABLE customers (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	name TEXT, 
	time_zone TEXT, 
	location JSON, 
	CONSTRAINT uq_customers_id UNIQUE (id)
);
INSERT INTO "customers" VALUES(1,'C',1,'2026-12-19 20:02:23.693822','2026-12-19 20:02:23.693822',NULL,NULL,NULL);
CREATE TABLE deliveries (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	allocation TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	customer TEXT NOT NULL, 
	status TEXT NOT NULL, 
	truck INTEGER NOT NULL, 
	departure DATETIME NOT NULL, 
	arrival DATETIME NOT NULL, 
	load TEXT NOT NULL, 
	km TEXT NOT NULL, 
	cost TEXT NOT NULL, 
	truck_back DATETIME NOT NULL, 
	dispatched_at DATETIME, 
	delivered_at DATETIME, 
	CONSTRAINT fk_deliveries_allocation FOREIGN KEY(allocation) REFERENCES allocations (id), 
	CONSTRAINT fk_deliveries_customer FOREIGN KEY(customer) REFERENCES customers (id), 
	CONSTRAINT fk_deliveries_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id), 
	CONSTRAINT uq_deliveries_id UNIQUE (id)
);
INSERT INTO "deliveries" VALUES(1,'booked.D1','booked','T','C','delivered',1,'2097-01-11 00:30:00.000000','2097-01-11 01:30:00.000000','8.0','60','60.00','2097-01-11 02:30:00.000000','2026-12-19 20:02:24.381440','2026-12-19 20:02:24.381440');
INSERT INTO "deliveries" VALUES(2,'booked.D2','booked','T','C','booked',1,'2097-01-12 05:00:00.000000','2097-01-12 06:00:00.000000','7.0','60','60.00','2097-01-12 07:00:00.000000',NULL,NULL);
INSERT INTO "deliveries" VALUES(3,'booked.D3','booked','T','C','cancelled',1,'2097-01-16 01:30:00.000000','2097-01-16 02:30:00.000000','9.0','60','60.00','2097-01-16 03:30:00.000000',NULL,NULL);
CREATE TABLE distances (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	supplier TEXT NOT NULL, 
	customer TEXT NOT NULL, 
	km TEXT NOT NULL, 
	CONSTRAINT fk_distances_customer FOREIGN KEY(customer) REFERENCES customers (id) ON DELETE CASCADE, 
	CONSTRAINT fk_distances_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE, 
	CONSTRAINT uq_distances_supplier_customer UNIQUE (supplier, customer)
);
INSERT INTO "distances" VALUES(1,'S','C','60');
INSERT INTO "distances" VALUES(2,'T','C','60');
CREATE TABLE keys (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	role TEXT NOT NULL, 
	supplier TEXT, 
	customer TEXT, 
	name TEXT, 
	created_at DATETIME NOT NULL, 
	revoked_at DATETIME, 
	CONSTRAINT fk_keys_customer FOREIGN KEY(customer) REFERENCES customers (id) ON DELETE CASCADE, 
	CONSTRAINT fk_keys_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE, 
	CONSTRAINT uq_keys_digest UNIQUE (digest), 
	CONSTRAINT uq_keys_id UNIQUE (id)
);
INSERT INTO "keys" VALUES(1,'key-of-S','78062da8cb871665a16adabfac85c0d5da23e45012d7390a0d7b74af608021c0','supplier','S',NULL,NULL,'2026-12-19 20:02:24.493672',NULL);
CREATE TABLE lots (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	allocation TEXT NOT NULL, 
	"order" TEXT NOT NULL, 
	offer TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	customer TEXT NOT NULL, 
	delivery TEXT NOT NULL, 
	status TEXT NOT NULL, 
	resource_type TEXT NOT NULL, 
	share TEXT NOT NULL, 
	work_hours TEXT NOT NULL, 
	machine_hours TEXT NOT NULL, 
	volume TEXT NOT NULL, 
	production_cost TEXT NOT NULL, 
	transport_cost TEXT NOT NULL, 
	holding_cost TEXT NOT NULL, 
	start DATETIME NOT NULL, 
	finish DATETIME NOT NULL, 
	periods JSON NOT NULL, 
	CONSTRAINT fk_lots_allocation FOREIGN KEY(allocation) REFERENCES allocations (id), 
	CONSTRAINT fk_lots_customer FOREIGN KEY(customer) REFERENCES customers (id), 
	CONSTRAINT fk_lots_delivery FOREIGN KEY(delivery) REFERENCES deliveries (id), 
	CONSTRAINT fk_lots_offer FOREIGN KEY(offer) REFERENCES offers (id), 
	CONSTRAINT fk_lots_order FOREIGN KEY("order") REFERENCES orders (id), 
	CONSTRAINT fk_lots_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id), 
	CONSTRAINT uq_lots_id UNIQUE (id)
);
INSERT INTO "lots" VALUES(1,'booked.L1','booked','B1','night','T','C','booked.D1','delivered','turning','1.000000000000','12.5','12.50','8.0','1250.00','60.00','0.00','2097-01-07 22:00:00.000000','2097-01-11 00:30:00.000000','[[4008434400000000,4008702600000000]]');
INSERT INTO "lots" VALUES(2,'booked.L2','booked','B0','night','T','C','booked.D2','booked','turning','1.000000000000','12.5','12.50','7.0','1250.00','60.00','0.00','2097-01-11 00:30:00.000000','2097-01-12 05:00:00.000000','[[4008702600000000,4008805200000000]]');
INSERT INTO "lots" VALUES(3,'booked.L3','booked','B2','night','T','C','booked.D3','cancelled','turning','1.000000000000','12.5','12.50','9.0','1250.00','60.00','0.00','2097-01-12 05:00:00.000000','2097-01-16 01:30:00.000000','[[4008805200000000,4009138200000000]]');
CREATE TABLE offers (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	supplier TEXT NOT NULL, 
	resource_type TEXT NOT NULL, 
	resource_key TEXT NOT NULL, 
	status TEXT NOT NULL, 
	hours TEXT NOT NULL, 
	price_per_hour TEXT NOT NULL, 
	efficiency TEXT NOT NULL, 
	setup_hours TEXT NOT NULL, 
	min_lot_hours TEXT NOT NULL, 
	booked_hours TEXT NOT NULL, 
	bookings INTEGER NOT NULL, 
	reference TEXT, 
	valid_until DATETIME, 
	windows JSON, 
	shifts JSON, 
	CONSTRAINT fk_offers_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id), 
	CONSTRAINT uq_offers_id UNIQUE (id)
);
INSERT INTO "offers" VALUES(1,'lathe',2,'2026-12-19 20:02:23.693822','2026-12-19 20:02:24.401838','S','turning','turning','open','30','175.50','1.25','0.5','0','0',0,NULL,NULL,NULL,NULL);
INSERT INTO "offers" VALUES(2,'night',1,'2026-12-19 20:02:23.693822','2026-12-19 20:02:23.693822','T','turning','turning','open','100','100','1','0','1','25.00',1,'007','2097-01-27 20:00:00.000000',NULL,'{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}');
INSERT INTO "offers" VALUES(3,'spare',2,'2026-12-19 20:02:23.693822','2026-12-19 20:02:23.731882','T','turning','turning','withdrawn','100','100','1','0','0','0',0,NULL,NULL,'[{"start":"2097-01-19T12:00:00Z","end":"2097-01-19T22:00:00Z"}]',NULL);
CREATE TABLE orders (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	customer TEXT NOT NULL, 
	resource_type TEXT NOT NULL, 
	resource_key TEXT NOT NULL, 
	status TEXT NOT NULL, 
	hours TEXT NOT NULL, 
	volume TEXT NOT NULL, 
	due DATETIME NOT NULL, 
	excluded_suppliers JSON NOT NULL, 
	declined_by JSON NOT NULL, 
	unplaced JSON, 
	reference TEXT, 
	priority INTEGER, 
	max_suppliers INTEGER, 
	min_share TEXT, 
	CONSTRAINT fk_orders_customer FOREIGN KEY(customer) REFERENCES customers (id), 
	CONSTRAINT uq_orders_id UNIQUE (id)
);
INSERT INTO "orders" VALUES(1,'B0',2,'2026-12-19 20:02:23.693822','2026-12-19 20:02:24.277718','C','turning','turning','allocated','12.5','7','2097-01-23 16:00:00.000000','[]','[]',NULL,NULL,1,NULL,NULL);
INSERT INTO "orders" VALUES(2,'B1',3,'2026-12-19 20:02:23.693822','2026-12-19 20:02:24.381440','C','turning','turning','delivered','12.5','8','2097-01-23 16:00:00.000000','[]','[]',NULL,NULL,2,NULL,NULL);
INSERT INTO "orders" VALUES(3,'B2',3,'2026-12-19 20:02:23.693822','2026-12-19 20:02:24.341997','C','turning','turning','cancelled','12.5','9','2097-01-23 16:00:00.000000','[]','[]',NULL,NULL,3,NULL,NULL);
INSERT INTO "orders" VALUES(4,'impossible',1,'2026-12-19 20:02:23.693822','2026-12-19 20:02:23.693822','C','turning','turning','open','5000','1','2097-01-15 08:00:00.000000','["S"]','[]','{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 100 h","earliest_arrival":null}',NULL,NULL,NULL,'0.25');
INSERT INTO "orders" VALUES(5,'waiting',1,'2026-12-19 20:02:24.413139','2026-12-19 20:02:24.413139','C','turning','turning','open','10','1','2097-02-01 00:00:00.000000','[]','[]',NULL,NULL,NULL,NULL,NULL);
CREATE TABLE planned_deliveries (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	allocation TEXT NOT NULL, 
	id TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	customer TEXT NOT NULL, 
	truck INTEGER NOT NULL, 
	departure DATETIME NOT NULL, 
	arrival DATETIME NOT NULL, 
	load TEXT NOT NULL, 
	km TEXT NOT NULL, 
	cost TEXT NOT NULL, 
	CONSTRAINT fk_planned_deliveries_allocation FOREIGN KEY(allocation) REFERENCES allocations (id) ON DELETE CASCADE
);
INSERT INTO "planned_deliveries" VALUES(1,'booked','D1','T','C',1,'2097-01-11 00:30:00.000000','2097-01-11 01:30:00.000000','8.0','60','60.00');
INSERT INTO "planned_deliveries" VALUES(2,'booked','D2','T','C',1,'2097-01-12 05:00:00.000000','2097-01-12 06:00:00.000000','7.0','60','60.00');
INSERT INTO "planned_deliveries" VALUES(3,'booked','D3','T','C',1,'2097-01-16 01:30:00.000000','2097-01-16 02:30:00.000000','9.0','60','60.00');
INSERT INTO "planned_deliveries" VALUES(4,'proposed','D1','T','C',1,'2097-01-15 23:00:00.000000','2097-01-16 00:00:00.000000','1.0','60','60.00');
CREATE TABLE planned_lots (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	allocation TEXT NOT NULL, 
	id TEXT NOT NULL, 
	"order" TEXT NOT NULL, 
	offer TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	delivery TEXT NOT NULL, 
	share TEXT NOT NULL, 
	work_hours TEXT NOT NULL, 
	machine_hours TEXT NOT NULL, 
	volume TEXT NOT NULL, 
	production_cost TEXT NOT NULL, 
	transport_cost TEXT NOT NULL, 
	holding_cost TEXT NOT NULL, 
	start DATETIME NOT NULL, 
	finish DATETIME NOT NULL, 
	CONSTRAINT fk_planned_lots_allocation FOREIGN KEY(allocation) REFERENCES allocations (id) ON DELETE CASCADE
);
INSERT INTO "planned_lots" VALUES(1,'booked','L1','B1','night','T','D1','1.000000000000','12.5','12.50','8.0','1250.00','60.00','0.00','2097-01-07 22:00:00.000000','2097-01-11 00:30:00.000000');
INSERT INTO "planned_lots" VALUES(2,'booked','L2','B0','night','T','D2','1.000000000000','12.5','12.50','7.0','1250.00','60.00','0.00','2097-01-11 00:30:00.000000','2097-01-12 05:00:00.000000');
INSERT INTO "planned_lots" VALUES(3,'booked','L3','B2','night','T','D3','1.000000000000','12.5','12.50','9.0','1250.00','60.00','0.00','2097-01-12 05:00:00.000000','2097-01-16 01:30:00.000000');
INSERT INTO "planned_lots" VALUES(4,'proposed','L1','waiting','night','T','D1','1.000000000000','10','10.00','1.0','1000.00','60.00','0.00','2097-01-12 05:00:00.000000','2097-01-15 23:00:00.000000');
CREATE TABLE remembered_answers (
	digest TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	answer BLOB, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_remembered_answers PRIMARY KEY (digest)
);
CREATE TABLE sessions (
	digest TEXT NOT NULL, 
	key_digest TEXT NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_sessions PRIMARY KEY (digest)
);
CREATE TABLE suppliers (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	name TEXT, 
	time_zone TEXT, 
	location JSON, 
	truck_capacity TEXT NOT NULL, 
	freight_per_km TEXT NOT NULL, 
	speed_kmh TEXT NOT NULL, 
	holding_per_hour TEXT NOT NULL, 
	trucks INTEGER NOT NULL, 
	bookings INTEGER NOT NULL, 
	CONSTRAINT uq_suppliers_id UNIQUE (id)
);
INSERT INTO "suppliers" VALUES(1,'S',1,'2026-12-19 20:02:23.693822','2026-12-19 20:02:23.693822','南京机械','Asia/Shanghai','{"lat":32.06,"lon":118.79}','10','1','60','0.10',2,0);
INSERT INTO "suppliers" VALUES(2,'T',1,'2026-12-19 20:02:23.693822','2026-12-19 20:02:23.693822',NULL,NULL,NULL,'10','1','60','0',1,1);
CREATE TABLE webhook_messages (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	webhook TEXT NOT NULL, 
	event TEXT NOT NULL, 
	allocation TEXT NOT NULL, 
	status TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	next_attempt_at DATETIME, 
	last_error TEXT, 
	CONSTRAINT fk_webhook_messages_webhook FOREIGN KEY(webhook) REFERENCES webhooks (id) ON DELETE CASCADE, 
	CONSTRAINT uq_webhook_messages_id UNIQUE (id)
);
CREATE TABLE webhooks (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	url TEXT NOT NULL, 
	secret TEXT NOT NULL, 
	events JSON NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT uq_webhooks_id UNIQUE (id)
);
INSERT INTO "webhooks" VALUES(1,'erp','https://erp.example.com/','whsec_ItyW+EkGgMMOguBXFKngO0xS/vISM9L/93+8XzcHGcw=','["allocation.cancelled"]','2026-12-19 20:02:24.516992');
CREATE INDEX ix_allocations_status_seq ON allocations (status, seq);
CREATE INDEX ix_audit_entries_key_seq ON audit_entries ("key", seq);
CREATE INDEX ix_audit_entries_kind_seq ON audit_entries (kind, seq);
CREATE INDEX ix_audit_entries_record_seq ON audit_entries (record, seq);
CREATE INDEX ix_remembered_answers_created_at ON remembered_answers (created_at);
CREATE INDEX ix_sessions_expires_at ON sessions (expires_at);
CREATE INDEX ix_deliveries_allocation_seq ON deliveries (allocation, seq);
CREATE INDEX ix_deliveries_customer_seq ON deliveries (customer, seq);
CREATE INDEX ix_deliveries_status_seq ON deliveries (status, seq);
CREATE INDEX ix_deliveries_supplier_seq ON deliveries (supplier, seq);
CREATE INDEX ix_deliveries_truck_back ON deliveries (truck_back);
CREATE INDEX ix_distances_customer_seq ON distances (customer, seq);
CREATE INDEX ix_distances_supplier_seq ON distances (supplier, seq);
CREATE INDEX ix_keys_customer_seq ON keys (customer, seq);
CREATE INDEX ix_keys_supplier_seq ON keys (supplier, seq);
CREATE INDEX ix_offers_reference_seq ON offers (reference, seq);
CREATE INDEX ix_offers_resource_key_seq ON offers (resource_key, seq);
CREATE INDEX ix_offers_status_seq ON offers (status, seq);
CREATE INDEX ix_offers_supplier_seq ON offers (supplier, seq);
CREATE UNIQUE INDEX uq_offers_reference ON offers (supplier, reference) WHERE status <> 'withdrawn';
CREATE INDEX ix_orders_customer_seq ON orders (customer, seq);
CREATE INDEX ix_orders_customer_status_seq ON orders (customer, status, seq);
CREATE INDEX ix_orders_reference_seq ON orders (reference, seq);
CREATE INDEX ix_orders_resource_key_seq ON orders (resource_key, seq);
CREATE INDEX ix_orders_status_seq ON orders (status, seq);
CREATE UNIQUE INDEX uq_orders_reference ON orders (customer, reference) WHERE status <> 'cancelled';
CREATE INDEX ix_planned_deliveries_allocation_seq ON planned_deliveries (allocation, seq);
CREATE INDEX ix_planned_lots_allocation_seq ON planned_lots (allocation, seq);
CREATE INDEX ix_webhook_messages_next_attempt_at ON webhook_messages (next_attempt_at);
CREATE INDEX ix_webhook_messages_webhook_seq ON webhook_messages (webhook, seq);
CREATE INDEX ix_lots_allocation_seq ON lots (allocation, seq);
CREATE INDEX ix_lots_customer_seq ON lots (customer, seq);
CREATE INDEX ix_lots_delivery_seq ON lots (delivery, seq);
CREATE INDEX ix_lots_finish ON lots (finish);
CREATE INDEX ix_lots_offer_seq ON lots (offer, seq);
CREATE INDEX ix_lots_order_seq ON lots ("order", seq);
CREATE INDEX ix_lots_status_seq ON lots (status, seq);
CREATE INDEX ix_lots_supplier_seq ON lots (supplier, seq);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('suppliers',2);
INSERT INTO "sqlite_sequence" VALUES('customers',1);
INSERT INTO "sqlite_sequence" VALUES('offers',3);
INSERT INTO "sqlite_sequence" VALUES('orders',5);
INSERT INTO "sqlite_sequence" VALUES('distances',2);
INSERT INTO "sqlite_sequence" VALUES('audit_entries',28);
INSERT INTO "sqlite_sequence" VALUES('allocations',2);
INSERT INTO "sqlite_sequence" VALUES('planned_lots',4);
INSERT INTO "sqlite_sequence" VALUES('planned_deliveries',4);
INSERT INTO "sqlite_sequence" VALUES('deliveries',3);
INSERT INTO "sqlite_sequence" VALUES('lots',3);
INSERT INTO "sqlite_sequence" VALUES('keys',1);
INSERT INTO "sqlite_sequence" VALUES('webhooks',1);
COMMIT;
