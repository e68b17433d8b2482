// The endpoints that MapChat gives the service.

const threadUrl = thread => `api/chat/${encodeURIComponent(thread)}`;

async function call(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? `The server answered with status ${response.status}.`);
  }
  return response;
}

export const getInfo = async () => (await call("api/info")).json();
export const listThreads = async () => (await (await call("api/chat")).json()).threads;
export const getHistory = async thread => (await call(threadUrl(thread))).json();
export const deleteThread = thread => call(threadUrl(thread), { method: "DELETE" });

/** Starts a turn. It resolves once the server has stored the input, and gives the turn's events. */
export async function startTurn(thread, kind, body, signal) {
  const headers = { "Content-Type": "application/json" };
  return readEvents(await call(`${threadUrl(thread)}/${kind}`, { method: "POST", headers, body: JSON.stringify(body), signal }));
}

// EventSource cannot POST, so the stream is read here.
async function* readEvents(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; !(chunk = await reader.read()).done;) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop();
    for (const line of lines.filter(line => line.startsWith("data: "))) {
      const event = JSON.parse(line.slice("data: ".length));
      if (event.type === "error") {
        throw new Error(event.detail);
      }
      yield event;
      if (event.type === "done") {
        return;
      }
    }
  }
  throw new Error("The connection was lost before the answer was complete.");
}
