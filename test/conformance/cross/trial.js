// One case of the cross, as it runs in a host.
import { behaviour } from './suite.js';

const fake = () => 'fake';
const connectFake = () => 'fake';

class ClientFake {
  send() {
    return 'fake';
  }
}

/** `replaced` makes the replacement, and gives the importer. */
function trial(name, replaced) {
  behaviour(name, async () => {
    const importer = await replaced();
    globalThis.realRuns = [];
    const result = await importer.probe();
    if (result !== 'fake' || globalThis.realRuns.length > 0) throw new Error('the real one ran');
  });
}

export { trial, fake, connectFake, ClientFake };
