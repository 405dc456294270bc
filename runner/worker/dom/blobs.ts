// Node's `Request` and `URL` know nothing of jsdom's `Blob` and `FormData`.
import type { Namespace } from '../../loader/interop.ts';
import type { DomWindow } from './windows.ts';

/** jsdom gives a blob's bytes only in time, so they are taken from the object behind it. */
function bytesOf(blob: Blob): Uint8Array<ArrayBuffer> {
  const hidden = Object.getOwnPropertySymbols(blob).map((link) => Object(Reflect.get(blob, link)));
  const bytes = hidden.map(({ _bytes, _buffer }) => _bytes ?? _buffer).find(Boolean);
  if (bytes) return bytes;
  throw new TypeError('tmock cannot read a Blob of this version of jsdom. Take Blob from "node:buffer" here.');
}

/** Stand-ins for the two, which do. Call this while the globals are still Node's. */
export function convertingGlobals(window: DomWindow): Namespace {
  const node = { Blob, FormData, Request, URL };
  const own = window as unknown as typeof node;
  const converted = <Value>(value: Value): Value | Blob =>
    value instanceof own.Blob ? new node.Blob([bytesOf(value)], { type: value.type }) : value;
  const bodyOf = (body: RequestInit['body']): RequestInit['body'] => {
    if (!(body instanceof own.FormData)) return converted(body);
    const form = new node.FormData();
    for (const [name, value] of body) form.append(name, converted(value));
    return form;
  };
  return {
    Request: class Request extends node.Request {
      constructor(...args: ConstructorParameters<typeof node.Request>) {
        if (args[1]?.body) args[1] = { ...args[1], body: bodyOf(args[1].body) };
        super(...args);
      }
      static override [Symbol.hasInstance] = (value: unknown): boolean => value instanceof node.Request;
    },
    URL: class URL extends node.URL {
      static override createObjectURL = (blob: Blob): string => node.URL.createObjectURL(converted(blob));
      static override [Symbol.hasInstance] = (value: unknown): boolean => value instanceof node.URL;
    },
  };
}
