import { withExpropriate } from 'expropriate/jest';

export default withExpropriate({ transform: {}, cacheDirectory: '<rootDir>/node_modules/.jest' });
