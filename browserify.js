// browserify does not read "exports", so it looks for this file.
module.exports = require('./dist/plugins/browserify.js');
