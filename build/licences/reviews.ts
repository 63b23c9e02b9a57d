/** Records what a package's label does not tell: it was read from the sources of the version that is named. */

/** A work that is no npm package of its own, such as a C library that is compiled into one. */
export interface Component {
  readonly name: string;
  readonly licence: string;
  readonly copyright: string;
  readonly source: string;
  /** These name files in `texts/`. There are none where the package carries the text, or the licence asks for none. */
  readonly texts: readonly string[];
}

export interface Review {
  /** The check fails for any other version, which may hold other libraries. */
  readonly version: string;
  /** This copyleft label is accepted for this one package. */
  readonly acceptedLicence?: string;
  /** An MIT package that has no licence file gets the standard text under this line. */
  readonly copyright?: string;
  readonly components?: readonly Component[];
}

const LIBADLMIDI_SOURCE = 'https://github.com/Wohlstand/libADLMIDI';
const inLibAdlMidi = (folder: string): string => `${LIBADLMIDI_SOURCE}, in ${folder}`;

const MUSL: Component = {
  name: 'musl libc',
  licence: 'MIT',
  copyright: 'Copyright (c) Rich Felker, et al. Its mathematics is in part Copyright (c) 1993, 2004 Sun Microsystems.',
  source: 'https://musl.libc.org',
  texts: ['MIT'],
};

/** Emscripten links these into whatever it compiles. */
const C_RUNTIME: readonly Component[] = [
  {
    name: "Emscripten's runtime",
    licence: 'MIT OR NCSA',
    copyright: 'Copyright (c) 2010-2014 Emscripten authors',
    source: 'https://github.com/emscripten-core/emscripten',
    texts: ['MIT'],
  },
  MUSL,
];

const CPP_RUNTIME: readonly Component[] = [
  ...C_RUNTIME,
  {
    name: 'libc++ and libc++abi',
    licence: 'Apache-2.0 WITH LLVM-exception',
    copyright: 'Copyright (c) the contributors to the LLVM Project',
    source: 'https://github.com/llvm/llvm-project',
    texts: ['Apache-2.0'],
  },
];

const PUFF: Component = {
  name: 'puff',
  licence: 'Zlib',
  copyright: 'Copyright (C) 2002-2013 Mark Adler',
  source: 'https://github.com/eshaz/wasm-audio-decoders, in src/common/src/puff',
  texts: ['Zlib'],
};

const CODEC_PARSER: Component = {
  name: 'codec-parser',
  licence: 'LGPL-3.0-or-later',
  copyright: 'Copyright 2020-2023 Ethan Halsall',
  source: 'https://github.com/eshaz/codec-parser',
  texts: ['LGPL-3.0', 'GPL-3.0'],
};

const MPG123: Component = {
  name: 'mpg123',
  licence: 'LGPL-2.1-only',
  copyright: 'Copyright (c) Michael Hipp and the mpg123 project',
  source: 'https://github.com/madebr/mpg123, as built by https://github.com/eshaz/wasm-audio-decoders',
  texts: ['LGPL-2.1'],
};

const VORBIS_LIBRARIES: readonly Component[] = [
  {
    name: 'libvorbis',
    licence: 'BSD-3-Clause',
    copyright: 'Copyright (c) 2002-2020 Xiph.org Foundation',
    source: 'https://github.com/xiph/vorbis',
    texts: ['Xiph-BSD'],
  },
  {
    name: 'libogg',
    licence: 'BSD-3-Clause',
    copyright: 'Copyright (c) 1994-2020 Xiph.Org Foundation',
    source: 'https://github.com/xiph/ogg',
    texts: ['Xiph-BSD'],
  },
];

const LIBOPUS: Component = {
  name: 'libopus',
  licence: 'BSD-3-Clause',
  copyright: 'Its copyright and licence are given with @audio/decode-opus.',
  source: 'https://github.com/xiph/opus',
  texts: [],
};

const LIBOPENMPT: Component = {
  name: 'libopenmpt',
  licence: 'BSD-3-Clause',
  copyright: 'Its copyright and licence are given with @audio/decode-mod.',
  source: 'https://github.com/OpenMPT/openmpt',
  texts: [],
};

const RTMIDI: Component = {
  name: 'RtMidi',
  licence: 'MIT, with a request that is not binding',
  copyright: 'Copyright (c) 2003-2023 Gary P. Scavone',
  source: 'https://github.com/thestk/rtmidi',
  texts: ['RtMidi'],
};

