// Reads a CommonJS file for copying, once for as long as its text stays the same.
import { extname } from 'node:path';
import { IS_ADDON, NEEDS_AWAIT } from '../../../../copies/commonjs';
import { cannotCopy } from '../../../../errors';
import { unstubbed } from '../../../../isolation';
import { once } from '../../../../shared/once';
import { capabilities } from '../../capabilities';
import { describeFormat } from '../../formats';
import { NodeModule, type Extension } from '../../internals';
import { createFileMemo } from '../file-memo';
import { makeCopyable, type Compiled, type Copyable, type Variant } from './copyable';

export interface CommonJsSource {
  /** A handler turns the file straight into a value, as with JSON. */
  isData: boolean;
  /** Node would run it as an ES module. */
  isModule(): boolean;
  /** It gives nothing for data. */
  copyable(variant: Variant): Copyable | undefined;
}

interface Freshness {
  /** Checks that the file and its handler are still as they were. */
  fresh?: boolean;
}

const DATA: CommonJsSource = { isData: true, isModule: () => false, copyable: () => undefined };

/** Passes a file through every require hook, and takes the code that Node would be given. */
function captureCode(file: string): Compiled | undefined {
  // A probe would run it. That it is an ES module is all that is asked of it here.
  if (capabilities.requiresMjsPastCompile && file.endsWith('.mjs')) {
    return { code: '', format: 'module' };
  }

  let compiled: Compiled | undefined;
  const probe = new NodeModule(file);
  probe._compile = (code, _, format) => {
    compiled = { code, format };
  };
  unstubbed(() => probe.load(file));
  return compiled;
}

function sourceOf(file: string, compiled: Compiled): CommonJsSource {
  const variants = new Map<string, Copyable>();

  function copyable(variant: Variant): Copyable {
    const { ignoreMarks, replace } = variant;
    const key = ignoreMarks || replace ? `${ignoreMarks} ${replace}` : '';
    const made = variants.get(key) ?? makeCopyable(file, compiled, variant);
    variants.set(key, made);
    return made;
  }

  function isModule(): boolean {
    const { format } = describeFormat(compiled.format);
    if (format) return format === 'module';

    // Where neither the name nor the package says, Node goes by the syntax.
    const mayBeModule = /\b(?:import|export|await)\b/.test(compiled.code);
    return mayBeModule && copyable({}).outline()?.format === 'module';
  }

  return { isData: false, isModule: once(isModule), copyable };
}

interface Read {
  source: CommonJsSource;
  extension: string;
  /** The handler that the extension had. */
  handler: Extension | undefined;
}

const sources = createFileMemo<Read>();

export function commonJsSource(file: string, { fresh }: Freshness = {}): CommonJsSource {
  const known = sources.get(file, { fresh });
  if (known && (!fresh || known.handler === NodeModule._extensions[known.extension])) {
    return known.source;
  }

  const made = sources.set(file, () => {
    const compiled = captureCode(file);
    const extension = extname(file);
    const source = compiled ? sourceOf(file, compiled) : DATA;
    return { source, extension, handler: NodeModule._extensions[extension] };
  });
  return made.source;
}

/** Like `commonJsSource`, but it throws for a file that cannot be copied as CommonJS. */
export function sourceToCopy(file: string, freshness?: Freshness): CommonJsSource {
  if (file.endsWith('.node')) throw cannotCopy(file, IS_ADDON);
  const source = commonJsSource(file, freshness);
  if (source.isModule()) throw cannotCopy(file, NEEDS_AWAIT);
  return source;
}
