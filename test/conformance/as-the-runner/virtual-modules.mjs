// A plugin of Vite's that serves s1/m2.virtual as 'virtual:s1/m2'.
import { readFileSync } from 'node:fs';

const NAME = /^\0?virtual:(s\d+\/m\d+)$/;

export default {
  name: 'virtual-modules',
  resolveId: (id) => (NAME.test(id) ? `\0virtual:${NAME.exec(id)[1]}` : null),
  load: (id) => (NAME.test(id) ? readFileSync(`${NAME.exec(id)[1]}.virtual`, 'utf8') : null),
};
