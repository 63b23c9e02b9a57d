/** The built app in Chromium, on the real service. */
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { findChromium, launchChromium, startServing } from '../../build/drive-app';
import { describeIf } from './outside';
import { scratchFolder } from './scratch';

let browser;

export const describeInChromium = (title, body, flags = []) =>
  describeIf(findChromium() !== undefined, 'the program chromium', title, () => {
    beforeAll(async () => void (browser = await launchChromium(flags)));
    afterAll(() => browser.close());
    body();
  });

export const exampleFile = (name) => new Uint8Array(readFileSync(`resources/examples/${name}`));

export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** This runs in the page. It copies whatever is connected to the speakers into `window.heard`, as 16-bit samples. */
function recordSpeakers() {
  const { connect } = AudioNode.prototype;
  window.heard = [];
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const tap = connect.call(this, new MediaStreamAudioDestinationNode(this.context));
      const [track] = tap.stream.getAudioTracks();
      const write = (data) => {
        const samples = new Float32Array(data.numberOfFrames);
        data.copyTo(samples, { planeIndex: 0, format: 'f32-planar' });
        data.close();
        for (const sample of samples) window.heard.push(Math.round(sample * 32768));
      };
      window.recording = new window.MediaStreamTrackProcessor({ track, maxBufferSize: 10_000 });
      window.recording.readable.pipeTo(new WritableStream({ write }));
    }
    return connect.call(this, target, ...rest);
  };
}

export function withoutSilentEnds(samples) {
  const all = Array.from(samples, (sample) => sample || 0);
  return all.slice(all.findIndex(Boolean), all.findLastIndex(Boolean) + 1);
}

function controlsOf(page, home) {
  const role = (kind) => (name) => page.getByRole(kind, { name, exact: typeof name === 'string' });
  const editor = page.locator('.monaco-editor .view-lines:visible').first();
  const field = (label) => page.getByLabel(label, { exact: true }).locator('visible=true');
  const transport = page.getByRole('group', { name: 'Transport' });
  const stopped = () => transport.getByRole('button', { name: 'Stop', disabled: true }).waitFor();
  return {
    page,
    field,
    stopped,
    button: role('button'),
    tab: role('tab'),
    option: role('option'),
    treeItem: role('treeitem'),
    pad: (title) => role('option')(new RegExp(`^\\${title} ch`)),
    text: (text) => page.getByText(text).locator('visible=true').first(),
    line: (text) => editor.locator('.view-line', { hasText: text }).first(),
    idle: () => eventually(() => page.getByRole('progressbar').count()).toBe(0),
    /** Returns the transport's level, in dB. */
    level: async () => Number(await page.getByRole('meter').getAttribute('aria-valuenow')),
    /** Saves the active tab, and returns the bytes of its file. */
    async save(name) {
      await page.keyboard.press('Control+s');
      await role('tab')(name).waitFor();
      return new Uint8Array(home.read(`work/${name}`));
    },
    /** Drags an element from its middle, by this many pixels. */
    async drag(handle, right, down) {
      await handle.scrollIntoViewIfNeeded();
      const { x, y, width, height } = await handle.boundingBox();
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 4 });
      await page.mouse.up();
    },
    /** Right-clicks something, and chooses from its menu. */
    async contextMenu(target, name, position) {
      await target.click({ button: 'right', position });
      await role('menuitem')(name).click();
      await page.getByRole('menu').waitFor({ state: 'detached' });
    },
    /** Chooses from the menu bar. */
    async menu(title, name) {
      await page.getByRole('menubar').getByRole('menuitem', { name: title }).click();
      await page.getByRole('menu').getByRole('menuitem', { name, exact: true }).click();
      await page.getByRole('menu').waitFor({ state: 'detached' });
    },
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async fill(label, text) {
      await field(label).fill(text);
      await page.keyboard.press('Enter');
    },
    /** Answers the file dialog that a button opens. */
    async choose(button, ...names) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button.click()]);
      await chooser.setFiles(names.map((name) => home.path(name)));
    },
    async download(control) {
      const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
      return new Uint8Array(readFileSync(await download.path()));
    },
    /** Types at the end of the text that is shown. */
    async append(text) {
      await editor.click();
      await page.keyboard.press('Control+End');
      await page.keyboard.insertText(text);
    },
    async command(name) {
      await page.keyboard.press('Control+Shift+P');
      await page.getByRole('dialog').getByRole('combobox').fill(name);
      await page.keyboard.press('Enter');
    },
    /** Starts New File, and chooses a kind. */
    async newFile(kind) {
      await page.keyboard.press('Shift+Alt+N');
      await role('option')(new RegExp(`^${kind}`)).click();
      await field('Path').waitFor();
    },
    /** Drops files as the system's file manager would, so that folders work too. */
    async drop(files, target = editor) {
      const session = await page.context().newCDPSession(page);
      const box = await target.boundingBox();
      const drag = { x: box.x + 30, y: box.y + 10, data: { items: [], files, dragOperationsMask: 1 } };
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await session.send('Input.dispatchDragEvent', { type, ...drag });
    },
    /** Returns what reaches the speakers from `start` until the transport falls idle. */
    async hear(start) {
      await page.evaluate(() => (window.heard = []));
      await start();
      await page.waitForFunction(() => window.heard.some(Boolean));
      await stopped();
      await page.waitForFunction(() => !window.heard.slice(-3000).some(Boolean));
      return withoutSilentEnds(await page.evaluate(() => window.heard));
    },
  };
}

/** Serves the folder `work` of a scratch home with these files. The test fails on any error in the page. */
export async function openApp(files = {}, home = scratchFolder({ 'work/.keep': '', ...files }), env = {}) {
  const server = await startServing(['serve', home.path('work')], home.path(), env);
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, colorScheme: 'dark' });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  const crash = () => Promise.all([page.close(), server.kill()]);
  onTestFinished(async () => {
    const shown = page.isClosed() ? [] : await page.locator('.notice[role=alert]').allTextContents();
    await crash();
    // ALSA and RtMidi complain on a machine with no sequencer.
    const complaints = server.errors().replace(/^(ALSA lib|MidiInAlsa::initialize:) .*/gm, '');
    expect([...errors, ...shown, complaints.trim()].filter(Boolean)).toEqual([]);
  });
  await page.addInitScript(recordSpeakers);
  await page.goto(server.url);
  await page.getByRole('navigation', { name: 'Files' }).waitFor();
  return { home, crash, server, ...controlsOf(page, home) };
}
