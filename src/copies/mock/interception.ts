// Keeps each `mock()` in force in all of a host's loaders, and has them forget its holders afterwards.
import { isOwnFile } from '../../config/own-files';
import type { Request, Target } from '../../mocks/modules';
import type { MockEntry } from '../../mocks/plan/entries';
import type { Receiver } from '../../mocks/routes/types';
import type { Host, ImportedMock, Interceptor, StandingMock } from '../host';
import { variantFor } from './for-import';
import { exportsForRequire } from './for-require';
import { createLedger } from './ledger';
import { noteForgotten, noteMockedChild } from './loaded-modules';
import { findHolders, instancesIn } from './undo';

interface MockInForce extends StandingMock {
  entry: MockEntry;
  /** For each request that it does not answer. */
  notePassedOver(request: Request): void;
}

interface Running extends MockInForce {
  /** By what sets each apart. */
  modules: Map<string, ImportedMock>;
}

function matches({ entry, notePassedOver }: Running, request: Request): boolean {
  const isMatch = entry.key.matches(request);
  if (!isMatch) notePassedOver(request);
  return isMatch;
}

function moduleFor(mock: Running, request: Request): ImportedMock {
  const { key, shape, real, isForTest } = variantFor(mock, request);
  const module = mock.modules.get(key) ?? {
    shape,
    real: real && { url: real.url, importer: mock.rule.owner },
    fill: (receiver: Receiver) => mock.fill?.(receiver, { isForTest }),
  };
  mock.modules.set(key, module);
  return module;
}

/** The result puts a mock in force, until its own result is called. */
export function createInterception(host: Host): (mock: MockInForce) => () => void {
  const ledger = createLedger({ matches, nameOf: ({ id }) => id });
  const running = new Set<Running>();
  let stops: (() => void)[] = [];

  const interceptor: Interceptor = {
    require(specifier, importer, real) {
      const { file } = importer;
      // What is no string is left to the loader, for its own error.
      if (ledger.isEmpty() || typeof specifier !== 'string' || isOwnFile(file)) return real();

      const { target } = host.resolve(specifier, file, 'require');
      const request: Request = { specifier, via: 'require', importer: file, target };
      const mock = ledger.answer(request);
      if (!mock) return real();

      if (target) noteMockedChild(file, target.id);
      const onReal = ({ id }: Target): void => ledger.noteImport(id, file);
      return exportsForRequire(mock.entry, request, { module: importer.module, onReal });
    },

    import(request) {
      const mock = ledger.answer(request);
      return mock && moduleFor(mock, request);
    },
  };

  /** The module of another mock may stand on a holder, and must then be made anew too. */
  function forgetModulesOn(holders: Set<string>): void {
    for (const { imports, modules } of running) {
      const real = imports?.module?.real;
      if (real && holders.has(real.id)) modules.clear();
    }
  }

  return (given) => {
    const mock: Running = { ...given, modules: new Map() };
    const loaders = host.loaders();
    const announced = loaders.flatMap((loader) => loader.announce?.(mock) ?? []);
    if (running.size === 0) stops = loaders.map((loader) => loader.intercept(interceptor));

    running.add(mock);
    const earlier = new Set(instancesIn(loaders).map(([, instance]) => instance));
    const end = ledger.start(mock);

    return () => {
      running.delete(mock);
      const histories = [end(), ...announced.map((each) => each.end())];
      if (running.size === 0) for (const stop of stops) stop();

      const { filesBehindMock } = host;
      const holders = findHolders(loaders, {
        test: mock.rule.owner,
        earlier,
        histories,
        filesBehindMock,
      });
      if (holders.size === 0) return;

      for (const each of [...loaders, ...announced]) each.forget(holders);
      forgetModulesOn(holders);
      noteForgotten(holders);
    };
  };
}
