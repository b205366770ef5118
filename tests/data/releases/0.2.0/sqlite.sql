BEGIN TRANSACTION;
CREATE TABLE advice (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	offer TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	accepted_at DATETIME NOT NULL, 
	finding JSON NOT NULL, 
	CONSTRAINT fk_advice_offer FOREIGN KEY(offer) REFERENCES offers (id) ON DELETE CASCADE, 
	CONSTRAINT fk_advice_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE
);
INSERT INTO "advice" VALUES(2,'lathe','S','2026-12-21 07:25:17.089623','{"offer":"lathe","supplier":"S","resource_type":"turning","price_per_hour":"180.125","reason":"price","detail":"Other shops were cheaper, freight included.","cut":null,"missing_capabilities":[]}');
INSERT INTO "advice" VALUES(3,'dear','U','2026-12-21 07:25:17.776262','{"offer":"dear","supplier":"U","resource_type":"sawing","price_per_hour":"500.00","reason":"price","detail":"The work that it could do went to the shop''s other machines.","cut":null,"missing_capabilities":[]}');
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0006');
CREATE TABLE allocation_documents (
	allocation TEXT NOT NULL, 
	problem TEXT NOT NULL, 
	basis JSON NOT NULL, 
	summary JSON, advice JSON, 
	CONSTRAINT pk_allocation_documents PRIMARY KEY (allocation), 
	CONSTRAINT fk_allocation_documents_allocation FOREIGN KEY(allocation) REFERENCES allocations (id) ON DELETE CASCADE
);
INSERT INTO "allocation_documents" VALUES('booked','{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"C","time_zone":"UTC"}],"distances":[{"supplier":"S","customer":"C","km":60},{"supplier":"T","customer":"C","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"180.125","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":100,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}],"orders":[{"id":"B0","customer":"C","resource_type":"turning","hours":12.5,"volume":7,"due":"2097-01-23T16:00:00Z","priority":1,"excluded_suppliers":[]},{"id":"B1","customer":"C","resource_type":"turning","hours":12.5,"volume":8,"due":"2097-01-23T16:00:00Z","priority":2,"excluded_suppliers":[]},{"id":"B2","customer":"C","resource_type":"turning","hours":12.5,"volume":9,"due":"2097-01-23T16:00:00Z","priority":3,"excluded_suppliers":[]},{"id":"impossible","customer":"C","resource_type":"turning","hours":5000,"volume":1,"due":"2097-01-15T08:00:00Z","min_share":0.25,"excluded_suppliers":["S"]}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3}}','{"orders":{"B0":[1,1],"B1":[2,1],"B2":[3,1],"impossible":[4,1]},"time_zone":"UTC"}','{"format_version":1,"cost":{"production":"3750.00","transport":"180.00","holding":"0.00","total":"3930.00"},"lower_bound":"3930.00","gap":0.0,"hours_placed":37.5,"hours_ceiling":37.5,"unplaced":[{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 100 h","step":null,"earliest_arrival":null}],"orders":[{"split":[{"supplier":"T","share":1,"work_hours":12.5,"steps":[1]}],"arrival":"2097-01-11T01:30:00Z","days_late":0,"cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B0","customer":"C"},{"split":[{"supplier":"T","share":1,"work_hours":12.5,"steps":[1]}],"arrival":"2097-01-12T06:00:00Z","days_late":0,"cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B1","customer":"C"},{"split":[{"supplier":"T","share":1,"work_hours":12.5,"steps":[1]}],"arrival":"2097-01-16T02:30:00Z","days_late":0,"cost":{"production":"1250.00","transport":"60.00","holding":"0.00","total":"1310.00"},"order":"B2","customer":"C"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"3930.00","booked_hours":37.5,"offered_hours":100,"utilisation":0.375}],"changes":[],"stranded":[],"solver":{"algorithm":"hybrid","seed":0,"iterations":0,"seconds":0.034,"stop_reason":"gap_closed","history":[{"seconds":0.018,"total":"3930.00","orders_placed":3}]}}','[{"offer":"lathe","supplier":"S","resource_type":"turning","price_per_hour":"180.125","reason":"price","detail":"Other shops were cheaper, freight included.","cut":null,"missing_capabilities":[]}]');
INSERT INTO "allocation_documents" VALUES('steps','{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1},{"id":"U","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1},{"id":"V","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"D","time_zone":"UTC"}],"distances":[{"supplier":"U","customer":"D","km":60},{"supplier":"V","customer":"D","km":60}],"supplier_distances":[{"supplier":"U","to":"V","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"175.50","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":75,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","windows":[{"start":"2097-01-07T00:00:00Z","end":"2097-01-07T22:00:00Z"},{"start":"2097-01-12T05:00:00Z","end":"9999-01-01T00:00:00Z"}],"shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}},{"id":"saw","supplier":"U","resource_type":"sawing","hours":100,"price_per_hour":"100.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"capabilities":["AS9100"]},{"id":"dear","supplier":"U","resource_type":"sawing","hours":100,"price_per_hour":"500.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"capabilities":["AS9100"]},{"id":"oven","supplier":"V","resource_type":"hardening","hours":100,"price_per_hour":"50.00","efficiency":1,"setup_hours":0,"min_lot_hours":0}],"orders":[{"id":"shaft","customer":"D","quantity":40,"steps":[{"resource_type":"sawing","minutes_per_piece":6,"wait_hours":0,"requires":[]},{"resource_type":"hardening","hours":4,"wait_hours":2,"requires":[]}],"resource_type":"sawing","hours":8,"volume":1,"due":"2097-01-15T08:00:00Z","part":"泵轴","notes":"Rev. C","excluded_suppliers":[]}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3},"booked_trips":[{"start":"2097-01-11T00:30:00Z","end":"2097-01-11T02:30:00Z","supplier":"T","truck":1},{"start":"2097-01-12T05:00:00Z","end":"2097-01-12T07:00:00Z","supplier":"T","truck":1}]}','{"orders":{"shaft":[5,1]},"time_zone":"UTC"}','{"format_version":1,"cost":{"production":"600.00","transport":"120.00","holding":"0.00","total":"720.00"},"lower_bound":"720.00","gap":0.0,"hours_placed":8,"hours_ceiling":8,"unplaced":[],"orders":[{"split":[{"supplier":"U","share":0.5,"work_hours":4,"steps":[1]},{"supplier":"V","share":0.5,"work_hours":4,"steps":[2]}],"arrival":"2097-01-07T12:00:00Z","days_late":0,"cost":{"production":"600.00","transport":"120.00","holding":"0.00","total":"720.00"},"order":"shaft","customer":"D"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"0.00","booked_hours":0,"offered_hours":75,"utilisation":0.0},{"supplier":"U","revenue":"460.00","booked_hours":4,"offered_hours":200,"utilisation":0.02},{"supplier":"V","revenue":"260.00","booked_hours":4,"offered_hours":100,"utilisation":0.04}],"changes":[],"stranded":[],"solver":{"algorithm":"hybrid","seed":0,"iterations":0,"seconds":0.074,"stop_reason":"gap_closed","history":[{"seconds":0.014,"total":"720.00","orders_placed":1}]}}','[{"offer":"lathe","supplier":"S","resource_type":"turning","price_per_hour":"175.50","reason":"no_demand","detail":"No order that was open to it needed its type of work.","cut":null,"missing_capabilities":[]},{"offer":"night","supplier":"T","resource_type":"turning","price_per_hour":"100.00","reason":"no_demand","detail":"No order that was open to it needed its type of work.","cut":null,"missing_capabilities":[]},{"offer":"dear","supplier":"U","resource_type":"sawing","price_per_hour":"500.00","reason":"price","detail":"The work that it could do went to the shop''s other machines.","cut":null,"missing_capabilities":[]}]');
INSERT INTO "allocation_documents" VALUES('proposed','{"suppliers":[{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.10","trucks":2},{"id":"T","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1},{"id":"U","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1},{"id":"V","time_zone":"UTC","truck_capacity":10,"freight_per_km":"1.00","speed_kmh":60,"holding_per_hour":"0.00","trucks":1}],"customers":[{"id":"C","time_zone":"UTC"},{"id":"D","time_zone":"UTC"}],"distances":[{"supplier":"S","customer":"C","km":60},{"supplier":"T","customer":"C","km":60},{"supplier":"U","customer":"D","km":60},{"supplier":"V","customer":"D","km":60}],"offers":[{"id":"lathe","supplier":"S","resource_type":"turning","hours":30,"price_per_hour":"175.50","efficiency":1.25,"setup_hours":0.5,"min_lot_hours":0},{"id":"night","supplier":"T","resource_type":"turning","hours":75,"price_per_hour":"100.00","reference":"007","efficiency":1,"setup_hours":0,"min_lot_hours":1,"valid_until":"2097-01-27T20:00:00Z","windows":[{"start":"2097-01-07T00:00:00Z","end":"2097-01-07T22:00:00Z"},{"start":"2097-01-12T05:00:00Z","end":"9999-01-01T00:00:00Z"}],"shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}},{"id":"saw","supplier":"U","resource_type":"sawing","hours":96,"price_per_hour":"100.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"windows":[{"start":"2097-01-07T04:00:00Z","end":"2097-02-09T08:00:00Z"},{"start":"2097-02-09T16:00:00Z","end":"9999-01-01T00:00:00Z"}],"capabilities":["AS9100"]},{"id":"dear","supplier":"U","resource_type":"sawing","hours":100,"price_per_hour":"500.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"capabilities":["AS9100"]},{"id":"oven","supplier":"V","resource_type":"hardening","hours":96,"price_per_hour":"50.00","efficiency":1,"setup_hours":0,"min_lot_hours":0,"windows":[{"start":"2097-01-07T00:00:00Z","end":"2097-01-07T05:00:00Z"},{"start":"2097-01-07T09:00:00Z","end":"9999-01-01T00:00:00Z"}]}],"orders":[{"id":"impossible","customer":"C","resource_type":"turning","hours":5000,"volume":1,"due":"2097-01-15T08:00:00Z","min_share":0.25,"excluded_suppliers":["S"]},{"id":"asked","customer":"D","resource_type":"sawing","hours":10,"volume":1,"due":"2097-01-15T08:00:00Z","invite_quotes":true,"excluded_suppliers":[]},{"id":"waiting","customer":"C","resource_type":"turning","hours":10,"volume":1,"due":"2097-02-01T00:00:00Z","excluded_suppliers":[]}],"quotes":[{"id":"quote","order":"asked","step":1,"offer":"saw","hours":8,"price":"700.00"}],"format_version":1,"start":"2097-01-07T00:00:00Z","rules":{"min_share":0.1,"billing_step_hours":0.25,"volume_step":0.1,"sequencing":"optimized","split_deliveries":true,"road_factor":1.3},"booked_trips":[{"start":"2097-01-11T00:30:00Z","end":"2097-01-11T02:30:00Z","supplier":"T","truck":1},{"start":"2097-01-12T05:00:00Z","end":"2097-01-12T07:00:00Z","supplier":"T","truck":1},{"start":"2097-01-07T11:00:00Z","end":"2097-01-07T13:00:00Z","supplier":"V","truck":1},{"start":"2097-01-07T04:00:00Z","end":"2097-01-07T06:00:00Z","supplier":"U","truck":1}]}','{"orders":{"impossible":[4,1],"asked":[6,1],"waiting":[7,1]},"time_zone":"UTC"}','{"format_version":1,"cost":{"production":"1700.00","transport":"120.00","holding":"0.00","total":"1820.00"},"lower_bound":"1818.08","gap":0.00105495,"hours_placed":20,"hours_ceiling":20,"unplaced":[{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 75 h","step":null,"earliest_arrival":null}],"orders":[{"split":[{"supplier":"U","share":1,"work_hours":10,"steps":[1]}],"arrival":"2097-01-07T13:00:00Z","days_late":0,"cost":{"production":"700.00","transport":"60.00","holding":"0.00","total":"760.00"},"order":"asked","customer":"D"},{"split":[{"supplier":"T","share":1,"work_hours":10,"steps":[1]}],"arrival":"2097-01-16T00:00:00Z","days_late":0,"cost":{"production":"1000.00","transport":"60.00","holding":"0.00","total":"1060.00"},"order":"waiting","customer":"C"}],"suppliers":[{"supplier":"S","revenue":"0.00","booked_hours":0,"offered_hours":30,"utilisation":0.0},{"supplier":"T","revenue":"1060.00","booked_hours":10,"offered_hours":75,"utilisation":0.133333},{"supplier":"U","revenue":"760.00","booked_hours":8,"offered_hours":196,"utilisation":0.040816},{"supplier":"V","revenue":"0.00","booked_hours":0,"offered_hours":96,"utilisation":0.0}],"changes":[],"stranded":[],"solver":{"algorithm":"hybrid","seed":0,"iterations":10,"seconds":0.415,"stop_reason":"max_iterations","history":[{"seconds":0.014,"total":"1820.00","orders_placed":2}]}}','[{"offer":"lathe","supplier":"S","resource_type":"turning","price_per_hour":"175.50","reason":"price","detail":"Other shops were cheaper, freight included.","cut":null,"missing_capabilities":[]},{"offer":"dear","supplier":"U","resource_type":"sawing","price_per_hour":"500.00","reason":"price","detail":"The work that it could do went to the shop''s other machines.","cut":null,"missing_capabilities":[]},{"offer":"oven","supplier":"V","resource_type":"hardening","price_per_hour":"50.00","reason":"no_demand","detail":"No order that was open to it needed its type of work.","cut":null,"missing_capabilities":[]}]');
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
	accepted_at DATETIME, requeued_at DATETIME, replan BOOLEAN DEFAULT 0 NOT NULL, accept_partial BOOLEAN DEFAULT 0 NOT NULL, skipped JSON DEFAULT '[]' NOT NULL, 
	CONSTRAINT uq_allocations_id UNIQUE (id)
);
INSERT INTO "allocations" VALUES(1,'booked','succeeded','{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}','2097-01-07 00:00:00.000000','2026-12-21 07:25:16.528525',4,1,0,1.0,0,0,0,3,'3930.00',0.0,0.034,NULL,NULL,NULL,NULL,NULL,'2026-12-21 07:25:16.555234','2026-12-21 07:25:17.063926','2026-12-21 07:25:17.089623',NULL,0,0,'[]');
INSERT INTO "allocations" VALUES(2,'steps','succeeded','{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}','2097-01-07 00:00:00.000000','2026-12-21 07:25:17.645320',1,1,0,1.0,0,0,0,1,'720.00',0.0,0.074,NULL,NULL,NULL,NULL,NULL,'2026-12-21 07:25:17.663882','2026-12-21 07:25:17.752829','2026-12-21 07:25:17.776262',NULL,0,0,'[]');
INSERT INTO "allocations" VALUES(3,'proposed','succeeded','{"algorithm":"hybrid","time_limit_seconds":null,"max_iterations":10,"seed":0,"genetic":{"population":200,"generations":350,"bits":10,"crossover_rate":0.8,"mutation_rate":0.3,"tournament_share":0.6,"niche_distance":5.0,"fitness_scale":10000000.0}}','2097-01-07 00:00:00.000000','2026-12-21 07:25:17.931146',3,1,10,1.0,0,0,0,2,'1820.00',0.00105495,0.415,NULL,NULL,NULL,NULL,NULL,'2026-12-21 07:25:17.948740','2026-12-21 07:25:18.381732',NULL,NULL,0,0,'[]');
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
INSERT INTO "audit_entries" VALUES(1,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','supplier','S',NULL,'{"after":{"id":"S","name":"南京机械","location":{"lat":32.06,"lon":118.79},"time_zone":"Asia/Shanghai","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0.10","trucks":2}}');
INSERT INTO "audit_entries" VALUES(2,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','supplier','T',NULL,'{"after":{"id":"T","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0","trucks":1}}');
INSERT INTO "audit_entries" VALUES(3,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','customer','C',NULL,'{"after":{"id":"C"}}');
INSERT INTO "audit_entries" VALUES(4,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','offer','lathe',NULL,'{"after":{"id":"lathe","supplier":"S","resource_type":"turning","hours":"30","price_per_hour":"180.125","efficiency":"1.25","setup_hours":"0.5","min_lot_hours":"0"}}');
INSERT INTO "audit_entries" VALUES(5,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','offer','night',NULL,'{"after":{"id":"night","supplier":"T","resource_type":"turning","hours":"100","price_per_hour":"100","reference":"007","efficiency":"1","setup_hours":"0","min_lot_hours":"1","valid_until":"2097-01-27T20:00:00Z","shifts":{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}}}');
INSERT INTO "audit_entries" VALUES(6,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','offer','spare',NULL,'{"after":{"id":"spare","supplier":"T","resource_type":"turning","hours":"100","price_per_hour":"100","efficiency":"1","setup_hours":"0","min_lot_hours":"0","windows":[{"start":"2097-01-19T12:00:00Z","end":"2097-01-19T22:00:00Z"}]}}');
INSERT INTO "audit_entries" VALUES(7,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','order','B0',NULL,'{"after":{"id":"B0","customer":"C","resource_type":"turning","hours":"12.5","volume":"7","due":"2097-01-23T16:00:00Z","priority":1}}');
INSERT INTO "audit_entries" VALUES(8,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','order','B1',NULL,'{"after":{"id":"B1","customer":"C","resource_type":"turning","hours":"12.5","volume":"8","due":"2097-01-23T16:00:00Z","priority":2}}');
INSERT INTO "audit_entries" VALUES(9,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','order','B2',NULL,'{"after":{"id":"B2","customer":"C","resource_type":"turning","hours":"12.5","volume":"9","due":"2097-01-23T16:00:00Z","priority":3}}');
INSERT INTO "audit_entries" VALUES(10,'2026-12-21 07:25:16.457685','MILLPOOL_OPERATOR_KEY','operator','created','order','impossible',NULL,'{"after":{"id":"impossible","customer":"C","resource_type":"turning","hours":"5000","volume":"1","due":"2097-01-15T08:00:00Z","min_share":"0.25","excluded_suppliers":["S"]}}');
INSERT INTO "audit_entries" VALUES(11,'2026-12-21 07:25:16.484136','MILLPOOL_OPERATOR_KEY','operator','withdrawn','offer','spare',NULL,'{"before":{"status":"open"},"after":{"status":"withdrawn"}}');
INSERT INTO "audit_entries" VALUES(12,'2026-12-21 07:25:16.528525','MILLPOOL_OPERATOR_KEY','operator','created','allocation','booked',NULL,'{}');
INSERT INTO "audit_entries" VALUES(13,'2026-12-21 07:25:17.063926','system','operator','succeeded','allocation','booked',NULL,'{}');
INSERT INTO "audit_entries" VALUES(14,'2026-12-21 07:25:17.089623','MILLPOOL_OPERATOR_KEY','operator','allocated','order','B0',NULL,'{"allocation":"booked"}');
INSERT INTO "audit_entries" VALUES(15,'2026-12-21 07:25:17.089623','MILLPOOL_OPERATOR_KEY','operator','allocated','order','B1',NULL,'{"allocation":"booked"}');
INSERT INTO "audit_entries" VALUES(16,'2026-12-21 07:25:17.089623','MILLPOOL_OPERATOR_KEY','operator','allocated','order','B2',NULL,'{"allocation":"booked"}');
INSERT INTO "audit_entries" VALUES(17,'2026-12-21 07:25:17.089623','MILLPOOL_OPERATOR_KEY','operator','accepted','allocation','booked',NULL,'{}');
INSERT INTO "audit_entries" VALUES(18,'2026-12-21 07:25:17.501013','MILLPOOL_OPERATOR_KEY','operator','cancelled','lot','booked.L3',NULL,'{"order":"B2"}');
INSERT INTO "audit_entries" VALUES(19,'2026-12-21 07:25:17.501013','MILLPOOL_OPERATOR_KEY','operator','cancelled','delivery','booked.D3',NULL,'{}');
INSERT INTO "audit_entries" VALUES(20,'2026-12-21 07:25:17.501013','MILLPOOL_OPERATOR_KEY','operator','cancelled','order','B2',NULL,'{"before":{"status":"allocated"},"after":{"status":"cancelled"}}');
INSERT INTO "audit_entries" VALUES(21,'2026-12-21 07:25:17.575071','MILLPOOL_OPERATOR_KEY','operator','delivered','delivery','booked.D1',NULL,'{"before":{"dispatched_at":null,"delivered_at":null},"after":{"dispatched_at":"2026-12-21T07:25:17.575071Z","delivered_at":"2026-12-21T07:25:17.575071Z"}}');
INSERT INTO "audit_entries" VALUES(22,'2026-12-21 07:25:17.575071','MILLPOOL_OPERATOR_KEY','operator','delivered','order','B0',NULL,'{}');
INSERT INTO "audit_entries" VALUES(23,'2026-12-21 07:25:17.603646','MILLPOOL_OPERATOR_KEY','operator','changed','offer','lathe',NULL,'{"before":{"price_per_hour":"180.125"},"after":{"price_per_hour":"175.50"}}');
INSERT INTO "audit_entries" VALUES(24,'2026-12-21 07:25:17.618175','MILLPOOL_OPERATOR_KEY','operator','created','supplier','U',NULL,'{"after":{"id":"U","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0","trucks":1}}');
INSERT INTO "audit_entries" VALUES(25,'2026-12-21 07:25:17.618175','MILLPOOL_OPERATOR_KEY','operator','created','supplier','V',NULL,'{"after":{"id":"V","truck_capacity":"10","freight_per_km":"1","speed_kmh":"60","holding_per_hour":"0","trucks":1}}');
INSERT INTO "audit_entries" VALUES(26,'2026-12-21 07:25:17.618175','MILLPOOL_OPERATOR_KEY','operator','created','customer','D',NULL,'{"after":{"id":"D"}}');
INSERT INTO "audit_entries" VALUES(27,'2026-12-21 07:25:17.618175','MILLPOOL_OPERATOR_KEY','operator','created','offer','saw',NULL,'{"after":{"id":"saw","supplier":"U","resource_type":"sawing","hours":"100","price_per_hour":"100","efficiency":"1","setup_hours":"0","min_lot_hours":"0","capabilities":["AS9100"]}}');
INSERT INTO "audit_entries" VALUES(28,'2026-12-21 07:25:17.618175','MILLPOOL_OPERATOR_KEY','operator','created','offer','dear',NULL,'{"after":{"id":"dear","supplier":"U","resource_type":"sawing","hours":"100","price_per_hour":"500","efficiency":"1","setup_hours":"0","min_lot_hours":"0","capabilities":["AS9100"]}}');
INSERT INTO "audit_entries" VALUES(29,'2026-12-21 07:25:17.618175','MILLPOOL_OPERATOR_KEY','operator','created','offer','oven',NULL,'{"after":{"id":"oven","supplier":"V","resource_type":"hardening","hours":"100","price_per_hour":"50","efficiency":"1","setup_hours":"0","min_lot_hours":"0"}}');
INSERT INTO "audit_entries" VALUES(30,'2026-12-21 07:25:17.618175','MILLPOOL_OPERATOR_KEY','operator','created','order','shaft',NULL,'{"after":{"id":"shaft","customer":"D","quantity":40,"steps":[{"resource_type":"sawing","hours":null,"minutes_per_piece":"6","setup_hours":null,"wait_hours":"0","requires":[]},{"resource_type":"hardening","hours":"4","minutes_per_piece":null,"setup_hours":null,"wait_hours":"2","requires":[]}],"resource_type":"sawing","hours":"8","volume":"1","due":"2097-01-15T08:00:00Z","part":"泵轴","notes":"Rev. C"}}');
INSERT INTO "audit_entries" VALUES(31,'2026-12-21 07:25:17.618175','MILLPOOL_OPERATOR_KEY','operator','created','order','asked',NULL,'{"after":{"id":"asked","customer":"D","resource_type":"sawing","hours":"10","volume":"1","due":"2097-01-15T08:00:00Z","invite_quotes":true}}');
INSERT INTO "audit_entries" VALUES(32,'2026-12-21 07:25:17.618175','MILLPOOL_OPERATOR_KEY','operator','quoted','offer','saw',NULL,'{"quote":{"id":"quote","order":"asked","step":1,"hours":"8","price":"700.00"}}');
INSERT INTO "audit_entries" VALUES(33,'2026-12-21 07:25:17.645320','MILLPOOL_OPERATOR_KEY','operator','created','allocation','steps',NULL,'{}');
INSERT INTO "audit_entries" VALUES(34,'2026-12-21 07:25:17.752829','system','operator','succeeded','allocation','steps',NULL,'{}');
INSERT INTO "audit_entries" VALUES(35,'2026-12-21 07:25:17.776262','MILLPOOL_OPERATOR_KEY','operator','allocated','order','shaft',NULL,'{"allocation":"steps"}');
INSERT INTO "audit_entries" VALUES(36,'2026-12-21 07:25:17.776262','MILLPOOL_OPERATOR_KEY','operator','accepted','allocation','steps',NULL,'{}');
INSERT INTO "audit_entries" VALUES(37,'2026-12-21 07:25:17.831182','MILLPOOL_OPERATOR_KEY','operator','outage','offer','saw',NULL,'{"outage":"service","before":null,"after":{"start":"2097-02-09T08:00:00Z","end":"2097-02-09T16:00:00Z"}}');
INSERT INTO "audit_entries" VALUES(38,'2026-12-21 07:25:17.857170','MILLPOOL_OPERATOR_KEY','operator','progress','lot','steps.L1',NULL,'{"before":{"done_hours":null,"done_pieces":null,"progress_at":null},"after":{"done_hours":"0","done_pieces":0,"progress_at":"2097-01-07T00:00:00Z"}}');
INSERT INTO "audit_entries" VALUES(39,'2026-12-21 07:25:17.878204','MILLPOOL_OPERATOR_KEY','operator','delayed','delivery','steps.T1',NULL,'{"before":{"arrival":null},"after":{"arrival":"2097-01-07T05:00:00Z"}}');
INSERT INTO "audit_entries" VALUES(40,'2026-12-21 07:25:17.904861','MILLPOOL_OPERATOR_KEY','operator','changed timetable','allocation','timetable',NULL,'{"after":{"days":["mon"],"times":["06:00"],"accept":false,"replan":true,"lead_hours":1,"time_limit_seconds":10.0,"rules":{}}}');
INSERT INTO "audit_entries" VALUES(41,'2026-12-21 07:25:17.913788','MILLPOOL_OPERATOR_KEY','operator','saved mapping','key','MILLPOOL_OPERATOR_KEY',NULL,'{}');
INSERT INTO "audit_entries" VALUES(42,'2026-12-21 07:25:17.921566','MILLPOOL_OPERATOR_KEY','operator','created','order','waiting',NULL,'{"after":{"id":"waiting","customer":"C","resource_type":"turning","hours":"10","volume":"1","due":"2097-02-01T00:00:00Z"}}');
INSERT INTO "audit_entries" VALUES(43,'2026-12-21 07:25:17.931146','MILLPOOL_OPERATOR_KEY','operator','created','allocation','proposed',NULL,'{}');
INSERT INTO "audit_entries" VALUES(44,'2026-12-21 07:25:18.381732','system','operator','succeeded','allocation','proposed',NULL,'{}');
INSERT INTO "audit_entries" VALUES(45,'2026-12-21 07:25:18.415409','MILLPOOL_OPERATOR_KEY','operator','created','key','key-of-S',NULL,'{"after":{"role":"supplier","supplier":"S","id":"key-of-S"}}');
INSERT INTO "audit_entries" VALUES(46,'2026-12-21 07:25:18.440574','MILLPOOL_OPERATOR_KEY','operator','created','webhook','erp',NULL,'{}');
CREATE TABLE customers (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	name TEXT, 
	time_zone TEXT, 
	location JSON, address TEXT, dock JSON, 
	CONSTRAINT uq_customers_id UNIQUE (id)
);
INSERT INTO "customers" VALUES(1,'C',1,'2026-12-21 07:25:16.457685','2026-12-21 07:25:16.457685',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "customers" VALUES(2,'D',1,'2026-12-21 07:25:17.618175','2026-12-21 07:25:17.618175',NULL,NULL,NULL,NULL,NULL);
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
	delivered_at DATETIME, delayed_to DATETIME, expected_departure DATETIME, expected_arrival DATETIME, expected_back DATETIME, 
	CONSTRAINT fk_deliveries_allocation FOREIGN KEY(allocation) REFERENCES allocations (id), 
	CONSTRAINT fk_deliveries_customer FOREIGN KEY(customer) REFERENCES customers (id), 
	CONSTRAINT fk_deliveries_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id), 
	CONSTRAINT uq_deliveries_id UNIQUE (id)
);
INSERT INTO "deliveries" VALUES(1,'booked.D1','booked','T','C','delivered',1,'2097-01-11 00:30:00.000000','2097-01-11 01:30:00.000000','7.0','60','60.00','2097-01-11 02:30:00.000000','2026-12-21 07:25:17.575071','2026-12-21 07:25:17.575071',NULL,'2097-01-11 00:30:00.000000','2026-12-21 07:25:17.575071','2097-01-11 02:30:00.000000');
INSERT INTO "deliveries" VALUES(2,'booked.D2','booked','T','C','booked',1,'2097-01-12 05:00:00.000000','2097-01-12 06:00:00.000000','8.0','60','60.00','2097-01-12 07:00:00.000000',NULL,NULL,NULL,'2097-01-12 05:00:00.000000','2097-01-12 06:00:00.000000','2097-01-12 07:00:00.000000');
INSERT INTO "deliveries" VALUES(3,'booked.D3','booked','T','C','cancelled',1,'2097-01-16 01:30:00.000000','2097-01-16 02:30:00.000000','9.0','60','60.00','2097-01-16 03:30:00.000000',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(4,'steps.D1','steps','V','D','booked',1,'2097-01-07 11:00:00.000000','2097-01-07 12:00:00.000000','1.0','60','60.00','2097-01-07 13:00:00.000000',NULL,NULL,NULL,'2097-01-07 11:00:00.000000','2097-01-07 12:00:00.000000','2097-01-07 13:00:00.000000');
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
INSERT INTO "distances" VALUES(3,'U','D','60');
INSERT INTO "distances" VALUES(4,'V','D','60');
CREATE TABLE held_files (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	upload TEXT NOT NULL, 
	holder TEXT NOT NULL, 
	name TEXT NOT NULL, 
	supplier TEXT, 
	customer TEXT, 
	expires_at DATETIME NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT fk_held_files_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE, 
	CONSTRAINT fk_held_files_customer FOREIGN KEY(customer) REFERENCES customers (id) ON DELETE CASCADE
);
CREATE TABLE history_entries (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	supplier TEXT, 
	customer TEXT, 
	at DATETIME NOT NULL, 
	event TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	detail TEXT NOT NULL, 
	"order" TEXT, 
	"before" JSON, 
	"after" JSON, 
	CONSTRAINT fk_history_entries_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE, 
	CONSTRAINT fk_history_entries_customer FOREIGN KEY(customer) REFERENCES customers (id) ON DELETE CASCADE
);
INSERT INTO "history_entries" VALUES(1,'T','C','2026-12-21 07:25:17.089623','booked','booked.L1','A plan has been accepted.','B0',NULL,'{"supplier":"T","start":"2097-01-07T22:00:00Z","finish":"2097-01-11T00:30:00Z","offer":"night","work_hours":"12.5","production_cost":"1250.00","trip":"booked.D1"}');
INSERT INTO "history_entries" VALUES(2,'T','C','2026-12-21 07:25:17.089623','booked','booked.L2','A plan has been accepted.','B1',NULL,'{"supplier":"T","start":"2097-01-11T00:30:00Z","finish":"2097-01-12T05:00:00Z","offer":"night","work_hours":"12.5","production_cost":"1250.00","trip":"booked.D2"}');
INSERT INTO "history_entries" VALUES(3,'T','C','2026-12-21 07:25:17.089623','booked','booked.L3','A plan has been accepted.','B2',NULL,'{"supplier":"T","start":"2097-01-12T05:00:00Z","finish":"2097-01-16T01:30:00Z","offer":"night","work_hours":"12.5","production_cost":"1250.00","trip":"booked.D3"}');
INSERT INTO "history_entries" VALUES(4,NULL,'C','2026-12-21 07:25:17.089623','booked','B0','A plan has been accepted.','B0',NULL,'{"expected_arrival":"2097-01-11T01:30:00Z","price":"1310.00"}');
INSERT INTO "history_entries" VALUES(5,NULL,'C','2026-12-21 07:25:17.089623','booked','B1','A plan has been accepted.','B1',NULL,'{"expected_arrival":"2097-01-12T06:00:00Z","price":"1310.00"}');
INSERT INTO "history_entries" VALUES(6,NULL,'C','2026-12-21 07:25:17.089623','booked','B2','A plan has been accepted.','B2',NULL,'{"expected_arrival":"2097-01-16T02:30:00Z","price":"1310.00"}');
INSERT INTO "history_entries" VALUES(7,'T','C','2026-12-21 07:25:17.501013','freed','booked.L3','The order is cancelled.','B2','{"supplier":"T","start":"2097-01-12T05:00:00Z","finish":"2097-01-16T01:30:00Z","offer":"night","work_hours":"12.5","production_cost":"1250.00","trip":"booked.D3"}',NULL);
INSERT INTO "history_entries" VALUES(8,'T','C','2026-12-21 07:25:17.501013','freed','booked.D3','The order is cancelled.','B2','{"supplier":"T","start":"2097-01-16T01:30:00Z","finish":"2097-01-16T02:30:00Z","truck":1}',NULL);
INSERT INTO "history_entries" VALUES(9,'T','C','2026-12-21 07:25:17.575071','delivered','booked.D1','A trip has been marked delivered.','B0','{"dispatched_at":null,"delivered_at":null}','{"dispatched_at":"2026-12-21T07:25:17.575071Z","delivered_at":"2026-12-21T07:25:17.575071Z"}');
INSERT INTO "history_entries" VALUES(10,NULL,'C','2026-12-21 07:25:17.575071','delivered','B0','A trip has been marked delivered.','B0','{"expected_arrival":"2097-01-11T01:30:00Z","price":"1310.00"}','{"expected_arrival":"2026-12-21T07:25:17.575071Z","price":"1310.00"}');
INSERT INTO "history_entries" VALUES(11,'U','D','2026-12-21 07:25:17.776262','booked','steps.L1','A plan has been accepted.','shaft',NULL,'{"supplier":"U","start":"2097-01-07T00:00:00Z","finish":"2097-01-07T04:00:00Z","offer":"saw","work_hours":"4","pieces":40,"production_cost":"400.00","trip":"steps.T1"}');
INSERT INTO "history_entries" VALUES(12,'V','D','2026-12-21 07:25:17.776262','booked','steps.L2','A plan has been accepted.','shaft',NULL,'{"supplier":"V","start":"2097-01-07T05:00:00Z","finish":"2097-01-07T09:00:00Z","offer":"oven","work_hours":"4","pieces":40,"production_cost":"200.00","trip":"steps.D1"}');
INSERT INTO "history_entries" VALUES(13,NULL,'D','2026-12-21 07:25:17.776262','booked','shaft','A plan has been accepted.','shaft',NULL,'{"expected_arrival":"2097-01-07T12:00:00Z","price":"720.00"}');
INSERT INTO "history_entries" VALUES(14,'U',NULL,'2026-12-21 07:25:17.831182','outage','saw','A machine is down.',NULL,NULL,'{"start":"2097-02-09T08:00:00Z","end":"2097-02-09T16:00:00Z"}');
INSERT INTO "history_entries" VALUES(15,'U','D','2026-12-21 07:25:17.857170','progress','steps.L1','A shop has reported its progress.','shaft','{"done_hours":null,"done_pieces":null,"progress_at":null}','{"done_hours":"0","done_pieces":0,"progress_at":"2097-01-07T00:00:00Z"}');
INSERT INTO "history_entries" VALUES(16,'U','D','2026-12-21 07:25:17.878204','delayed','steps.T1','A truck is late.','shaft','{"arrival":null}','{"arrival":"2097-01-07T05:00:00Z"}');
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
INSERT INTO "keys" VALUES(1,'key-of-S','e2687d465153dd3f34c7160a88399d553ad6ff5473205668b35ee24903ea81a2','supplier','S',NULL,NULL,'2026-12-21 07:25:18.415409',NULL);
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
	periods JSON NOT NULL, batch INTEGER, pieces INTEGER, step INTEGER DEFAULT '1' NOT NULL, continues BOOLEAN DEFAULT 0 NOT NULL, transfer TEXT, inbound_transfer TEXT, outbound_transfer TEXT, expected_start DATETIME, expected_finish DATETIME, progress_at DATETIME, declined_at DATETIME, ready DATETIME, setup_hours TEXT, done_hours TEXT, billing_step_hours TEXT, is_retimed BOOLEAN DEFAULT 0 NOT NULL, resetup_hours TEXT DEFAULT '0' NOT NULL, forwarding_cost TEXT DEFAULT '0' NOT NULL, done_pieces INTEGER, replaces TEXT, 
	CONSTRAINT fk_lots_allocation FOREIGN KEY(allocation) REFERENCES allocations (id), 
	CONSTRAINT fk_lots_customer FOREIGN KEY(customer) REFERENCES customers (id), 
	CONSTRAINT fk_lots_delivery FOREIGN KEY(delivery) REFERENCES deliveries (id), 
	CONSTRAINT fk_lots_offer FOREIGN KEY(offer) REFERENCES offers (id), 
	CONSTRAINT fk_lots_order FOREIGN KEY("order") REFERENCES orders (id), 
	CONSTRAINT fk_lots_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id), 
	CONSTRAINT uq_lots_id UNIQUE (id)
);
INSERT INTO "lots" VALUES(1,'booked.L1','booked','B0','night','T','C','booked.D1','delivered','turning','1.000000000000','12.5','12.50','7.0','1250.00','60.00','0.00','2097-01-07 22:00:00.000000','2097-01-11 00:30:00.000000','[[4008434400000000,4008702600000000]]',1,NULL,1,0,NULL,NULL,NULL,'2097-01-07 22:00:00.000000','2097-01-11 00:30:00.000000',NULL,NULL,NULL,'0',NULL,'0.25',0,'0','0',NULL,NULL);
INSERT INTO "lots" VALUES(2,'booked.L2','booked','B1','night','T','C','booked.D2','booked','turning','1.000000000000','12.5','12.50','8.0','1250.00','60.00','0.00','2097-01-11 00:30:00.000000','2097-01-12 05:00:00.000000','[[4008702600000000,4008805200000000]]',1,NULL,1,0,NULL,NULL,NULL,'2097-01-11 00:30:00.000000','2097-01-12 05:00:00.000000',NULL,NULL,NULL,'0',NULL,'0.25',0,'0','0',NULL,NULL);
INSERT INTO "lots" VALUES(3,'booked.L3','booked','B2','night','T','C','booked.D3','cancelled','turning','1.000000000000','12.5','12.50','9.0','1250.00','60.00','0.00','2097-01-12 05:00:00.000000','2097-01-16 01:30:00.000000','[[4008805200000000,4009138200000000]]',1,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'0',NULL,'0.25',0,'0','0',NULL,NULL);
INSERT INTO "lots" VALUES(4,'steps.L1','steps','shaft','saw','U','D','steps.D1','booked','sawing','1.000000000000','4','4.00','1.0','400.00','60.00','0.00','2097-01-07 00:00:00.000000','2097-01-07 04:00:00.000000','[[4008355200000000,4008369600000000]]',1,40,1,0,'steps.T1',NULL,'steps.T1','2097-01-07 00:00:00.000000','2097-01-07 04:00:00.000000','2097-01-07 00:00:00.000000',NULL,NULL,'0','0','0.25',0,'0','0',0,NULL);
INSERT INTO "lots" VALUES(5,'steps.L2','steps','shaft','oven','V','D','steps.D1','booked','hardening','1.000000000000','4','4.00','1.0','200.00','60.00','0.00','2097-01-07 05:00:00.000000','2097-01-07 09:00:00.000000','[[4008373200000000,4008387600000000]]',1,40,2,0,NULL,'steps.T1',NULL,'2097-01-07 05:00:00.000000','2097-01-07 09:00:00.000000',NULL,NULL,NULL,'0',NULL,'0.25',0,'0','0',NULL,NULL);
CREATE TABLE mappings (
	holder TEXT NOT NULL, 
	supplier TEXT, 
	customer TEXT, 
	mapping JSON NOT NULL, 
	CONSTRAINT pk_mappings PRIMARY KEY (holder), 
	CONSTRAINT fk_mappings_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE, 
	CONSTRAINT fk_mappings_customer FOREIGN KEY(customer) REFERENCES customers (id) ON DELETE CASCADE
);
INSERT INTO "mappings" VALUES('operator/',NULL,NULL,'{"sheets":[{"kind":"orders","values":{"volume":"1"}}]}');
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
	shifts JSON, capabilities JSON DEFAULT '[]' NOT NULL, past_calendar JSON, 
	CONSTRAINT fk_offers_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id), 
	CONSTRAINT uq_offers_id UNIQUE (id)
);
INSERT INTO "offers" VALUES(1,'lathe',2,'2026-12-21 07:25:16.457685','2026-12-21 07:25:17.603646','S','turning','turning','open','30','175.50','1.25','0.5','0','0',0,NULL,NULL,NULL,NULL,'[]',NULL);
INSERT INTO "offers" VALUES(2,'night',1,'2026-12-21 07:25:16.457685','2026-12-21 07:25:16.457685','T','turning','turning','open','100','100','1','0','1','25.00',1,'007','2097-01-27 20:00:00.000000',NULL,'{"weekly":[{"days":["mon","tue","wed","thu","fri"],"start":"22:00","end":"06:00"}],"closed":["2097-01-09"]}','[]',NULL);
INSERT INTO "offers" VALUES(3,'spare',2,'2026-12-21 07:25:16.457685','2026-12-21 07:25:16.484136','T','turning','turning','withdrawn','100','100','1','0','0','0',0,NULL,NULL,'[{"start":"2097-01-19T12:00:00Z","end":"2097-01-19T22:00:00Z"}]',NULL,'[]',NULL);
INSERT INTO "offers" VALUES(4,'saw',1,'2026-12-21 07:25:17.618175','2026-12-21 07:25:17.618175','U','sawing','sawing','open','100','100','1','0','0','4.00',1,NULL,NULL,NULL,NULL,'["AS9100"]',NULL);
INSERT INTO "offers" VALUES(5,'dear',1,'2026-12-21 07:25:17.618175','2026-12-21 07:25:17.618175','U','sawing','sawing','open','100','500','1','0','0','0',0,NULL,NULL,NULL,NULL,'["AS9100"]',NULL);
INSERT INTO "offers" VALUES(6,'oven',1,'2026-12-21 07:25:17.618175','2026-12-21 07:25:17.618175','V','hardening','hardening','open','100','50','1','0','0','4.00',1,NULL,NULL,NULL,NULL,'[]',NULL);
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
	min_share TEXT, steps JSON, requires JSON DEFAULT '[]' NOT NULL, part TEXT, notes TEXT, step_keys TEXT, quantity INTEGER, minutes_per_piece TEXT, setup_hours TEXT, wait_hours TEXT DEFAULT '0' NOT NULL, ready DATETIME, latest DATETIME, invite_quotes BOOLEAN DEFAULT 0 NOT NULL, quoted_only BOOLEAN DEFAULT 0 NOT NULL, expected_arrival DATETIME, delivered_at DATETIME, closed_at DATETIME, is_announced BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT fk_orders_customer FOREIGN KEY(customer) REFERENCES customers (id), 
	CONSTRAINT uq_orders_id UNIQUE (id)
);
INSERT INTO "orders" VALUES(1,'B0',3,'2026-12-21 07:25:16.457685','2026-12-21 07:25:17.575071','C','turning','turning','delivered','12.5','7','2097-01-23 16:00:00.000000','[]','[]',NULL,NULL,1,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,NULL,NULL,'0',NULL,NULL,0,0,'2026-12-21 07:25:17.575071','2026-12-21 07:25:17.575071',NULL,0);
INSERT INTO "orders" VALUES(2,'B1',2,'2026-12-21 07:25:16.457685','2026-12-21 07:25:17.089623','C','turning','turning','allocated','12.5','8','2097-01-23 16:00:00.000000','[]','[]',NULL,NULL,2,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,NULL,NULL,'0',NULL,NULL,0,0,'2097-01-12 06:00:00.000000',NULL,NULL,0);
INSERT INTO "orders" VALUES(3,'B2',3,'2026-12-21 07:25:16.457685','2026-12-21 07:25:17.501013','C','turning','turning','cancelled','12.5','9','2097-01-23 16:00:00.000000','[]','[]',NULL,NULL,3,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,NULL,NULL,'0',NULL,NULL,0,0,NULL,NULL,NULL,0);
INSERT INTO "orders" VALUES(4,'impossible',1,'2026-12-21 07:25:16.457685','2026-12-21 07:25:16.457685','C','turning','turning','open','5000','1','2097-01-15 08:00:00.000000','["S"]','[]','{"order":"impossible","reason":"not_enough_capacity","detail":"needs 5,000 h; the free hours on offer make at most 100 h","step":null,"earliest_arrival":null}',NULL,NULL,NULL,'0.25',NULL,'[]',NULL,NULL,NULL,NULL,NULL,NULL,'0',NULL,NULL,0,0,NULL,NULL,NULL,0);
INSERT INTO "orders" VALUES(5,'shaft',2,'2026-12-21 07:25:17.618175','2026-12-21 07:25:17.776262','D','sawing','sawing','allocated','8','1','2097-01-15 08:00:00.000000','[]','[]',NULL,NULL,NULL,NULL,NULL,'[{"resource_type":"sawing","hours":null,"minutes_per_piece":"6","setup_hours":null,"wait_hours":"0","requires":[]},{"resource_type":"hardening","hours":"4","minutes_per_piece":null,"setup_hours":null,"wait_hours":"2","requires":[]}]','[]','泵轴','Rev. C','
sawing
hardening
',40,NULL,NULL,'0',NULL,NULL,0,0,'2097-01-07 12:00:00.000000',NULL,NULL,0);
INSERT INTO "orders" VALUES(6,'asked',1,'2026-12-21 07:25:17.618175','2026-12-21 07:25:17.618175','D','sawing','sawing','open','10','1','2097-01-15 08:00:00.000000','[]','[]',NULL,NULL,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,NULL,NULL,'0',NULL,NULL,1,0,NULL,NULL,NULL,0);
INSERT INTO "orders" VALUES(7,'waiting',1,'2026-12-21 07:25:17.921566','2026-12-21 07:25:17.921566','C','turning','turning','open','10','1','2097-02-01 00:00:00.000000','[]','[]',NULL,NULL,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,NULL,NULL,'0',NULL,NULL,0,0,NULL,NULL,NULL,0);
CREATE TABLE outages (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	offer TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	id TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	start DATETIME NOT NULL, 
	"end" DATETIME NOT NULL, 
	by_calendar BOOLEAN NOT NULL, 
	CONSTRAINT uq_outages_id UNIQUE (id), 
	CONSTRAINT fk_outages_offer FOREIGN KEY(offer) REFERENCES offers (id) ON DELETE CASCADE, 
	CONSTRAINT fk_outages_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE
);
INSERT INTO "outages" VALUES(1,'saw','U','service',1,'2026-12-21 07:25:17.831182','2026-12-21 07:25:17.831182','2097-02-09 08:00:00.000000','2097-02-09 16:00:00.000000',0);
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
	cost TEXT NOT NULL, truck_back DATETIME, 
	CONSTRAINT fk_planned_deliveries_allocation FOREIGN KEY(allocation) REFERENCES allocations (id) ON DELETE CASCADE
);
INSERT INTO "planned_deliveries" VALUES(1,'booked','D1','T','C',1,'2097-01-11 00:30:00.000000','2097-01-11 01:30:00.000000','7.0','60','60.00','2097-01-11 02:30:00.000000');
INSERT INTO "planned_deliveries" VALUES(2,'booked','D2','T','C',1,'2097-01-12 05:00:00.000000','2097-01-12 06:00:00.000000','8.0','60','60.00','2097-01-12 07:00:00.000000');
INSERT INTO "planned_deliveries" VALUES(3,'booked','D3','T','C',1,'2097-01-16 01:30:00.000000','2097-01-16 02:30:00.000000','9.0','60','60.00','2097-01-16 03:30:00.000000');
INSERT INTO "planned_deliveries" VALUES(4,'steps','D1','V','D',1,'2097-01-07 11:00:00.000000','2097-01-07 12:00:00.000000','1.0','60','60.00','2097-01-07 13:00:00.000000');
INSERT INTO "planned_deliveries" VALUES(5,'proposed','D1','T','C',1,'2097-01-15 23:00:00.000000','2097-01-16 00:00:00.000000','1.0','60','60.00','2097-01-16 01:00:00.000000');
INSERT INTO "planned_deliveries" VALUES(6,'proposed','D2','U','D',1,'2097-01-07 12:00:00.000000','2097-01-07 13:00:00.000000','1.0','60','60.00','2097-01-07 14:00:00.000000');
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
	finish DATETIME NOT NULL, batch INTEGER, pieces INTEGER, step INTEGER DEFAULT '1' NOT NULL, continues BOOLEAN DEFAULT 0 NOT NULL, transfer TEXT, 
	CONSTRAINT fk_planned_lots_allocation FOREIGN KEY(allocation) REFERENCES allocations (id) ON DELETE CASCADE
);
INSERT INTO "planned_lots" VALUES(1,'booked','L1','B0','night','T','D1','1.000000000000','12.5','12.50','7.0','1250.00','60.00','0.00','2097-01-07 22:00:00.000000','2097-01-11 00:30:00.000000',1,NULL,1,0,NULL);
INSERT INTO "planned_lots" VALUES(2,'booked','L2','B1','night','T','D2','1.000000000000','12.5','12.50','8.0','1250.00','60.00','0.00','2097-01-11 00:30:00.000000','2097-01-12 05:00:00.000000',1,NULL,1,0,NULL);
INSERT INTO "planned_lots" VALUES(3,'booked','L3','B2','night','T','D3','1.000000000000','12.5','12.50','9.0','1250.00','60.00','0.00','2097-01-12 05:00:00.000000','2097-01-16 01:30:00.000000',1,NULL,1,0,NULL);
INSERT INTO "planned_lots" VALUES(4,'steps','L1','shaft','saw','U','D1','1.000000000000','4','4.00','1.0','400.00','60.00','0.00','2097-01-07 00:00:00.000000','2097-01-07 04:00:00.000000',1,40,1,0,'T1');
INSERT INTO "planned_lots" VALUES(5,'steps','L2','shaft','oven','V','D1','1.000000000000','4','4.00','1.0','200.00','60.00','0.00','2097-01-07 05:00:00.000000','2097-01-07 09:00:00.000000',1,40,2,0,NULL);
INSERT INTO "planned_lots" VALUES(6,'proposed','L1','waiting','night','T','D1','1.000000000000','10','10.00','1.0','1000.00','60.00','0.00','2097-01-12 05:00:00.000000','2097-01-15 23:00:00.000000',1,NULL,1,0,NULL);
INSERT INTO "planned_lots" VALUES(7,'proposed','L2','asked','saw','U','D2','1.000000000000','10','8.00','1.0','700.00','60.00','0.00','2097-01-07 04:00:00.000000','2097-01-07 12:00:00.000000',1,NULL,1,0,NULL);
CREATE TABLE planned_transfers (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	allocation TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	"to" TEXT NOT NULL, 
	id TEXT NOT NULL, 
	truck INTEGER NOT NULL, 
	departure DATETIME NOT NULL, 
	arrival DATETIME NOT NULL, 
	truck_back DATETIME NOT NULL, 
	load TEXT NOT NULL, 
	km TEXT NOT NULL, 
	cost TEXT NOT NULL, 
	CONSTRAINT fk_planned_transfers_allocation FOREIGN KEY(allocation) REFERENCES allocations (id) ON DELETE CASCADE
);
INSERT INTO "planned_transfers" VALUES(1,'steps','U','V','T1',1,'2097-01-07 04:00:00.000000','2097-01-07 05:00:00.000000','2097-01-07 06:00:00.000000','1.0','60','60.00');
CREATE TABLE quotes (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	"order" TEXT NOT NULL, 
	offer TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	id TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	step INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	hours TEXT NOT NULL, 
	price TEXT, 
	CONSTRAINT fk_quotes_order FOREIGN KEY("order") REFERENCES orders (id) ON DELETE CASCADE, 
	CONSTRAINT fk_quotes_offer FOREIGN KEY(offer) REFERENCES offers (id) ON DELETE CASCADE, 
	CONSTRAINT fk_quotes_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE, 
	CONSTRAINT uq_quotes_id UNIQUE (id), 
	CONSTRAINT uq_quotes_order_step_offer UNIQUE ("order", step, offer)
);
INSERT INTO "quotes" VALUES(1,'asked','saw','U','quote',1,1,'2026-12-21 07:25:17.618175','2026-12-21 07:25:17.618175','8','700.00');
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
CREATE TABLE shop_calendars (
	supplier TEXT NOT NULL, 
	shifts JSON NOT NULL, 
	CONSTRAINT pk_shop_calendars PRIMARY KEY (supplier), 
	CONSTRAINT fk_shop_calendars_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE
);
CREATE TABLE supplier_distances (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	supplier TEXT NOT NULL, 
	"to" TEXT NOT NULL, 
	km TEXT NOT NULL, 
	CONSTRAINT fk_supplier_distances_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id) ON DELETE CASCADE, 
	CONSTRAINT fk_supplier_distances_to FOREIGN KEY("to") REFERENCES suppliers (id) ON DELETE CASCADE, 
	CONSTRAINT uq_supplier_distances_supplier_to UNIQUE (supplier, "to")
);
INSERT INTO "supplier_distances" VALUES(1,'U','V','60');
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
	bookings INTEGER NOT NULL, address TEXT, dock JSON, capabilities JSON DEFAULT '[]' NOT NULL, 
	CONSTRAINT uq_suppliers_id UNIQUE (id)
);
INSERT INTO "suppliers" VALUES(1,'S',1,'2026-12-21 07:25:16.457685','2026-12-21 07:25:16.457685','南京机械','Asia/Shanghai','{"lat":32.06,"lon":118.79}','10','1','60','0.10',2,0,NULL,NULL,'[]');
INSERT INTO "suppliers" VALUES(2,'T',1,'2026-12-21 07:25:16.457685','2026-12-21 07:25:16.457685',NULL,NULL,NULL,'10','1','60','0',1,1,NULL,NULL,'[]');
INSERT INTO "suppliers" VALUES(3,'U',1,'2026-12-21 07:25:17.618175','2026-12-21 07:25:17.618175',NULL,NULL,NULL,'10','1','60','0',1,1,NULL,NULL,'[]');
INSERT INTO "suppliers" VALUES(4,'V',1,'2026-12-21 07:25:17.618175','2026-12-21 07:25:17.618175',NULL,NULL,NULL,'10','1','60','0',1,1,NULL,NULL,'[]');
CREATE TABLE timetables (
	id INTEGER NOT NULL, 
	terms JSON NOT NULL, 
	next_at DATETIME NOT NULL, 
	last_at DATETIME, 
	last_allocation TEXT, 
	last_skip TEXT, 
	last_error TEXT, 
	CONSTRAINT pk_timetables PRIMARY KEY (id)
);
INSERT INTO "timetables" VALUES(1,'{"days":["mon"],"times":["06:00"],"accept":false,"replan":true,"lead_hours":1,"time_limit_seconds":10.0,"rules":{}}','2026-12-28 06:00:00.000000',NULL,NULL,NULL,NULL);
CREATE TABLE transfers (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	allocation TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	"to" TEXT NOT NULL, 
	status TEXT NOT NULL, 
	id TEXT NOT NULL, 
	truck INTEGER NOT NULL, 
	departure DATETIME NOT NULL, 
	arrival DATETIME NOT NULL, 
	truck_back DATETIME NOT NULL, 
	load TEXT NOT NULL, 
	km TEXT NOT NULL, 
	cost TEXT NOT NULL, 
	dispatched_at DATETIME, 
	delivered_at DATETIME, delayed_to DATETIME, expected_departure DATETIME, expected_arrival DATETIME, expected_back DATETIME, forwards TEXT, marked_with TEXT, 
	CONSTRAINT fk_transfers_allocation FOREIGN KEY(allocation) REFERENCES allocations (id), 
	CONSTRAINT fk_transfers_supplier FOREIGN KEY(supplier) REFERENCES suppliers (id), 
	CONSTRAINT fk_transfers_to FOREIGN KEY("to") REFERENCES suppliers (id), 
	CONSTRAINT uq_transfers_id UNIQUE (id)
);
INSERT INTO "transfers" VALUES(1,'steps','U','V','booked','steps.T1',1,'2097-01-07 04:00:00.000000','2097-01-07 05:00:00.000000','2097-01-07 06:00:00.000000','1.0','60','60.00',NULL,NULL,'2097-01-07 05:00:00.000000','2097-01-07 04:00:00.000000','2097-01-07 05:00:00.000000','2097-01-07 06:00:00.000000',NULL,NULL);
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
	last_error TEXT, "order" TEXT, 
	CONSTRAINT fk_webhook_messages_webhook FOREIGN KEY(webhook) REFERENCES webhooks (id) ON DELETE CASCADE, 
	CONSTRAINT uq_webhook_messages_id UNIQUE (id)
);
CREATE TABLE webhooks (
	seq INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	url TEXT NOT NULL, 
	secret TEXT NOT NULL, 
	events JSON NOT NULL, 
	created_at DATETIME NOT NULL, paused_until DATETIME, disabled_at DATETIME, 
	CONSTRAINT uq_webhooks_id UNIQUE (id)
);
INSERT INTO "webhooks" VALUES(1,'erp','https://erp.example.com/','whsec_ES7DJTlggLkUCURIYGEYVlal/HOHD4SUCsZ/LHz0OqE=','["allocation.cancelled"]','2026-12-21 07:25:18.440574',NULL,NULL);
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
CREATE INDEX ix_lots_outbound_transfer_seq ON lots (outbound_transfer, seq);
CREATE INDEX ix_supplier_distances_supplier_seq ON supplier_distances (supplier, seq);
CREATE INDEX ix_supplier_distances_to_seq ON supplier_distances ("to", seq);
CREATE INDEX ix_quotes_offer_seq ON quotes (offer, seq);
CREATE INDEX ix_quotes_supplier_seq ON quotes (supplier, seq);
CREATE INDEX ix_planned_transfers_allocation_seq ON planned_transfers (allocation, seq);
CREATE INDEX ix_transfers_allocation_seq ON transfers (allocation, seq);
CREATE INDEX ix_transfers_supplier_seq ON transfers (supplier, seq);
CREATE INDEX ix_transfers_to_seq ON transfers ("to", seq);
CREATE INDEX ix_transfers_status_seq ON transfers (status, seq);
CREATE INDEX ix_transfers_truck_back ON transfers (truck_back);
CREATE INDEX ix_orders_status_is_announced_due ON orders (status, is_announced, due);
CREATE INDEX ix_lots_expected_finish ON lots (expected_finish);
CREATE INDEX ix_deliveries_expected_back ON deliveries (expected_back);
CREATE INDEX ix_transfers_expected_back ON transfers (expected_back);
CREATE INDEX ix_transfers_forwards ON transfers (forwards);
CREATE INDEX ix_outages_offer_seq ON outages (offer, seq);
CREATE INDEX ix_outages_supplier_seq ON outages (supplier, seq);
CREATE INDEX ix_history_entries_order_seq ON history_entries ("order", seq);
CREATE INDEX ix_history_entries_subject_seq ON history_entries (subject, seq);
CREATE INDEX ix_history_entries_supplier_seq ON history_entries (supplier, seq);
CREATE INDEX ix_history_entries_customer_seq ON history_entries (customer, seq);
CREATE INDEX ix_held_files_holder_seq ON held_files (holder, seq);
CREATE INDEX ix_held_files_expires_at ON held_files (expires_at);
CREATE INDEX ix_advice_offer_seq ON advice (offer, seq);
CREATE INDEX ix_advice_supplier_seq ON advice (supplier, seq);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('suppliers',4);
INSERT INTO "sqlite_sequence" VALUES('customers',2);
INSERT INTO "sqlite_sequence" VALUES('offers',6);
INSERT INTO "sqlite_sequence" VALUES('orders',7);
INSERT INTO "sqlite_sequence" VALUES('distances',4);
INSERT INTO "sqlite_sequence" VALUES('audit_entries',46);
INSERT INTO "sqlite_sequence" VALUES('allocations',3);
INSERT INTO "sqlite_sequence" VALUES('planned_lots',7);
INSERT INTO "sqlite_sequence" VALUES('planned_deliveries',6);
INSERT INTO "sqlite_sequence" VALUES('deliveries',4);
INSERT INTO "sqlite_sequence" VALUES('lots',5);
INSERT INTO "sqlite_sequence" VALUES('advice',3);
INSERT INTO "sqlite_sequence" VALUES('history_entries',16);
INSERT INTO "sqlite_sequence" VALUES('supplier_distances',1);
INSERT INTO "sqlite_sequence" VALUES('quotes',1);
INSERT INTO "sqlite_sequence" VALUES('planned_transfers',1);
INSERT INTO "sqlite_sequence" VALUES('transfers',1);
INSERT INTO "sqlite_sequence" VALUES('outages',1);
INSERT INTO "sqlite_sequence" VALUES('keys',1);
INSERT INTO "sqlite_sequence" VALUES('webhooks',1);
COMMIT;
