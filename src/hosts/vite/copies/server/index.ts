// Sets `load` and `mock` up for the tests of one project, through Vitest's `provide`.
import { ownFile } from '../../../../config/own-files';
import { once } from '../../../../shared/once';
import { PROVIDED_KEY, type Provided } from '../../runner';
import type { Plugin } from './answers';
import { listen } from './listen';

export interface ProjectContext {
  vitest: { onClose(listener: () => void): void };
  project: {
    vite: { config: { root: string } };
    provide(key: string, value: Provided): void;
  };
}

export function offerCopies({ vitest, project }: ProjectContext, plugin: Plugin): void {
  const answers = once(() =>
    (require('./answers') as typeof import('./answers')).createAnswers(project, plugin),
  );
  const listener = listen((message) => answers()(message));
  if (!listener) return;

  vitest.onClose(listener.close);
  const entry = ownFile('dist/hosts/vite/copies/worker/index.js');
  project.provide(PROVIDED_KEY, { entry, address: listener.address });
}
