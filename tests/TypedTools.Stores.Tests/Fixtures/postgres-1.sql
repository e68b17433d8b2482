-- A PostgreSQL store of schema version 1. Every later release must open it, so never edit it.
CREATE TABLE typedtools_schema (version integer PRIMARY KEY);
CREATE TABLE typedtools_threads (key text COLLATE "C" PRIMARY KEY, id text NOT NULL, version bigint NOT NULL);
CREATE TABLE typedtools_entries (thread text COLLATE "C" NOT NULL REFERENCES typedtools_threads ON DELETE CASCADE, position bigint NOT NULL, entry bytea NOT NULL, PRIMARY KEY (thread, position));
CREATE TABLE typedtools_budgets (key text COLLATE "C" PRIMARY KEY, spent numeric NOT NULL);
INSERT INTO typedtools_schema VALUES (1);
INSERT INTO typedtools_threads VALUES ('user-123', 'user-123', 2), ('Zo%00EB%00201%0025%0000', 'Zo%00EB%00201%0025%0000', 1),
  ('xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx#84a0678c90937f5dcf9994d5866668da6b995109c8ad845410559b48a4ecafed', 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx', 1);
INSERT INTO typedtools_entries VALUES ('user-123', 1, '[1]'), ('user-123', 2, '[2]'), ('Zo%00EB%00201%0025%0000', 1, '[3]'),
  ('xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx#84a0678c90937f5dcf9994d5866668da6b995109c8ad845410559b48a4ecafed', 1, '[4]');
INSERT INTO typedtools_budgets VALUES ('ada%00202031-02', 12.000000345);
