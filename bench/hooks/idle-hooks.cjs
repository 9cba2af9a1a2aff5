exports.inspect = () => {};
