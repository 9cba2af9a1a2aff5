// What Jest says of specifiers and files. For an import, its resolver and its transformer may be asynchronous.
import { isAbsolute } from 'node:path';
import { toPath } from '../../../config/paths';
import { unstubbed } from '../../../isolation';
import type { ModuleHost } from '../../../mocks/host';
import {
  builtinTarget,
  fileTarget,
  resolutionOf,
  splitSuffix,
  type Target,
  type Via,
} from '../../../mocks/modules';
import { createAnswers, type Outcome } from '../../vm/answers';
import { createMemo } from '../../vm/memo';
import type { RunnersDescription } from '../../vm/runner';
import { describeFile } from './describe';
import type { Internals } from './internals';
import type { Given } from './given';

export interface Modules extends Required<Pick<ModuleHost, 'resolve' | 'rehearse'>> {
  /** False for an import that a resolver of the project's has yet to answer. `resolve` then guesses. */
  isSure(specifier: string, from: string, via: Via): boolean;
  isModule(file: string): boolean;
  codeOf(file: string): string;
  describe(file: string, replaced?: string[]): RunnersDescription;
}

type Question = ['resolve', path: string, from: string] | ['code', file: string];

export function createModules(
  { config, resolver }: Given,
  internals: Internals,
  shouldLoadAsEsm: (file: string) => boolean,
): Modules {
  const { conditions } = internals;
  const formats = createMemo<boolean>();
  const targets = createMemo<Target>();
  const texts = createMemo<string>();
  const descriptions = createMemo<RunnersDescription>();

  async function answer([kind, name, from = '']: Question): Promise<Outcome> {
    if (kind === 'code') return { answer: await internals.codeOfModule(name) };
    const options = { conditions: conditions.import };
    return { answer: await resolver.resolveModuleAsync(from, name, options) };
  }

  const answers = createAnswers<Question>({
    later: (questions) =>
      Promise.all(questions.map((each) => answer(each).catch((error) => ({ error })))),
  });

  const questionFor = (specifier: string, from: string): Question => [
    'resolve',
    toPath(splitSuffix(specifier)[0]),
    from,
  ];

  const mayBeAsync = (via: Via): boolean => via === 'import' && Boolean(config.resolver);

  const isSure: Modules['isSure'] = (specifier, from, via) =>
    !mayBeAsync(via) || answers.canGet(questionFor(specifier, from));

  function find(specifier: string, from: string, via: Via): string {
    if (via === 'require') {
      return resolver.resolveModule(from, toPath(specifier), { conditions: conditions.require });
    }
    const question = questionFor(specifier, from);
    if (mayBeAsync(via) && answers.canGet(question)) return answers.get(question) as string;

    // In place of an `async` resolver, Jest asks its default one, and keeps that answer for later
    // imports too. It keeps it by the conditions, so one more keeps a guess apart.
    const apart = mayBeAsync(via) ? ['expropriate'] : [];
    return resolver.resolveModule(from, question[1], {
      conditions: [...conditions.import, ...apart],
    });
  }

  function targetOf(specifier: string, from: string, via: Via): Target {
    if (specifier.startsWith('data:')) return { id: specifier, url: specifier };
    if (resolver.isCoreModule(specifier)) return builtinTarget(specifier);

    const found = find(specifier, from, via);
    const [, query] = via === 'import' ? splitSuffix(specifier) : [];
    return isAbsolute(found) ? fileTarget(found, query) : builtinTarget(found);
  }

  const resolve: Modules['resolve'] = (specifier, from, via) =>
    resolutionOf(() => {
      const make = (): Target => targetOf(specifier, from, via);
      return isSure(specifier, from, via) ? targets([specifier, from, via], make) : make();
    });

  const isModule = (file: string): boolean => formats([file], () => shouldLoadAsEsm(file));

  function transform(file: string): string {
    try {
      return internals.codeOf(file, isModule(file));
    } catch (error) {
      // Its transformer may have only `processAsync`.
      if (isModule(file) && answers.canGet(['code', file])) {
        return answers.get(['code', file]) as string;
      }
      throw error;
    }
  }

  const codeOf = (file: string): string => texts([file], () => transform(file));

  function describe(file: string, replaced?: string[]): RunnersDescription {
    const transformed = {
      root: config.rootDir,
      file,
      code: codeOf(file),
      isModule: isModule(file),
    };
    return unstubbed(() => describeFile(transformed, replaced));
  }

  return {
    resolve,
    rehearse: answers.rehearse,
    isSure,
    isModule,
    codeOf,
    describe: (file, replaced) => descriptions([file, replaced], () => describe(file, replaced)),
  };
}
