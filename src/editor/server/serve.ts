// The editor over HTTP, on the loopback address alone.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { packagePath } from '../../common/package-path.js';
import { Refusal } from '../model/protocol.js';
import { isRequestName, readBody } from './bodies.js';
import type { Editor } from './editor.js';
import { CODE_LIFE_MS, Guard, LOOPBACK, secret } from './guard.js';

const PAGE_FOLDER = 'dist/src/editor/page';
/** Time for a reload to come back. */
const GOODBYE_MS = 5000;
const LARGEST_BACKLOG = 64 * 1024 * 1024;
const JSON_TYPE = 'application/json';
const FILES: Record<string, [name: string, type: string] | undefined> = {
  '/': ['index.html', 'text/html'],
  '/main.js': ['main.js', 'text/javascript'],
  '/main.css': ['main.css', 'text/css'],
  '/icon.svg': ['icon.svg', 'image/svg+xml'],
};

export interface Served {
  /** With the code that lets one tab in. */
  address: string;
  /** Resolves when the last tab has gone, or when none came in time. */
  left: Promise<'closed' | 'unopened'>;
  close(): void;
}

export async function serve(editor: Editor, port: number): Promise<Served> {
  const server = createServer();
  await once(server.listen(port, LOOPBACK), 'listening');
  const guard = new Guard((server.address() as AddressInfo).port);
  let leave: (reason: 'closed' | 'unopened') => void;
  const left = new Promise<'closed' | 'unopened'>((resolve) => (leave = resolve));
  let timer = setTimeout(() => leave('unopened'), CODE_LIFE_MS).unref();

  const streams: Record<string, ((send: (message: object) => void) => () => void) | undefined> = {
    live: (send) => editor.watchInput(send),
    view(send) {
      clearTimeout(timer);
      editor.viewers.add(send);
      send(editor.view);
      return () => {
        editor.viewers.delete(send);
        if (editor.viewers.size === 0) timer = setTimeout(() => leave('closed'), GOODBYE_MS).unref();
      };
    },
  };

  async function answer(request: IncomingMessage, response: ServerResponse, nonce: string): Promise<void> {
    guard.admit(request);
    const { url = '', method } = request;
    const name = /^\/api\/([a-z-]+)$/.exec(url)?.[1];
    if (name === undefined) return sendFile(request, response, nonce);
    if (name !== 'session') guard.authorise(request);
    const stream = Object.hasOwn(streams, name) ? streams[name] : undefined;
    if (method === 'GET' && stream !== undefined) return sendStream(response, stream);
    if (method === 'GET' && name === 'language') return sendJson(response, 200, editor.language);
    if (!isRequestName(name)) throw new Refusal(404, 'There is no such request.');
    if (method !== 'POST') throw new Refusal(405, 'This request takes POST.');
    if (name === 'session')
      return sendJson(response, 200, { token: guard.redeem((await readBody(request, name)).code) });

    const gone = new AbortController();
    response.on('close', () => gone.abort());
    const body = await readBody(request, name);
    const reply = await (editor.handlers[name] as (body: object, signal: AbortSignal) => Promise<object>)(
      body,
      gone.signal,
    );
    sendJson(response, 200, { ...reply, revision: editor.view.revision });
  }

  server.on('request', (request, response) => {
    const nonce = secret();
    for (const [name, value] of Object.entries(safetyHeaders(nonce))) response.setHeader(name, value);
    answer(request, response, nonce).catch((error: unknown) => {
      if (error instanceof Refusal) return sendJson(response, error.status, { error: error.message });
      if (!request.readableAborted) console.error(error);
      sendJson(response, 500, { error: 'The editor failed. The terminal that started it has the details.' });
    });
  });

  return {
    address: `${guard.origin}/#${guard.code}`,
    left,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** The text pane makes a style sheet of its own, which needs the nonce. */
function safetyHeaders(nonce: string): Record<string, string> {
  return {
    'Content-Security-Policy': `default-src 'self'; style-src 'self' 'nonce-${nonce}'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
    'Referrer-Policy': 'no-referrer',
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
  };
}

function sendFile({ url = '', method }: IncomingMessage, response: ServerResponse, nonce: string): void {
  const [name, type] = FILES[url] ?? [];
  if (name === undefined) throw new Refusal(404, 'There is no such page.');
  if (method !== 'GET') throw new Refusal(405, 'This page takes GET.');
  const text = readFileSync(packagePath(`${PAGE_FOLDER}/${name}`), 'utf8');
  response.writeHead(200, { 'Content-Type': `${type}; charset=utf-8` });
  response.end(url === '/' ? text.replace('NONCE', nonce) : text);
}

function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'Content-Type': JSON_TYPE }).end(JSON.stringify(body));
}

/** One JSON object to a line, for as long as the page reads. */
function sendStream(response: ServerResponse, subscribe: (send: (message: object) => void) => () => void): void {
  response.writeHead(200, { 'Content-Type': 'application/x-ndjson' }).flushHeaders();
  const stop = subscribe((message) => {
    if (response.writableLength > LARGEST_BACKLOG) response.destroy();
    else response.write(`${JSON.stringify(message)}\n`);
  });
  response.on('close', stop);
}
