// The package is built in, and this file is an entry of its own, so that it loads on first use.
export { default as remapping } from '@jridgewell/remapping';
