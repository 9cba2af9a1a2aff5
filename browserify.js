// browserify does not read "exports", so it looks for this file.
module.exports = require('./dist/hosts/bundlers/browserify.js');
