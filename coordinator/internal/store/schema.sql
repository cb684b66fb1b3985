-- A column that a later format added has a default and comes last, so that an upgrade can
-- add it, and a repair can tell a row's table by its first columns (salvage.go).
-- The views, and a column for each further indicator, are added by schema.go.

CREATE TABLE sweeps (
  name TEXT PRIMARY KEY,
  submission INTEGER NOT NULL, -- the highest is the latest
  runs INTEGER NOT NULL,
  cancelled INTEGER NOT NULL,
  definition BLOB NOT NULL, -- a paretogrid.v1.Sweep message
  checksum INTEGER NOT NULL DEFAULT 0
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
  engine_revision INTEGER NOT NULL,
  algorithm TEXT NOT NULL DEFAULT '', -- empty for the MOEA/D family
  algorithm_version TEXT NOT NULL DEFAULT '',
  last_sweep TEXT NOT NULL DEFAULT '', -- the last to have it, which may have changed since
  stored TEXT NOT NULL DEFAULT '', -- its runs, such as 1-28,30
  checksum INTEGER NOT NULL DEFAULT 0,
  search TEXT NOT NULL DEFAULT '', -- the key without scoring; empty if it came from an older format and is unknown
  claims TEXT NOT NULL DEFAULT '', -- JSON: by sweep, the most runs that any version of it asked for
  kept_estimate INTEGER NOT NULL DEFAULT 0 -- whether its hv is an earlier release's default estimate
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
  spent INTEGER NOT NULL DEFAULT 0,
  rejected INTEGER NOT NULL DEFAULT 0,
  record_bytes INTEGER NOT NULL DEFAULT 0,
  trace_checksum INTEGER NOT NULL DEFAULT 0,
  objectives_checksum INTEGER NOT NULL DEFAULT 0,
  checksum INTEGER NOT NULL DEFAULT 0,
  search_seconds REAL NOT NULL DEFAULT 0,
  evaluation_seconds REAL NOT NULL DEFAULT 0,
  scoring_seconds REAL NOT NULL DEFAULT 0,
  attached TEXT NOT NULL DEFAULT '', -- KIND:COPY:BYTES of each attachment, with spaces between
  programs TEXT NOT NULL DEFAULT '', -- digests, with spaces between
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
  checksum INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (cell, run)
) WITHOUT ROWID;

CREATE TABLE attachments (
  search TEXT NOT NULL,
  run INTEGER NOT NULL,
  kind TEXT NOT NULL,
  copy INTEGER NOT NULL, -- 0 while the run is under way, and then its last checksum plus 1
  start INTEGER NOT NULL, -- the bytes in the parts before
  checksum INTEGER NOT NULL, -- of all up to the end of this part
  data BLOB NOT NULL,
  PRIMARY KEY (search, run, kind, copy, start)
);

CREATE TABLE programs (
  digest TEXT PRIMARY KEY,
  offer TEXT NOT NULL,
  fingerprint TEXT NOT NULL,
  language TEXT NOT NULL,
  description BLOB NOT NULL -- a paretogrid.v1.Program message
);

CREATE TABLE findings (
  subject TEXT NOT NULL, -- a program's offer, or a search
  kind TEXT NOT NULL,
  detail TEXT NOT NULL,
  noted INTEGER NOT NULL, -- Unix time
  warning TEXT NOT NULL,
  checksum INTEGER NOT NULL,
  PRIMARY KEY (subject, kind, detail)
);

CREATE TABLE contents (
  sweeps INTEGER NOT NULL,
  cells INTEGER NOT NULL,
  failures INTEGER NOT NULL,
  last_run INTEGER NOT NULL, -- the highest id that a run has had
  deletions INTEGER NOT NULL,
  checksum INTEGER NOT NULL
);

-- A second copy of each cell that has runs and that no sweep's definition describes any more.
CREATE TABLE spare_cells AS SELECT * FROM cells WHERE false;
