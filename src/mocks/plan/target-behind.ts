// The module that must run for a mock to be made: the real one, or where it redirects.
import { basename, dirname, join } from 'node:path';
import { isInNodeModules } from '../../config/files';
import { badArgument, noRedirectTarget } from '../../errors';
import { currentProject } from '../../pipeline/project';
import { resolveEitherWay } from '../host';
import type { Request, Target, Via } from '../modules';
import type { MockEntry } from './entries';

/** Where `redirect()` looks when it is given no specifier. */
function mocksFolderPaths({ key }: MockEntry, target: Target | undefined): string[] {
  const atRoot = join(currentProject().root, '__mocks__', key.text.replace(/^node:/, ''));
  const isProjectFile = target?.url.startsWith('file:') && !isInNodeModules(target.id);
  if (!target || !isProjectFile) return [atRoot];

  const beside = join(dirname(target.id), '__mocks__', basename(target.id));
  // A package of a workspace is a project file too.
  return key.isPackage ? [beside, atRoot] : [beside];
}

function firstThatResolves(mock: MockEntry, specifiers: string[], via: Via): Target {
  const { host, key, test } = mock;
  for (const specifier of specifiers) {
    const { target } = resolveEitherWay(host, specifier, test, via);
    if (target) return target;
  }
  throw noRedirectTarget(key.text, key.owner, specifiers[specifiers.length - 1]);
}

/** Only `require` tries extensions. The file is then resolved as it will be loaded, for its format. */
function inMocksFolder(mock: MockEntry, { target, via }: Request): Target {
  const found = firstThatResolves(mock, mocksFolderPaths(mock, target), 'require');
  return mock.host.resolve(found.id, mock.test, via).target ?? found;
}

/** It gives nothing for a mock that needs no module. */
export function targetBehind(mock: MockEntry, request: Request): Target | undefined {
  const { stated, recipe, standsOnReal } = mock.given;
  if (recipe?.kind === 'redirect') {
    const target = recipe.specifier
      ? firstThatResolves(mock, [recipe.specifier], request.via)
      : inMocksFolder(mock, request);
    if (!mock.redirectTargets.includes(target.id)) mock.redirectTargets.push(target.id);
    return target;
  }

  if (!standsOnReal) return undefined;
  if (request.target) return request.target;
  const expected = `plain exports, since ${recipe?.kind ?? 'a helper'}() needs a real module`;
  throw badArgument(`The mock '${mock.key.text}'`, expected, stated);
}
