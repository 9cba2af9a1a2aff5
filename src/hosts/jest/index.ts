// expropriate/jest: the transformer, and the wrapper that puts it in a config.
import { badOption } from '../../errors';
import type { Loose } from '../../types';
import type { TransformerOptions } from '../plugin/types';
import { GENERATION_KEY } from './generation';
import { withInner } from './inner-transformer';
import { transformerAround, type Wrapped } from './transformer';

export { withExpropriate } from './config';

function checkOptions(options: TransformerOptions): [name: string | undefined, options: unknown] {
  const unknown = Object.keys(options).find(
    (key) => !['transformer', GENERATION_KEY].includes(key),
  );
  if (unknown) {
    throw badOption(unknown, "the transformer's options", 'there is no such option', 'transformer');
  }
  const [name, inner] = [options.transformer].flat();
  if (name === undefined || typeof name === 'string') return [name, inner];
  throw badOption(
    'transformer',
    "the transformer's options",
    `it is ${JSON.stringify(name)}`,
    'a name, or [name, options]',
  );
}

export function createTransformer(given: TransformerOptions = {}): Loose {
  const [name, options = {}] = checkOptions(given);
  const around = (forRoot: Wrapped['forRoot']) => transformerAround({ name, options, forRoot });
  return name === undefined ? around(() => ({})) : withInner(name, options ?? {}, around);
}
