/** Finds out which device is on a pair of ports, with requests that change nothing. */
import { InputError } from '../base/problems/problem';
import { listed } from '../base/text/wording';
import { assignmentFor, DEVICES, type Assignment } from './catalog';
import { fullTitleOf, type Device, type Link, type Session } from './device';
import { ReplyError, type Dialogue } from './dialogue';
import { REPLY_MILLISECONDS, withRetries, wireMilliseconds } from './exchange';

export interface Identified extends Assignment {
  /** This is the name that the device gives itself, or else its title. */
  readonly model: string;
}

/** Probes for devices. If `link` is given, only its channel and id are asked, and otherwise all of them. */
export async function identify(dialogue: Dialogue, devices = DEVICES, link?: Link): Promise<Identified[]> {
  const requests = new Map(
    devices.flatMap(
      ({ probe }) => probe?.requests(link).map((message) => [message.join(), { message, probe }] as const) ?? [],
    ),
  );
  dialogue.clearInbox();
  for (const [at, { message, probe }] of [...requests.values()].entries()) {
    dialogue.checkCancelled();
    dialogue.send(message);
    dialogue.reportProgress(at + 1, requests.size);
    await dialogue.pause(wireMilliseconds(message.length) + (probe.gap ?? 2));
  }
  const found = new Map<string, Identified>();
  await dialogue.nextUnlessQuiet(REPLY_MILLISECONDS, (message) => {
    for (const device of devices) {
      const answer = device.probe?.recognise(message);
      const key = [device.id, answer?.channel, answer?.unit].join();
      if (answer) found.set(key, { ...assignmentFor(device), model: device.title, ...found.get(key), ...answer });
    }
    return undefined;
  });
  const all = [...found.values()];
  const deviceOf = ({ device }: Identified): Device => devices.find(({ id }) => id === device)!;
  const explainsAnswerOf = (other: Identified, each: Identified): boolean =>
    other.channel === each.channel &&
    (deviceOf(each).probe!.unless === other.device || (deviceOf(other).standsInFor ?? []).includes(each.device));
  return all.filter((each) => !all.some((other) => explainsAnswerOf(other, each)));
}

/** Starts a session. If the device's id must be probed for, this asks for it first. */
export async function openSession(dialogue: Dialogue, device: Device, link: Link): Promise<Session> {
  if (!device.unit?.isProbed) return { dialogue, link };
  return withRetries({ dialogue, link }, async () => {
    const [found] = await identify(dialogue, [device]);
    if (!found) throw new ReplyError(`no ${device.title} answered`);
    return { dialogue, link: { ...link, unit: found.unit } };
  });
}

/** Throws if another model of the same maker answers on these ports. Silence proves nothing, so it passes. */
export async function refuseOtherModels({ dialogue, link }: Session, device: Device): Promise<void> {
  if (!device.probe) return;
  const relatives = DEVICES.filter(({ maker }) => maker === device.maker);
  const suitable = relatives.filter((each) => each === device || each.standsInFor?.includes(device.id));
  const isOther = (all: readonly Identified[]): boolean =>
    all.length > 0 && !all.some((each) => suitable.some(({ id }) => id === each.device));
  // One lost reply can make a model look like its relative.
  const found = isOther(await identify(dialogue, relatives, link)) ? await identify(dialogue, relatives, link) : [];
  if (!isOther(found)) return;
  const titles = relatives.filter(({ id }) => found.some((each) => each.device === id)).map(fullTitleOf);
  throw new InputError({
    code: 'wrong-device',
    problem: `what answers on these ports is a ${listed(titles, 'and')}, not a ${device.title}`,
    remedy: 'Choose the right device and ports.',
  });
}
