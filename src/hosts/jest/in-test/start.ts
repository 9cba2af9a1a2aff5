// What a Jest test file needs before any module's tail runs. It runs once in each, by way of scope.ts.
import '../../../runtime/install';
import { ambiguous } from '../../../errors';
import { copyLinksOf } from '../../../runtime/registry/copies';
import type { ModuleRecord } from '../../../runtime/registry/records';
import { setRunnerLookup } from '../../../runtime/registry/runner';
import { callerOfApi } from '../../common/caller-of-api';

/** The modules that have run in one of Jest's registries. They form a chain, as `push` may be stubbed. */
interface Instance {
  record: ModuleRecord;
  url: string | undefined;
  earlier: Instance | undefined;
  isForgotten?: true;
}

/** Jest answers from the registry in force: the test's, that of `isolateModules`, or an automock's. */
const currentScope = (): { newest?: Instance } => require(`${__dirname}/scope.cjs`);

/** Jest's own, which knows the config's extensions and `moduleNameMapper`. */
const { createRequire } = require('module') as typeof import('node:module');

function noteInstance(record: ModuleRecord, url: string | undefined): void {
  if (copyLinksOf(record)) return;
  const scope = currentScope();
  scope.newest = { record, url, earlier: scope.newest };
}

function forgetInstances(id: string): void {
  for (let each = currentScope().newest; each; each = each.earlier) {
    if (each.record.id === id) each.isForgotten = true;
  }
}

/** The instances of a file that an import with no query may have made. */
function instancesOf(id: string): ModuleRecord[] {
  const records: ModuleRecord[] = [];
  for (let each = currentScope().newest; each; each = each.earlier) {
    const hasQuery = each.url?.includes('?');
    if (each.record.id === id && !hasQuery && !each.isForgotten) records.push(each.record);
  }
  return records;
}

const currentInstance = ({ id }: ModuleRecord): ModuleRecord | undefined => instancesOf(id)[0];

function fileOf(specifier: string, caller: string | undefined): string | undefined {
  try {
    return createRequire(caller as string).resolve(specifier);
  } catch {
    // The API has other ways to try, and words the error.
    return undefined;
  }
}

function resolve(specifier: string, caller = callerOfApi()): string[] | undefined {
  const [path, query] = specifier.split('?');
  const file = fileOf(path, caller);
  if (file === undefined) return undefined;

  // Jest gives the transformer no query, and before Jest 30.5 `import.meta.url` has none either.
  const isUnclear = query !== undefined || instancesOf(file).length > 1;
  if (isUnclear) throw ambiguous([file, `${file} with a query`], 'the namespace');
  return [file];
}

setRunnerLookup({ resolve, noteInstance, forgetInstances, currentInstance, startedApis: {} });
