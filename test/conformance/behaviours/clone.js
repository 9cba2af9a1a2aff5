import { deserialize, serialize } from 'node:v8';

/** `structuredClone`, which jsdom lacks. It throws for a Proxy, so it shows that a value is plain data. */
const clone = (value) => deserialize(serialize(value));

export { clone };
