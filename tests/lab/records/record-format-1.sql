-- A record of format 1, which every later version must open. Do not edit it: add a sample for a new format.
-- A plane wall of 1 m²·K/W in all, at 1:10 on paper of 2000 ohms a square: U = 9 V - 200 V/m · x, I = 10 mA.
PRAGMA application_id = 1414548546;
PRAGMA user_version = 1;
CREATE TABLE run (started TEXT NOT NULL, virtual INTEGER NOT NULL, joint_name TEXT NOT NULL,
  joint_text TEXT NOT NULL, settings TEXT NOT NULL);
CREATE TABLE points (point INTEGER PRIMARY KEY, x REAL NOT NULL, y REAL NOT NULL);
CREATE TABLE sittings (id INTEGER PRIMARY KEY, time TEXT NOT NULL, mode TEXT NOT NULL, rig_text TEXT NOT NULL);
CREATE TABLE instruments (sitting INTEGER NOT NULL, role TEXT NOT NULL, identity TEXT NOT NULL);
CREATE TABLE readings (id INTEGER PRIMARY KEY, time TEXT NOT NULL, sitting INTEGER NOT NULL,
  quantity TEXT NOT NULL, value REAL, status TEXT NOT NULL, source TEXT NOT NULL, raw REAL,
  point INTEGER, x REAL, y REAL, level REAL);
CREATE TABLE undone (reading INTEGER PRIMARY KEY, time TEXT NOT NULL);
CREATE TABLE finishes (time TEXT NOT NULL);
INSERT INTO run VALUES ('2026-01-15T09:00:00.000+00:00', 0, 'wall', '[materials]
brick = { conductivity = 0.5 }
[environments]
inside = { temperature = 20, h = 10 }
outside = { temperature = -20, h = 10 }
[[regions]]
fill = "inside"
box = [[-0.1, 0], [0, 1]]
[[regions]]
fill = "brick"
box = [[0, 0], [0.4, 1]]
[[regions]]
fill = "outside"
box = [[0.4, 0], [0.5, 1]]
', '{"mode": "typed", "length_scale": 10.0, "seed": null, "rig_text": "", "backend": "auto"}');
INSERT INTO points VALUES (0, 0.005, 0.02), (1, 0.035, 0.02), (2, 0.03, 0.08), (3, 0.01, 0.08), (4, 0.02, 0.05);
INSERT INTO sittings VALUES (1, '2026-01-15T09:00:01.000+00:00', 'typed', '');
INSERT INTO readings VALUES
  (1, '2026-01-15T09:01:00.000+00:00', 1, 'hot', 10, 'ok', 'typed', 10, NULL, NULL, NULL, NULL),
  (2, '2026-01-15T09:02:00.000+00:00', 1, 'cold', 0, 'ok', 'typed', 0, NULL, NULL, NULL, NULL),
  (3, '2026-01-15T09:03:00.000+00:00', 1, 'current', 0.01, 'ok', 'typed', 0.01, NULL, NULL, NULL, NULL),
  (4, '2026-01-15T09:04:00.000+00:00', 1, 'sheet_resistance', 2000, 'ok', 'typed', 2000, NULL, NULL, NULL, NULL),
  (5, '2026-01-15T09:05:00.000+00:00', 1, 'probe', 5, 'ok', 'typed', 5, 0, 0.005, 0.02, NULL),
  (6, '2026-01-15T09:06:00.000+00:00', 1, 'probe', 8, 'ok', 'typed', 8, 0, 0.005, 0.02, NULL),
  (7, '2026-01-15T09:07:00.000+00:00', 1, 'probe', 2, 'ok', 'typed', 2, 1, 0.035, 0.02, NULL),
  (8, '2026-01-15T09:08:00.000+00:00', 1, 'probe', 3, 'ok', 'typed', 3, 2, 0.03, 0.08, NULL),
  (9, '2026-01-15T09:09:00.000+00:00', 1, 'probe', 7, 'ok', 'typed', 7, 3, 0.01, 0.08, NULL),
  (10, '2026-01-15T09:10:00.000+00:00', 1, 'probe', 1, 'ok', 'typed', 1, 3, 0.01, 0.08, NULL);
INSERT INTO undone VALUES (10, '2026-01-15T09:11:00.000+00:00');
