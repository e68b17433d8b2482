// Uses the WebChat page as a person would, and leaves screenshots in a folder.
import assert from "node:assert/strict";
import { chromium } from "playwright-core";

const [address, executablePath, folder] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ viewport: { width: 1120, height: 720 }, deviceScaleFactor: 1.5 });
  page.setDefaultTimeout(60_000);
  const errors = [];
  page.on("pageerror", error => errors.push(error.message));
  page.on("console", message => message.type() === "error" && errors.push(message.text()));
  page.on("dialog", dialog => dialog.accept());

  const log = page.getByRole("log");
  const button = name => page.getByRole("button", { name, exact: true });
  const shoot = name => page.screenshot({ path: `${folder}/${name}.png`, animations: "disabled" });
  const answered = async text => {
    await log.getByText(text).last().waitFor();
    await button("Send").waitFor();
  };
  const say = async text => {
    await page.getByRole("textbox", { name: "Message" }).fill(text);
    await page.keyboard.press("Enter");
  };
  const newChat = async () => {
    await button("New chat").click();
    await page.getByText("How can I help").waitFor();
  };

  // A passing state can be gone before a query sees it, so each is noted as it appears.
  await page.addInitScript(() => {
    window.seen = [];
    new MutationObserver(changes => window.seen.push(...changes.flatMap(change => [...change.addedNodes].map(node => node.data))))
      .observe(document, { childList: true, subtree: true });
  });

  await page.goto(address);
  await page.getByText("Scripted model").waitFor();
  await shoot("welcome");

  // Markup stays text, from the user, the model, a file's name and a tool's result alike.
  const markup = "<img src=x onerror=alert(1)><b>bold</b>";
  await say(markup);
  await answered("set an API key");
  const picture = await page.locator(".brand").screenshot();
  await page.locator("#files").setInputFiles([
    { name: "<i>receipt.txt", mimeType: "text/plain", buffer: Buffer.from("Order 1042") },
    { name: "logo.png", mimeType: "image/png", buffer: picture },
  ]);
  await button("Remove logo.png").waitFor();
  await say("Here you are.");
  await answered("<i>receipt.txt (text/plain, 10 bytes), logo.png (image/png");
  await say("Refund order 7");
  await page.getByRole("textbox", { name: "Reason for rejecting" }).fill(markup);
  await button("Reject").click();
  await answered("I did not do that");
  const before = await log.innerText();
  await page.reload();
  await answered("I did not do that");
  assert.equal(await log.innerText(), before);
  assert.equal(before.split(markup).length - 1, 4);
  assert.equal(await page.locator("b, i:not(.light), img[src=x]").count(), 0);
  assert.ok(await log.getByAltText("logo.png").evaluate(image => image.decode().then(() => image.naturalWidth > 0)));
  await shoot("attachments");

  // A file that cannot be used is refused, and what was typed comes back.
  await page.locator("#files").setInputFiles({ name: "empty.txt", mimeType: "text/plain", buffer: Buffer.alloc(0) });
  await button("Remove empty.txt").waitFor();
  await say("Keep these words.");
  await page.getByRole("alert").getByText("empty.txt").waitFor();
  assert.equal(await page.getByRole("textbox", { name: "Message" }).inputValue(), "Keep these words.");
  assert.match(errors.pop(), /400/);
  await button("Remove empty.txt").click();

  await page.getByRole("link", { name: "bold" }).hover();
  await button(`Delete ${markup}`).click();
  await page.getByRole("link", { name: "bold" }).waitFor({ state: "detached" });

  await say("What is 15 * 23?");
  await answered("That comes to 345.");

  // Text arrives in pieces, and a tool shows its progress.
  await newChat();
  await page.locator("#welcome").getByText("Where is order 1042?").click();
  await answered("anything else");
  const seen = await page.evaluate(() => window.seen);
  assert.ok(seen.includes("Asking the carrier") && seen.includes("Order "), `saw ${seen}`);

  // An approval survives a reload.
  await say("They are too small. Please refund order 1042.");
  await button("Approve").waitFor();
  await page.reload();
  await button("Approve").waitFor();
  await page.getByRole("link", { name: "Where is order" }).waitFor();
  await shoot("approval");
  await button("Approve").click();
  await answered("back to your card");

  await page.emulateMedia({ colorScheme: "dark" });
  await log.getByText("track_order").click();
  await shoot("dark");
  await page.emulateMedia({ colorScheme: "light" });
  await page.setViewportSize({ width: 390, height: 760 });
  await say("Refund order 1043");
  await button("Approve").waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  await shoot("phone");

  assert.deepEqual(errors, []);
} finally {
  await browser.close();
}
