// How the main thread talks to the ESM hooks, which may run on another thread. A question is a
// specifier and its answer a URL, because `import.meta.resolve` is the one synchronous way there.
import { Buffer } from 'node:buffer';
import type { Outline } from '../../transform/types';

export const SCHEME = 'expropriate:';
export const MESSAGE = `${SCHEME}message?`;

/** For static imports. Under `require`, Node 22 refuses other schemes before it asks any hook. */
const STATIC = 'data:expropriate,';
/** Resolves to the module that imports it. */
export const SELF = `${STATIC}self`;
/** Importing it lets the hooks keep a way into the rest of the load chain. */
export const READY = `${STATIC}ready?`;
export const SCOPE = `${STATIC}scope`;

export interface Resolved {
  url: string;
  format?: string | null;
}

export interface Failure {
  failure: { message: string; code?: string };
}

export interface Description {
  format?: string | null;
  outline?: Outline;
  published: string[];
  /** Why it is out of reach. */
  skipped?: string;
}

export interface VirtualModule {
  url: string;
  /** Its text or, for a copy, what is added to the text of the original. */
  source: string;
  copyOf?: string;
  /** Where its static imports lead. */
  routes?: Record<string, Resolved>;
}

export interface Definition {
  modules: VirtualModule[];
  /** The URLs of earlier modules that have been loaded. */
  forget: string[];
  /** With this, the question is imported and resolves to that module. It saves a round trip. */
  resolveTo?: string;
}

export interface Questions {
  resolve(question: { specifier: string; parent: string }): Resolved | Failure;
  describe(question: Resolved): Description | Failure;
  define(question: Definition): null;
  /** Why each ES module that the hooks saw is out of reach, by URL. Empty for one that is not. */
  seen(question: null): [url: string, skipped: string][];
}

const { parse, stringify } = JSON;

export const encode = (value: unknown): string =>
  MESSAGE + Buffer.from(stringify(value)).toString('base64url');

export const decode = <T>(message: string): T =>
  parse(Buffer.from(message.slice(MESSAGE.length), 'base64url').toString());
