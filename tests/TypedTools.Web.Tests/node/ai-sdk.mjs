// Drives the endpoints with the AI SDK's own chat client, the class behind useChat. AiSdkTests scripts the model.
import assert from "node:assert/strict";
import {
  AbstractChat, DefaultChatTransport, lastAssistantMessageIsCompleteWithApprovalResponses, lastAssistantMessageIsCompleteWithToolCalls, validateUIMessages,
} from "ai";

const api = process.argv[2];
const headers = { Cookie: "visitor=ada" };

class Chat extends AbstractChat {
  notices = [];
  clientCalls = [];
  #finished = () => {};

  constructor(id, messages = []) {
    super({
      id,
      state: {
        status: "ready",
        messages,
        pushMessage(message) { this.messages = [...this.messages, message]; },
        popMessage() { this.messages = this.messages.slice(0, -1); },
        replaceMessage(index, message) { this.messages = this.messages.with(index, message); },
        snapshot: value => structuredClone(value),
      },
      transport: new DefaultChatTransport({ api, headers }),
      sendAutomaticallyWhen: chat => lastAssistantMessageIsCompleteWithApprovalResponses(chat) || lastAssistantMessageIsCompleteWithToolCalls(chat),
      onData: notice => this.notices.push(notice),
      onToolCall: ({ toolCall }) => { this.clientCalls.push(toolCall); },
      onFinish: () => this.#finished(),
    });
  }

  get outline() {
    return outline(this.lastMessage);
  }

  part(type) {
    return this.lastMessage.parts.find(part => part.type === type);
  }

  /** Does something that makes the client send by itself, and waits for that turn. */
  async answer(act) {
    await new Promise(resolve => { this.#finished = resolve; act(); });
    assert.ifError(this.error);
  }
}

const outline = message => message.parts.map(part => part.text ?? (part.toolCallId ? `${part.type} ${part.state}` : part.type));

async function reload(id) {
  const { messages } = await (await fetch(`${api}/${id}`, { headers })).json();
  return new Chat(id, await validateUIMessages({ messages }));
}

async function start(id, message) {
  const chat = new Chat(id);
  await chat.sendMessage(message);
  assert.ifError(chat.error);
  return chat;
}

// A failure is the client's error, without its cause, and regenerate() finishes the same message.
let chat = new Chat("failure");
await chat.sendMessage({ text: "flaky" });
assert.equal(chat.error.message, "Something went wrong on the server.");
await chat.regenerate();
assert.deepEqual((await reload("failure")).messages.map(outline), [["flaky"], ["step-start", "Recovered."]]);

// Reasoning, text and a server's tool with its progress.
chat = await start("tools", { text: "balance" });
assert.deepEqual(chat.outline, ["step-start", "Let me think.", "Looking.", "tool-balance output-available", "step-start", "You have 40."]);
assert.deepEqual(chat.part("tool-balance").output, { owner: "ada", balance: 40 });
assert.deepEqual(chat.notices.map(notice => notice.data), [{ toolCallId: "b1", message: "counting", completed: 1, total: 2 }]);
assert.deepEqual(chat.clientCalls, []);
assert.equal(chat.lastMessage.metadata.stopReason, "completed");
assert.deepEqual((await reload("tools")).outline, chat.outline);
assert.deepEqual((await reload("tools")).part("tool-balance").output, { owner: "ada", balance: 40 });

// An approval, given after a reload, with a failing call behind it.
chat = await start("approve", { text: "pay 5" });
assert.deepEqual(chat.outline, ["step-start", "tool-crash input-available", "step-start", "tool-pay approval-requested"]);
assert.deepEqual((await reload("approve")).outline, chat.outline);
chat = await reload("approve");
assert.deepEqual(chat.part("tool-pay").input, { amount: 5 });
await chat.answer(() => chat.addToolApprovalResponse({ id: chat.part("tool-pay").approval.id, approved: true }));
assert.deepEqual(chat.outline, ["step-start", "tool-crash output-error", "step-start", "tool-pay output-available", "step-start", "paid 5 | The tool 'crash' failed."]);

// A rejection.
chat = await start("reject", { text: "pay 6" });
await chat.answer(() => chat.addToolApprovalResponse({ id: chat.part("tool-pay").approval.id, approved: false, reason: "Too much." }));
assert.equal(chat.part("tool-pay").state, "output-denied");
assert.match(chat.outline.at(-1), /Too much\./);
await validateUIMessages({ messages: chat.messages });

// An approval that a sub-agent asks for.
chat = await start("agent", { text: "delegate" });
await chat.answer(() => chat.addToolApprovalResponse({ id: chat.part("tool-pay").approval.id, approved: true }));
assert.deepEqual(chat.outline, ["step-start", "tool-clerk output-available", "step-start", "tool-pay output-available", "step-start", "paid 7"]);

// A tool that the client runs, once.
chat = await start("client", { text: "where" });
await chat.answer(() => chat.addToolOutput({ tool: "locate", toolCallId: chat.clientCalls[0].toolCallId, output: { city: "Oslo" } }));
assert.deepEqual(chat.outline, ["step-start", "tool-locate output-available", "step-start", '{"city":"Oslo"}']);
assert.equal(chat.clientCalls.length, 1);

// An attachment.
const file = { type: "file", filename: "notes.txt", mediaType: "text/plain", url: "data:text/plain;base64,aGVsbG8=" };
chat = await start("file", { text: "Read this.", files: [file] });
assert.equal(chat.outline.at(-1), "Got notes.txt.");
assert.deepEqual((await reload("file")).messages[0].parts[0], file);
