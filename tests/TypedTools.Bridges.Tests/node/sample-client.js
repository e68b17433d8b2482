// Drives the notebook sample with the TypeScript SDK, which checks each result against its output schema.
// Usage: node sample-client.js <executable or URL>
import assert from "node:assert/strict";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { ElicitRequestSchema } from "@modelcontextprotocol/sdk/types.js";

const target = process.argv[2];
const client = new Client({ name: "sample-test", version: "1.0.0" }, { capabilities: { elicitation: {} } });
const answers = [{ action: "decline" }, { action: "accept", content: { approve: true } }];
client.setRequestHandler(ElicitRequestSchema, () => answers.shift());
await client.connect(target.startsWith("http://") ? new StreamableHTTPClientTransport(new URL(target)) : new StdioClientTransport({ command: target }));

const call = (name, args) => client.callTool({ name, arguments: args });
const ids = async () => (await call("search_notes", { query: "" })).structuredContent.result.map((note) => note.id);

const { tools } = await client.listTools();
assert.deepEqual(tools.map((tool) => tool.name).sort(), ["add_note", "delete_note", "import_notes", "search_notes"]);
assert.equal(tools.find((tool) => tool.name === "search_notes").annotations.readOnlyHint, true);

assert.deepEqual((await call("add_note", { text: "Buy thé", tags: ["shop"] })).structuredContent, { id: 1, text: "Buy thé", tags: ["shop"] });
assert.deepEqual((await call("import_notes", { lines: "a\nb" })).structuredContent, { result: 2 });

const refused = await call("search_notes", { limit: 900 });
assert.equal(refused.isError, true);
assert.match(refused.content[0].text, /query/);
assert.match(refused.content[0].text, /limit/);

assert.equal((await call("delete_note", { id: 1 })).isError, true);
assert.deepEqual(await ids(), [1, 2, 3]);
assert.equal((await call("delete_note", { id: 1 })).content[0].text, "Deleted note 1.");
assert.deepEqual(await ids(), [2, 3]);

await client.close();
console.log("passed");
