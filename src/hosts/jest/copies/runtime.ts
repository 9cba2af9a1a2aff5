// The class that `withExpropriate` gives Jest as its `runtime`: Jest's own, which also offers the
// tests `load` and `mock`. Until one of those is called or a test fails, it loads nothing more.
import { createRequire } from 'node:module';
import { unstubbed } from '../../../isolation';
import { addUnder } from '../../../shared/sets';
import type { Loose } from '../../../types';
import type { RunnerMocks } from '../../common/runner';
import { watchOutcome, type Failures } from '../outcome';
import { resolveJestsOwn } from '../resolve-as-jest';
import { MOCKS_IN_JEST } from '../runner';
import type { RequireHandler } from './bridge';
import type { Given } from './given';

/** The runner that has asked for this file knows which Jest is running. */
function fileOfJestsRuntime(): string {
  const asker = module.parent?.filename;
  if (asker) return createRequire(asker).resolve('jest-runtime');
  return resolveJestsOwn(['jest-runtime'], process.cwd()) as string;
}

const JESTS_RUNTIME = fileOfJestsRuntime();

const runner = (): string =>
  `Jest ${createRequire(JESTS_RUNTIME)('jest-runtime/package.json').version}`;

const loadOutside = (): typeof import('./outside') => require('./outside');

const loadExplain = (): typeof import('../explain') => require('../explain');

class Runtime extends require(JESTS_RUNTIME).default {
  #mocks: RunnerMocks | undefined;
  #handleRequire: RequireHandler | undefined;
  #given: Given;
  #runningFactory: Given['factories'][number] | undefined;
  #failures: Failures;

  constructor(...args: Loose[]) {
    super(...args);
    const [config, environment, resolver, , , coverage, testFile] = args;
    const notes = { required: new Map(), actuals: new Set(), factories: [] };
    this.#given = { runner, config, environment, resolver, coverage, testFile, ...notes };
    this.#failures = watchOutcome(environment);

    const start = (): RunnerMocks => (this.#mocks ??= this.#startMocks(this.#given));
    Object.defineProperty(environment.global, MOCKS_IN_JEST, { value: start, configurable: true });
  }

  #startMocks(given: Given): RunnerMocks {
    const handleRequires = (handler?: RequireHandler): void => {
      this.#handleRequire = handler;
    };
    // By now a test may have stubbed `fs`, which all realms share.
    return unstubbed(() => loadOutside().startMocks(this, given, handleRequires));
  }

  requireModuleOrMock(from: string, specifier: string): unknown {
    const { required } = this.#given;
    addUnder(required, from, specifier);
    if (this.#runningFactory?.from === from) this.#runningFactory.required.push(specifier);

    if (!this.#handleRequire) return super.requireModuleOrMock(from, specifier);
    return this.#handleRequire(specifier, from, () => super.requireModuleOrMock(from, specifier));
  }

  setMock(from: string, specifier: string, factory: () => unknown, ...rest: unknown[]): void {
    const { factories } = this.#given;
    const notes = { from, specifier, required: [] };
    factories.push(notes);

    const noting = (): unknown => {
      const outer = this.#runningFactory;
      this.#runningFactory = Object.assign(notes, { required: [] });
      try {
        return factory();
      } finally {
        this.#runningFactory = outer;
      }
    };
    super.setMock(from, specifier, noting, ...rest);
  }

  requireActual(...args: unknown[]): unknown {
    const exports = super.requireActual(...args);
    this.#given.actuals.add(exports);
    return exports;
  }

  getAllV8CoverageInfoCopy(): Loose[] {
    const results = super.getAllV8CoverageInfoCopy();
    return this.#mocks ? loadOutside().withCopiesInPlace(results) : results;
  }

  teardown(): void {
    // After `resetModules`, an undo requires our runtime again. Jest 30 allows that only within a test.
    if (this.#mocks) this.enterTestCode?.();
    this.#mocks?.endAllMocks();
    const errors = this.#failures();
    if (errors) unstubbed(() => loadExplain().explainFailure(this.#given, errors));
    super.teardown();
  }
}

export = Runtime;
