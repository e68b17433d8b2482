-- A SQLite store of schema version 1. Every later release must open it, so never edit it.
CREATE TABLE typedtools_schema (version INTEGER NOT NULL);
CREATE TABLE typedtools_threads (key TEXT PRIMARY KEY, id TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE typedtools_entries (thread TEXT NOT NULL, position INTEGER NOT NULL, entry BLOB NOT NULL, PRIMARY KEY (thread, position));
CREATE TABLE typedtools_budgets (key TEXT PRIMARY KEY, spent TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO typedtools_schema VALUES (1);
INSERT INTO typedtools_threads VALUES ('user-123', 'user-123'), ('Zo%00EB%00201%0025%0000', 'Zo%00EB%00201%0025%0000'),
  ('xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx#84a0678c90937f5dcf9994d5866668da6b995109c8ad845410559b48a4ecafed', 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx');
INSERT INTO typedtools_entries VALUES ('user-123', 1, X'5B315D'), ('user-123', 2, X'5B325D'), ('Zo%00EB%00201%0025%0000', 1, X'5B335D'),
  ('xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx#84a0678c90937f5dcf9994d5866668da6b995109c8ad845410559b48a4ecafed', 1, X'5B345D');
INSERT INTO typedtools_budgets VALUES ('ada%00202031-02', '12.000000345');