const LIBADLMIDI_PARTS: readonly Component[] = [
  {
    name: 'libADLMIDI',
    licence: 'GPL-3.0-or-later',
    copyright: 'Copyright (c) 2010-2014 Joel Yliluoma. Copyright (c) 2015-2026 Vitaly Novichkov.',
    source: `${LIBADLMIDI_SOURCE}, as built by https://github.com/libadlmidi-js/libadlmidi-js`,
    texts: ['GPL-3.0'],
  },
  {
    name: 'Nuked OPL3 and Nuked OPL3 Fast',
    licence: 'LGPL-2.1-or-later',
    copyright: 'Copyright (C) 2013-2020 Nuke.YKT. Copyright (C) 2026 Tony Gies.',
    source: inLibAdlMidi('src/chips'),
    texts: ['LGPL-2.1'],
  },
  {
    name: "libADLMIDI's MIDI sequencer and WOPL reader",
    licence: 'MIT',
    copyright: 'Copyright (c) 2015-2026 Vitaly Novichkov',
    source: inLibAdlMidi('src/midiseq and src/wopl'),
    texts: ['MIT'],
  },
  {
    name: "WildMIDI's XMI converter",
    licence: 'LGPL-2.0-or-later',
    copyright: 'Copyright (C) 2001 Ryan Nunn, 2014 Bret Curtis, 2015-2016 WildMIDI Developers',
    source: inLibAdlMidi('src/midiseq/impl'),
    texts: ['LGPL-2.1'],
  },
  {
    name: 'pl_list',
    licence: 'BSL-1.0',
    copyright: 'Copyright Jean Pierre Cimalando 2018',
    source: inLibAdlMidi('src/structures'),
    texts: ['BSL-1.0'],
  },
  // Romsmith loads only the "nuked slim" build. The package's other builds hold the emulators below, and Opal,
  // which is in the public domain.
  {
    name: 'The OPL emulators of DOSBox and MAME, which Romsmith does not load',
    licence: 'GPL-2.0-or-later',
    copyright: 'Copyright (C) 2002-2018 The DOSBox Team. Copyright Jarek Burczynski and Tatsuyuki Satoh.',
    source: inLibAdlMidi('src/chips'),
    texts: ['GPL-3.0'],
  },
  {
    name: 'Java OPL3 and ESFMu, which Romsmith does not load',
    licence: 'LGPL-2.1-or-later',
    copyright: 'Copyright (C) 2008 Robson Cozendey. Copyright (C) 2023 Kagamiin~.',
    source: inLibAdlMidi('src/chips'),
    texts: ['LGPL-2.1'],
  },
  {
    name: 'ymfm, which Romsmith does not load',
    licence: 'BSD-3-Clause',
    copyright: 'Copyright (c) 2021 Aaron Giles',
    source: inLibAdlMidi('src/chips/ymfm'),
    texts: ['BSD-3-Clause'],
  },
];

const MONACO_PARTS: readonly Component[] = [
  {
    name: 'DOMPurify',
    licence: 'Apache-2.0 OR MPL-2.0',
    copyright: 'Copyright (c) Cure53 and other contributors',
    source: 'https://github.com/cure53/DOMPurify',
    texts: ['Apache-2.0'],
  },
  {
    name: 'Codicons',
    licence: 'CC-BY-4.0, whose text is at https://creativecommons.org/licenses/by/4.0/legalcode',
    copyright: 'Copyright (c) Microsoft Corporation',
    source: 'https://github.com/microsoft/vscode-codicons',
    texts: [],
  },
];

const ETHAN_HALSALL = 'Copyright (c) Ethan Halsall';

/** Each key is the name of a package. */
export const REVIEWS: Readonly<Record<string, Review>> = {
  '@audio/decode-mod': { version: '1.0.0', components: [LIBOPENMPT, ...CPP_RUNTIME] },
  '@audio/decode-mp3': { version: '1.3.1', components: [MPG123, PUFF, ...C_RUNTIME] },
  '@audio/decode-opus': { version: '1.3.3', components: [LIBOPUS, CODEC_PARSER, ...C_RUNTIME] },
  '@audio/decode-vorbis': { version: '1.3.4', components: [...VORBIS_LIBRARIES, CODEC_PARSER, PUFF, ...C_RUNTIME] },
  '@julusian/midi': { version: '3.8.1', components: [RTMIDI] },
  '@tokenizer/token': { version: '0.3.0', copyright: 'Copyright (c) 2020 Borewit' },
  '@wasm-audio-decoders/common': { version: '9.0.7', copyright: ETHAN_HALSALL, components: [PUFF] },
  '@wasm-audio-decoders/ogg-vorbis': {
    version: '0.1.20',
    copyright: ETHAN_HALSALL,
    components: [...VORBIS_LIBRARIES, ...C_RUNTIME],
  },
  'codec-parser': { version: '2.5.0', acceptedLicence: 'LGPL-3.0-or-later' },
  'jazz-midi': { version: '1.7.9', copyright: 'Copyright (c) jazz-soft' },
  'libadlmidi-js': { version: '2.2.0', acceptedLicence: 'LGPL-3.0', components: [...LIBADLMIDI_PARTS, ...CPP_RUNTIME] },
  'monaco-editor': { version: '0.58.0', components: MONACO_PARTS },
  'mpg123-decoder': { version: '1.0.3', copyright: ETHAN_HALSALL, components: [MPG123, ...C_RUNTIME] },
};

/** These are in Romsmith's own built files. */
export const OWN_COMPONENTS: readonly Component[] = [
  {
    name: "DCSExplorer's tables of the DCS formats, and its list of games",
    licence: 'BSD-3-Clause',
    copyright: 'Copyright 2023 Michael J Roberts',
    source: 'https://github.com/mjrgh/DCSExplorer',
    texts: ['DCSExplorer'],
  },
  {
    name: "AssemblyScript's standard library, whose sine and cosine come from musl libc",
    licence: 'Apache-2.0',
    copyright: 'Copyright (c) the AssemblyScript authors',
    source: 'https://github.com/AssemblyScript/assemblyscript',
    texts: ['Apache-2.0'],
  },
  MUSL,
  {
    name: 'The helpers that Vite, its Vue plugin and Rolldown put into a bundle',
    licence: 'MIT',
    copyright: 'Copyright (c) 2019-present VoidZero Inc., Yuxi (Evan) You, and the contributors to Vite and Rolldown',
    source: 'https://github.com/vitejs and https://github.com/rolldown/rolldown',
    texts: ['MIT'],
  },
];

export function reviewOf({ name, version }: { readonly name: string; readonly version: string }): Review | undefined {
  const review = REVIEWS[name];
  return review?.version === version ? review : undefined;
}
