import expropriate from 'expropriate/vite';

export default { plugins: [expropriate()], test: { include: ['*.spec.mjs'] } };
