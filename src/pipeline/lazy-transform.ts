// The way to the transform, and the questions that it answers about a text without changing it.
import type { Parsed } from '../transform/parse/parser';
import type { FindPackage, Outline, TransformInput } from '../transform/types';
import type { ModuleCode } from './host';
import { createRequire } from 'node:module';
import { ownFile } from '../config/own-files';
import { resolveAlong } from '../config/paths';
import { privately } from '../isolation';
import { once } from '../shared/once';

type Transform = typeof import('../transform');

const load = once((): Transform => require('../transform'));

/** Loads the transform and its parser on first use. A run with a warm cache never does. */
export const withTransform = <T>(work: (transform: Transform) => T): T =>
  privately(() => work(load()));

/** Looks from the file, and then from where we are installed, since a linked file may be far from both. */
export function packagesFor(file: string): FindPackage {
  return (...way) => {
    const path = resolveAlong(file, way) ?? resolveAlong(ownFile('package.json'), way);
    return path === undefined ? undefined : createRequire(path)(path);
  };
}

const asInput = (module: ModuleCode): TransformInput => ({
  ...module,
  findPackage: packagesFor(module.file),
});

/** It gives nothing if the text does not parse. */
export const readOutline = (module: ModuleCode): Outline | undefined =>
  withTransform((transform) => transform.readOutline(asInput(module)));

/** It gives nothing if the text does not parse. */
export const readTree = (module: ModuleCode): Parsed | undefined =>
  withTransform((transform) => transform.readTree(asInput(module)));

/** The globals that it uses by their bare names, each with whether it only calls it. */
export const readGlobals = (module: ModuleCode): Map<string, boolean> | undefined =>
  withTransform((transform) => transform.readGlobals(asInput(module)));

export const readImportedNames = (module: ModuleCode, specifier: string): string[] =>
  withTransform((transform) => transform.readImportedNames(asInput(module), specifier));

/** The texts that it passes first to any call. */
export const readFirstArguments = (module: ModuleCode): string[] =>
  withTransform((transform) => transform.readFirstArguments(asInput(module)));
