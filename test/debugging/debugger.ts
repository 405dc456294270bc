import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import type { Socket } from 'node:net';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { currentTest } from 'tmock';
import { until } from '../fixtures/support.ts';

/** As much of a WebSocket and of the inspector's protocol as it takes to follow a run. Node 20 has no client. */
export class Debugger {
  readonly #socket: Socket;
  readonly #messages: any[] = [];
  readonly #maps = new Map<string, string>();
  #unread = Buffer.alloc(0);
  #sent = 0;

  private constructor(socket: Socket) {
    this.#socket = socket.on('data', (bytes) => this.#read(bytes)).on('error', () => {});
  }

  /** `url` is what the test's own run has printed. */
  static async attach(url: string) {
    assert.match(url, /^ws:\/\/127\.0\.0\.1:/);
    const key = randomBytes(16).toString('base64');
    const headers = {
      Connection: 'Upgrade',
      Upgrade: 'websocket',
      'Sec-WebSocket-Key': key,
      'Sec-WebSocket-Version': 13,
    };
    const [, socket] = await once(request(url.replace('ws', 'http'), { headers }).end(), 'upgrade');
    currentTest().onCleanup(() => socket.destroy());
    const attached = new Debugger(socket);
    await attached.call('Debugger.enable');
    // Node listens a moment before it waits, and forgets a request that comes between the two.
    while (!attached.#messages.some(({ method }) => method === 'Debugger.paused')) {
      await attached.call('Runtime.runIfWaitingForDebugger');
      await sleep(50);
    }
    return attached;
  }

  async call(method: string, params = {}) {
    const id = ++this.#sent;
    this.#send({ id, method, params });
    return (await this.#next((message) => message.id === id)).result;
  }

  /** Waits for no answer, because the run may end first. */
  resume() {
    this.#send({ id: ++this.#sent, method: 'Debugger.resume' });
  }

  /** The frames of the next pause. Those with a source map have their `place` in the source. */
  async paused(): Promise<{ place?: string; callFrameId: string }[]> {
    const { params } = await this.#next(({ method }) => method === 'Debugger.paused');
    return params.callFrames.map(({ callFrameId, location: { scriptId, lineNumber, columnNumber } }) => {
      const encoded = this.#maps.get(scriptId)?.split('base64,')[1];
      if (!encoded) return { callFrameId };
      const map = new TraceMap(Buffer.from(encoded, 'base64').toString());
      const { source, line, column } = originalPositionFor(map, { line: lineNumber + 1, column: columnNumber });
      return { callFrameId, place: `${basename(source ?? '')}:${line}:${(column ?? 0) + 1}` };
    });
  }

  #send(message: object) {
    const body = Buffer.from(JSON.stringify(message));
    // A text frame with a mask of zeros.
    const length = body.length < 126 ? [0x80 | body.length] : [0x80 | 126, body.length >> 8, body.length & 0xff];
    this.#socket.write(Buffer.concat([Buffer.from([0x81, ...length, 0, 0, 0, 0]), body]));
  }

  async #next(wanted: (message: any) => boolean) {
    await until(() => this.#messages.some(wanted) || this.#socket.destroyed);
    assert.ok(this.#messages.some(wanted), 'The run closed the connection.');
    return this.#messages.splice(this.#messages.findIndex(wanted), 1)[0];
  }

  #read(bytes: Buffer) {
    let data = Buffer.concat([this.#unread, bytes]);
    while (data.length >= 10) {
      const short = data[1] & 0x7f;
      const start = short < 126 ? 2 : short === 126 ? 4 : 10;
      const end = start + (short < 126 ? short : short === 126 ? data.readUInt16BE(2) : data.readUInt32BE(6));
      if (data.length < end) break;
      const message = data[0] === 0x81 ? JSON.parse(data.toString('utf8', start, end)) : {};
      if (message.method === 'Debugger.scriptParsed')
        this.#maps.set(message.params.scriptId, message.params.sourceMapURL);
      else this.#messages.push(message);
      data = data.subarray(end);
    }
    this.#unread = data;
  }
}
