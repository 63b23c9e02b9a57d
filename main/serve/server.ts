/**
 * Serves the app to a browser. Every address starts with a random token, and the server listens on loopback only. The
 * token is not kept in a cookie, which the browser would also hand to every other program on this host.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { decode, encode } from '@msgpack/msgpack';
import { WebSocketServer, type WebSocket } from 'ws';
import { z } from 'zod';
import { InputError } from '../../core/base/problems/problem';
import type { Destination } from '../service/api';
import { dispatch } from '../service/dispatch';
import { readPageFile } from '../service/page';
import { WindowService } from '../service/service';
import { UserState } from '../service/user-state';
import { cacheFolder, stateFolder } from '../host/folders';
import type { Installation } from '../host/installation';
import { keepSystemAwake } from '../host/keep-awake';

const LOOPBACK = '127.0.0.1';
const MAX_MESSAGE_SIZE = 1 << 30;
/** In a browser, this header does what the desktop shell's handlers do: the page may ask for the microphone alone. */
const CAPTURE_POLICY = { 'Permissions-Policy': 'microphone=(self), camera=(), display-capture=()' };
const REQUEST = z.object({ id: z.int(), method: z.unknown(), args: z.unknown() });

export interface RunningServer {
  readonly url: string;
  close(): Promise<void>;
}

function attach(socket: WebSocket, installation: Installation, state: UserState, start: Destination): void {
  const send = (message: object): void => socket.send(encode(message, { ignoreUndefined: true }));
  const reach = { served: start.folder };
  const service = new WindowService({
    installation,
    state,
    cacheFolder: cacheFolder(),
    access: reach,
    start,
    emit: (event) => send({ event }),
    keepAwake: keepSystemAwake,
  });
  socket.on('message', (data: Buffer) => {
    try {
      const { id, method, args } = REQUEST.parse(decode(new Uint8Array(data.buffer, data.byteOffset, data.length)));
      void dispatch(service, method, args).then((outcome) => send({ id, outcome }));
    } catch {
      socket.close(1003, 'Not a request');
    }
  });
  socket.on('error', () => socket.terminate());
  socket.on('close', () => void service.close());
}

export async function startServer(
  installation: Installation,
  start: Destination,
  port: number,
): Promise<RunningServer> {
  const prefix = Buffer.from(`/${randomBytes(24).toString('base64url')}/`);
  const state = new UserState(stateFolder());
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_SIZE });

  /** Returns the path after the token, or undefined for a request that must be refused. */
  function admittedPath({ url = '', headers: { host, origin }, socket }: IncomingMessage): string | undefined {
    // Another Host means that a web page has pointed its own name at this address.
    const isOurHost = [LOOPBACK, 'localhost'].some((name) => host === `${name}:${socket.localPort}`);
    const given = Buffer.from(url).subarray(0, prefix.length);
    const hasToken = given.length === prefix.length && timingSafeEqual(given, prefix);
    const isOurOrigin = origin === undefined || origin === `http://${host}`;
    return isOurHost && hasToken && isOurOrigin ? url.slice(prefix.length).split('?')[0] : undefined;
  }

  const server = createServer((request, response) => {
    const path = request.method === 'GET' ? admittedPath(request) : undefined;
    if (path === undefined)
      response.writeHead(403, { 'Content-Type': 'text/plain' }).end('Use the whole address that Romsmith printed.');
    else
      void readPageFile(installation.root, path).then(({ status, headers, body }) =>
        response.writeHead(status, { ...headers, ...CAPTURE_POLICY }).end(body),
      );
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (admittedPath(request) !== 'rpc' || request.headers.origin === undefined)
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    else sockets.handleUpgrade(request, socket, head, (client) => attach(client, installation, state, start));
  });

  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new InputError({
      code: 'port-unavailable',
      problem: `port ${port} cannot be used (${error.code})`,
      remedy: 'Give another, or leave the choice to the system.',
      option: 'port',
    });
  });
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.address}:${bound.port}${prefix.toString()}`,
    async close() {
      for (const client of sockets.clients) client.terminate();
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
