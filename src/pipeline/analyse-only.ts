// Questions about a text that is not to be transformed.
import type { Parsed } from '../transform/parse/parser';
import type { Outline, TransformInput } from '../transform/types';
import type { ModuleCode } from './host';
import { withTransform } from './load-transform';
import { packagesFor } from './project-packages';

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
