import * as api from "./api.js";
import * as transcript from "./transcript.js";

const $ = id => document.getElementById(id);
let thread;
let attached = [];
let turn;
let opening;

// Ids sort by age. The server keeps no titles, so this browser does.
const newThreadId = () => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
const titleOf = id => localStorage.getItem(`title:${id}`);

/** Changes the transcript, and keeps its end in view unless the reader has scrolled up. */
function draw(change, follow = false) {
  const scroller = $("scroller");
  follow ||= scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 80;
  change();
  if (follow) {
    scroller.scrollTop = scroller.scrollHeight;
  }
}

const report = error => draw(() => transcript.showProblem(error.message), true);

function removeButton(label, onclick) {
  return Object.assign(transcript.fromTemplate("remove"), { ariaLabel: label, onclick });
}

async function showThreads() {
  $("title").textContent = titleOf(thread) ?? "New chat";
  const ids = (await api.listThreads()).sort().reverse();
  $("threads").replaceChildren(...ids.map(id => {
    const item = document.createElement("li");
    const link = Object.assign(transcript.element("a", "", titleOf(id) ?? "Untitled chat"), { href: `#${id}`, ariaCurrent: id === thread ? "page" : null });
    item.append(link, removeButton(`Delete ${link.textContent}`, () => removeThread(id).catch(report)));
    return item;
  }));
}

async function removeThread(id) {
  if (confirm("Delete this chat for good?")) {
    await api.deleteThread(id);
    localStorage.removeItem(`title:${id}`);
    await (id === thread ? openThread(newThreadId()) : showThreads());
  }
}

function openThread(id) {
  turn?.abort();
  thread = id;
  history.replaceState(null, "", `#${id}`);
  $("sidebar").classList.remove("open");
  return opening = Promise.all([showHistory(), showThreads()]).catch(report);
}

async function showHistory() {
  const id = thread;
  const { messages, pending } = await api.getHistory(id);
  if (id === thread && !turn) {
    draw(() => {
      transcript.clear();
      messages.forEach(({ role, parts }) => role === "user" ? transcript.showUser(parts) : parts.forEach(transcript.show));
      transcript.ask(pending, decide);
      transcript.setBusy(false);
    }, true);
  }
}

function setTurn(controller) {
  turn = controller;
  $("send").hidden = !!turn;
  $("stop").hidden = !turn;
  transcript.setBusy(!!turn);
}

async function runTurn(kind, body, onRefused) {
  let events;
  let failure;
  setTurn(new AbortController());
  try {
    events = await api.startTurn(thread, kind, { ...body, model: $("model").value || undefined }, turn.signal);
    showThreads().catch(report);
    for await (const event of events) {
      draw(() => event.type === "done" ? transcript.ask(event.pending, decide) : transcript.show(event));
    }
  } catch (error) {
    failure = error.name === "AbortError" ? undefined : error;
  }
  setTurn(undefined);
  if (failure) {
    if (!events) {
      await onRefused().catch(report);
    }
    report(failure);
  }
}

// If another tab decided first, the stored history says how it went.
const decide = decisions => runTurn("decisions", { decisions }, showHistory);

async function send(text) {
  await opening;
  const files = attached;
  if (turn || (!text.trim() && files.length === 0)) {
    return;
  }
  if (!titleOf(thread)) {
    localStorage.setItem(`title:${thread}`, (text.trim() || files[0].name).slice(0, 80));
  }

  // A new message closes the calls that were waiting, so their cards are read again afterwards.
  const wasAsking = document.querySelector('[data-state="asking"]');
  let message;
  setDraft("", []);
  draw(() => message = transcript.showUser([...files.map(file => ({ type: "file", ...file })), ...text ? [{ text }] : []]), true);
  await runTurn("messages", { text, files }, async () => {
    message.remove();
    setDraft(text, files);
  });
  if (wasAsking && !document.querySelector(".problem:last-child")) {
    await showHistory().catch(report);
  }
}

function setDraft(text, files) {
  $("text").value = text;
  attached = files;
  $("attached").replaceChildren(...files.map(file => {
    const chip = transcript.fileChip(file.name);
    chip.append(removeButton(`Remove ${file.name}`, () => setDraft($("text").value, attached.filter(other => other !== file))));
    return chip;
  }));
}

const readFile = file => new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve({ name: file.name, mediaType: file.type || undefined, data: reader.result.split(",")[1] ?? "" });
  reader.onerror = () => reject(reader.error);
  reader.readAsDataURL(file);
});

async function attach(files) {
  const read = await Promise.all([...files].map(readFile));
  setDraft($("text").value, [...attached, ...read]);
  $("files").value = "";
}

$("composer").onsubmit = event => {
  event.preventDefault();
  send($("text").value);
};
$("text").onkeydown = event => {
  if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
    event.preventDefault();
    $("composer").requestSubmit();
  }
};
$("text").onpaste = event => event.clipboardData.files.length > 0 ? attach(event.clipboardData.files).catch(report) : undefined;
$("files").onchange = () => attach($("files").files).catch(report);
$("attach").onclick = () => $("files").click();
$("stop").onclick = () => turn?.abort();
$("menu").onclick = () => $("sidebar").classList.toggle("open");
$("new").onclick = () => location.hash = newThreadId();
document.querySelectorAll(".ideas button").forEach(idea => idea.onclick = () => send(idea.firstChild.textContent));
window.onhashchange = () => openThread(location.hash.slice(1) || newThreadId());

// The first answer also sets the cookie that the chat endpoints need.
opening = api.getInfo().then(info => {
  $("scripted").hidden = !info.scripted;
  $("store").textContent = `Chats are kept in ${info.store}.`;
  $("model").hidden = info.models.length === 0;
  $("model").append(...info.models.map(model => new Option(model)));
  return window.onhashchange();
}, report);
