// Each host's own spy library, behind the one function that the behaviours call.

/** For `jest` and `vi`. */
const spiesOfRunner = (runner) => (object, name, fake) => {
  const spy = runner.spyOn(object, name).mockImplementation(fake);
  return { callCount: () => spy.mock.calls.length, restore: () => spy.mockRestore() };
};

const spiesOfNode = (mock) => (object, name, fake) => {
  const spy = mock.method(object, name, fake);
  return { callCount: () => spy.mock.callCount(), restore: () => spy.mock.restore() };
};

const spiesOfSinon = (sinon) => (object, name, fake) => {
  const spy = sinon.stub(object, name).callsFake(fake);
  return { callCount: () => spy.callCount, restore: () => spy.restore() };
};

/** What `auto` takes, and how to count the calls of what it makes. */
const fnOfRunner = (runner) => ({
  make: runner.fn,
  wrap: (real) => runner.fn(real),
  stub: () => runner.fn(),
  callCount: (spy) => spy.mock.calls.length,
});
const fnOfNode = (mock) => ({
  make: mock.fn,
  wrap: (real) => mock.fn(real),
  stub: () => mock.fn(),
  callCount: (spy) => spy.mock.callCount(),
});
const fnOfSinon = (sinon) => ({
  make: (real) => sinon.spy(real),
  wrap: (real) => sinon.spy(real),
  stub: () => sinon.stub(),
  callCount: (spy) => spy.callCount,
});

/** For any `expect` in Jest's style. */
const matchersOf = (expect) => [
  (actual, expected) => expect(actual).toEqual(expected),
  (actual, expected) => expect(actual).toMatchObject(expected),
];

export { spiesOfRunner, spiesOfNode, spiesOfSinon, fnOfRunner, fnOfNode, fnOfSinon, matchersOf };
