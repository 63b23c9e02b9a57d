import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../test/support/scratch';
import { BUNDLED_LIST, findShippedPackages, readJson } from './packages';
import { findLicenceProblem } from './policy';

const check = (root) =>
  spawnSync(process.execPath, ['node_modules/jiti/lib/jiti-cli.mjs', 'build/licences/check.ts', root], {
    encoding: 'utf8',
  });

/** Makes a project whose only package is nested, as a dependency's dependency may be. */
function projectWith(manifest, { files = { LICENSE: 'Terms' }, dev = false, isBundled = false } = {}) {
  const place = 'node_modules/outer/node_modules/inner';
  const folder = scratchFolder({
    'package-lock.json': JSON.stringify({ packages: { '': {}, [place]: { dev } } }),
    [BUNDLED_LIST]: JSON.stringify(isBundled ? [place] : []),
    [`${place}/package.json`]: JSON.stringify({ name: 'inner', version: '1.0.0', repository: 'a/b', ...manifest }),
  });
  for (const [name, text] of Object.entries(files)) folder.write(`${place}/${name}`, text);
  return folder.path();
}

const problemWith = (...args) => findLicenceProblem(findShippedPackages(projectWith(...args), [])[0]);

describe('the check', () => {
  it('passes this project, and is part of CI', () => {
    const { status, stderr } = check('.');
    expect(status, stderr).toBe(0);
    expect(readFileSync('.ci/run', 'utf8')).toMatch(/^npm run licences$/m);
  });

  it('fails on a package that is installed or bundled, and not on a mere build tool', () => {
    const manifest = { license: 'GPL-2.0-only' };
    const failure = { status: 1, stderr: expect.stringContaining('inner 1.0.0: its licence, GPL-2.0-only,') };
    expect(check(projectWith(manifest))).toMatchObject(failure);
    expect(check(projectWith(manifest, { dev: true, isBundled: true }))).toMatchObject(failure);
    expect(check(projectWith(manifest, { dev: true })).status).toBe(0);
  });

  it.each(['MIT', 'Apache-2.0', '(MIT OR GPL-2.0-only)', '(MIT AND Zlib)'])('accepts %s', (license) => {
    expect(problemWith({ license })).toBeUndefined();
  });

  it.each([
    'GPL-2.0',
    'GPL-3.0-or-later',
    'LGPL-3.0',
    'AGPL-3.0-only',
    'CC-BY-NC-4.0',
    'UNLICENSED',
    'SEE LICENSE IN LICENSE',
    'MIT AND GPL-2.0-only',
    'GPL-2.0-only AND (ISC OR MIT OR Zlib)',
  ])('refuses %s', (license) => {
    expect(problemWith({ license })).toContain('is unknown or does not fit');
  });

  it.each([
    ['names no licence', { license: undefined }, undefined],
    ['has no licence file', {}, {}],
    ['where its source code is', { repository: undefined }, undefined],
    ['name a GNU licence', {}, { LICENSE: 'MIT', 'LICENSE.codec': 'GNU GENERAL PUBLIC LICENSE\nVersion 2' }],
    ['holds WebAssembly or an addon', {}, { LICENSE: 'MIT', 'bin/codec.node': '' }],
    ['holds WebAssembly or an addon', {}, { LICENSE: 'MIT', 'index.js': 'WebAssembly.instantiate(bytes)' }],
    ['only version 1.3.1 was reviewed', { name: '@audio/decode-mp3' }, undefined],
    ['does not fit', { name: 'codec-parser', version: '2.5.0', license: 'GPL-2.0-only' }, undefined],
  ])('looks behind the label: %s', (problem, manifest, files) => {
    expect(problemWith({ license: 'MIT', ...manifest }, { files })).toContain(problem);
  });
});

describe('the built notices', () => {
  const notices = readFileSync('out/NOTICES.txt', 'utf8');
  const entryOf = (title) => notices.split(`-\n${title}`)[1]?.split(/^-{80}$/m)[1] ?? '';

  it('come with our own licence, and put the whole under the GPL', () => {
    expect(readFileSync('out/LICENSE.txt', 'utf8')).toBe(readFileSync('LICENSE', 'utf8'));
    expect(notices).toMatch(/as a whole is under\sGPL-3.0-or-later/);
    for (const name of ['GPL-3.0', 'LGPL-2.1', 'LGPL-3.0', 'DCSExplorer'])
      expect(notices.includes(readFileSync(`build/licences/texts/${name}.txt`, 'utf8').trim()), name).toBe(true);
  });

  it('give the source and text of every dependency, and of all that the bundler says the window holds', () => {
    const dependencies = Object.entries(readJson('package.json').dependencies).map((each) => each.join(' '));
    const inWindow = readFileSync('out/renderer/licences.md', 'utf8').matchAll(/^## (\S+) - (\S+)/gm);
    const bundled = Array.from(inWindow, ([, name, version]) => `${name} ${version}`);
    expect(bundled.length).toBeGreaterThan(10);
    for (const title of [...dependencies, ...bundled, 'codec-parser 2', 'mpg123-decoder 1', 'electron '])
      expect(entryOf(title), title).toMatch(/Source: https:.*(permission|redistribution|apache license)/is);
  });

  it.each([
    ['libADLMIDI', 'GPL-3.0-or-later'],
    ['Nuked OPL3', 'LGPL-2.1-or-later'],
    ['mpg123', 'LGPL-2.1-only'],
    ['libvorbis', 'BSD-3-Clause'],
    ['libogg', 'BSD-3-Clause'],
    ['libopus', 'BSD-3-Clause'],
    ['libopenmpt', 'BSD-3-Clause'],
    ['RtMidi', 'MIT'],
    ['AssemblyScript', 'Apache-2.0'],
    ['DCSExplorer', 'BSD-3-Clause'],
  ])('name %s under %s, with its source', (name, licence) => {
    expect(entryOf(name)).toMatch(new RegExp(`^Licence: ${licence}.*\nSource: https://`, 'm'));
  });
});
