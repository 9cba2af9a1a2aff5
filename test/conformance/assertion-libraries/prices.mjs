const TAX = 1234;

export const CURRENCY = 'EUR';
