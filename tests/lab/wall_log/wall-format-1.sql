-- A wall's record of format 1, which every later version must open. Do not edit it: add a sample for a new format.
-- 500 µV from a plate of 50 µV per W/m² is 10 W/m², across 20 K: R = 2 m²·K/W. The link was lost for slot 2.
PRAGMA application_id = 1414548567;
PRAGMA user_version = 1;
CREATE TABLE run (started TEXT NOT NULL, virtual INTEGER NOT NULL, rig_text TEXT NOT NULL, plan TEXT NOT NULL);
CREATE TABLE sittings (slot INTEGER NOT NULL, time TEXT NOT NULL, identity TEXT NOT NULL, rig_text TEXT NOT NULL,
  calibrations TEXT NOT NULL);
CREATE TABLE samples (slot INTEGER PRIMARY KEY, seconds REAL NOT NULL, clock REAL NOT NULL, gap TEXT, faults TEXT,
  raw_1 REAL, raw_2 REAL, raw_3 REAL);
CREATE TABLE events (seconds REAL NOT NULL, clock REAL NOT NULL, kind TEXT NOT NULL, detail);
INSERT INTO run VALUES ('2026-01-15T09:00:00.000+00:00', 1, 'meter = {model = "keysight-34970a", address = "COM3"}
sensors = [
  {name = "a", channel = 101, kind = "plate", sensitivity = 50, role = "flux"},
  {name = "b", channel = 102, kind = "thermocouple", type = "T", role = "inside"},
  {name = "c", channel = 103, kind = "thermocouple", type = "T", role = "outside"},
]', '{"interval": 600.0, "start": "2026-01-15T12:00:00", "layers": [], "design": null, "simulation": null}');
INSERT INTO sittings SELECT 0, started, 'HEWLETT-PACKARD,34970A,VIRTUAL,13-2-2', rig_text, '{}' FROM run;
INSERT INTO samples VALUES
  (0, 0.0, 1768467600.0, NULL, NULL, 0.0005, 18.0, -2.0),
  (1, 600.0, 1768468200.0, NULL, NULL, 0.0005, 18.0, -2.0),
  (3, 1800.0, 1768469400.0, 'link', NULL, 0.0005, 18.0, -2.0),
  (4, 2400.0, 1768470000.0, NULL, '{"103": "overload"}', 0.0005, 18.0, NULL);
INSERT INTO events VALUES
  (0.0, 1768467600.0, 'duration', 2400.0),
  (1208.0, 1768468808.0, 'lost', 'No reply.'),
  (2400.5, 1768470000.5, 'finish', NULL);
