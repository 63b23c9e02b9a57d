import { ref } from 'vue';
import type { DesktopBridge, Service, ServiceEvent } from '../../main/service/api';
import { directionsTo } from './remedies';
import { connectSocket } from './socket-bridge';

/** This is undefined in a browser. */
export const desktop = (window as { romsmith?: DesktopBridge }).romsmith;
export const isConnectionLost = ref(false);

const bridge = desktop ?? connectSocket(() => (isConnectionLost.value = true));

/** Calls the service in the main process. Arguments must be plain data, because Electron cannot send Vue's proxies. */
export const service = new Proxy({} as Service, {
  get:
    (_, method: string) =>
    async (...args: unknown[]) => {
      const { value, error, remedy = {} } = await bridge.call(method, args);
      if (error !== undefined) throw new Error(`${error} ${directionsTo(remedy)}`.trimEnd());
      return value;
    },
});

const listeners = new Set<(event: ServiceEvent) => void>();
bridge.onEvent((event) => listeners.forEach((listener) => listener(event)));

/** Returns a function that stops listening. */
export function onEvent<Kind extends ServiceEvent['kind']>(
  kind: Kind,
  handle: (event: Extract<ServiceEvent, { kind: Kind }>) => unknown,
): () => void {
  const listener = (event: ServiceEvent): unknown =>
    event.kind === kind && handle(event as Extract<ServiceEvent, { kind: Kind }>);
  listeners.add(listener);
  return () => listeners.delete(listener);
}
