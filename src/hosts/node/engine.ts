// What another engine says of itself, if it runs Node's hooks. It does so before they load.
import type { RegisterHooksOptions } from 'node:module';
import type { FileResult, HostModule } from '../../pipeline/host';

export interface Engine {
  /** What a module needs of the transform there, besides what it needs in Node. */
  needsOf?(module: HostModule): Pick<HostModule, 'unlocksImports'>;
  /** Makes its chain look like Node's to these hooks. */
  adaptHooks?(hooks: RegisterHooksOptions): RegisterHooksOptions;
  /** It can run an ES module only by an import, so nothing can be asked of the hooks before one. */
  importsOnly?: {
    /** The URL that an import would lead to. It throws if there is none. */
    resolve(specifier: string, parentURL: string): string;
    refuse(): Error;
  };
  /** Present while it measures coverage, with V8's figures. */
  coverage?: {
    /** For a module whose figures it would get wrong: a name under which it passes the script over. */
    nameIfUncounted(module: HostModule, result: FileResult): string | undefined;
  };
}

let current: Engine = {};

export const engine = (): Engine => current;

export function setEngine(other: Engine): void {
  current = other;
}
