import path from 'node:path';
import { packRelease } from './release';

void packRelease(path.resolve(process.argv[2] ?? '.')).then(console.log);
