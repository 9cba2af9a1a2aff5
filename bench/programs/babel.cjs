const register = require('@babel/register');

(register.default ?? register)({ plugins: ['babel-plugin-rewire'], babelrc: false });
