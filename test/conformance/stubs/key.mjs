export const key = typeof Symbol === 'function' ? Symbol('key') : 'key';
