const format = () => 'private';
export const usesFormat = () => format();
