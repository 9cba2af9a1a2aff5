// Collects the behaviours, and hands them to a host's own `test`.
import { restoreAll } from 'expropriate';

const behaviours = [];
const awaitedWarnings = [];

/** `run` is given what the host's adapter passed to `runIn`. */
function behaviour(name, run) {
  behaviours.push({ name, run });
}

/**
 * The run must print one warning that matches. Warnings go straight to stderr, where conform.ts
 * looks for them, so the pattern should name a file or a key that is this behaviour's alone.
 */
function warns(pattern) {
  awaitedWarnings.push(pattern.source);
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
      const outcome = await outcomeOf(run, host);
      const result = { name, of: behaviours.length, ...outcome, warns: awaitedWarnings.splice(0) };
      console.log(`RESULT:${encodeURIComponent(JSON.stringify(result))}:END`);
    });
  }
}

export { behaviour, warns, runIn };
