/** The containers of audio and video that Romsmith does not read itself, each known by its first bytes. */
import { hasText } from '../../base/binary/reader';

export interface Container {
  readonly title: string;
  /** This is ffmpeg's name for the container's reader. Naming it keeps ffmpeg from taking the file for a playlist. */
  readonly demuxer: string;
  readonly detect: (bytes: Uint8Array) => boolean;
}

const TRANSPORT_PACKET_SIZE = 188;
const TRANSPORT_SYNC = 0x47;
const ADTS_HEADER_SIZE = 7;

const starting = (title: string, demuxer: string, ...marks: string[]): Container => ({
  title,
  demuxer,
  detect: (bytes) => marks.some((mark) => hasText(bytes, mark)),
});

const withForm = (title: string, demuxer: string, group: string, ...forms: string[]): Container => ({
  title,
  demuxer,
  detect: (bytes) => hasText(bytes, group) && forms.some((form) => hasText(bytes, form, 8)),
});

/** Twelve set bits could be chance, so a second frame must follow the first. */
function isAdts(bytes: Uint8Array): boolean {
  const hasHeaderAt = (at: number): boolean => bytes[at] === 0xff && (bytes[at + 1]! & 0xf6) === 0xf0;
  const frameSize = ((bytes[3]! & 3) << 11) | (bytes[4]! << 3) | (bytes[5]! >> 5);
  return hasHeaderAt(0) && frameSize > ADTS_HEADER_SIZE && hasHeaderAt(frameSize);
}

/** A camcorder's packets each have four bytes of time before them. */
const isTransportStream = (bytes: Uint8Array): boolean =>
  [0, 4].some((lead) =>
    [0, 1, 2, 3].every((packet) => bytes[lead + packet * (TRANSPORT_PACKET_SIZE + lead)] === TRANSPORT_SYNC),
  );

const isAc3 = (bytes: Uint8Array, isEnhanced: boolean): boolean =>
  hasText(bytes, '\x0b\x77') && (isEnhanced ? bytes[5]! >> 3 === 16 : bytes[5]! >> 3 <= 10);

export const CONTAINERS: readonly Container[] = [
  {
    title: 'MP4, M4A or QuickTime',
    demuxer: 'mov',
    detect: (bytes) => ['ftyp', 'moov', 'mdat', 'wide', 'styp'].some((box) => hasText(bytes, box, 4)),
  },
  starting('WebM or Matroska', 'matroska', '\x1a\x45\xdf\xa3'),
  starting('Windows Media', 'asf', '\x30\x26\xb2\x75\x8e\x66\xcf\x11'),
  withForm('AVI', 'avi', 'RIFF', 'AVI '),
  withForm('xWMA', 'xwma', 'RIFF', 'XWMA'),
  withForm('Amiga IFF', 'iff', 'FORM', '8SVX', '16SV', 'MAUD'),
  { title: 'AAC', demuxer: 'aac', detect: isAdts },
  starting('AMR', 'amr', '#!AMR'),
  starting('Apple CAF', 'caf', 'caff'),
  starting('Sun AU', 'au', '.snd'),
  starting('Wave64', 'w64', 'riff\x2e\x91\xcf\x11'),
  starting('Creative VOC', 'voc', 'Creative Voice File'),
  starting('NIST Sphere', 'nistsphere', 'NIST_1A'),
  starting("Monkey's Audio", 'ape', 'MAC '),
  starting('True Audio', 'tta', 'TTA1'),
  starting('TAK', 'tak', 'tBaK'),
  starting('Shorten', 'shn', 'ajkg'),
  starting('Musepack', 'mpc8', 'MPCK'),
  starting('Musepack', 'mpc', 'MP+'),
  starting('DSD', 'dsf', 'DSD \x1c'),
  starting('DSD', 'iff', 'FRM8'),
  starting('RealMedia', 'rm', '.RMF', '.ra\xfd'),
  starting('Flash video', 'flv', 'FLV\x01'),
  starting('MPEG video', 'mpeg', '\x00\x00\x01\xba'),
  { title: 'MPEG transport stream', demuxer: 'mpegts', detect: isTransportStream },
  starting('MXF', 'mxf', '\x06\x0e\x2b\x34\x02\x05\x01\x01'),
  starting('Bink video', 'bink', 'BIKi', 'BIKb', 'BIKf', 'BIKg', 'BIKh', 'BIKk'),
  starting('Smacker video', 'smk', 'SMK2', 'SMK4'),
  starting('DTS', 'dts', '\x7f\xfe\x80\x01'),
  { title: 'Dolby Digital', demuxer: 'ac3', detect: (bytes) => isAc3(bytes, false) },
  { title: 'Dolby Digital Plus', demuxer: 'eac3', detect: (bytes) => isAc3(bytes, true) },
  // Romsmith reads these itself, but not every codec or variant that they may hold.
  { title: 'WAV', demuxer: 'wav', detect: (bytes) => hasText(bytes, 'WAVE', 8) },
  withForm('AIFF', 'aiff', 'FORM', 'AIFF', 'AIFC'),
  starting('Ogg', 'ogg', 'OggS'),
  starting('FLAC', 'flac', 'fLaC'),
  starting('WavPack', 'wv', 'wvpk'),
];

export const containerOf = (bytes: Uint8Array): Container | undefined => CONTAINERS.find(({ detect }) => detect(bytes));
