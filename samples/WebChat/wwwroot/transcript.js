// Draws a thread. Text goes in only through textContent and text nodes, so nothing that a user, a model or a tool says becomes markup.

const log = document.getElementById("log");
const tools = new Map();

export const element = (tag, className, textContent) => Object.assign(document.createElement(tag), { className, textContent });
export const fromTemplate = id => document.getElementById(id).content.firstElementChild.cloneNode(true);

export function fileChip(name) {
  const chip = fromTemplate("file");
  chip.querySelector("span").textContent = name;
  return chip;
}

export function clear() {
  tools.clear();
  log.replaceChildren();
}

export function setBusy(busy) {
  log.ariaBusy = busy;
  log.querySelectorAll(".decision button").forEach(button => button.disabled = busy);
  if (!busy) {
    log.querySelectorAll('[data-state="running"]').forEach(card => setState(card, "unknown", "No result yet"));
  }
}

export function showProblem(text) {
  log.append(Object.assign(element("p", "problem", text), { role: "alert" }));
}

export function showUser(parts) {
  const message = log.appendChild(element("div", "user"));
  message.append(...parts.map(part => part.type === "file" ? fileView(part) : element("p", "text", part.text)));
  return message;
}

/** Shows an event of a running turn, or a part of a stored message: they have the same shapes. */
export function show(part) {
  const card = tools.get(part.id);
  switch (part.type) {
    case "text":
    case "reasoning":
      (log.lastChild?.className === part.type ? log.lastChild : log.appendChild(element("p", part.type))).append(part.text);
      break;
    case "file":
      log.append(fileView(part));
      break;
    case "tool-call":
      setState(showTool(part.id, part), "running", "Waiting");
      break;
    case "tool-start":
      if (card) {
        setState(card, "running", "Running");
      }
      break;
    case "tool-progress":
      if (card) {
        setState(card, "running", part.message ?? "Running");
        Object.assign(card.querySelector("progress"), { hidden: !part.total, max: part.total || 1, value: part.completed ?? 0 });
      }
      break;
    case "tool-result":
      if (card) {
        setState(card, part.isError ? "failed" : "done", part.isError ? part.text : "Done");
        Object.assign(card.querySelector(".result"), { hidden: false, textContent: part.text });
      }
      part.files?.forEach(show);
      break;
  }
}

/** Asks about each waiting call, and hands over the decisions once all are made. */
export function ask(pending, decide) {
  const decisions = [];
  for (const call of pending) {
    const card = showTool(call.callId, call);
    const answer = approved => {
      decisions.push({ id: call.id, approved, reason: card.querySelector(".reason").value || undefined });
      setState(card, "running", approved ? "Approved" : "Rejected");
      card.querySelector("details").open = false;
      if (decisions.length === pending.length) {
        decide(decisions);
      }
    };
    setState(card, "asking", "Needs your approval");
    card.querySelector("details").open = true;
    card.querySelector(".approve").onclick = () => answer(true);
    card.querySelector(".reject").onclick = () => answer(false);
  }
}

function showTool(id, call) {
  const card = tools.get(id) ?? log.appendChild(fromTemplate("tool"));
  card.querySelector(".arguments").replaceChildren();
  card.querySelector(".name").textContent = call.name;
  for (const [name, value] of Object.entries(call.arguments ?? {})) {
    card.querySelector(".arguments").append(element("dt", "", name), element("dd", "", typeof value === "string" ? value : JSON.stringify(value)));
  }
  tools.set(id, card);
  return card;
}

function setState(card, state, status) {
  card.dataset.state = state;
  card.querySelector(".status").textContent = status;
  card.querySelector(".decision").hidden = state !== "asking";
  card.querySelector("progress").hidden = true;
}

function fileView({ name, mediaType, data }) {
  return data && mediaType?.startsWith("image/")
    ? Object.assign(element("img", "picture"), { src: `data:${mediaType};base64,${data}`, alt: name ?? "Image" })
    : fileChip(name ?? mediaType ?? "File");
}
