import { encode } from '@msgpack/msgpack';
import { TaskQueue } from '../../core/base/task-queue';
import type { DesktopBridge, Outcome, ServiceEvent } from '../../main/service/api';
import { decodeMessage } from './decode-message';

type Message = { readonly id: number; readonly outcome: Outcome } | { readonly event: ServiceEvent };

const LOST: Outcome = { error: 'The connection to Romsmith is lost.' };

/** Gives a browser the same bridge as the desktop has, over a WebSocket to `romsmith serve`. */
export function connectSocket(onLost: () => void): Omit<DesktopBridge, 'setMenus'> {
  const socket = new WebSocket(new URL('rpc', location.href.replace(/^http/, 'ws')));
  socket.binaryType = 'arraybuffer';
  const awaitingReply = new Map<number, (outcome: Outcome) => void>();
  const listeners: ((event: ServiceEvent) => void)[] = [];
  const openedOrClosed = new Promise((resolve) => {
    socket.addEventListener('open', resolve);
    socket.addEventListener('close', resolve);
  });

  function deliver(message: Message): void {
    if ('event' in message) return listeners.forEach((listener) => listener(message.event));
    awaitingReply.get(message.id)?.(message.outcome);
    awaitingReply.delete(message.id);
  }

  function close(): void {
    for (const answer of awaitingReply.values()) answer(LOST);
    onLost();
  }

  // A long message takes several tasks to decode, and those behind it must keep their order.
  const arrivals = new TaskQueue();
  socket.addEventListener('message', ({ data }: MessageEvent<ArrayBuffer>) => {
    void arrivals.run(async () => deliver((await decodeMessage(new Uint8Array(data))) as Message));
  });
  socket.addEventListener('close', () => void arrivals.run(close));

  let lastId = 0;
  return {
    onEvent: (listener) => void listeners.push(listener),
    async call(method, args) {
      await openedOrClosed;
      if (socket.readyState !== WebSocket.OPEN) return LOST;
      const id = ++lastId;
      socket.send(encode({ id, method, args }, { ignoreUndefined: true }));
      return new Promise((resolve) => awaitingReply.set(id, resolve));
    },
  };
}
