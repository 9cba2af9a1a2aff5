// expropriate/jest: the transformer, and the wrapper that puts it in a config.
import { badOption } from '../../errors';
import type { Loose } from '../../types';
import type { TransformerOptions } from '../plugin/types';
import { partsOf, type Options } from './config/transforms';
import { GENERATION_KEY } from './watch-mode';
import { findInner, type Transformer } from './inner-transformer';
import { andThen } from './resolve-as-jest';
import { transformerAround } from './transformer';

export { withExpropriate } from './config/index';

const KEYS = ['transformer', 'assumed', 'addedFor', GENERATION_KEY];

const NO_COMPILER: Transformer = { process: (code) => ({ code }) };

function checkOptions(options: Options): void {
  const where = "the transformer's options";
  const unknown = Object.keys(options).find((key) => !KEYS.includes(key));
  if (unknown) throw badOption(unknown, where, 'there is no such option', 'transformer');

  const [name] = [options.transformer].flat();
  if (name === undefined || typeof name === 'string') return;
  throw badOption(
    'transformer',
    where,
    `it is ${JSON.stringify(name)}`,
    'a name, or [name, options]',
  );
}

export function createTransformer(given: TransformerOptions = {}): Loose {
  const options: Options = given;
  checkOptions(options);
  if (options.transformer === undefined) {
    return transformerAround({ early: NO_COMPILER, forProject: () => NO_COMPILER }, options);
  }

  const [name, ofInner] = partsOf(options.transformer);
  const finding = findInner(name, ofInner, options.assumed?.rootDir ?? process.cwd());
  return andThen(finding, (inner) => transformerAround(inner, options));
}
