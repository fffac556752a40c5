import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, it } from "vitest";
import { knot, objText } from "../../fixtures/meshes.mjs";
import { folderWith, run } from "../helpers.js";
import { execFileSync } from "../processes.js";

const NAME = `<img src=x onerror="document.title='spoilt'">`;

it("the report shows its three views in a browser, with names as text", async () => {
  const folder = folderWith({ [`${NAME}.obj`]: objText(knot(2000)) });
  const words = ["test", `${NAME}.obj`, "--golden", "g", "--size", "400x300"];
  run([...words, "--update"], folder);
  writeFileSync(join(folder, `${NAME}.obj`), objText(knot(400)));
  run(words, folder);

  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage();
    const fetched = [];
    page.on("request", (request) => fetched.push(request.url()));
    await page.goto(pathToFileURL(join(folder, "render-report/index.html")).href);
    const shown = () =>
      page
        .locator("img:visible")
        .evaluateAll((images) => images.map((image) => [image.alt, image.naturalWidth, image.x]));
    expect([await page.title(), await page.textContent("h2"), fetched.length]).toEqual([
      "1 of 1 golden tests failed",
      `${NAME}.png`,
      1,
    ]);
    const [golden, actual] = await shown();
    expect([golden[1], actual[1], actual[2] > golden[2] + 400]).toEqual([400, 400, true]);

    await page.getByRole("button", { name: "Slider" }).click();
    await page.getByRole("slider").fill("30");
    expect(await shown()).toEqual([golden, ["Actual", 400, golden[2]]]);
    expect(await page.getByAltText("Actual").evaluate((image) => getComputedStyle(image).clipPath)).toContain("30%");
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
    await page.getByRole("button", { name: "Diff" }).click();
    expect(await shown()).toEqual([["Diff", 400, golden[2]]]);
  } finally {
    await browser.close();
  }
});
