// How the main thread talks to the ESM hooks, which may run on another thread. A question is a
// specifier and its answer a URL, because `import.meta.resolve` is the one synchronous way there.
import { Buffer } from 'node:buffer';
import type { History, MockRule } from '../../../copies/mock/ledger';
import type { Attributes, Target } from '../../../mocks/modules';
import type { Receiver } from '../../../mocks/routes/types';
import type { Outline } from '../../../transform/types';

export const SCHEME = 'expropriate:';
export const MESSAGE = `${SCHEME}message?`;

/** For static imports. Under `require`, Node 22 refuses other schemes before it asks any hook. */
const STATIC = 'data:expropriate,';
/** Resolves to the module that imports it. */
export const SELF = `${STATIC}self`;
/** Importing it lets the hooks keep a way into the rest of the load chain. */
export const READY = `${STATIC}ready?`;
export const SENDER = 'export const send = (message) => import.meta.resolve(message);';
export const SCOPE = `${STATIC}scope`;
/** The module that a double stands on. */
export const REAL = `${STATIC}real`;
/** The query of a module that is loaded anew, because its first instance holds an undone mock. */
export const GENERATION = 'expropriate-generation';

export const withoutGeneration = (url: string): string =>
  url.replace(new RegExp(`[?&]${GENERATION}=\\d+`), '');

/** A file has one text for each set of names in `replace`. */
export const variantOf = (url: string, replace?: string[]): string =>
  replace ? `${url} ${replace}` : url;

/** What the modules of one `mock()` fetch their values by. */
export const parcelKeyOf = (id: number, isForTest: boolean): string =>
  `${SCHEME}mock/${id}${isForTest ? '/test' : ''}`;

/** Called when a generated module runs. It sets the values, and may keep the setter. */
export type Parcel = (receiver: Receiver & { meta?: object }) => void;

/** A `mock()` that is in force. */
export interface ActiveMock extends MockRule {
  id: number;
}

export type Resolved = Omit<Target, 'id'>;

/** A copy or a generated module. It is JavaScript, whatever attributes its importer wrote. */
export const asResolved = (url: string): Resolved => ({
  url,
  format: 'module',
  importAttributes: {},
});

/** Where the static imports of a module lead, by specifier. Null leaves one to Node. */
export type Routes = Record<string, Resolved | null>;

interface Failure {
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
  /** The `variantOf` the original. */
  copyOf?: string;
  routes?: Routes;
  isCommonJs?: boolean;
  /** Any other import of it was made from text, and goes to its `Importer`. */
  evaluatesImports?: boolean;
}

export interface Definition {
  modules: VirtualModule[];
  /** The URLs of earlier modules that have been loaded. */
  forget: string[];
  /** With this, the question is imported and resolves to that module. It saves a round trip. */
  resolveTo?: string;
  started?: ActiveMock;
  renewed?: Holders;
}

/** The files, or URLs, that held one mock, and are to get new URLs. */
export interface Holders {
  id: number;
  holders: string[];
}

export interface ResolveQuestion {
  specifier: string;
  /** The URL of the importer. */
  parent: string;
  attributes?: Attributes;
}

export interface DescribeQuestion extends Resolved {
  replace?: string[];
}

export interface Questions {
  resolve(question: ResolveQuestion): Resolved | Failure;
  describe(question: DescribeQuestion): Description | Failure;
  define(question: Definition): null;
  /** Ends the mock of that id. */
  end(question: number): History;
  /** Why each ES module that the hooks saw is out of reach, by URL. Empty for one that is not. */
  seen(question: null): [url: string, skipped: string][];
}

export type Message = { [K in keyof Questions]: [K, Parameters<Questions[K]>[0]] }[keyof Questions];

const { parse, stringify } = JSON;

export const encode = (value: unknown): string =>
  MESSAGE + Buffer.from(stringify(value)).toString('base64url');

export const decode = <T>(message: string): T =>
  parse(Buffer.from(message.slice(MESSAGE.length), 'base64url').toString());
