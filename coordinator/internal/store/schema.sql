CREATE TABLE sweeps (
  name TEXT PRIMARY KEY,
  submission INTEGER NOT NULL, -- the highest is the latest
  runs INTEGER NOT NULL,
  cancelled INTEGER NOT NULL,
  definition BLOB NOT NULL -- a paretogrid.v1.Sweep message
);

CREATE TABLE cells (
  id INTEGER PRIMARY KEY,
  key TEXT NOT NULL UNIQUE,
  problem TEXT NOT NULL,
  problem_version TEXT NOT NULL,
  objectives INTEGER NOT NULL,
  dimension INTEGER NOT NULL,
  population INTEGER NOT NULL,
  evaluations INTEGER NOT NULL,
  base TEXT NOT NULL,
  settings TEXT NOT NULL, -- JSON: what differs from the base variant
  indicators TEXT NOT NULL, -- comma-separated, in the order of a trace's columns
  engine_revision INTEGER NOT NULL
);

CREATE TABLE sweep_cells (
  sweep TEXT NOT NULL REFERENCES sweeps,
  position INTEGER NOT NULL,
  variant TEXT NOT NULL,
  cell INTEGER NOT NULL REFERENCES cells,
  PRIMARY KEY (sweep, position)
) WITHOUT ROWID;

CREATE TABLE runs (
  id INTEGER PRIMARY KEY,
  cell INTEGER NOT NULL REFERENCES cells,
  run INTEGER NOT NULL,
  seed INTEGER NOT NULL,
  igd_plus REAL,
  igd REAL,
  hv REAL,
  worker TEXT NOT NULL,
  seconds REAL NOT NULL,
  finished INTEGER NOT NULL, -- Unix time
  UNIQUE (cell, run)
);

CREATE TABLE run_data (
  run_id INTEGER NOT NULL REFERENCES runs,
  part INTEGER NOT NULL,
  trace BLOB, -- little-endian float64 rows: evaluations, then the indicators
  objectives BLOB, -- little-endian float64, point after point
  PRIMARY KEY (run_id, part)
);

CREATE TABLE failures (
  cell INTEGER NOT NULL REFERENCES cells,
  run INTEGER NOT NULL,
  worker TEXT NOT NULL,
  message TEXT NOT NULL,
  PRIMARY KEY (cell, run)
) WITHOUT ROWID;

CREATE VIEW results AS
SELECT sweep, variant, problem, objectives, dimension, population, evaluations, run, seed,
  igd_plus, igd, hv, worker, seconds, datetime(finished, 'unixepoch') AS finished, runs.id AS run_id
FROM sweeps
JOIN sweep_cells ON sweep = sweeps.name
JOIN cells ON cells.id = sweep_cells.cell
JOIN runs ON runs.cell = cells.id AND run <= sweeps.runs;
