const RATE = 2;

exports.scale = (n) => n * RATE;
