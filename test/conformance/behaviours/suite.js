// Collects the behaviours, and hands them to a host's own `test`.
import { restoreAll } from 'expropriate';

const behaviours = [];

/** `run` is given what the host's adapter passed to `runIn`. */
function behaviour(name, run) {
  behaviours.push({ name, run });
}

async function outcomeOf(run, host) {
  try {
    await run(host);
    return { outcome: 'passes' };
  } catch (error) {
    const [, code = 'fails'] = /^ERR_EXPROPRIATE_(.*)/.exec(error.code) ?? [];
    return { outcome: code, message: error.message, stack: error.stack };
  } finally {
    restoreAll();
  }
}

/** Each outcome is printed as one word, which survives whatever a reporter puts around it. */
function runIn(test, host) {
  for (const { name, run } of behaviours) {
    test(name, async () => {
      const result = { name, of: behaviours.length, ...(await outcomeOf(run, host)) };
      console.log(`RESULT:${encodeURIComponent(JSON.stringify(result))}:END`);
    });
  }
}

export { behaviour, runIn };
