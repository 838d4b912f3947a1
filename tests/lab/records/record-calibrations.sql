-- What a record of format 1 gains when calibrations are looked up. It goes after record-format-1.sql.
CREATE TABLE calibrations (sitting INTEGER NOT NULL, use TEXT NOT NULL, entry TEXT NOT NULL);
INSERT INTO calibrations VALUES (1,
  '{"subject": {"kind": "channel", "sensor": "M1"}, "at": "2025-04-01T09:00:00+00:00", "unit": "V"}',
  'null');
INSERT INTO calibrations VALUES (1,
  '{"subject": {"kind": "paper", "sensor": "A"}, "at": "2025-04-01T09:00:00+00:00", "unit": "", "direction": "x"}',
  '{"format": 1, "id": "0a1b2c3d", "subject": {"kind": "paper", "sensor": "A"},
    "made": "2025-03-31T09:00:00+00:00", "entered": "2025-03-31T09:00:00+00:00",
    "paper": {"strips_along": [1600.0], "strips_across": [2500.0]}}');
