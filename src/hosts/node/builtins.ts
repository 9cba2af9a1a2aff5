import { isBuiltinLoaded } from './capabilities';
import { NodeModule } from './node-module';

/** The builtin that has these exports. Only loaded ones are tried, since loading some prints a warning. */
export function builtinWith(exports: unknown): string | undefined {
  const name = NodeModule.builtinModules
    .filter((each) => !each.startsWith('_') && isBuiltinLoaded(each))
    .find((each) => process.getBuiltinModule(each) === exports);
  return name && `node:${name}`;
}
