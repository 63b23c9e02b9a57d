/** The one door into the service, for both transports. Nothing that the page sends is trusted. */
import { z } from 'zod';
import { InputError } from '../../core/base/problems/problem';
import type { Outcome, Service } from './api';
import { DEVICE_ADDRESS, FOLDER_VIEW, MIDI_CHOICE } from './user-state';

const path = z
  .string()
  .max(4096)
  .regex(/^[^\0]*$/);
const bytes = z.instanceof(Uint8Array);
const job = z.int();
const namedFiles = z.array(z.object({ name: path, bytes }));
const moves = z.array(z.object({ from: path, to: path }));
/** The worker checks the input against the operation's own schema. */
const operationCall = z.object({
  name: z.string(),
  input: z.unknown(),
  standIns: namedFiles.optional(),
  returnsOutputs: z.boolean().optional(),
});

const titles = z.array(z.string());
const deviceWrite = z.object({
  what: z.union([z.object({ bytes, to: z.string().nullable() }), z.object({ erase: titles.min(1) })]),
  backsUp: z.boolean(),
  waived: titles,
  optsIn: z.boolean(),
});
const unwritten = z.object({
  address: DEVICE_ADDRESS,
  edits: z.array(z.object({ title: z.string(), before: bytes, after: bytes })),
});
/** A message cannot be SysEx, which reaches a device only as a block of its map. */
const message = z
  .array(z.int().min(0).max(255))
  .max(3)
  .refine(([status = 0, ...data]) => status >= 0x80 && status !== 0xf0 && data.every((byte) => byte < 0x80));
const time = z.number().min(0);
const element = z.int().min(0).max(11);
const steering = z.object({
  bytes,
  element,
  chords: z.string(),
  mutedParts: z.array(z.int().min(0).max(7)).max(8).optional(),
  clicks: z.boolean().optional(),
  loops: z.boolean().optional(),
});
const messages = z.array(z.object({ seconds: time, bytes: message }));
const playRequest = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('send'), bytes: message }),
  z.object({
    kind: z.literal('play'),
    from: time,
    loops: z.boolean(),
    timeline: z.object({ messages, seconds: time, loopStart: time, loopEnd: time }),
  }),
  steering.extend({ kind: z.literal('rhythm'), variation: element, countInBars: z.int().min(0).max(2).optional() }),
  steering.partial().extend({ kind: z.literal('steer') }),
  z.object({ kind: z.literal('stop') }),
]);

const ARGUMENTS: { readonly [Method in keyof Service]: z.ZodType<Parameters<Service[Method]>> } = {
  getSession: z.tuple([]),
  setTheme: z.tuple([z.enum(['system', 'dark', 'light'])]),
  chooseFolder: z.tuple([]),
  listServedFolders: z.tuple([]),
  openFolder: z.tuple([path]),
  createProject: z.tuple([z.string(), path]),
  list: z.tuple([path]),
  findFiles: z.tuple([]),
  findFolders: z.tuple([]),
  isFile: z.tuple([path]),
  read: z.tuple([path]),
  sizeOf: z.tuple([path]),
  write: z.tuple([path, bytes, z.string().nullable()]),
  importFile: z.tuple([path, bytes]),
  checkPath: z.tuple([path, path.nullable()]),
  makeFolder: z.tuple([path]),
  move: z.tuple([moves, namedFiles]),
  copy: z.tuple([moves]),
  saveAs: z.tuple([path, path, bytes]),
  findUsers: z.tuple([z.array(path), namedFiles]),
  trash: z.tuple([path]),
  deleteForGood: z.tuple([path]),
  reveal: z.tuple([path]),
  keepView: z.tuple([FOLDER_VIEW]),
  getView: z.tuple([]),
  keepUnsaved: z.tuple([z.object({ path, bytes, version: z.string() })]),
  dropUnsaved: z.tuple([path]),
  listUnsaved: z.tuple([]),
  cancel: z.tuple([job]),
  run: z.tuple([job.nullable(), operationCall]),
  runCartridge: z.tuple([path]),
  stopCartridge: z.tuple([]),
  midiStatus: z.tuple([]),
  midiChoose: z.tuple([MIDI_CHOICE]),
  midiRequest: z.tuple([playRequest]),
  deviceIdentify: z.tuple([job]),
  deviceFetch: z.tuple([job, DEVICE_ADDRESS, titles, z.boolean()]),
  deviceChange: z.tuple([DEVICE_ADDRESS, z.string(), bytes, z.int().nullable()]),
  deviceWrite: z.tuple([job, DEVICE_ADDRESS, deviceWrite]),
  keepUnwritten: z.tuple([unwritten]),
  listUnwritten: z.tuple([]),
  setPlaying: z.tuple([z.boolean()]),
};

export async function dispatch(service: Service, method: unknown, args: unknown): Promise<Outcome> {
  if (typeof method !== 'string' || !Object.hasOwn(ARGUMENTS, method)) return { error: 'There is no such request.' };
  const name = method as keyof Service;
  const parsed = ARGUMENTS[name].safeParse(args);
  if (!parsed.success) return { error: `The arguments of ${name} are not valid.` };
  try {
    return { value: await (service[name] as (...given: unknown[]) => Promise<unknown>)(...parsed.data) };
  } catch (error) {
    if (!(error instanceof InputError)) return { error: `Internal error: ${String(error)}` };
    const { option, operation } = error.details;
    return { error: error.message, ...((option ?? operation) && { remedy: { option, operation } }) };
  }
}
