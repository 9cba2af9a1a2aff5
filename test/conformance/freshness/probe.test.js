import * as all from './outer-barrel.js';

const report = () => console.log(`SEEN:${all.format?.()}:${Object.keys(all).sort()}:END`);

if (globalThis.test) globalThis.test('the barrel', report);
else report();
