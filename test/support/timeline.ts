import { describeScript, lengthKey } from '../../core/formats/dcs/assist/model';
import { LiveScript } from '../../core/formats/dcs/timeline/live-script';
import { StreamCatalog } from '../../core/formats/dcs/timeline/stream-catalog';
import { MemoryFiles } from '../../core/library/memory-files';

/** Returns a script as the timeline has it, if each stream is 100 frames long. */
export function liveScriptOf(text) {
  const model = describeScript('main', new MemoryFiles({ main: text, 'a.wav': '' }), new Map());
  const lengths = Object.fromEntries(model.streams.map(({ job }) => [lengthKey(job), 100]));
  return new LiveScript(new Map([['main', text]]), new StreamCatalog(model, lengths));
}
