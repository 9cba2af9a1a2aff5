// @expropriate
const format = () => 'real';
exports.usesFormat = () => format();
