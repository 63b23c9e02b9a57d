/** Makes a varied CZ tone into one that the synthesiser's own panel could have made. */
import { NO_WINDOW, RESONANCE, SAW_WINDOW } from './waves';

type Values = ReadonlyMap<string, number>;

function sustains(values: Values, section: string): boolean {
  const sustain = values.get(`${section}, Sustain`) ?? 0;
  return sustain > 0 && sustain < (values.get(`${section}, End`) ?? 0);
}

function mendEnvelope(values: Map<string, number>, original: Values, section: string): void {
  const end = values.get(`${section}, End`);
  if (end === undefined) return;
  // A note would never fall silent if its last step had a level, or if it sustained there.
  values.set(`${section}, Level ${end}`, 0);
  if ((values.get(`${section}, Sustain`) ?? 0) < end) return;
  // A held sound stays held, and a struck one stays struck.
  values.set(`${section}, Sustain`, sustains(original, section) ? end - 1 : 0);
}

function mendWaves(values: Map<string, number>, section: string): void {
  const isResonant = ['First wave', 'Second wave'].some((name) => values.get(`${section}, ${name}`) === RESONANCE);
  const window = values.get(`${section}, Window`);
  if (!isResonant) values.set(`${section}, Window`, NO_WINDOW);
  else if (window === NO_WINDOW) values.set(`${section}, Window`, SAW_WINDOW);
}

/** Only the envelopes and waves that differ from the original are mended, so that the others keep their bytes. */
export function mendCzTone(varied: Values, original: Values): Values {
  const values = new Map(varied);
  for (const [name, value] of varied) {
    if (value === original.get(name)) continue;
    const section = name.slice(0, name.indexOf(', '));
    if (section.startsWith('DC')) mendEnvelope(values, original, section);
    if (/, (First wave|Second wave|Window)$/.test(name)) mendWaves(values, section);
  }
  return values;
}
