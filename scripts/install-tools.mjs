// Installs each package of test/tools from its lock file.
import { execFileSync } from 'node:child_process';

/** By folder, the flags that it needs besides. */
const FOLDERS = {
  '.': [],
  apart: ['--force'],
  older: [],
  'pinned/earliest': [],
  'pinned/early': [],
  'pinned/middle': [],
  'pinned/late': [],
  'angular-21': [],
  'angular-22': [],
  sources: ['--legacy-peer-deps'],
};

for (const [folder, flags] of Object.entries(FOLDERS)) {
  const args = ['ci', '--prefix', `test/tools/${folder}`, '--no-bin-links', '--ignore-scripts'];
  execFileSync('npm', [...args, ...flags], { stdio: 'inherit' });
}
