/** The configuration of the desktop packages. */
import type { Configuration, FileAssociation } from 'electron-builder';
import { FILE_TYPES } from '../core/operations/file-types';

/** A type declares an association only if it would not be taken from a program that people play or unpack it with. */
const fileAssociations = FILE_TYPES.flatMap(({ title, extensions, association }): FileAssociation[] => {
  if (!association) return [];
  const { mimeType, isShared } = association;
  return [{ ext: extensions[0].slice(1), name: title, mimeType, rank: isShared ? 'Alternate' : 'Default' }];
});

const MAC_ENTITLEMENTS = 'build/entitlements.mac.plist';

const configuration: Configuration = {
  appId: 'org.romsmith.Romsmith',
  productName: 'Romsmith',
  copyright: 'The Romsmith project',
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  directories: { output: 'dist', buildResources: 'build' },
  icon: 'build/icon.png',
  files: [
    'out',
    '!out/core',
    'resources',
    // jzz asks for its own addon only when it is left to choose an engine, and we give it none.
    '!**/node_modules/jazz-midi/**',
    // These are other people's banks, under licences of their own, and Romsmith uses none of them.
    '!**/node_modules/libadlmidi-js/dist/fm_banks/**',
  ],
  // The MIDI addon is prebuilt, and the system can load it only from a real file.
  npmRebuild: false,
  asarUnpack: ['node_modules/@julusian/midi/prebuilds/**'],
  publish: null,
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
    // Flipping fuses breaks the signature without which Apple silicon runs nothing.
    resetAdHocDarwinSignature: true,
  },
  fileAssociations,
  // The MIDI addon has ARM builds for Windows and Linux too, but the release workflow starts only these x64 packages.
  win: { target: { target: 'nsis', arch: 'x64' } },
  nsis: {
    oneClick: false,
    // File associations need it.
    perMachine: true,
    allowToChangeInstallationDirectory: true,
  },
  mac: {
    target: { target: 'dmg', arch: ['x64', 'arm64'] },
    category: 'public.app-category.music',
    entitlements: MAC_ENTITLEMENTS,
    // The microphone is opened by one of Electron's own child processes.
    entitlementsInherit: MAC_ENTITLEMENTS,
    extendInfo: {
      NSMicrophoneUsageDescription: 'Romsmith uses the microphone only while you record a sound for a project.',
    },
  },
  linux: {
    target: { target: 'AppImage', arch: 'x64' },
    category: 'AudioVideo;Audio;Midi',
    synopsis: 'Sound ROMs and sound data for hardware',
  },
};

export default configuration;
