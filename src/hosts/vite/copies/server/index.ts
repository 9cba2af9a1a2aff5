// The plugin's end of protocol.ts. It loads nothing more until a test asks something.
import { ownFile } from '../../../../config/own-files';
import { once } from '../../../../shared/once';
import { PROVIDED_KEY, type Provided } from '../../runner';
import {
  META_MODULE,
  PROBE_MODULE,
  QUESTION_PREFIX,
  REPLY_PREFIX,
  type Message,
} from '../protocol';
import type { Answer, Plugin } from './answers';
import { openMailbox } from './mailbox';

export interface ProjectContext {
  vitest: { version: string; onClose(listener: () => void): void };
  project: {
    vite: { config: { root: string } };
    provide(key: string, value: Provided): void;
  };
}

const VIRTUAL_MODULES = new Map([
  [META_MODULE, 'export const meta = import.meta;'],
  [PROBE_MODULE, `import '${META_MODULE}';`],
]);

/** By the number of the project. */
const answerers = new Map<number, () => Answer>();
let projectCount = 0;

async function replyTo(text: string): Promise<string> {
  const message = JSON.parse(text) as Message;
  return JSON.stringify(await answerers.get(message.project)!()(message));
}

const mailbox = once(() => openMailbox(replyTo));

/** Sets `load` and `mock` up for the tests of one project. */
export function offerCopies({ vitest, project }: ProjectContext, plugin: Plugin): void {
  const { root } = project.vite.config;
  const runner = `Vitest ${vitest.version}`;
  const number = projectCount++;

  const start = (): Answer =>
    (require('./answers') as typeof import('./answers')).answersFor(project, runner, plugin);
  answerers.set(number, once(start));
  vitest.onClose(() => {
    answerers.delete(number);
    if (answerers.size === 0) mailbox().remove();
  });

  const entry = ownFile('dist/hosts/vite/copies/worker/host.js');
  project.provide(PROVIDED_KEY, { entry, runner, root, project: number, folder: mailbox().folder });
}

async function answerAsId(text: string): Promise<object> {
  // An empty message says only that a question lies in the folder, and its replies go there too.
  if (text === '') mailbox().look();

  const replies = text === '' ? '' : await replyTo(text);
  return { id: REPLY_PREFIX + replies, external: true };
}

/** These two are hooks of the plugin. */
export function resolveForCopies(id: string): Promise<object> | string | undefined {
  if (!id.startsWith(QUESTION_PREFIX)) return VIRTUAL_MODULES.has(id) ? id : undefined;
  return answerAsId(Buffer.from(id.slice(QUESTION_PREFIX.length), 'base64url').toString());
}

export const loadForCopies = (id: string): string | undefined => VIRTUAL_MODULES.get(id);
