import type { Namespace } from '../../loader/interop.ts';

export type DomName = 'jsdom' | 'happy-dom';
export type DomOptions = Readonly<Record<string, unknown>>;
export type DomWindow = Namespace & EventTarget & { document: object };

export interface OpenWindow {
  readonly window: DomWindow;
  /** The object that lists the window's properties, if the window does not list them all. */
  readonly listed?: object;
  /** Node's globals that must be the window's, because the DOM takes no others. */
  readonly replaces: readonly string[];
  readonly moreGlobals?: Namespace;
  close(): void;
}

type Constructor<Instance> = new (...args: unknown[]) => Instance;

interface Jsdom {
  JSDOM: Constructor<{ window: DomWindow & { close(): void } }>;
  VirtualConsole: Constructor<{ on(event: string, listener: (error: Error & { type?: string }) => void): void }>;
  ResourceLoader?: Constructor<object>;
}

interface HappyDom {
  Window: Constructor<DomWindow & { happyDOM: { abort?(): Promise<void>; close?(): Promise<void> } }>;
}

const REPLACED = (
  'Blob CloseEvent CustomEvent DOMException ErrorEvent Event EventTarget File FormData MessageEvent Navigator ' +
  'Storage WebSocket localStorage navigator sessionStorage'
).split(' ');
const REPLACED_BY_HAPPY_DOM = 'AbortController AbortSignal Headers Request Response URL fetch'.split(' ');
const DEFAULT_URL = 'http://localhost:3000/';

/** `fetch` takes only Node's signals and jsdom only its own. Tests keep Node's, and listeners learn to take them. */
function acceptNodeSignals(window: DomWindow): void {
  const { prototype } = window.EventTarget as typeof EventTarget;
  const { addEventListener: add, removeEventListener: remove } = prototype;
  prototype.addEventListener = function addEventListener(this: EventTarget, ...args) {
    const [type, listener, options] = args;
    if (typeof options !== 'object' || !(options?.signal instanceof AbortSignal)) return add.apply(this, args);
    const { signal, ...rest } = options;
    if (signal.aborted) return;
    signal.addEventListener('abort', () => remove.call(this, type, listener, rest));
    add.call(this, type, listener, rest);
  };
}

function openJsdom(library: Namespace, options: DomOptions): OpenWindow {
  const { JSDOM, VirtualConsole, ResourceLoader } = library as unknown as Jsdom;
  const { html = '<!DOCTYPE html>', userAgent, ...rest } = options;
  const virtualConsole = new VirtualConsole();
  // An uncaught error is reported as a failure, or has been handled by the test.
  virtualConsole.on('jsdomError', (error) => /^unhandled/.test(error.type ?? '') || console.error(error));
  const resources = userAgent ? (ResourceLoader ? new ResourceLoader({ userAgent }) : { userAgent }) : undefined;
  const defaults = { url: DEFAULT_URL, pretendToBeVisual: true, runScripts: 'dangerously', resources };
  const jsdom = new JSDOM(html, { ...defaults, ...rest, virtualConsole });
  const { window } = jsdom;
  acceptNodeSignals(window);
  // With the window's link to its implementation, jsdom takes `globalThis` for the window, as in `{ view: window }`.
  const links = Object.getOwnPropertySymbols(window.document).filter(({ description }) => description === 'impl');
  const moreGlobals = { jsdom, ...Object.fromEntries(links.map((link) => [link, Reflect.get(window, link)])) };
  const listed = links[0] && Reflect.get(window.document, links[0])._globalObject;
  return { window, listed, replaces: REPLACED, moreGlobals, close: window.close.bind(window) };
}

function openHappyDom(library: Namespace, options: DomOptions): OpenWindow {
  const settings = { disableErrorCapturing: true, ...(options.settings as object) };
  const window = new (library as unknown as HappyDom).Window({ url: DEFAULT_URL, console, ...options, settings });
  const { happyDOM } = window;
  const close = (): void => void (happyDOM.close?.() ?? happyDOM.abort?.())?.catch(() => {});
  return { window, replaces: [...REPLACED, ...REPLACED_BY_HAPPY_DOM], close };
}

export function openWindow(name: DomName, library: Namespace, options: DomOptions): OpenWindow {
  return name === 'jsdom' ? openJsdom(library, options) : openHappyDom(library, options);
}
